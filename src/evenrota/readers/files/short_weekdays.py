"""Short names of weekdays that only their neighbours explain: "ma, di, wo" is Dutch, and "lu, ma, mi" Spanish."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

from evenrota.model.clock import WEEKDAYS as IN_ENGLISH
from evenrota.model.times.calendar_names import SHORT_WEEKDAYS, WEEKDAYS, language_of

_Cell = TypeVar("_Cell")
_WORD = re.compile(r"(?<![^\W\d])([^\W\d]{2,4})(?!\w)\.?")
_JOINS = "(?:t/m|a|al|au|à|en|et|y|e|og|och|til|till|tot) "
_LEADING = re.compile(rf"(?:^|[-–,;/&+] ?| {_JOINS})$")
_PROSE = re.compile(rf" (?!{_JOINS})[^\W\d]")
"""What follows in "Sam Smith" or "On call"."""
_LONGEST = 100
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?([./-])\d\d?\1\d{2,4}")


def spell_out(rows: Sequence[list[_Cell | str]]) -> None:
    """Write such names in English, in each row or column that shows their language."""
    texts = {cell for cell in set().union(*rows) if isinstance(cell, str) and len(cell) <= _LONGEST}
    words = {text: found for text in texts if (found := [word for _, word in _short_names(text)])}
    every = {word for found in words.values() for word in found}
    if len(every) < 2 or every <= WEEKDAYS.keys():
        return
    lines = defaultdict[tuple[str, int], list[tuple[int, int]]](list)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell in words:
                lines["row", r].append((r, c))
                lines["column", c].append((r, c))
    filled = Counter(
        line for r, row in enumerate(rows) for c, cell in enumerate(row) if cell for line in (("row", r), ("column", c))
    )
    for line, places in sorted(lines.items(), key=lambda item: -len(item[1])):
        cells = [str(rows[r][c]) for r, c in places]
        # Beside their dates, weekdays are only labels, and stay as they are written.
        if line[0] == "column" and all(map(_WORD.fullmatch, cells)) and all(_has_date(rows[r]) for r, _ in places):
            continue
        names = _shown_by([word for cell in cells for word in words.get(cell, ())], cells, filled[line])
        for (r, c), cell in zip(places, cells, strict=True) if names else ():
            rows[r][c] = _in_english(cell, names)


def _has_date(row: Sequence[object]) -> bool:
    return any(_DATE.fullmatch(str(cell)) for cell in row)


def _short_names(text: str) -> Iterator[tuple[re.Match[str], str]]:
    """Yield the words that could be weekdays. One that follows a number, as in "3 mar", is not."""
    if text[:1].isalpha() and (first := _WORD.match(text)) and first[1].lower() in SHORT_WEEKDAYS:
        for found in _WORD.finditer(text):
            starts_item = _LEADING.search(text, 0, found.start())
            if starts_item and found[1].lower() in SHORT_WEEKDAYS and not _PROSE.match(text, found.end()):
                yield found, found[1].lower()


def _shown_by(words: list[str], cells: list[str], filled: int) -> Mapping[str, int]:
    """Names, initials and shift codes may look like weekdays, but do not come as a range or in the week's order."""
    names = language_of(list(dict.fromkeys(words)))
    if len(set(names.values())) < 2 or all(WEEKDAYS.get(word) == day for word, day in names.items()):
        return {}
    running = sum((later - day) % 7 == 1 for day, later in pairwise(names.values()))
    if running > 1 or any(re.match(r"[^\W\d]+\.?(?: ?[-–] ?| t/m )[^\W\d]", cell) for cell in cells):
        return names
    mostly = sum(word in names for word in words) * 2 >= filled
    sure = running or len(names) > 2 or any(word in WEEKDAYS for word in names)
    return names if mostly and sure and (len(names) > 2 or not names.keys() & {"on", "to"}) else {}


def _in_english(text: str, names: Mapping[str, int]) -> str:
    for found, word in reversed(list(_short_names(text))):
        if word in names:
            text = text[: found.start()] + IN_ENGLISH[names[word]] + text[found.end() :]
    return text
