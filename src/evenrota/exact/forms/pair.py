"""Two people, together or apart."""

from collections.abc import Iterable
from typing import Any

from evenrota.exact.forms.base import OVER, SHORT, Form
from evenrota.model.forms import Pair


class PairForm(Form[Pair]):
    """An occasion is a chore or a day, as the rule says."""

    def build(self) -> None:
        self._present: dict[int, dict[int, Any]] = {}
        for chores in self.by_day(self.today).values() if self.rule.on == "day" else ([c] for c in self.today):
            present = {person: self.seats.holds_any(person, chores) for person in self.people}
            self._present.update(dict.fromkeys(chores, present))
            one, other = present.values()
            if self.rule.keep == "apart":
                self.never(OVER, [one, other])
            else:
                self.never(SHORT, [one, ~other])
                self.never(SHORT, [~one, other])

    def barring(self, person: int, chore: int) -> Iterable[Any]:
        mine, theirs = (self._present[chore][p] for p in (person, sum(self.people) - person))
        return [self.seats.only_if([~mine, theirs if self.rule.keep == "apart" else ~theirs])]
