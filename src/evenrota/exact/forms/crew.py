"""Who is on each chore."""

from collections.abc import Iterable
from typing import Any

from evenrota.exact.forms.base import OVER, SHORT, Form
from evenrota.exact.seats import weighted
from evenrota.model.forms import Crew


class CrewForm(Form[Crew]):
    """A chore that nobody holds is short too."""

    def build(self) -> None:
        least, most, holds = int(self.rule.least or 0), self.rule.most, self.seats.holds
        self._full: dict[int, Any] = {}
        for c in self.today:
            self.seats.grow(len(self.people))
            crew = weighted((holds[p][c], 1) for p in self.people if c in holds[p])
            self.outside(SHORT, least - crew, least)
            if most is not None:
                self.outside(OVER, crew - int(most), len(self.people) - int(most))
                self._full[c] = self.seats.only_if([], crew >= int(most))

    def barring(self, person: int, chore: int) -> Iterable[Any]:
        return [self._full[chore]] if self._full else []
