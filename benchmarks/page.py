"""Write figures into docs/benchmarks.md, each part between its own two marks."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"
LOOKS = {
    "evenrota": ("Evenrota", "o", "#0072b2"),
    "cpsat": ("CP-SAT", "s", "#d55e00"),
    "fairpyx": ("fairpyx", "^", "#555"),
    "timefold": ("Timefold", "D", "#009e73"),
}
"""Each solver's name, marker and colour."""


def table(headings, rows):
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (headings, ["---"] * len(headings), *rows))


def say_time(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def hardware():
    cpu = Path("/proc/cpuinfo")
    name = cpu.read_text().partition("model name")[2].partition("\n")[0].strip(" \t:") if cpu.exists() else ""
    libraries = ", ".join(f"{library} {version(library)}" for library in ("numba", "numpy", "ortools"))
    machine = f"{name or platform.machine()}, {os.cpu_count()} cores, {platform.system()}"
    return f"Measured on: {machine}, Python {platform.python_version()}, {libraries}."


def rewrite(part, text):
    page, marks = DOCS / "benchmarks.md", (f"<!-- {part} -->", f"<!-- end of {part} -->")
    written, found = re.subn(
        ".*".join(marks), lambda _: f"{marks[0]}\n{text}\n{marks[1]}", page.read_text(encoding="utf-8"), flags=re.DOTALL
    )
    assert found, f"{page} has no place for {part}"
    page.write_text(written, encoding="utf-8")
