"""The time between two chores of one person."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import Any

from evenrota.exact.forms.base import OVER, Form
from evenrota.model.forms import Gap
from evenrota.model.numbers import exact


class GapForm(Form[Gap]):
    """Every pair counts, and not only neighbours."""

    def build(self) -> None:
        self._near: dict[int, list[int]] = {}
        for first, seconds in self._too_close():
            self._near.setdefault(first, []).extend(seconds)
            for second in seconds:
                self._near.setdefault(second, []).append(first)
            for person in self.people:
                for held in self.seats.held(person, [first]).values():
                    for later in self.seats.held(person, seconds).values():
                        self.never(OVER, [held, later])

    def barring(self, person: int, chore: int) -> Iterable[Any]:
        return self.seats.held(person, self._near.get(chore, ())).values()

    def _too_close(self) -> Iterator[tuple[int, list[int]]]:
        """Yield each chore with those of this rota that start too soon after its end."""
        rule, scope, select = self.rule, self.scope, self.scope.select
        least = math.ceil(exact(rule.least) * scope.clock.ticks_per_unit)
        seconds = sorted({*self.today} & {*select.chores(rule.before).tolist()}, key=lambda c: (scope.start[c], c))
        starts, places = scope.start[seconds].tolist(), select.codes(rule.between) if rule.between else None
        for first in sorted({*self.chosen} & {*select.chores(rule.after).tolist()}):
            end = int(scope.end[first])
            soon = seconds[bisect_left(starts, end - scope.problem.limits.handover) : bisect_left(starts, end + least)]
            self.seats.grow(len(soon))
            yield first, [c for c in soon if places is None or places[c] != places[first]]
