"""What a grid's codes stand for: "E = Early 07:00-15:00", under the grid, on another sheet or in another file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from evenrota.model.names import fold
from evenrota.readers.shapes.labels import When, read_label, read_line
from evenrota.readers.shapes.shape import Page
from evenrota.readers.shapes.vocabulary import is_leave, is_off
from evenrota.readers.tables.table import Row

_ENTRIES = re.compile(r"[,;|\n] *(?=[^\s,;=:]{1,12} ?(?:=|:(?!\d\d)))|\s+(?=[^\s,;=]{1,4} ?=)")
_DEFINES = re.compile(
    r"(?:(?:key|legend|codes?|shifts?): *)?([^=]{1,30}?) ?(?:=|:(?!\d\d)| [-–] (?!\d\d?[:.]?\d*\s*$)) ?(.+)",
    re.IGNORECASE,
)
_WIDEST = 60
LONGEST_CODE = 3
"""In letters. Anything longer is a word."""


@dataclass
class Legend:
    """Codes, in small letters, and their meanings."""

    hours: dict[str, When] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    rows: set[int] = field(default_factory=set)
    """The identities of the rows that gave any."""
    pages: list[Page] = field(default_factory=list)
    """The workbook's other sheets that did."""

    def hours_of(self, code: str) -> When | None:
        """Return the hours of a code, or of a shift's full name."""
        return self.hours.get(fold(code))

    def is_off(self, code: str) -> bool:
        """Whether a code is a day off. The legend's word counts before the usual meaning."""
        return fold(code) not in self.hours and is_off(self.names.get(fold(code), code))

    def is_leave(self, code: str) -> bool:
        """Whether a code is leave or sickness, even if hours are paid for it."""
        name = self.names.get(fold(code))
        return is_leave(name) if name else fold(code) not in self.hours and is_leave(code)

    def knows(self, code: str) -> bool:
        """Whether the legend explains a code."""
        return fold(code) in self.hours or fold(code) in self.names

    def read(self, rows: Iterable[Row]) -> None:
        """Add the entries among some rows. One that is known already stays."""
        headings: list[str] = []
        for above, row in pairwise([Row(0, []), *rows]):
            found = [entry for cell in row.cells[:_WIDEST] for entry in _in_cell(cell)]
            if not found and (found := _under_codes(above, row)):
                self.rows.add(id(above))
            if not found and (entry := _in_row(row, headings)):
                found = [entry]
            if not any(when for *_, when in found) and len(row.cells) > 2:
                headings = row.cells
            for code, name, when in found:
                self.rows.add(id(row))
                if name and not self.knows(code):
                    self.names[fold(code)] = name
                if when:
                    self.hours = dict.fromkeys(map(fold, filter(None, (code, name))), when) | self.hours


def _in_cell(cell: str) -> list[tuple[str, str, When | None]]:
    entries = []
    for part in _ENTRIES.split(re.sub(r"(?i)^(?:key|legend|codes?|shifts?): *", "", cell[:2000])):
        if found := _DEFINES.fullmatch(part.strip()):
            label = read_label(found[2].strip(" ,;"))
            if label.when.end is not None or "=" in part or is_off(label.words) or is_leave(label.words):
                entries.append((found[1], label.words, _hours(label.when)))
        elif (label := read_label(part)).words and label.when.end is not None and label.sure:
            entries.append((label.words, "", _hours(label.when)))
    return entries


def _under_codes(above: Row, row: Row) -> list[tuple[str, str, When | None]]:
    """Read a legend that runs across, with a row of codes over a row of their hours."""
    labels = {place: read_label(cell) for place, cell in enumerate(row.cells[:_WIDEST])}
    found = {above.at(p): label.when.hours for p, label in labels.items() if label.when.end is not None}
    are_codes = all(code and not read_label(code).when.kind for code in found)
    is_across = above.number + 1 == row.number and len(found) > 1 and are_codes
    return [(code, "", when) for code, when in found.items() if is_across]


def _in_row(row: Row, headings: list[str]) -> tuple[str, str, When | None] | None:
    """Read a row such as E, Early, 07:00, 15:00."""
    when, words = When(), []
    done = When()  # The first half of a split shift.
    for place, cell in enumerate(row.cells[:_WIDEST]):
        if cell and cell != "=":
            (label,) = read_line([cell], headings[place] if place < len(headings) else "")
            if label.when.start is not None:
                done, when = (done.split_with(when) or done.over(when), When()) if when.ranges else (done, when)
                when = when.then(label.when)
            words += [label.words or cell] * (bool(label.words) or label.when.start is None)
    when = done.split_with(when) or done.over(when)
    if words and fold(words[0]).rstrip(":") in ("key", "legend", "codes"):
        del words[0]
    if len(words) > 1 and words[0].isdecimal() and len(words[1]) < 4 and not words[1].isdecimal():
        del words[0]
    name = next((word for word in words[1:] if not word.replace(".", "").isdecimal()), "")
    is_short_for = bool(name) and len(words[0]) < 5 and (len(words) == 2 or fold(name).startswith(fold(words[0])))
    is_spelt_out = is_short_for and read_label(name).when.kind not in ("date", "month")
    if not words or not (when.end is not None or is_spelt_out):
        return None
    return (name, words[0], _hours(when)) if 0 < len(name) < 4 < len(words[0]) else (words[0], name, _hours(when))


def _hours(when: When) -> When | None:
    return None if when.start is None or when.end is None else when.hours
