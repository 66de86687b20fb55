"""Who envies whom, under each notion of fairness.

Each comparison is first made for all pairs at once, in floats. Wherever rounding could have decided it, it is made
again in fractions, from the stated numbers. Both sides are multiplied by both people's shares.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from evenrota.judge.lists import Lists, exact_sum
from evenrota.judge.past import PastLoads
from evenrota.judge.ruling import Ruling
from evenrota.model.arrays import Flags, Floats, Ints, Numbers
from evenrota.model.numbers import exact
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.model.words import say_cost

_DOUBT = 1e-9
"""A float sum of all the costs that a problem can hold is nearer than this part of itself to the true one."""
_WHOLE = 2**52
"""Below this, floats add and multiply whole numbers exactly."""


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


class _Sides(NamedTuple):
    """One exact comparison, per full share, and the assignments that were set aside for it."""

    own: Fraction
    theirs: Fraction
    set_aside: Ints


_Exactly: TypeAlias = Callable[[int, int], _Sides]


def compare(problem: Problem, rota: Rota) -> "Comparisons":
    """Return the comparisons within a rota."""
    return Comparisons(Ruling(Lists(problem, rota)))


def envied(problem: Problem, rota: Rota) -> Flags:
    """Return whom anyone envies once one chore is set aside."""
    return np.asarray(compare(problem, rota).envies.any(axis=0))


class Comparisons:
    """Every person's view of every other list. Someone with no share, through leave, is in no comparison."""

    def __init__(self, ruling: Ruling) -> None:
        self.ruling, self.lists, self.problem = ruling, ruling.lists, ruling.lists.problem
        self._weights = self.problem.derived(_Weights)
        self._past = self.problem.derived(PastLoads) if self.problem.history else None
        share, lists = self._weights.share, self.lists
        self._own, self._theirs = lists.own[:, None] * share, lists.loads * share[:, None]
        largest = max(self._own.max(initial=0), self._theirs.max(initial=0))
        self._whole = lists.kind is np.int64 and largest < _WHOLE and self._weights.whole
        self._load = cache(lambda viewer, j: exact_sum(self.problem.costs[lists.of(j), viewer]))
        self._could_have_taken = cache(ruling.could_have_taken)

    @cached_property
    def envies(self) -> Flags:
        """`[i, j]`: whether i envies j with one chore set aside. Past rotas count."""
        return self._above(self.ef1_excess, self._ef1_doubt, self._ef1)

    @cached_property
    def envies_where_possible(self) -> Flags:
        """`[i, j]`: the same, counting only what j could have taken."""
        if not (self.ruling.sets_people_apart or (self._past and self._past.excuses)):
            return self.envies
        return self.envies & self._above(self._where_possible_excess, self._ef1_doubt, self._where_possible)

    @cached_property
    def ef1_excess(self) -> Floats:
        """`[i, j]`: nearly how far i is from EF1 toward j."""
        lists, everyone = self.lists, slice(None)
        return self._over_time(lists.own[:, None], lists.worst[:, None], everyone, movable=False)

    def firm_envy(self) -> Floats:
        """Return `[i, j]`: nearly how far i is from EF1 where possible toward j, per full share, or 0."""
        firm = self.envies_where_possible
        excess = self.ef1_excess if firm is self.envies else self._where_possible_excess
        return np.where(firm, excess, 0) * self._weights.per_both

    def nearest(self, i: int) -> int | None:
        """Return whose list i comes nearest to envying, or envies most."""
        rivals = self.envies[i] if self.envies[i].any() else self._weights.compared[i]
        size = np.where(rivals, self.ef1_excess[i] * self._weights.per_both[i], -np.inf)
        return int(size.argmax()) if rivals.any() else None

    def ef1_envy(self, i: int, j: int) -> Envy:
        """Return i's comparison with j under EF1."""
        return self._witness(i, j, self._ef1)

    def witnesses(self) -> Iterator[tuple[str, Envy]]:
        """Yield the worst case of each notion that fails."""
        lists = self.lists
        if envy := self._less("ef", 0 * lists.own, slice(0)):
            yield envy
            if envy := self._less("efx", lists.per_person(np.minimum, lists.cost), slice(-1, None)):
                yield envy
        if self.envies.any():
            yield "ef1", self._witness(*self._worst(self.envies, self.ef1_excess), self._ef1)
            if (firm := self.envies_where_possible).any():
                excess = self.ef1_excess if firm is self.envies else self._where_possible_excess
                yield "ef1_where_possible", self._witness(*self._worst(firm, excess), self._where_possible)
        if (self.envies.any() or self._past) and (envy := self._less("ef2", self._two_worst(), slice(2))):
            yield envy
        if envy := self._less("eq1", lists.worst, slice(1), by_their_costs=True):
            yield envy

    def prop1_failures(self) -> list[int]:
        """Return who carries more than their share of all seats, with one chore set aside."""
        problem, lists, share = self.problem, self.lists, self._weights.share
        carried, due = (lists.own - lists.worst) * share.sum(), self._weights.cost_of_all * share

        def fails(i: int) -> bool:
            everything = exact_sum(np.repeat(problem.costs_of(i), problem.columns.need))
            return exact_sum(lists.cost[self._ranked(i)[1:]]) * sum(problem.shares) > everything * problem.shares[i]

        doubt = _DOUBT * (lists.own * share.sum() + due)
        return [i for i in np.flatnonzero(carried > due - doubt).tolist() if carried[i] > due[i] + doubt[i] or fails(i)]

    def _less(
        self, notion: str, amount: Numbers, aside: slice, by_their_costs: bool = False
    ) -> tuple[str, Envy] | None:
        """Compare within this rota, with `amount` off each list: `aside` of its chores, the costliest first."""
        lists, share = self.lists, self._weights.share
        theirs = lists.own * share[:, None] if by_their_costs else self._theirs
        excess = self._own - amount[:, None] * share - theirs

        def exactly(i: int, j: int) -> _Sides:
            set_aside = self._ranked(i)[aside]
            own = self._viewed(i, i) - exact_sum(lists.cost[set_aside])
            other = self._viewed(j if by_their_costs else i, j)
            return _Sides(own / self.problem.shares[i], other / self.problem.shares[j], set_aside)

        found = self._above(excess, None if self._whole else _DOUBT * (self._own + theirs), exactly, any_will_do=True)
        return (notion, self._witness(*self._worst(found, excess), exactly)) if found.any() else None

    def _above(self, excess: Floats, doubt: Floats | None, exactly: _Exactly, any_will_do: bool = False) -> Flags:
        """Return where the true excess is above 0."""
        compared = self._weights.compared
        found: Flags = (excess > (0 if doubt is None else doubt)) & compared
        if doubt is not None and not (any_will_do and found.any()):
            for i, j in np.argwhere((np.abs(excess) <= doubt) & (doubt > 0) & compared).tolist():
                sides = exactly(i, j)
                found[i, j] = sides.own > sides.theirs
        return found

    @cached_property
    def _ef1_doubt(self) -> Floats | None:
        if self._past:
            past = (self._past.size + self._past.theirs) * self._weights.both
            return np.asarray(_DOUBT * (self._own + self._theirs + past))
        return None if self._whole else _DOUBT * (self._own + self._theirs)

    def _over_time(self, own: Numbers, worst: Numbers, j: int | slice, movable: bool) -> Floats:
        """Return the excess toward j, with the heaviest chore of this rota or of any earlier one set aside."""
        share = self._weights.share[j]
        if not self._past:
            return np.asarray((own - worst) * share - self._theirs[:, j])
        both, (mine, heaviest) = self._weights.both[:, j], self._past.movable if movable else self._past.own
        now = own * share - self._theirs[:, j] - np.maximum(worst * share, heaviest[:, j] * both)
        return np.asarray(now + (mine[:, j] - self._past.theirs[:, j]) * both)

    @cached_property
    def _where_possible_excess(self) -> Floats:
        lists, excess = self.lists, np.full(self.envies.shape, -np.inf)
        for j in np.flatnonzero(self.envies.any(axis=0)).tolist():
            cost = lists.cost * self._could_have_taken(j)
            excess[:, j] = self._over_time(lists.per_person(np.add, cost), lists.per_person(np.maximum, cost), j, True)
        return excess

    def _ef1(self, i: int, j: int, movable: bool = False) -> _Sides:
        cost, mine, shares = self.lists.cost, self._ranked(i), self.problem.shares
        mine = mine[self._could_have_taken(j)[mine]] if movable else mine
        own = (exact_sum(cost[mine]) if movable else self._viewed(i, i)) / (shares[i] or 1)
        worst = exact(cost[mine[0]].item() if len(mine) else 0) / (shares[i] or 1)
        then, heaviest, theirs = self._past.exactly(i, j, movable) if self._past else (0, Fraction(), 0)
        set_aside = mine[:0] if heaviest > worst else mine[:1]
        return _Sides(own + then - max(worst, heaviest), self._viewed(i, j) / (shares[j] or 1) + theirs, set_aside)

    def _where_possible(self, i: int, j: int) -> _Sides:
        return self._ef1(i, j, movable=True)

    def _viewed(self, i: int, j: int) -> Fraction:
        """Return what j's list would cost i."""
        if self._whole:
            return Fraction(int(self.lists.loads[i, j]))
        return self._load(0 if self.problem.same_costs else i, j)

    def _two_worst(self) -> Numbers:
        lists = self.lists
        ranked = lists.cost[np.lexsort((-lists.cost, lists.person))]
        return lists.per_person(np.add, ranked * (np.arange(len(ranked)) - lists.bounds[lists.person] < 2))

    def _worst(self, found: Flags, excess: Floats) -> tuple[int, int]:
        i, j = divmod(int(np.where(found, excess * self._weights.per_both, -np.inf).argmax()), len(found))
        return i, j

    def _ranked(self, i: int) -> Ints:
        """Return i's assignments, the costliest first."""
        first, last = self.lists.bounds[i : i + 2]
        ranked: Ints = first + np.argsort(-self.lists.cost[first:last], kind="stable")
        return ranked

    def _witness(self, i: int, j: int, exactly: _Exactly) -> Envy:
        lists, ids, (own, theirs, set_aside) = self.lists, self.problem.chore_ids, exactly(i, j)
        return Envy(
            self.problem.person_ids[i],
            self.problem.person_ids[j],
            own,
            theirs,
            *(tuple(ids[c] for c in chores.tolist()) for chores in (lists.chore[set_aside], lists.of(i), lists.of(j))),
        )


