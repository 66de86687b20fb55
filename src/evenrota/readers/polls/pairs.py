"""A start and an end under each weekday: "Mon start", "Mon end"."""

from collections import defaultdict
from dataclasses import replace

from evenrota.model.names import fold
from evenrota.readers.polls.answers import Answer, answer_in
from evenrota.readers.polls.poll import Poll, may_head, table_of
from evenrota.readers.polls.slots import slot_in
from evenrota.readers.shapes.plain import Spot
from evenrota.readers.tables.table import Row

_STARTS = {"start", "from", "in", "begin", "start time"}
_ENDS = {"end", "to", "out", "until", "finish", "end time"}


def with_hours_joined(poll: Poll, rows: list[Row]) -> Poll | None:
    """Return the poll with each such pair of columns as one, if it has any."""
    top = next((k for k, row in enumerate(may_head(rows)) if _pairs(row)), None)
    if top is None:
        return None
    header, *body = rows[top:]
    pairs = _pairs(header)
    ends = {end for _, end in pairs.values()}
    kept = [place for place in range(max(len(row.cells) for row in rows[top:])) if place not in ends]
    cells = {row.at(place) for row in body for place in (*pairs, *ends)}
    all_day = any(text.isdecimal() and not 0 < int(text[:9]) <= 12 for text in cells)
    table = [[pairs[place][0] if place in pairs else header.at(place) for place in kept]]
    for row in body:
        table.append([_hours(row.at(p), row.at(pairs[p][1]), all_day) if p in pairs else row.at(p) for p in kept])
    plain = table_of(poll.sheet, table, lambda r, c: Spot("", rows[top + r].number, None if c is None else kept[c]))
    return replace(poll, sheet=plain)


def _pairs(header: Row) -> dict[int, tuple[str, int]]:
    """Return the day of each column of starts, and the column of its ends."""
    ends, starts = defaultdict[str, list[int]](list), {}
    for place, cell in enumerate(header.cells):
        if (slot := slot_in(cell)) and slot.day and not slot.hours:
            if fold(slot.words) in _STARTS:
                starts[place] = slot.day
            elif fold(slot.words) in _ENDS:
                ends[slot.day].append(place)
    return {place: (day, ends[day].pop(0)) for place, day in starts.items() if ends[day]}


def _hours(start: str, end: str, all_day: bool) -> str:
    """`all_day` says that the sheet's bare numbers are on the 24-hour clock."""
    if start == end == "0" or (not start.isdecimal() and answer_in(start) and answer_in(end)):
        return Answer.NO.value if start == "0" else start or end
    start, end = (f"{side:0>2}:00" if all_day and side.isdecimal() and len(side) < 3 else side for side in (start, end))
    return f"{start}-{end}" if start and end else f"from {start}" if start else f"until {end}"
