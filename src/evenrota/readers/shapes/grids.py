"""A grid of duties against days, either way round. A cell is blank, a tick, a head count, hours or names."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import combinations

from evenrota.model.errors import InputError
from evenrota.model.names import fold, listed, quoted, split_list
from evenrota.model.options import option
from evenrota.readers.shapes import vocabulary as words
from evenrota.readers.shapes.cells import Content, NameSplitter, content_of, head_count
from evenrota.readers.shapes.dating import Day
from evenrota.readers.shapes.frames import Block, Box, Frame
from evenrota.readers.shapes.labels import read_label
from evenrota.readers.shapes.plain import Spot, where
from evenrota.readers.shapes.shape import Fit, Page, Sighting
from evenrota.readers.shapes.sights import Sight, sight_of
from evenrota.readers.shapes.slots import Slot, rule_named
from evenrota.readers.shapes.titles import Titles
from evenrota.readers.shapes.unfolding import Unfolding, unfold
from evenrota.readers.tables.headers import CHORES, is_one_of

_MOST_HEADS = 99
_FEWEST_WEEKS = 3
_CLEAR = 0.25
"""How far the evidence for one reading must exceed that for another."""
_SEATS_IN_LABEL = re.compile(
    r"\((\d\d?)(?: (?:needed|people|required))\)|\(x ?(\d\d?)\)|\b[x×] ?(\d\d?)$", re.IGNORECASE
)


def look(page: Page) -> Sighting | None:
    """See a grid of duties."""
    sight = page.derived(sight_of)
    if sight is None:
        return None
    fit = Fit.POSSIBLE
    if (posts := as_grid(sight)) > Fit.POSSIBLE:
        lead = sight.cells_are_people + sight.labels_are_duties - sight.labels_are_people
        lead -= max(
            sight.cells_are_shifts * (sight.labels_are_duties < 0.5),
            sight.repeats_in_a_day * bool(sight.labels) * (not sight.cells_are_people) * (not sight.labels_are_duties),
        )
        is_timetable = sight.cells_are_events > max(0.3, 2 * sight.cells_are_people)
        fit = (
            Fit.POSSIBLE
            if lead < -_CLEAR or is_timetable
            else Fit.SURE
            if lead > _CLEAR or not sight.values
            else Fit.LIKELY
        )
        fit = min(fit, posts)
    elif posts is Fit.NONE and page.shape is None:
        return None
    filled = "names" if sight.contents["words"] else "head counts" if sight.contents["count"] else ""
    sentence = f"a grid: {sight.describe('role')}" + (f", with {filled} in the cells" if filled else "")
    labels = listed([quoted(label) for label in sight.labels])
    doubt = (
        f"each row is one chore, with the tags {labels}. If those are duties or seats, add {option('shape', 'grid')}."
    )
    return Sighting(fit, sentence, lambda: unfold(page, look, _slots), doubt * (Fit.NONE < posts < Fit.SURE))


def as_grid(sight: Sight) -> Fit:
    """Return how surely a sheet is some kind of grid, and not a list with extra columns."""
    frame, block = sight.frame, sight.frame.blocks[0]
    if frame.across or any(column.when.kind == "weekday" and not column.words for column in block.columns.values()):
        return Fit.SURE
    if sight.page.chosen.keys() & {"title", "id"}:
        return Fit.NONE
    if all(line.when.kind == "hours" and line.spot.text.isdecimal() for _, line in block.rows):
        return Fit.NONE  # Plain numbers come from programs, which write lists.
    if sum(words.heads_seat(line.spot.text) and line.spot.text[-1].isdigit() for line in block.columns.values()) > 1:
        return Fit.SURE
    columns = {place: [row.at(place) for row, _ in block.rows] for place in block.columns}
    kinds = {place: _kind(cells) for place, cells in columns.items()}
    blank, counts, names = (
        [p for p in columns if kinds[p] in k] for k in (["blank"], ["count", "tick"], ["words", "hours"])
    )
    pools = {p: _pool(columns[p]) for p in names[:60]}
    pooled = {place for pair in combinations(pools, 2) if pools[pair[0]] & pools[pair[1]] for place in pair}
    known = [place for place, pool in pools.items() if sum(map(words.is_known_name, pool)) * 3 > len(pool)]
    headings = {heading for _, line in block.rows for heading in line.words}
    untitled = not any(is_one_of(heading, f"{CHORES['title']} {CHORES['id']} chore") for heading in headings)
    whole_days = all(line.when.start is None for _, line in block.rows)
    headed = all(line.spot.text for line in block.columns.values())
    duties = sum(words.is_duty(block.columns[place].spot.text) for place in names)
    people = [place for place in names if words.is_known_name(block.columns[place].spot.text)]
    evidence = [
        (people, untitled),
        (pooled, whole_days or (headed and (untitled or len(pooled) > 2))),
        (known, whole_days and (untitled or duties > 1)),
    ]
    if headed and not any(rule_named(heading) == "need" for heading in headings):
        once = len({line.when for _, line in block.rows if not line.continued}) == sum(
            not line.continued for _, line in block.rows
        )
        numbers = [p for p in counts if kinds[p] == "count" or untitled]
        evidence.append(({*numbers, *blank}, untitled and (len(counts) > 1 or len(counts + blank) == len(columns))))
        evidence.append(
            ({*names, *blank} if untitled else set(), once and (whole_days or len(known) > 1 or duties > 1))
        )
    fits = [Fit.SURE if sure else Fit.POSSIBLE for places, sure in evidence if len(places) > 1]
    fit = max(fits, default=Fit.SURE if sight.page.is_no_list and (names or counts) else Fit.NONE)
    lines = [(line.when, *(spot.text for spot in line.words.values())) for _, line in block.rows if not line.continued]
    if 2 * len(set(lines)) < len(lines):
        return min(fit, Fit.POSSIBLE)  # Rows that only their cells tell apart are those of a list.
    only_words = len(names) > 1 and not (pooled or known or people or duties or sight.page.is_no_list)
    return Fit.LIKELY if fit is Fit.SURE and only_words else fit


_NO_NAME = {"unknown", "other", "low", "high"}


def _pool(cells: list[str]) -> set[str]:
    """Return the names in a column."""
    named = (cell for cell in cells if content_of(cell) in ("words", "hours"))
    return {fold(name) for cell in named for name in split_list(cell)} - _NO_NAME


def _kind(cells: list[str]) -> Content:
    """Return what a column mostly holds."""
    kinds = Counter(content for cell in cells if (content := content_of(cell)) not in ("blank", "none", "open"))
    kind = kinds.most_common(1)[0][0] if kinds else "blank"
    too_many = kind == "count" and any(content_of(cell) == "count" and head_count(cell) > _MOST_HEADS for cell in cells)
    return "other" if too_many else kind


def _slots(unfolding: Unfolding, frame: Frame) -> list[Slot]:
    if frame.across:
        _set_figures_aside(frame)
    else:
        frame = replace(frame, blocks=[_with_details_apart(block) for block in frame.blocks])
    boxes = list(unfolding.dated_boxes(frame))
    contents = Counter(content_of(box.spot.text) for box, _ in boxes)
    reader = _Cells(
        unfolding, frame, contents, NameSplitter(b.spot.text for b, _ in boxes if content_of(b.spot.text) == "words")
    )
    never = _never_held(boxes)
    slots = [slot for box, day in boxes if _series(box, day) not in never for slot in reader.slots(box, day)]
    if never:
        unfolding.notes.append(
            f"{unfolding.page.sheet.name}: a duty that is blank on some weekday in every week was left out on that "
            "weekday."
        )
    reader.note(slots)
    return slots


def _series(box: Box, day: Day) -> tuple[object, int | None]:
    """Return a cell's duty and its weekday."""
    line = box.column if box.row.when.kind == "date" else box.row
    return (line.when.hours, *(spot.text for spot in line.words.values())), day.first.weekday() if day.first else None


