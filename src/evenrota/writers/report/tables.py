"""The grid and the tally, ready for the macros in templates/report/parts.html."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from evenrota.outcome.result import Result
from evenrota.outcome.rota_grid import LEAVE, OPEN, Cell, Heading, Row, say_key
from evenrota.writers.report.views import anchor

MOST_SEATS = 12_000
"""A larger rota is drawn as a timeline, which condenses itself."""
_MOST_DAYS = 31
_COLOURS = 8


class Who(NamedTuple):
    person: str
    anchor: str


class Entry(NamedTuple):
    """A name, a code or an open seat."""

    text: str
    chore: str = ""
    classes: str = ""
    mark: str = ""
    who: Who | None = None


class CellView(NamedTuple):
    classes: str
    entries: list[Entry]


class RowView(NamedTuple):
    labels: tuple[str, ...]
    who: Who | None
    begins: bool
    """Whether it is the first of its day, in a list."""
    cells: list[CellView]


class Table(NamedTuple):
    columns: list[Heading]
    rows: list[RowView]


class GridView(NamedTuple):
    view: str
    corner: tuple[str, ...]
    joint: str
    key: list[tuple[str, str, str]]
    """Each code and mark: its classes, itself and its meaning."""
    tables: list[Table]


class TallyView(NamedTuple):
    headings: list[str]
    rows: list[tuple[Who, list[str]]]
    note: str


def tally(result: Result, *, organiser: bool = False) -> TallyView:
    """Return the tally. Only the organiser's counts wishes."""
    columns, names = result.tally.columns(wishes=organiser), result.problem.person_ids if result.problem.chores else ()
    texts = [column.texts for column in columns]
    rows = [(_who(name), [column[p] for column in texts]) for p, name in enumerate(names)]
    note = "Due is each person's share of all the work, allowing for part-time and leave."
    uneven = len(set(result.problem.shares)) > 1
    return TallyView([column.heading for column in columns], rows, note if uneven else "")


def grid(result: Result) -> GridView | None:
    """Return the grid, or None where a timeline serves better. Many days are cut into tables of whole weeks."""
    drawn = result.grid
    if drawn.view == "timeline" or len(result.rota) + len(drawn.rows) > MOST_SEATS:
        return None
    drawing, by_day, days = _Drawing(result), drawn.view == "people", len(drawn.columns)
    rows = [
        RowView(
            row.labels,
            _who(row.person) if row.person else None,
            drawn.view == "list" and r > 0 and row.labels[0] != drawn.rows[r - 1].labels[0],
            [drawing.cell(row, column, cell) for column, cell in zip(drawn.columns, row.cells, strict=True)],
        )
        for r, row in enumerate(drawn.rows)
    ]
    columns = [_day(column) if by_day else column for column in drawn.columns]
    step = days if days <= _MOST_DAYS else 7 * math.ceil(days / math.ceil(days / 28) / 7)
    tables = [
        Table(columns[k : k + step], [row._replace(cells=row.cells[k : k + step]) for row in rows])
        for k in range(0, days, step)
    ]
    key = [(_colour(k), *entry) for k, entry in enumerate(say_key(drawn)) if by_day]
    key += [("", "★", "Newly given")] * bool(drawing.gained) + [("", "✕", "Breaks a rule")] * bool(drawing.broken)
    return GridView("by-day" if by_day else drawn.view, drawn.corner, "" if by_day else ", ", key, tables)


class _Drawing:
    def __init__(self, result: Result) -> None:
        self.grid = result.grid
        self.gained = {(change.person, chore) for change in result.changes for chore in change.gained}
        faults = [fault for fault in result.verdict.faults if fault.kind != "fillable"]
        self.broken = {(person, chore) for fault in faults for person in fault.people for chore in fault.chores}

    def cell(self, row: Row, column: Heading, cell: Cell) -> CellView:
        if self.grid.view == "people":
            return CellView("weekend" * column.weekend, list(self._codes(row, cell)))
        return CellView("" if cell.slots else "unused", list(self._names(cell)))

    def _names(self, cell: Cell) -> Iterator[Entry]:
        for slot in cell.slots:
            yield from (self._held(name, slot.chore, name)._replace(who=_who(name)) for name in slot.holders)
            if slot.open:
                yield Entry(OPEN if slot.open == 1 else f"{slot.open:,} {OPEN}", slot.chore, "vacant")

    def _codes(self, row: Row, cell: Cell) -> Iterator[Entry]:
        if not cell.slots and cell.text:
            yield Entry(LEAVE, classes="leave")
        for slot, code in zip(cell.slots, cell.text.split(), strict=False):
            entry = self._held(row.person, slot.chore, code)
            yield entry._replace(classes=f"{_colour(slot.role)} {entry.classes}".strip() if row.person else "vacant")

    def _held(self, person: str, chore: str, text: str) -> Entry:
        if (person, chore) in self.broken:
            return Entry(text, chore, "broken", "✕")
        return Entry(text, chore, "new", "★") if (person, chore) in self.gained else Entry(text, chore)


def _who(name: str) -> Who:
    return Who(name, anchor(name))


def _colour(role: int) -> str:
    return f"c{role % _COLOURS}"


def _day(column: Heading) -> Heading:
    """Return "Mon" above "1 Feb"."""
    weekday, _, date = column.text.partition(" ")
    return column._replace(text=weekday[:3], detail=date)
