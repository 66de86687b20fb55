"""A rota as a table with one row for each seat, and as CSV."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from typing import TypeAlias

from evenrota.model.entities import Chore
from evenrota.model.numbers import plain_number
from evenrota.outcome.result import Result
from evenrota.writers.wording import in_plain_words

Cell: TypeAlias = str | float | datetime

_FIRST, _LAST = ("chore", "title", "start", "end", "person"), ("effort", "note")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def seat_rows(result: Result) -> Iterator[tuple[Chore, str, str]]:
    """Yield each seat in time order: its chore, its holder, and for an open seat the reason."""
    why = {seat.chore: seat for seat in result.open_seats}
    for chore in sorted(result.problem.chores, key=lambda chore: (chore.start, chore.end)):
        for person in result.rota.holders_of(chore.id):
            yield chore, person, ""
        if seat := why.get(chore.id):
            yield from [(chore, "", f"Open. {seat.why} {in_plain_words(seat.mend)}")] * seat.seats


def tag_columns(result: Result) -> dict[str, str]:
    """Return each tag's heading. One that could be taken for a column of the rota is marked as a tag."""
    tags = dict.fromkeys(tag for chore in result.problem.chores for tag in chore.tags)
    return {tag: f"{tag} (tag)" if tag.strip().casefold() in _FIRST + _LAST else tag for tag in tags}


def seat_table(result: Result, when: Callable[[int], Cell]) -> Iterator[Sequence[Cell]]:
    """Yield the header, and a row for each seat. `when` gives the cell for a time."""
    clock, tags = result.problem.clock, tag_columns(result)
    yield [*_FIRST, *tags.values(), *_LAST]
    for chore, person, note in seat_rows(result):
        yield [
            *(chore.id, chore.title, when(chore.start), when(chore.end), person),
            *(chore.tags.get(tag, "") for tag in tags),
            *(plain_number(chore.effort_on(clock)), note),
        ]


def _as_text(value: Cell) -> Cell:
    """Keep a spreadsheet from running a user's text as a formula. The reader takes the apostrophe off."""
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def as_csv(rows: Iterable[Sequence[Cell]], separator: str = ",") -> bytes:
    """Return CSV with a byte-order mark, without which Excel garbles accents."""
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(map(_as_text, row) for row in rows)
    return out.getvalue().encode("utf-8-sig")


def render(result: Result, separator: str = ",") -> bytes:
    """Return the table of seats as CSV or TSV."""
    clock = result.problem.clock
    return as_csv(seat_table(result, clock.stamp if clock.kind in ("numbers", "dates") else clock.say), separator)