def _never_held(boxes: list[tuple[Box, Day]]) -> set[tuple[object, int | None]]:
    """Return the duties and weekdays, such as the office on Sunday, that a filled grid leaves blank week after week."""
    filled = {_series(box, day) for box, day in boxes if box.spot.text}
    held = {_series(box, day)[0] for box, day in boxes if content_of(box.spot.text) == "words"}
    blank = Counter(series for box, day in boxes if day.first and (series := _series(box, day)) not in filled)
    mostly = 2 * sum(bool(box.spot.text) for box, _ in boxes) > len(boxes) - blank.total()
    return {series for series, weeks in blank.items() if mostly and weeks >= _FEWEST_WEEKS and series[0] in held}


def _has_figures(cells: Iterable[str]) -> bool:
    """Whether most cells are like "Psalm 23" or a phone number, and not like names."""
    filled = [cell for cell in cells if content_of(cell) in ("words", "other")]
    return (
        2
        * sum(bool(re.search(r"\d", re.sub(r"\(.*\)", "", cell[:200]))) and not _is_timed_name(cell) for cell in filled)
        > len(filled)
        > 0
    )


def _is_timed_name(cell: str) -> bool:
    label = read_label(cell)
    return label.sure and label.when.start is not None


def _set_figures_aside(frame: Frame) -> None:
    """Among rows of names, one of readings or phone numbers is about the day."""
    rows = [(row, _has_figures(map(row.at, block.columns))) for block in frame.blocks for row, _ in block.rows]
    odd = {row.number: row for row, has in rows if has}
    if 2 * len(odd) < len(rows) and any(content_of(box.spot.text) == "words" for box in frame.boxes()):
        frame.asides += odd.values()
        for block in frame.blocks:
            block.rows = [(row, line) for row, line in block.rows if row.number not in odd]


