"""Two people, together or apart."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import numpy as np

from evenrota.judge.forms.base import Breach, Check
from evenrota.model.arrays import Ints
from evenrota.model.forms import Pair


class PairCheck(Check[Pair]):
    """An occasion is a chore or a day, as the rule says."""

    def breaches(self) -> Iterator[Breach]:
        apart, held = self.rule.keep == "apart", [self.held(person, past=False) for person in self.people]
        one, other = (set(self._occasions(mine).tolist()) for mine in held)
        both = np.concatenate(held)
        for occasion in sorted(one & other if apart else one ^ other):
            chores = np.unique(both[self._occasions(both) == occasion]).tolist()
            say = partial(self._say, occasion, *(self.people if occasion in one else reversed(self.people)))
            yield Breach(self.rule, apart, Fraction(1), self.people, chores, say)

    def barred(self, person: int) -> Ints:
        offered = self._occasions(self.today)
        mine, theirs = (
            np.isin(offered, self._occasions(self.held(p, past=False))) for p in (person, sum(self.people) - person)
        )
        return self.today[~mine & (theirs if self.rule.keep == "apart" else ~theirs)]

    def _occasions(self, chores: Ints) -> Ints:
        return self.scope.day[chores] if self.rule.on == "day" else chores

    def _say(self, occasion: int, one: int, other: int) -> str:
        what = self.scope.say_day(occasion) if self.rule.on == "day" else self.scope.say(occasion)
        if self.rule.keep == "apart":
            return f"{self.name(one)} and {self.name(other)} are both on {what}, but are to be kept apart."
        return f"{self.name(one)} is on {what} without {self.name(other)}."
