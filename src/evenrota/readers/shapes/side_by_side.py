"""Tables that stand next to each other, and rows with several starts: "Date, Start, End, Start 2, End 2"."""

import re
from dataclasses import replace

from evenrota.readers.shapes.plain import PlainTable, Spot
from evenrota.readers.shapes.shape import Page
from evenrota.readers.tables.headers import CHORES, header_key
from evenrota.readers.tables.table import HEADER_WITHIN, Row

_WIDEST = 200
_FIRSTS = {*CHORES["start"].split(), *CHORES["date"].split(), "day"}


def stacked(page: Page) -> Page | None:
    """Return the sheet with each group of columns put under the one before, if its headers come round."""
    for top, header in enumerate(page.rows[:HEADER_WITHIN]):
        if len(header.cells) <= _WIDEST and (groups := _groups(header)):
            return _stack(page, top, groups)
    return None


def _groups(header: Row) -> list[dict[str, int]]:
    """Return the places of each group's columns, by the first group's headers."""
    keys = [re.sub(r"\d", "", header_key(cell)) for cell in header.cells]
    twice = [key for key in dict.fromkeys(keys) if key and keys.count(key) > 1]
    if len(twice) < 2 or not _FIRSTS.intersection(twice):
        return []
    opening = min(twice, key=keys.index)
    starts = [place for place, key in enumerate(keys) if key == opening]
    groups = [
        {keys[p]: p for p in range(a, b) if keys[p] in twice}
        for a, b in zip(starts, [*starts[1:], len(keys)], strict=True)
    ]
    if sum(map(len, groups)) != sum(key in twice for key in keys):
        return []
    names = {key: re.sub(r"[\s_.#-]*\d+", "", header.cells[keys.index(key)]).strip() for key in twice}
    return [{names[key]: place for key, place in group.items()} for group in groups]


def _stack(page: Page, top: int, groups: list[dict[str, int]]) -> Page | None:
    header, grouped = page.rows[top], {place for group in groups for place in group.values()}
    shared = {cell: place for place, cell in enumerate(header.cells) if cell and place not in grouped}
    if top and sum(bool(page.rows[top - 1].at(min(group.values()))) for group in groups) > 1 and shared:
        return None  # Days over "Start, End": a grid.
    table = PlainTable(page.sheet)
    for group in groups:
        for row in page.rows[top + 1 :]:
            if any(map(row.at, group.values())) and row.cells != header.cells:
                table.add(
                    Spot("", row.number), {h: Spot(row.at(p), row.number, p) for h, p in (shared | group).items()}
                )
    return replace(page, sheet=table.sheet()) if len(table) else None
