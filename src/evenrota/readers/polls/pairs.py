"""A start and an end under each weekday: "Mon start", "Mon end"."""

from dataclasses import replace
from itertools import pairwise

from evenrota.model.names import fold
from evenrota.readers.polls.answers import Answer, answer_in
from evenrota.readers.polls.poll import Poll, table_of
from evenrota.readers.polls.slots import Slot, slot_in
from evenrota.readers.shapes.plain import Spot
from evenrota.readers.tables.table import HEADER_WITHIN, Row

_STARTS = {"start", "from", "in", "begin", "start time"}
_ENDS = {"end", "to", "out", "until", "finish", "end time"}


def with_hours_joined(poll: Poll, rows: list[Row]) -> Poll | None:
    """Return the poll with each such pair of columns as one, if it has any."""
    top = next((k for k, row in enumerate(rows[:HEADER_WITHIN]) if _days_by_start(row)), None)
    if top is None:
        return None
    header, *body = rows[top:]
    days = _days_by_start(header)
    kept = [place for place in range(max(len(row.cells) for row in rows[top:])) if place - 1 not in days]
    cells = {row.at(place + side) for row in body for place in days for side in (0, 1)}
    all_day = any(text.isdecimal() and not 0 < int(text[:9]) <= 12 for text in cells)
    table = [[days.get(place) or header.at(place) for place in kept]]
    table += [[_hours(row.at(p), row.at(p + 1), all_day) if p in days else row.at(p) for p in kept] for row in body]
    plain = table_of(poll.sheet, table, lambda r, c: Spot("", rows[top + r].number, None if c is None else kept[c]))
    return replace(poll, sheet=plain)


def _days_by_start(header: Row) -> dict[int, str]:
    slots = [slot_in(cell) or Slot() for cell in header.cells] if len(header.cells) > 2 else []
    return {
        place: start.day
        for place, (start, end) in enumerate(pairwise(slots))
        if start.day and start.day == end.day and fold(start.words) in _STARTS and fold(end.words) in _ENDS
    }


def _hours(start: str, end: str, all_day: bool) -> str:
    """`all_day` says that the sheet's bare numbers are on the 24-hour clock."""
    if start == end == "0" or (not start.isdecimal() and answer_in(start) and answer_in(end)):
        return Answer.NO.value if start == "0" else start or end
    start, end = (f"{side:0>2}:00" if all_day and side.isdecimal() and len(side) < 3 else side for side in (start, end))
    return f"{start}-{end}" if start and end else f"from {start}" if start else f"until {end}"
