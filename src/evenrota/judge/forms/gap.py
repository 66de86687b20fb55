"""The time between two chores of one person."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from evenrota.judge.forms.base import Breach, Check, among
from evenrota.model.arrays import Flags, Ints
from evenrota.model.forms import Gap
from evenrota.model.numbers import exact


def _within(rising: Ints, low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Return each pair of a range `[low, high)` and a place in `rising` whose value lies in it."""
    first = np.searchsorted(rising, low)
    counts = np.maximum(np.searchsorted(rising, high) - first, 0)
    which = np.repeat(np.arange(len(low)), counts)
    return which, np.arange(len(which)) + (first - np.cumsum(counts) + counts)[which]


class GapCheck(Check[Gap]):
    """Every pair counts, and not only neighbours."""

    @cached_property
    def _least(self) -> int:
        return math.ceil(exact(self.rule.least) * self.scope.clock.ticks_per_unit)

    @property
    def _handover(self) -> int:
        """Chores that overlap by no more than this are allowed together, and have no time between them."""
        return self.scope.problem.limits.handover

    def breaches(self) -> Iterator[Breach]:
        start, end = self.scope.start, self.scope.end
        for person in self.people:
            firsts, seconds = (self.held(person, selector=side) for side in (self.rule.after, self.rule.before))
            # An overlap is a fault by itself, so a hard rule need not name it again.
            since = end[firsts] - self._handover if self.rule.hard else start[firsts] + 1
            one, other = _within(start[seconds], since, end[firsts] + self._least)
            one, other = firsts[one], seconds[other]
            counts = self._differ(one, other) & (other < self.scope.own)
            for pair in zip(one[counts].tolist(), other[counts].tolist(), strict=True):
                yield Breach(self.rule, True, Fraction(1), [person], pair, partial(self._say, person, *pair))

    def barred(self, person: int) -> Ints:
        start, end = self.scope.start, self.scope.end
        firsts, seconds = (self.held(person, selector=side) for side in (self.rule.after, self.rule.before))
        by_end, by_start = self._offered
        held, later = _within(start[by_start], end[firsts] - self._handover, end[firsts] + self._least)
        too_soon = by_start[later][self._differ(firsts[held], by_start[later])]
        held, earlier = _within(end[by_end], start[seconds] - self._least + 1, start[seconds] + self._handover + 1)
        return np.append(too_soon, by_end[earlier][self._differ(seconds[held], by_end[earlier])])

    @cached_property
    def _offered(self) -> tuple[Ints, Ints]:
        """The chores that could be the first of a pair, by their end, and the second, by their start."""
        firsts, seconds = (
            self.today[among(self.today, self.scope.select.chores(side))]
            for side in (self.rule.after, self.rule.before)
        )
        return firsts[np.argsort(self.scope.end[firsts])], seconds[np.argsort(self.scope.start[seconds])]

    def _differ(self, one: Ints, other: Ints) -> Flags:
        if not self.rule.between:
            return np.ones(len(one), bool)
        places = self.scope.select.codes(self.rule.between)
        return np.asarray(places[one] != places[other])

    def _say(self, person: int, first: int, second: int) -> str:
        least, scope = self.scope.clock.say_length(self._least), self.scope
        return f"{self.name(person)} has less than {least} between {scope.say(first)} and {scope.say(second)}."
