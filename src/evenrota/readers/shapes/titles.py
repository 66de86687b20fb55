"""Names a grid's chores after their rows and columns."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping

from evenrota.model.names import fold
from evenrota.readers.shapes.cells import content_of
from evenrota.readers.shapes.frames import Block, Box, Frame, Line
from evenrota.readers.shapes.labels import When
from evenrota.readers.shapes.plain import Spot
from evenrota.readers.shapes.slots import rule_named
from evenrota.readers.shapes.vocabulary import heads_duties, heads_seat

_NUMBERED = re.compile(r"(.*[^\W\d])[ _#.-]*(?:\d\d?|\(\d\d?\))")
_PLACES = re.compile(
    r"\b(?:room|hall|gate|door|ward|floor|site|lab|court|field|station|zone|area|desk|table|line|bus|route|class"
    r"|grade|year|level|tier|shift|period|session|slot|team|group|call|reading|lesson|service|column|or|l|p)$"
)


class Titles:
    """A title is the words that tell a cell from the others at its time. The rest of its labels are tags."""

    def __init__(self, frame: Frame, has_seats: bool) -> None:
        columns = [line for block in frame.blocks for line in block.columns.values()]
        rows = [line for block in frame.blocks for _, line in block.rows if not line.continued]
        unnamed = not any(line.words and not all(heads_seat(s.text) for s in line.words.values()) for line in columns)
        self._naming = _naming(frame, rows, must_name=unnamed or frame.across)
        texts = {spot.text for line in columns for spot in line.words.values()}
        texts |= {spot.text for line in rows for heading, spot in line.words.items() if heading in self._naming}
        self._stems = _stems(texts) if has_seats else {}
        own = {block: _times(block) for block in frame.blocks} if len(frame.blocks) > 1 else {}
        uses = Counter(when for times in own.values() for when in times)
        # A section that no other block has may be a table of its own, which the block's name would mislabel.
        self._named = {(block, part) for block, times in own.items() for when, part in times.items() if uses[when] > 1}

    def of(self, box: Box) -> tuple[str, tuple[str, ...], Mapping[str, Spot]]:
        """Return a cell's title, all the words of its labels, and its row's other details."""
        own = [spot.text for heading, spot in box.row.words.items() if heading in self._naming]
        own = [box.block.name, *own] if (box.block, _section(box.row)) in self._named and box.block.name else own
        labels = [self._stems.get(text, text) for text in (*own, *(spot.text for spot in box.column.words.values()))]
        details = {heading: spot for heading, spot in box.row.words.items() if heading not in self._naming}
        title = " ".join(dict.fromkeys(label.rstrip(": ") for label in labels if not heads_seat(label)))
        return title, (*labels, *(spot.text for spot in details.values())), details


def _times(block: Block) -> dict[tuple[When, When, tuple[str, ...]], str]:
    """Return the time and the words of each of a block's cells, with the section that it is in."""
    return {
        (
            block.title.without_hours,
            box.column.when.over(box.row.when),
            tuple(s.text for line in (box.row, box.column) for s in line.words.values()),
        ): _section(box.row)
        for box in block.boxes()
    }


def _section(row: Line) -> str:
    return row.words["section"].text if "section" in row.words else ""


def _naming(frame: Frame, rows: list[Line], must_name: bool) -> set[str]:
    """Return the fewest headings whose words tell apart the rows that have one time."""
    filled = Counter(heading for line in rows for heading, spot in line.words.items() if not rule_named(heading))
    wordy = {h for line in rows for h, spot in line.words.items() if _is_wordy(spot.text)}
    ranked = sorted(filled, key=lambda h: (h not in wordy, h == "section", not heads_duties(h), -filled[h]))
    naming = set(ranked[:1]) & wordy if must_name and ranked and 2 * filled[ranked[0]] > len(rows) else set()

    def kinds(headings: set[str]) -> int:
        return sum(
            len(
                {
                    (line.when, *(line.words[h].text if h in line.words else "" for h in headings))
                    for _, line in block.rows
                }
            )
            for block in frame.blocks
        )

    for heading in ranked:
        if heading in wordy and kinds(naming | {heading}) > kinds(naming):
            naming.add(heading)
    return naming or (set(ranked[:1]) if kinds(set(ranked[:1])) > kinds(set()) else set())


def _is_wordy(text: str) -> bool:
    """Whether a label could name a chore, as a number and a yes or no cannot."""
    return any(map(str.isalpha, text)) and content_of(text) not in ("tick", "none")


def _stems(texts: Iterable[str]) -> dict[str, str]:
    """Return "Usher" for "Usher 1" and "Usher 2", which are seats of one chore. "Room 1" and "Room 2" are two."""
    found = {text: numbered[1] for text in texts if (numbered := _NUMBERED.fullmatch(text))}
    uses = Counter(map(fold, [*found.values(), *texts]))
    return {text: stem for text, stem in found.items() if uses[fold(stem)] > 1 and not _PLACES.search(fold(stem))}
