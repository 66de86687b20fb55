"""What a grid's cell holds: nothing, a tick, a head count, hours, or names."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from evenrota.model.names import fold, tidy
from evenrota.readers.shapes.labels import When, read_label
from evenrota.readers.shapes.vocabulary import (
    TICKS,
    could_be_name,
    is_known_name,
    is_leave,
    is_not_held,
    is_off,
    is_open,
)

Content: TypeAlias = Literal["blank", "none", "open", "tick", "count", "hours", "words", "other"]

_COUNT = re.compile(r"(?:x ?)?(\d{1,5})(?:\.0+)?(?: ?(?:x|needed|people|persons?|staff|volunteers?|pax))?")
_BETWEEN = re.compile(r"[;|\n&+]|(?<!\d)/|/(?!\d)| (?:and|AND|und|et|en|e|y|og|och) |\s{3,}")
_SHOUTED_AND = " [EY] "
"""This may as well be a middle initial."""
_REMARK = re.compile(r"[(\[][^()\[\]]*[)\]]|[*?]+$")
_ROLE_FIRST = re.compile(r"([^:]{1,40}): +([^\d\s].*)")
_QUOTED = r"""'[^']*'|"[^"]*\""""
_LISTED = re.compile(rf"\[(?:(?:{_QUOTED})(?:, ?)?)*\]")


@lru_cache(maxsize=4096)
def content_of(text: str) -> Content:
    """Return what kind of thing a cell holds."""
    text = _unlisted(text)
    plain = _plain(text)
    if not plain:
        return "blank"
    if is_open(plain) or plain in TICKS:
        return "tick" if plain in TICKS else "open"
    if is_not_held(plain):
        return "none"
    if _COUNT.fullmatch(plain):
        return "count"
    if re.fullmatch(r"#(?:n/a|[a-z/0]+[!?])", plain) or plain.count("[") != plain.count("]"):
        return "other"
    label = read_label(text)
    if label.when.kind == "hours" and not label.words:
        return "other" if label.when.end is None else "hours"
    names = re.split(rf",|{_BETWEEN.pattern}|{_SHOUTED_AND}", _REMARK.sub("", text[:2000]))
    dated = label.when.date and not label.words
    return (
        "words"
        if not dated and any(map(could_be_name, names)) and all(len(name.split()) < 7 for name in names)
        else "other"
    )


def _unlisted(text: str) -> str:
    """A program may write its names as ['Ana', 'Ben']."""
    return "; ".join(name[1:-1] for name in re.findall(_QUOTED, text)) if _LISTED.fullmatch(text[:2000]) else text


def _plain(text: str) -> str:
    """A spreadsheet may save 2 as 2.00E+00."""
    plain = fold(text[:200])
    return f"{float(plain):g}" if re.fullmatch(r"\d(?:\.\d+)?e\+?0?\d", plain, re.ASCII) else plain


def head_count(text: str) -> int:
    """Return the number in a cell whose content is a count."""
    found = _COUNT.fullmatch(_plain(text))
    assert found
    return int(found[1])


class Entry(NamedTuple):
    """One of the names in a cell. With no name, it is an open seat."""

    name: str
    hours: When
    remark: str
    role: str = ""
    """As in "Door: Ana"."""


