"""Stretches of work without a break."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from evenrota.judge.forms.base import Breach, Check
from evenrota.model.arrays import Ints
from evenrota.model.forms import Unbroken

_FAR = 2**62


class UnbrokenCheck(Check[Unbroken]):
    """A stretch runs from its first start to its last end."""

    @cached_property
    def _ticks(self) -> tuple[int, int]:
        unit = self.scope.clock.ticks_per_unit
        return int(self.rule.most * unit), int(self.rule.shortest_break * unit)

    def breaches(self) -> Iterator[Breach]:
        scope, longest = self.scope, self._ticks[0]
        for person in self.people:
            mine = self.held(person)
            for begin, finish in zip(*(side.tolist() for side in self._stretches(mine)), strict=True):
                if finish - begin > longest:
                    inside = mine[(scope.start[mine] >= begin) & (scope.end[mine] <= finish)]
                    if inside[-1] < scope.own:
                        units = Fraction(finish - begin - longest, scope.clock.ticks_per_unit)
                        say = partial(self._say, person, begin, finish)
                        yield Breach(self.rule, True, units, [person], inside.tolist(), say)

    def barred(self, person: int) -> Ints:
        (longest, pause), (begin, finish) = self._ticks, self._stretches(self.held(person))
        start, end = self.scope.start[self.today], self.scope.end[self.today]
        earliest = np.minimum(start, np.append(begin, _FAR)[np.searchsorted(finish, start - pause, side="right")])
        latest = np.maximum(end, np.append(-_FAR, finish)[np.searchsorted(begin, end + pause)])
        return np.asarray(self.today[latest - earliest > longest])

    def _stretches(self, mine: Ints) -> tuple[Ints, Ints]:
        start, end = self.scope.start[mine], np.maximum.accumulate(self.scope.end[mine])
        breaks = np.flatnonzero(start[1:] - end[:-1] >= self._ticks[1])
        return np.append(start[:1], start[breaks + 1]), np.append(end[breaks], end[-1:])

    def _say(self, person: int, begin: int, finish: int) -> str:
        clock = self.scope.clock
        return (
            f"{self.name(person)} works {clock.say_length(finish - begin)} without a break from {clock.say(begin)}, "
            f"past the limit of {clock.say_length(self._ticks[0])}."
        )
