"""Who is on each chore."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from evenrota.judge.forms.base import NONE, Breach, Check, bounds_of
from evenrota.model.arrays import Ints
from evenrota.model.forms import Crew
from evenrota.rules.sentences import say_crew


class CrewCheck(Check[Crew]):
    """A chore that nobody holds is short too."""

    @cached_property
    def _crews(self) -> dict[int, list[int]]:
        team = set(self.people)
        return {chore: [p for p in self.lists.holders_of(chore) if p in team] for chore in self.today.tolist()}

    def breaches(self) -> Iterator[Breach]:
        least, most = bounds_of(self.rule)
        for chore, crew in self._crews.items():
            exceeded = most is not None and len(crew) > most
            if (units := len(crew) - most if most is not None and exceeded else least - len(crew)) > 0:
                yield Breach(self.rule, exceeded, units, crew, [chore], partial(self._say, chore, len(crew), exceeded))

    def barred(self, person: int) -> Ints:
        return self._full

    @cached_property
    def _full(self) -> Ints:
        most = self.rule.most
        return NONE if most is None else np.array([c for c, crew in self._crews.items() if len(crew) >= most], np.int64)

    def _say(self, chore: int, count: int, exceeded: bool) -> str:
        bound = f"past the limit of {self.rule.most}" if exceeded else f"short of {self.rule.least}"
        return f"{self.scope.say(chore)} has {say_crew(self.rule, count)}, {bound}."
