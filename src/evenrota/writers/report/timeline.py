"""The timeline's view: sheets of rows of blocks, placed in percentages so that no inline style is needed."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

from evenrota.model.entities import Chore
from evenrota.model.words import say_count, say_names
from evenrota.outcome.result import Result
from evenrota.writers.report.periods import Period, periods
from evenrota.writers.report.views import anchor, say_hours

MOST_BLOCKS = 3000
_MOST_OPEN_LANES = 8
_MOST_ROOMY_ROWS = 12
_COLOURS = 8
_BLOCK_WIDTH, _NARROWEST, _WIDEST = 38, 620, 2400
"""In pixels: what a typical chore should get, and the bounds on a sheet, which scrolls where it does not fit."""


class Block(NamedTuple):
    chore: str
    left: float
    width: float
    lane: int
    classes: str
    label: str
    time: str
    tip: str


class Row(NamedTuple):
    person: str
    """Empty in the row of open seats."""
    anchor: str
    lanes: int
    blocks: list[Block]


class Sheet(NamedTuple):
    heading: str
    total: str
    width: int
    marks: list[tuple[float, str]]
    rows: list[Row]
    note: str


class Timeline(NamedTuple):
    sheets: list[Sheet]
    roomy: bool
    key: list[tuple[str, str]]
    """Each kind of block: its classes and its meaning."""
    condensed: str


def timeline(result: Result, *, every_row: bool = False, most_blocks: int = MOST_BLOCKS) -> Timeline:
    """Return the timeline. With `every_row`, empty rows are drawn too, as places to move a chore to."""
    problem = result.problem
    drawing = _Drawing(result, every_row, most_blocks)
    stretches, left_out = periods(problem.chores, problem.clock, most_blocks)
    sheets = [drawing.sheet(period) for period in stretches if drawing.room > 0]
    condensed = ""
    if left_out or len(sheets) < len(stretches) or drawing.room < 0:
        condensed = (
            f"This rota is too large to draw whole, so the timeline stops after about {most_blocks:,} seats. "
            "Each person's own list is complete."
        )
    roomy = all(len(sheet.rows) <= _MOST_ROOMY_ROWS for sheet in sheets)
    return Timeline(sheets, roomy, drawing.key(), condensed)


class _Drawing:
    """Draws sheet after sheet, until there is no room for more blocks."""

    def __init__(self, result: Result, every_row: bool, room: int) -> None:
        self.result, self.every_row, self.room = result, every_row, room
        self.clock = result.problem.clock
        self.open = {seat.chore: seat.seats for seat in result.open_seats}
        self.gained = {(change.person, chore) for change in result.changes for chore in change.gained}
        faults = [fault for fault in result.verdict.faults if fault.kind != "fillable"]
        self.broken = {(person, chore) for fault in faults for person in fault.people for chore in fault.chores}
        self.typical = median_low([chore.end - chore.start for chore in result.problem.chores] or [1])
        self.busy_until: dict[str, int] = {}
        self.group = _groups(result.problem.chores)
        self.colour = {name: f"c{k}" for k, name in enumerate(dict.fromkeys(self.group.values()))}

    def key(self) -> list[tuple[str, str]]:
        states = [
            (self.open, "open", "Open seat"),
            (self.gained, "new", "★ Newly given"),
            (self.broken, "broken", "✕ Breaks a rule"),
        ]
        colours = [(colour, name) for name, colour in self.colour.items()]
        return colours + [(classes, meaning) for present, classes, meaning in states if present]

    def sheet(self, period: Period) -> Sheet:
        held: defaultdict[str, list[Chore]] = defaultdict(list)
        for chore in period.chores:
            for person in self.result.rota.holders_of(chore.id):
                held[person].append(chore)
                self.busy_until[person] = max(chore.end, self.busy_until.get(person, chore.end))
        people, notes = self.result.problem.person_ids, []
        rows = [self._row(name, held[name], period) for name in people if self.every_row or name in held]
        rows = [row for row in rows if row.blocks or self.every_row]
        waiting = [chore for chore in period.chores if chore.id in self.open]
        if waiting or self.every_row:
            row = self._row("", waiting, period)
            rows += [row] * bool(row.blocks or self.every_row)
            if hidden := len(waiting) - len(row.blocks):
                notes.append(f"Not drawn: {say_count(hidden, 'more chore')} with open seats.")
        # Someone may still be on a night shift that the sheet before draws.
        if free := [name for name in people if self.busy_until.get(name, period.start) <= period.start]:
            notes.append(f"Nothing here for {say_names(free, 8)}.")
        span = period.end - period.start
        width = min(max(_BLOCK_WIDTH * span // self.typical, _NARROWEST), _WIDEST)
        marks = [(_percent(tick - period.start, span), label) for tick, label in period.marks]
        return Sheet(period.heading, say_count(len(period.chores), "chore"), width, marks, rows, " ".join(notes))

    def _row(self, person: str, chores: list[Chore], period: Period) -> Row:
        """Stack what overlaps in lanes, so that a clash hides nothing."""
        ends: list[int] = []
        blocks = []
        for chore in chores:
            lane = next((k for k, end in enumerate(ends) if end <= chore.start), len(ends))
            if not person and lane >= _MOST_OPEN_LANES:
                continue
            self.room -= 1
            if self.room < 0:
                break
            ends[lane : lane + 1] = [chore.end]
            blocks.append(self._block(person, chore, lane, period))
        return Row(person, anchor(person), max(len(ends), 1), blocks)

    def _block(self, person: str, chore: Chore, lane: int, period: Period) -> Block:
        start, end, span = max(chore.start, period.start), min(chore.end, period.end), period.end - period.start
        classes, label = self.colour.get(self.group.get(chore.id, ""), "c0"), chore.name
        if not person:
            classes, label = "open", f"{self.open[chore.id]} × {label}" if self.open[chore.id] > 1 else label
        elif (person, chore.id) in self.broken:
            classes, label = "broken", f"✕ {label}"
        elif (person, chore.id) in self.gained:
            classes, label = f"{classes} new", f"★ {label}"
        when = self.clock.say_span(chore.start, chore.end)
        return Block(
            chore=chore.id,
            left=_percent(start - period.start, span),
            width=max(_percent(end - start, span), 0.3),
            lane=lane,
            classes=classes,
            label=f"{'… ' * (start > chore.start)}{label}{' …' * (end < chore.end)}",
            time=when if start > chore.start else say_hours(self.clock, chore),
            tip=" · ".join(filter(None, (chore.name, when, *chore.tags.values()))),
        )


def _percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 2)


def _groups(chores: Sequence[Chore]) -> dict[str, str]:
    """Return what each chore is coloured by: the title or a tag, if one has few enough values to tell apart."""
    tags = list(dict.fromkeys(tag for chore in chores for tag in chore.tags))[:_COLOURS]
    choices = [{chore.id: chore.name for chore in chores}]
    choices += [{chore.id: f"{tag}: {chore.tags.get(tag) or 'none'}" for chore in chores} for tag in tags]
    return next((group for group in choices if 1 < len(set(group.values())) <= min(_COLOURS, len(chores) - 1)), {})
