"""Time and memory to read ten times the rows, in every format: `python benchmarks/reading_scaling.py`.

Each reading runs in a new process that has read a small file first, so imports are not counted. Time is processor
time; memory is the growth of the peak resident set, which includes calamine's. Needs Linux.
"""

import argparse
import json
import re
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter

from evenrota.readers import load

HOUR = timedelta(hours=1)


def write_csv(path: Path, starts: list[datetime]) -> None:
    """Write a table in text."""
    path.write_text("id,title,start,end\n" + "".join(f"c{k},Bar,{s},{s + HOUR}\n" for k, s in enumerate(starts)))


def write_xlsx(path: Path, starts: list[datetime]) -> None:
    """Write a workbook with native dates."""
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "title", "start", "end"])
        for k, start in enumerate(starts):
            sheet.write_row(k + 1, 0, [f"c{k}", "Bar", start, start + HOUR])


def write_ods(path: Path, starts: list[datetime]) -> None:
    """Write the parts of an OpenDocument workbook that are read."""
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    rows = [("id", "title", "start", "end"), *((f"c{k}", "Bar", s, s + HOUR) for k, s in enumerate(starts))]
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Chores">{body}</table:table>')


def write_ics(path: Path, starts: list[datetime]) -> None:
    """Write a calendar in which every event comes ten times."""
    events = "".join(
        f"BEGIN:VEVENT\nUID:c{k}\nSUMMARY:Bar\nDTSTART;TZID=Europe/London:{start:%Y%m%dT%H%M%S}\n"
        "DURATION:PT1H\nRRULE:FREQ=DAILY;COUNT=10\nEND:VEVENT\n"
        for k, start in enumerate(starts[::10])
    )
    path.write_text(f"BEGIN:VCALENDAR\n{events}END:VCALENDAR\n")


def write_xml(path: Path, starts: list[datetime]) -> None:
    """Write a conference schedule."""
    events = "".join(
        f'<event id="{k}"><title>Bar</title><date>{start.isoformat()}Z</date><duration>01:00</duration></event>'
        for k, start in enumerate(starts)
    )
    path.write_text(f'<schedule><day><room name="Hall">{events}</room></day></schedule>')


def write_json(path: Path, starts: list[datetime]) -> None:
    """Write a whole problem."""
    chores = [{"id": f"c{k}", "start": s.isoformat(), "end": (s + HOUR).isoformat()} for k, s in enumerate(starts)]
    path.write_text(json.dumps({"chores": chores}))


def write_grid(path: Path, starts: list[datetime]) -> None:
    """Write a filled grid, with days down and ten duties across."""
    header = ",".join(f"Desk {letter}" for letter in "ABCDEFGHIJ")
    rows = (
        ",".join([str(starts[0].date() + timedelta(days=day)), *(f"Ana {chr(65 + (day + k) % 26)}" for k in range(10))])
        for day in range(len(starts) // 10)
    )
    path.write_text("\n".join([f"Date,{header}", *rows]))


def write_roster(path: Path, starts: list[datetime]) -> None:
    """Write five people down, with days across and a legend."""
    days = [str(starts[0].date() + timedelta(days=day)) for day in range(len(starts) // 5)]
    rows = (",".join([f"Nurse {p}", *(f"S{(day + p) % 5}" for day in range(len(days)))]) for p in range(5))
    legend = (f"S{k} = {k + 6:02}:00-{k + 14}:00" for k in range(5))
    path.write_text("\n".join([",".join(["Name", *days]), *rows, "", *legend]))


def write_pattern(path: Path, starts: list[datetime]) -> None:
    """Write ten daily duties, each with its first and last date."""
    first = starts[0].date()
    last = first + timedelta(days=len(starts) // 10 - 1)
    rows = (f"Desk {k},Mon-Sun,09:00,10:00,{first},{last}" for k in range(10))
    path.write_text("\n".join(["title,days,start,end,start date,end date", *rows]))


WRITERS: dict[str, Callable[[Path, list[datetime]], None]] = {
    "csv": write_csv,
    "xlsx": write_xlsx,
    "ods": write_ods,
    "ics": write_ics,
    "xml": write_xml,
    "json": write_json,
    "grid.csv": write_grid,
    "people.csv": write_roster,
    "pattern.csv": write_pattern,
}


def peak_megabytes() -> float:
    """Return this process's peak resident set."""
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1000


def measure(small: Path, path: Path, rows: int) -> tuple[float, float]:
    """Return the seconds and megabytes that reading a file takes."""
    load(small)
    memory, clock = peak_megabytes(), time.process_time()
    if len(load(path).chores) != rows:
        raise SystemExit(f"{path.name} did not give {rows} chores")
    return time.process_time() - clock, peak_megabytes() - memory


def main() -> None:
    """Print a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=3000, help="the smaller size, a multiple of ten")
    rows = parser.parse_args().rows
    print(f"| Format | {rows:,} chores | {10 * rows:,} chores | Time × | Memory × |\n|---|---|---|---|---|")
    with TemporaryDirectory() as folder, ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for kind, write in WRITERS.items():
            paths = {size: Path(folder, f"{size}.{kind}") for size in (10, rows, 10 * rows)}
            for size, path in paths.items():
                write(path, [datetime(2026, 1, 1) + k * timedelta(minutes=5) for k in range(size)])
            few, many = (pool.submit(measure, paths[10], paths[size], size).result() for size in (rows, 10 * rows))
            cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in (few, many)]
            cells += [f"{large / max(small, 1e-3):.1f}" for small, large in zip(few, many, strict=True)]
            shape, _, suffix = kind.rpartition(".")
            print(f"| {suffix.upper()}{f', {shape}' * bool(shape)} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
