"""People against days, either way round. A cell is the code, the name or the hours of that person's shift."""

import re
from collections.abc import Iterator

from evenrota.model.errors import InputError
from evenrota.model.names import fold, listed, quoted, tidy
from evenrota.readers.shapes import vocabulary as words
from evenrota.readers.shapes.dating import Day
from evenrota.readers.shapes.frames import Box, Frame, Line
from evenrota.readers.shapes.grids import as_grid
from evenrota.readers.shapes.labels import When, read_label, read_line
from evenrota.readers.shapes.legends import Legend
from evenrota.readers.shapes.plain import where
from evenrota.readers.shapes.shape import Fit, Page, Sighting
from evenrota.readers.shapes.sights import label_heading, sight_of
from evenrota.readers.shapes.slots import Slot
from evenrota.readers.shapes.unfolding import Unfolding, unfold
from evenrota.readers.tables.headers import TIMES, is_one_of

_CLEAR = 0.25


def look(page: Page) -> Sighting | None:
    """See people against days."""
    sight = page.derived(sight_of)
    if sight is None or not sight.labels or (as_grid(sight) < Fit.SURE and page.shape is None):
        return None
    lead = sight.labels_are_people - sight.cells_are_people - sight.labels_are_duties
    lead += max(sight.cells_are_shifts, sight.repeats_in_a_day * (not sight.cells_are_people)) * (
        sight.labels_are_duties < 0.5
    )
    fit = Fit.SURE if lead > _CLEAR else Fit.LIKELY if lead >= -_CLEAR and sight.values else Fit.POSSIBLE
    if not sight.values and sight.labels_are_people > _CLEAR:
        fit = Fit.SURE  # As a poll is: ticks may say who can come, or who does.
    sentence = f"a rota by person: {sight.describe('person', 'people')}, with their shifts in the cells"
    return Sighting(fit, sentence, lambda: unfold(page, look, _slots))


def _slots(unfolding: Unfolding, frame: Frame) -> list[Slot]:
    lines = [line for block in frame.blocks for _, line in block.rows]
    heading = label_heading(lines) if frame.across else ""
    slots: list[Slot] = []
    away: dict[str, None] = {}
    begun: tuple[Box, When] | None = None
    for box, day in unfolding.dated_boxes(frame):
        own, other = (box.row, box.column) if frame.across else (box.column, box.row)
        text = box.spot.text
        if heading not in own.words:
            if text:
                raise InputError(
                    "there is no name for this shift. Give one, or remove it.", where(box.spot, frame.sheet)
                )
            continue
        name = unfolding.member(_name(own, heading), own.words[heading]._replace(sheet=box.spot.sheet))
        side = _side(box.column)
        if side and (time := read_line([text], side)[0].when).start is not None:
            if side == "start":
                begun = box, time
            elif begun and begun[0].row is box.row:
                slots.append(Slot(begun[0].spot, day, begun[1].then(time).hours, "", 1, [name]))
                begun = None
        elif unfolding.legend.is_leave(text):
            unfolding.members[name].leave += [day.first] if day.first else []
            away[text] = None
        elif not _is_sum(box.column):
            slots += _shifts(box, day, other, name, unfolding.legend)
    if away:
        unfolding.notes.append(
            f"{frame.sheet.name}: read as leave, and not as shifts: {listed([quoted(t) for t in away])}."
        )
    return slots


def _name(line: Line, heading: str) -> str:
    """Join a first name and a last that have a column each."""
    first, last = (
        next((spot.text for label, spot in line.words.items() if is_one_of(label, usual)), "")
        for usual in ("firstname givenname forename vorname", "lastname familyname surname nachname")
    )
    return f"{first} {last}" if first and last else line.words[heading].text


def _side(column: Line) -> str:
    """Return "start" or "end" for a column under "Mon Start" or "Mon End"."""
    for spot in column.words.values():
        for side, more in (("start", "in"), ("end", "out")):
            if is_one_of(spot.text, f"{TIMES[side]} {more}") and not is_one_of(spot.text, "time times"):
                return side
    return ""


def _is_sum(column: Line) -> bool:
    return any(is_one_of(spot.text, f"{TIMES['duration']} break") for spot in column.words.values())


def _shifts(box: Box, day: Day, other: Line, name: str, legend: Legend) -> Iterator[Slot]:
    text, hours = box.spot.text, box.column.when.over(box.row.when).hours
    labels = tuple(spot.text for spot in other.words.values()) if other is box.column else ()
    if legend.is_off(text):
        return
    if (fold(text) in words.TICKS or text == "1") and not legend.knows(text):
        yield Slot(box.spot, day, hours, " ".join(labels), 1, [name], labels)
        return
    for part in _parts(text, legend):
        label = read_label(part)
        if label.when.kind == "hours" and not legend.knows(part):
            yield Slot(box.spot, day, label.when.hours, label.words, 1, [name])
        elif not (legend.is_off(part) or legend.is_leave(part)):
            yield Slot(box.spot, day, hours, tidy(part), 1, [name], labels)


def _parts(text: str, legend: Legend) -> list[str]:
    """Split "E/L" and "9-12, 14-18" into two shifts, but not "Ward A/B"."""
    parts = [part.strip() for part in re.split(r"[/+,;&\n]", text) if part.strip()]
    apart = all(legend.knows(part) or words.is_code(part) or read_label(part).when.end is not None for part in parts)
    return parts if apart and not legend.knows(text) else [text]
