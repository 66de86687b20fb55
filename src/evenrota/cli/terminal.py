"""Printing. Users' text stays text: it can carry neither markup nor control codes."""

import os
import re
import shlex
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from evenrota.model.errors import InputWarning
from evenrota.model.options import Option, reword

if TYPE_CHECKING:
    from rich.console import Console

    from evenrota.search.stages import Progress

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_FLAGS = {"keep_from": "from", "wanted": "property"}
"""The flags that are not named as their arguments are."""
_STAGES = {
    "cover": "Covering more seats",
    "fairness": "Evening out the lists",
    "polish": "Fitting preferences",
    "exact": "Asking the exact solver",
}


def in_flags(text: str) -> str:
    """Return a message of the library's with each option that it mentions as a flag."""

    def flag(option: Option) -> str:
        name = _FLAGS.get(option.name, option.name).replace("_", "-")
        return " ".join([f"--{name}", *map(shlex.quote, option.values)])

    return reword(text, flag)


def harmless(text: str) -> str:
    """Return text on one line, with nothing in it that a terminal would act on."""
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def _console(stderr: bool = False) -> "Console":
    from rich.console import Console

    return Console(file=sys.stderr if stderr else sys.stdout, markup=False, highlight=False, emoji=False)


def _print(text: str) -> None:
    """Print. If the reader has seen enough, as with `| head`, carry on: the exit status still tells the verdict."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say(text: str = "", style: str = "") -> None:
    """Print a line: styled and wrapped on a terminal, plain and whole in a pipe."""
    if sys.stdout.isatty():
        _console().print(harmless(text), style=style)
    else:
        _print(harmless(text))


def complain(text: str) -> None:
    """Print a line on standard error."""
    print(harmless(in_flags(text)), file=sys.stderr, flush=True)


@contextmanager
def passing_on_warnings() -> Iterator[None]:
    """Print what a reader warns of as the command line's own warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        yield
    for warning in caught:
        complain(f"Warning: {warning.message}")


def say_json(data: dict[str, Any]) -> None:
    """Print JSON in ASCII, which survives any terminal and any pipe."""
    from evenrota.writers.as_json import json_text

    _print(json_text(data, ascii_only=True).rstrip())


def say_table(headings: Sequence[str], rows: Iterable[Sequence[str]], numeric: Sequence[str] = ()) -> None:
    """Print a table after a blank line, with the `numeric` columns to the right."""
    cells = [list(map(harmless, row)) for row in (headings, *rows)]
    right = [heading in numeric for heading in headings]
    lines = _wrapped(cells, right) if sys.stdout.isatty() else _aligned(cells, right)
    _print("\n".join(["", *map(str.rstrip, lines)]))


def say_chart(rows: Iterable[Sequence[str]]) -> None:
    """Print many narrow columns after a blank line. They are never wrapped, which would part a day from its shifts."""
    cells = [list(map(harmless, row)) for row in rows]
    _print("\n".join(["", *map(str.rstrip, _aligned(cells, [False] * len(cells[0]), " "))]))


def _aligned(cells: list[list[str]], right: list[bool], gap: str = "  ") -> Iterator[str]:
    """A pipe has no width to wrap to, and Rich's tables take longer than finding a rota does."""
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in zip_longest(*cells, fillvalue="")]
    for row in cells:
        pads = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=False)]
        yield gap.join(pads[k] + cell if right[k] else cell + pads[k] for k, cell in enumerate(row))


def _wrapped(cells: list[list[str]], right: list[bool]) -> list[str]:
    from rich.table import Column, Table

    columns = [
        Column(heading, justify="right" if right[k] else "left", overflow="fold") for k, heading in enumerate(cells[0])
    ]
    table = Table(*columns, box=None, pad_edge=False)
    for row in cells[1:]:
        table.add_row(*row)
    console = _console()
    with console.capture() as drawn:
        console.print(table)
    return drawn.get().splitlines()


@contextmanager
def progress_bar() -> Iterator[Callable[["Progress"], None]]:
    """Yield a function that shows progress on a terminal, and announces a compile anywhere."""
    from evenrota.solving.task import COMPILING

    with ExitStack() as stack:

        @cache
        def bar() -> Any:
            from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
            from rich.progress import Progress as Bar

            columns = (TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn())
            shown = stack.enter_context(Bar(*columns, console=_console(stderr=True), transient=True))
            shown.add_task("", total=1)
            return shown

        def report(progress: "Progress") -> None:
            if progress.stage == "compile" and not progress.fraction:
                complain(COMPILING)
            elif progress.stage in _STAGES and sys.stderr.isatty():
                words = f"{_STAGES[progress.stage]} (Ctrl-C keeps the best so far)"
                bar().update(bar().task_ids[0], description=words, completed=progress.fraction)

        yield report


@contextmanager
def patient_interrupt() -> Iterator[Callable[[], bool]]:
    """Yield a function that tells whether Ctrl-C was pressed. A second press quits as usual."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed.is_set
        return

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        complain("Stopping with the best rota so far. Press Ctrl-C again to quit without one.")

    before = signal.signal(signal.SIGINT, note)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)
