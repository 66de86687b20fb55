"""Who envies whom, under each notion of fairness.

Both sides of every comparison are multiplied by both people's shares, so all of it is in whole numbers.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from evenrota.judge.limits import has_room
from evenrota.judge.lists import Lists
from evenrota.model.arrays import Flags, Ints


def say_cost(amount: Fraction | float) -> str:
    """Return an amount as a reader wants it: 1,200 or 12.5 or 0.0004."""
    value = float(amount)
    return f"{value:.3g}" if 0 < abs(value) < 0.01 else f"{value:,.2f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class Envy:
    """The witness that a notion fails: `person` would rather have `other`'s list.

    Amounts are in `person`'s own costs, per full share. `own` is what is left after `set_aside`.
    """

    person: str
    other: str
    own: Fraction
    theirs: Fraction
    set_aside: tuple[str, ...]
    chores: tuple[str, ...]
    other_chores: tuple[str, ...]

    @property
    def amount(self) -> Fraction:
        """By how much."""
        return self.own - self.theirs

    def __str__(self) -> str:
        without = " even without " + " and ".join(f'"{chore}"' for chore in self.set_aside) if self.set_aside else ""
        return (
            f"{self.person} envies {self.other} by {say_cost(self.amount)}: {self.person}'s list weighs "
            f"{say_cost(self.own)}{without}, against {say_cost(self.theirs)}."
        )


def envied(lists: Lists) -> Flags:
    """Return whom anyone envies once one chore is set aside."""
    return np.asarray((Comparisons(lists).ef1_excess > 0).any(axis=0))


class Comparisons:
    """Every person's view of every other list."""

    def __init__(self, lists: Lists) -> None:
        self.lists, self.grid, self.share = lists, lists.grid, lists.grid.share
        self._equal_shares = bool((self.share == 1).all())

    @cached_property
    def _gap(self) -> Ints:
        """`[i, j]`: how much heavier i finds their own list than j's, with nothing set aside."""
        lists = self.lists
        if self._equal_shares:
            return np.asarray(lists.own[:, None] - lists.loads)
        return np.asarray(lists.own[:, None] * self.share - lists.loads * self.share[:, None])

    @cached_property
    def ef1_excess(self) -> Ints:
        """`[i, j]`: above 0 where i envies j with one chore set aside. Past rotas count."""
        past = self.grid.past
        if past is None:
            return self._less(self.lists.worst)
        worst = np.maximum(self.lists.worst[:, None], past.worst)
        return np.asarray(self._gap + (past.own - worst) * self.share - past.other * self.share[:, None])

    def witnesses(self) -> Iterator[tuple[str, Envy]]:
        """Yield the worst case of each notion that fails."""
        lists = self.lists
        if pair := self._worst_pair(self._gap):
            yield "ef", self._envy(*pair, self._ranked(pair[0])[:0])
            if pair := self._worst_pair(self._less(lists.per_person(np.minimum, lists.cost))):
                yield "efx", self._envy(*pair, self._ranked(pair[0])[-1:])
        if pair := self._worst_pair(self.ef1_excess):
            yield "ef1", self.ef1_envy(*pair)
            yield from self._where_possible(pair)
        if (pair or self.grid.past is not None) and (pair := self._worst_pair(self._less(self._two_worst()))):
            yield "ef2", self._envy(*pair, self._ranked(pair[0])[:2])

    def prop1_failures(self) -> list[int]:
        """Return who carries more than their share of all seats, with one chore set aside."""
        grid, lists = self.grid, self.lists
        reduced, shares = (lists.own - lists.worst).tolist(), self.share.tolist()
        totals, everyone = grid.cost_of_all.tolist(), sum(shares)
        return [i for i, share in enumerate(shares) if reduced[i] * everyone > totals[i] * share]

    def eq1_witness(self) -> Envy | None:
        """Return the worst case of a person's cost, less one chore, passing another's own cost."""
        lists = self.lists
        reduced = lists.own - lists.worst
        if self._equal_shares and len(reduced):
            i, j = int(reduced.argmax()), int(lists.own.argmin())
            pair = (i, j) if reduced[i] > lists.own[j] else None
        else:
            pair = self._worst_pair(reduced[:, None] * self.share - lists.own * self.share[:, None])
        return pair and self._witness(*pair, int(reduced[pair[0]]), int(lists.own[pair[1]]), self._ranked(pair[0])[:1])

    def ef1_envy(self, i: int, j: int, counted: Flags | None = None) -> Envy:
        """Return i's comparison with j under EF1, over all of i's assignments or the `counted` ones."""
        lists, past = self.lists, self.grid.past
        mine = self._ranked(i)
        mine = mine if counted is None else mine[counted[mine]]
        own, worst, theirs = int(lists.cost[mine].sum()), int(lists.cost[mine[:1]].sum()), int(lists.loads[i, j])
        if past is not None:
            own, theirs = own + int(past.own[i, j]), theirs + int(past.other[i, j])
            if past.worst[i, j] > worst:
                return self._witness(i, j, own - int(past.worst[i, j]), theirs, mine[:0])
        return self._witness(i, j, own - worst, theirs, mine[:1])

    def could_have_taken(self, j: int) -> Flags:
        """Return which assignments j could have held in their holder's place."""
        lists, eligible = self.lists, self.grid.eligible
        able = ~lists.pinned & has_room(lists, j, lists.chore)
        return able if eligible is None else able & eligible[lists.chore, j]

    def _where_possible(self, worst_pair: tuple[int, int]) -> Iterator[tuple[str, Envy]]:
        if not self.grid.restricted:
            yield "ef1_where_possible", self.ef1_envy(*worst_pair)
        elif pair := self._worst_pair(self.where_possible_excess):
            yield "ef1_where_possible", self.ef1_envy(*pair, self.could_have_taken(pair[1]))

    @cached_property
    def where_possible_excess(self) -> Ints:
        """`[i, j]`: as `ef1_excess`, counting only what j could have taken. Exact wherever it is above 0."""
        lists, past, excess = self.lists, self.grid.past, self.ef1_excess.copy()
        for j in np.flatnonzero((excess > 0).any(axis=0)).tolist():
            cost = lists.cost * self.could_have_taken(j)
            own, worst, theirs = lists.per_person(np.add, cost), lists.per_person(np.maximum, cost), lists.loads[:, j]
            if past is not None:
                own, worst, theirs = (
                    own + past.own[:, j],
                    np.maximum(worst, past.worst[:, j]),
                    theirs + past.other[:, j],
                )
            excess[:, j] = (own - worst) * self.share[j] - theirs * self.share
        return excess

    def _less(self, set_aside: Ints) -> Ints:
        scaled = set_aside[:, None] if self._equal_shares else set_aside[:, None] * self.share
        return np.asarray(self._gap - scaled)

    def _two_worst(self) -> Ints:
        lists = self.lists
        ranked = lists.cost[np.lexsort((-lists.cost, lists.person))]
        return lists.per_person(np.add, ranked * (np.arange(len(ranked)) - lists.bounds[lists.person] < 2))

    def _worst_pair(self, excess: Ints) -> tuple[int, int] | None:
        if excess.max(initial=0) <= 0:
            return None
        size = excess if self._equal_shares else excess / np.outer(self.share, self.share)
        i, j = divmod(int(size.argmax()), len(self.share))
        return i, j

    def _ranked(self, i: int) -> Ints:
        """Return i's assignments, the costliest first."""
        first, last = self.lists.bounds[i : i + 2]
        ranked: Ints = first + np.argsort(-self.lists.cost[first:last], kind="stable")
        return ranked

    def _envy(self, i: int, j: int, set_aside: Ints) -> Envy:
        lists = self.lists
        return self._witness(i, j, int(lists.own[i] - lists.cost[set_aside].sum()), int(lists.loads[i, j]), set_aside)

    def _witness(self, i: int, j: int, own: int, theirs: int, set_aside: Ints) -> Envy:
        lists, ids, unit = self.lists, self.lists.problem.chore_ids, self.grid.share_scale
        per_share = self.grid.scale * unit.numerator
        return Envy(
            lists.problem.person_ids[i],
            lists.problem.person_ids[j],
            Fraction(own * unit.denominator, per_share * int(self.share[i])),
            Fraction(theirs * unit.denominator, per_share * int(self.share[j])),
            *(tuple(ids[c] for c in chores.tolist()) for chores in (lists.chore[set_aside], lists.of(i), lists.of(j))),
        )
