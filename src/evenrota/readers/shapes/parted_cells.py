"""A grid's entries that take more than one cell: merged across days, or with their hours on a second row."""

from dataclasses import replace
from itertools import pairwise

from evenrota.readers.files.sheets import Sheet
from evenrota.readers.shapes.cells import content_of
from evenrota.readers.shapes.frames import Block, Line
from evenrota.readers.shapes.labels import read_label
from evenrota.readers.shapes.vocabulary import is_leave, is_off
from evenrota.readers.tables.table import Row


def with_merges(sheet: Sheet, block: Block) -> Block:
    """Return a block in which a cell that is merged across several columns stands in each."""
    rows = []
    for row, line in block.rows:
        cells = row.cells
        for left, right in sheet.merged.get(row.number, ()):
            if left in block.columns:
                end = min(right, max(block.columns)) + 1
                cells = [*cells[:left], *[row.at(left)] * (end - left), *cells[end:]]
        rows.append((Row(row.number, cells), line))
    return replace(block, rows=rows)


def with_hours_joined(block: Block, across: bool) -> Block:
    """Return a block in which words, and the hours over or under them in a row with the same labels, are one cell."""
    rows = [(Row(row.number, list(row.cells)), line) for row, line in block.rows]
    for (upper, line), (lower, next_line) in pairwise(rows if across else ()):
        if lower.number == upper.number + 1 and _labels(line) == _labels(next_line):
            for place in block.columns:
                texts = upper.at(place), lower.at(place)
                if "hours" in map(content_of, texts) and any(map(_lacks_hours, texts)):
                    upper.cells[place], lower.cells[place] = " ".join(texts), ""
    return replace(block, rows=rows)


def _labels(line: Line) -> tuple[object, ...]:
    return line.when, *(spot.text for spot in line.words.values())


def _lacks_hours(text: str) -> bool:
    return content_of(text) == "words" and read_label(text).when.start is None and not (is_off(text) or is_leave(text))