class _Weights:
    """The shares as floats, in a unit that makes them whole if a small one does."""

    def __init__(self, problem: Problem) -> None:
        common = math.lcm(*(share.denominator for share in problem.shares))
        self.whole = common < 2**30
        unit = common if self.whole else 1
        self.share: Floats = np.array([share.numerator * unit / share.denominator for share in problem.shares], float)
        self.compared: Flags = np.outer(self.share > 0, self.share > 0)
        np.fill_diagonal(self.compared, False)
        self._unit, self._problem = unit, problem

    @cached_property
    def both(self) -> Floats:
        """`[i, j]`: what turns an amount per full share into an excess."""
        return np.outer(self.share, self.share) / self._unit

    @cached_property
    def per_both(self) -> Floats:
        """What turns it back."""
        return 1 / np.where(self.compared, self.both, 1)

    @cached_property
    def cost_of_all(self) -> Floats:
        """What all the needed seats would cost each person."""
        costs, more = self._problem.costs, self._problem.columns.need - 1
        return np.asarray(self._problem.derived(cost_of_each) + more[more != 0].astype(float) @ costs[more != 0])


def cost_of_each(problem: Problem) -> Floats:
    """Return what one seat of every chore would cost each person."""
    kind = np.float64 if problem.costs.dtype.kind == "f" else np.int64
    return np.broadcast_to(problem.costs.sum(axis=0, dtype=kind).astype(float), len(problem.people))


def dislike_weights(problem: Problem) -> Floats:
    """Return what scales each person's costs to add up to the total effort."""
    totals = problem.derived(cost_of_each)
    return np.asarray(float(problem.columns.effort.sum()) / np.where(totals > 0, totals, np.inf))