class NameSplitter:
    """Splits the cells of one sheet, in all of which a comma either parts two people or follows a surname."""

    def __init__(self, cells: Iterable[str]) -> None:
        cells = set(cells)
        self._namesakes = _namesakes(cells)
        self.has_roles = _has_roles(cells)
        parts = {part.strip() for cell in cells for part in _BETWEEN.split(_REMARK.sub("", cell))}
        self.surname_first = _has_surnames_first([[one.strip() for one in part.split(",")] for part in parts if part])
        marks = [_BETWEEN.pattern, *[","] * (not self.surname_first), *[_SHOUTED_AND] * _has_shouted_and(parts)]
        self._between = re.compile(rf"(?:{'|'.join(marks)})(?![^()]{{0,80}}\))")

    def entries(self, cell: str) -> list[Entry]:
        """Return each name in a cell, with any role, hours or remark beside it."""
        lines = [_ROLE_FIRST.fullmatch(line.strip()) for line in cell.splitlines()] if self.has_roles else [None]
        if not all(lines):
            return self._entries(cell)
        return [entry._replace(role=line[1]) for line in lines if line for entry in self._entries(line[2])]

    def _entries(self, cell: str) -> list[Entry]:
        found: list[Entry] = []
        for part in self._between.split(_unlisted(cell)):
            label = read_label(part.strip())
            hours = label.when.hours if label.when.kind == "hours" and label.when.end is not None else When()
            text = label.words if hours.kind else part
            name, remarks = tidy(_REMARK.sub("", text)).strip(",:-– "), _REMARK.findall(text)
            name = name[1:-1] if re.fullmatch(_QUOTED, name) else name
            if name in self._namesakes and remarks:
                name = f"{name} {remarks.pop(0)}"
            if not name and hours.kind and found and not found[-1].hours.kind:
                found[-1] = found[-1]._replace(hours=hours)
            elif (
                not name
                and found
                and hours.start != found[-1].hours.end
                and (both := found[-1].hours.split_with(hours))
            ):
                found[-1] = found[-1]._replace(hours=both)
            elif is_open(text) or is_open(name) or (hours.kind and not name):
                found.append(Entry("", hours, ""))
            elif name and not is_not_held(name) and not _is_away(name):
                found.append(Entry(name, hours, " ".join(remarks)))
        for k in reversed(range(len(found) - 1)):
            if len(found[k].name.rstrip(".")) == 1 and (shared := re.fullmatch(r"\w\.? (.+)", found[k + 1].name)):
                found[k] = found[k]._replace(name=f"{found[k].name} {shared[1]}")  # As in "C & G Lind".
        return found


def _has_roles(cells: set[str]) -> bool:
    """Whether every line is like "Door: Ana", and not like "Ana: 9-12" or "Ana: swapped"."""
    found = [_ROLE_FIRST.fullmatch(line.strip()) for cell in cells for line in cell.splitlines()]
    return bool(found) and all(found) and not any(is_known_name(one[1]) for one in found if one)


def _namesakes(cells: set[str]) -> set[str]:
    """Return "Sam" for "Sam (7)" and "Sam (12)", where everyone has a number and no two share one."""
    parts = {part.strip() for cell in cells for part in re.split(rf",|{_BETWEEN.pattern}", cell)} - {""}
    found = [re.fullmatch(r"([^(]+)\((\d+)\)", part) for part in parts]
    pairs = {(tidy(one[1]), one[2]) for one in found if one}
    if not all(found) or len({number for _, number in pairs}) < len(pairs):
        return set()
    return {name for name, count in Counter(name for name, _ in pairs).items() if count > 1}


def _has_shouted_and(parts: set[str]) -> bool:
    """In "RUI E ANA" the E parts two people, if one of them also comes alone."""
    return any(one in parts and one != part for part in parts for one in re.split(_SHOUTED_AND, part))


def _is_away(entry: str) -> bool:
    """Whether an entry is like "Ana - leave", which says who does not hold the chore."""
    name, _, remark = re.sub(r" ?[-–] ?", "-", entry).rpartition("-")
    return bool(name) and len(remark) > 2 and (is_off(remark) or is_leave(remark))


def _has_surnames_first(groups: list[list[str]]) -> bool:
    """In "Harris, Brian" there are two parts, and neither stands alone or changes sides."""
    pairs = [group for group in groups if len(group) > 1]
    alone = [group[0] for group in groups if len(group) == 1 and content_of(group[0]) == "words"]
    if not pairs or 20 * sum(len(pair) > 2 for pair in pairs) > len(pairs) or len(alone) * 4 > len(pairs):
        return False
    before, after = ({pair[side] for pair in pairs} for side in (0, 1))
    known = [sum(map(is_known_name, side)) / len(side) for side in (before, after)]
    full_names = all(" " in part for pair in pairs for part in pair)
    if full_names or (before | after) & set(alone) or len(before & after) * 5 > len(before):
        return False
    return known[0] * 2 <= known[1]
