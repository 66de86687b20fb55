"""Decides once for a table whether its times are on a twelve-hour clock with am and pm left out."""

from evenrota.model.times.afternoons import HALF_DAY, by_day, leaves_half_open, names_half
from evenrota.model.times.lengths import DAY
from evenrota.readers.tables.table import Table
from evenrota.readers.times.timing import Side, Timing


def with_afternoons(table: Table, found: list[Timing]) -> list[Timing]:
    """Return the timings with 1:30 as 13:30, unless some cell, such as 18:00 or 09:00, shows a 24-hour clock."""
    texts = [[text for role in ("start", "end") if (text := table.cell(row, role))] for row, _, _ in found]
    if not all(leaves_half_open(text) or names_half(text) for cells in texts for text in cells):
        return found
    moved: list[Timing] = []
    for timing, cells in zip(found, texts, strict=True):
        row, first, last = timing
        start, end = first.stamp.seconds, last.stamp.seconds
        if start is not None and _ends_on_its_day(timing) and any(map(leaves_half_open, cells)):
            if names_half(cells[0]):
                end = end and (start + _gap(start, end)) % DAY
            elif names_half(cells[-1]):
                start = start if end is None else (end - _gap(start, end)) % DAY
            elif moved and _follows(moved[-1], first):
                start, end = start + HALF_DAY, end and (start + HALF_DAY + _gap(start, end)) % DAY
            else:
                start, end = by_day(start, end)
        moved.append(Timing(row, _at(first, start), _at(last, end)))
    return moved


def _ends_on_its_day(timing: Timing) -> bool:
    first, last = timing.start.stamp, timing.end.stamp
    return last.date in (None, first.date) and last.weekday in (None, first.weekday)


def _follows(before: Timing, side: Side) -> bool:
    """Whether a row starts with the one above it, or as that ends, once it is moved past noon."""
    above, start = before.start.stamp, (side.stamp.seconds or 0) + HALF_DAY
    return start < DAY and above[:2] == side.stamp[:2] and start in (above.seconds, before.end.stamp.seconds)


def _gap(start: int, end: int) -> int:
    """Return the length of a span of up to twelve hours, whichever halves of the day it is in."""
    return (end - start - 1) % HALF_DAY + 1


def _at(side: Side, seconds: int | None) -> Side:
    return side._replace(stamp=side.stamp._replace(seconds=seconds))
