"""Where each person stands, in their own costs alone."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from evenrota.judge.envy import Comparisons, Envy
from evenrota.judge.lists import Lists


@dataclass(frozen=True)
class Standing:
    """One person's list, and why it is or is not fair to them."""

    person: str
    chores: tuple[str, ...]
    """In time order."""
    time: int
    """Their length in all, in ticks."""
    load: Fraction
    """What they cost this person."""
    nearest: Envy | None
    """The EF1 comparison that is least in their favour. Its `amount` is 0 or less where EF1 holds."""
    envies: tuple[str, ...]
    """Those whom they envy with one chore set aside."""
    envies_where_possible: tuple[str, ...]
    """Those of them who could have taken enough of this list to matter."""


def standings(lists: Lists) -> tuple[Standing, ...]:
    """Return each person's standing."""
    problem, grid, comparisons = lists.problem, lists.grid, Comparisons(lists)
    names = problem.person_ids
    time = lists.per_person(np.add, (grid.end - grid.start)[lists.chore])
    excess = comparisons.ef1_excess
    firm = comparisons.where_possible_excess if grid.restricted else excess
    found = []
    for i, name in enumerate(names):
        size = excess[i] / grid.share
        size[i] = -np.inf
        found.append(
            Standing(
                person=name,
                chores=tuple(problem.chore_ids[c] for c in lists.of(i).tolist()),
                time=int(time[i]),
                load=Fraction(int(lists.own[i]), grid.scale),
                nearest=comparisons.ef1_envy(i, int(size.argmax())) if len(names) > 1 else None,
                envies=tuple(names[j] for j in np.flatnonzero(excess[i] > 0)),
                envies_where_possible=tuple(names[j] for j in np.flatnonzero(firm[i] > 0)),
            )
        )
    return tuple(found)
