"""Cut a problem's time into the stretches that the timeline draws, each with its axis."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import count
from statistics import median_low

from evenrota.model.clock import Clock
from evenrota.model.entities import Chore
from evenrota.writers.wording import say_date

_HOUR, _DAY = 3600, 86400
_MOST_MARKS = 14
_CHORES_ACROSS = 40
"""With plain numbers, how many typical chores fit end to end in one period."""


@dataclass
class Period:
    """A stretch of time, and the chores that fall in it."""

    start: int
    end: int
    heading: str = ""
    chores: list[Chore] = field(default_factory=list)
    marks: list[tuple[int, str]] = field(default_factory=list)


class _Calendar:
    """Numbered runs of whole local days: one day for short chores, and weeks for long ones."""

    def __init__(self, clock: Clock, typical: int, first: int) -> None:
        self.clock = clock
        self.days = 1 if typical < 10 * _HOUR else 7 if typical < 3 * _DAY else 28 if typical < 21 * _DAY else 364
        self.days = min(self.days, {"day": 1, "week": 7}.get(clock.kind, self.days))
        self.overrun = max(14 * _HOUR, self.days * _DAY // 4 if self.days > 7 else 0)
        day = clock.local(first).date()
        self.origin = day.toordinal() - (day.weekday() if self.days > 1 else 0)

    def number(self, tick: int) -> int:
        return (self.clock.local(tick).toordinal() - self.origin) // self.days

    def start(self, number: int) -> int:
        return self._midnight(self.origin + number * self.days)

    def dress(self, period: Period, low: int, high: int) -> None:
        """Narrow a period to round times about `low` and `high`, and give it a heading and an axis."""
        clock, begins = self.clock, period.start
        if self.days == 1:
            period.heading = say_date(clock, begins) or f"Day {self.number(begins) + 1}"
            step = next(hours * _HOUR for hours in (1, 2, 3, 4) if high - low <= hours * _HOUR * _MOST_MARKS)
            period.start, period.end = low - (low - begins) % step, high + (begins - high) % step
            period.marks = [(tick, clock.say_time(tick)) for tick in range(period.start, period.end, step)]
            return
        period.heading = f"{clock.say_day(begins)} – {say_date(clock, period.end - 1)}"
        first, step = clock.local(begins).toordinal(), {7: 1, 28: 7}.get(self.days, 56)
        ticks = [self._midnight(day) for day in range(first, first + self.days, step)]
        ticks += [period.end] * (high > period.end)
        period.marks = [(tick, clock.say_day(tick) if tick < period.end else "") for tick in ticks]
        period.end = max(period.end, high)

    def _midnight(self, ordinal: int) -> int:
        return self.clock.midnight(date.fromordinal(min(ordinal, date.max.toordinal() - 1)))


class _Numbers:
    """Numbered runs of a round length."""

    def __init__(self, typical: int, first: int, last: int) -> None:
        self.length = _round_up(typical * _CHORES_ACROSS)
        self.whole = last - first <= self.length
        self.origin = first if self.whole else 0
        self.overrun = self.length // 4

    def number(self, tick: int) -> int:
        return (tick - self.origin) // self.length

    def start(self, number: int) -> int:
        return self.origin + number * self.length

    def dress(self, period: Period, low: int, high: int) -> None:
        period.heading = "" if self.whole else f"{period.start} to {period.end}"
        step = _round_up((high - low) / (_MOST_MARKS if max(-low, high) < 10**5 else 4))
        period.start, period.end = low - low % step, high + -high % step
        period.marks = [(tick, str(tick)) for tick in range(period.start, period.end, step)]


def _round_up(least: float) -> int:
    """Return the first of 1, 2, 5, 10, 20 and so on that is large enough."""
    return next(size for power in count() for digit in (1, 2, 5) if (size := int(digit * 10**power)) >= least)


def periods(chores: Sequence[Chore], clock: Clock, most_pieces: int) -> tuple[list[Period], int]:
    """Return the periods in which a chore starts or ends, and how many later ones did not fit in `most_pieces`.

    A chore that overruns a little, such as a night shift, is drawn whole where it starts. A longer one is cut.
    """
    if not chores:
        return [], 0
    waiting = sorted(chores, key=lambda chore: (chore.start, chore.end))
    typical, first = median_low(chore.end - chore.start for chore in chores), waiting[0].start
    last = max(chore.end for chore in chores)
    cut = _Calendar(clock, typical, first) if clock.is_calendar else _Numbers(typical, first, last)
    spans = []
    for chore in waiting:
        opens = cut.number(chore.start)
        whole = chore.end <= cut.start(opens + 1) + cut.overrun
        spans.append((opens, opens if whole else cut.number(chore.end - 1), chore))
    numbers = sorted({number for opens, closes, _ in spans for number in (opens, closes)})
    found: list[Period] = []
    reach: list[tuple[int, int]] = []
    starts, running = [opens for opens, _, _ in spans], spans[:0]
    for number in numbers:
        if most_pieces <= 0:
            break
        running = [span for span in running if span[1] >= number]
        running += spans[bisect_left(starts, number) : bisect_right(starts, number)]
        period = Period(cut.start(number), cut.start(number + 1), chores=[chore for _, _, chore in running])
        high = max(chore.end if opens == closes else min(chore.end, period.end) for opens, closes, chore in running)
        reach.append((max(0, running[0][2].start - period.start), high - period.start))
        found.append(period)
        most_pieces -= len(running)
    for period, (low, high) in zip(found, _aligned(reach), strict=True):
        cut.dress(period, period.start + low, period.start + high)
    if clock.kind == "day" and len(numbers) == 1:
        found[0].heading = ""
    return found, len(numbers) - len(found)


def _aligned(reach: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Give every period the same axis, so that they can be compared, unless that would squeeze the fullest."""
    low, high = min(low for low, _ in reach), max(high for _, high in reach)
    return [(low, high)] * len(reach) if high - low <= 1.5 * max(b - a for a, b in reach) else reach
