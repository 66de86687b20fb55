"""Waiting and changes of place within a person's day."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise

from evenrota.judge.forms.base import Breach, Check
from evenrota.model.forms import Tidy


class TidyCheck(Check[Tidy]):
    """Only neighbours in a list count, and only on the same day."""

    def breaches(self) -> Iterator[Breach]:
        scope, tag = self.scope, self.rule.between
        for person in self.people:
            for first, second in pairwise(self.held(person, past=False).tolist()):
                if tag:
                    units = Fraction(scope.select.values(tag)[first] != scope.select.values(tag)[second])
                else:
                    units = Fraction(int(scope.start[second] - scope.end[first]), scope.clock.ticks_per_unit)
                if units > 0 and scope.day[first] == scope.day[second]:
                    say = partial(self._say, person, first, second)
                    yield Breach(self.rule, True, units, [person], [first, second], say)

    def _say(self, person: int, first: int, second: int) -> str:
        does = f"changes {self.rule.between}" if self.rule.between else "waits"
        return f"{self.name(person)} {does} between {self.scope.say(first)} and {self.scope.say(second)}."
