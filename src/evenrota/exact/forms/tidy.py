"""Waiting and changes of place within a person's day."""

from fractions import Fraction
from itertools import combinations
from typing import Any

from evenrota.exact.forms.base import OVER, Form
from evenrota.exact.seats import weighted
from evenrota.model.forms import Tidy


class TidyForm(Form[Tidy]):
    """Neither measure needs to know which chores are neighbours, so the model grows only with their number."""

    def build(self) -> None:
        for chores in self.by_day(sorted(self.today, key=lambda c: int(self.scope.start[c]))).values():
            for person in self.people:
                if len(mine := self.seats.held(person, chores)) > 1:
                    self._changes(mine, self.rule.between) if self.rule.between else self._waiting(mine)

    def _waiting(self, mine: dict[int, Any]) -> None:
        """That is the time from the first start to the last end, less the time at work."""
        origin = int(self.scope.start[next(iter(mine))])
        start, end = ({c: int(side[c]) - origin for c in mine} for side in (self.scope.start, self.scope.end))
        span = max(end.values())
        arrives, leaves = self.seats.number(0, span), self.seats.number(0, span)
        for c, held in mine.items():
            self.seats.grow(2)
            self.cp.add(arrives <= start[c]).only_enforce_if(held)
            self.cp.add(leaves >= end[c]).only_enforce_if(held)
        working = weighted((held, end[c] - start[c]) for c, held in mine.items())
        for first, second in combinations(mine, 2) if self.scope.problem.limits.handover else ():
            if 0 < (shared := end[first] - start[second]) <= self.scope.problem.limits.handover:
                both = self.seats.flag()
                self.cp.add_bool_or([both, ~mine[first], ~mine[second]])
                working -= shared * both
        self.outside(OVER, leaves - arrives - working, span, Fraction(1, self.scope.clock.ticks_per_unit))

    def _changes(self, mine: dict[int, Any], tag: str) -> None:
        """The person is at some place as each chore starts, and at its place if they hold it."""
        codes = self.scope.select.codes(tag)
        places, before = sorted({int(codes[c]) for c in mine}), dict[int, Any]()
        for c, held in mine.items() if len(places) > 1 else ():
            at = {place: self.seats.flag() for place in places}
            self.cp.add_exactly_one(at.values())
            self.cp.add_implication(held, at[int(codes[c])])
            for place in places if before else ():
                if place == codes[c]:
                    self.never(OVER, [at[place], ~before[place]])
                else:
                    self.cp.add_implication(at[place], before[place])
            before = at