def _with_details_apart(block: Block) -> Block:
    """Among columns of names, one of numbers or sentences is about the row. So is one of words among head counts."""
    kinds = {place: _kind([row.at(place) for row, _ in block.rows]) for place in block.columns}
    figures = [place for place in kinds if _has_figures(row.at(place) for row, _ in block.rows)]
    kinds |= dict.fromkeys(figures if 2 * len(figures) <= len(kinds) else (), "other")
    usual = Counter("count" if kind == "tick" else kind for kind in kinds.values() if kind not in ("blank", "other"))
    main = max(usual, key=lambda kind: (usual[kind], kind == "words"), default="blank")
    wanted = {"blank", main, "tick" if main == "count" else "hours"}
    odd = {place: block.columns[place].spot.text for place, kind in kinds.items() if kind not in wanted}
    rows = [
        (
            row,
            line._replace(
                words={**line.words, **{h: Spot(row.at(p), row.number, p) for p, h in odd.items() if row.at(p)}}
            ),
        )
        for row, line in block.rows
    ]
    return replace(block, columns={place: line for place, line in block.columns.items() if place not in odd}, rows=rows)


class _Cells:
    """Reads one sheet's cells. What a blank means depends on what the others hold."""

    def __init__(
        self, unfolding: Unfolding, frame: Frame, contents: Mapping[Content, int], names: NameSplitter
    ) -> None:
        self._unfolding, self._frame, self._names = unfolding, frame, names
        self._blank_is_open = contents["words"] >= contents["count"] + contents["tick"] + contents["hours"]
        self._titles = Titles(frame, has_seats=self._blank_is_open)
        self._blanks: list[Spot] = []
        self._remarks: list[Spot] = []

    def slots(self, box: Box, day: Day) -> Iterator[Slot]:
        """Yield the chores of a cell: one, unless its names have hours of their own."""
        text, content = box.spot.text, content_of(box.spot.text)
        title, labels, details = self._titles.of(box)
        stated = _SEATS_IN_LABEL.search(title)
        title = _SEATS_IN_LABEL.sub("", title).strip()
        slot = Slot(
            box.spot, day, box.column.when.over(box.row.when).over(box.block.title).hours, title, 1, [], labels, details
        )
        slot.need = self._need(details) or (int(next(filter(None, stated.groups()))) if stated else 1)
        if content == "other":
            raise InputError(
                f"{quoted(text)} is neither a name nor a head count. Correct it, or write - if nobody is needed. "
                f"If the cells are what happens, and not who does it, add {option('shape', 'timetable')}.",
                where(box.spot, self._frame.sheet),
            )
        if content == "words":
            yield from self._held(slot)
        elif content == "count":
            yield from [replace(slot, need=head_count(text))] * bool(head_count(text))
        elif content == "hours":
            yield replace(slot, hours=read_label(text).when.hours)
        elif content in ("tick", "open") or (content == "blank" and self._is_open(box)):
            yield slot

    def _is_open(self, box: Box) -> bool:
        if not self._blank_is_open or box.row.continued or box.column.continued:
            return False
        self._blanks.append(box.spot)
        return True

    def _need(self, details: Mapping[str, Spot]) -> int | None:
        for heading, spot in details.items():
            if rule_named(heading) == "need":
                if content_of(spot.text) != "count":
                    raise InputError(
                        f"{quoted(spot.text)} is not a number. Use a whole number.", where(spot, self._frame.sheet)
                    )
                return head_count(spot.text)
        return None

    def _held(self, slot: Slot) -> Iterator[Slot]:
        entries = self._names.entries(slot.spot.text)
        self._remarks += [slot.spot] * any(entry.remark for entry in entries)
        for k, entry in enumerate(entries):
            holders = [self._unfolding.member(entry.name, slot.spot)] if entry.name else []
            unfilled = 0 if k else max(0, slot.need - len(entries))
            yield replace(
                slot, hours=entry.hours if entry.hours.kind else slot.hours, need=1 + unfilled, holders=holders
            )

    def note(self, slots: list[Slot]) -> None:
        """Say what had to be assumed."""
        notes, sheet = self._unfolding.notes, self._frame.sheet
        for spots, remark in (
            (
                self._blanks if any(slot.holders for slot in slots) else [],
                "a blank cell is an open seat. Write - where nobody is needed.",
            ),
            (self._remarks, "a remark beside a name was left out."),
        ):
            if spots:
                more = f" (and {len(spots) - 1} more)" if len(spots) > 1 else ""
                notes.append(f"{where(spots[0], sheet)}{more}: {remark}")
        if self._names.surname_first and (name := next((n for s in slots for n in s.holders if "," in n), None)):
            notes.append(f"{sheet.name}: {quoted(name)} was read as one person. Between two people, put ; instead.")
