"""A rota laid out as each person's list, in time order."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from evenrota.judge.rights import Rights
from evenrota.model.arrays import Flags, Ints, Numbers
from evenrota.model.numbers import exact
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota

_SMALL_TABLE = 1 << 14


def exact_sum(numbers: Numbers) -> Fraction:
    """Add up stated numbers, exactly."""
    if numbers.dtype.kind != "f":
        return Fraction(sum(numbers.tolist()))
    values, counts = np.unique(numbers, return_counts=True)
    return sum(
        (exact(value) * count for value, count in zip(values.tolist(), counts.tolist(), strict=True)), Fraction()
    )


class Lists:
    """`chore`, `person` and `cost` have one entry for each assignment, sorted by person and then by start.

    Sums of costs here are exact where the costs are whole numbers, and otherwise only near.
    """

    def __init__(self, problem: Problem, rota: Rota) -> None:
        self.problem, self.columns, self.rights = problem, problem.columns, problem.derived(Rights)
        chore, person = rota.places(problem)
        order = np.lexsort((self.columns.start[chore], person))
        self.chore, self.person = chore[order], person[order]
        self.kind = np.float64 if problem.costs.dtype.kind == "f" else np.int64
        self.cost: Numbers = problem.costs[self.chore, 0 if problem.same_costs else self.person].astype(self.kind)
        self.bounds = np.searchsorted(self.person, np.arange(len(problem.people) + 1))
        self.count = self.bounds[1:] - self.bounds[:-1]
        self.holders = np.bincount(self.chore, minlength=len(problem.chores))

    def of(self, person: int) -> Ints:
        """Return a person's chores."""
        return self.chore[self.bounds[person] : self.bounds[person + 1]]

    def holders_of(self, chore: int) -> list[int]:
        """Return who holds a chore."""
        return self._by_chore.get(chore, [])

    def per_person(self, combine: np.ufunc, values: Numbers) -> Numbers:
        """Combine the assignments' values over each list. An empty list gives 0."""
        kind = np.float64 if values.dtype.kind == "f" else np.int64
        combined = np.zeros((len(self.count), *values.shape[1:]), kind)
        busy = self.count > 0
        combined[busy] = combine.reduceat(values, self.bounds[:-1][busy], axis=0, dtype=kind)
        return combined

    @cached_property
    def own(self) -> Numbers:
        """What each person's list costs them."""
        return self.per_person(np.add, self.cost)

    @cached_property
    def worst(self) -> Numbers:
        """What each person's costliest chore costs them."""
        return self.per_person(np.maximum, self.cost)

    @cached_property
    def loads(self) -> Numbers:
        """`[i, j]`: what j's list would cost i."""
        costs, n = self.problem.costs, len(self.count)
        if len(self.chore) * costs.shape[1] <= _SMALL_TABLE or self.problem.same_costs:
            by_list = self.per_person(np.add, costs[self.chore])
        else:  # A list at a time, so as never to copy the whole table.
            by_list = np.empty((n, n), self.kind)
            for j in range(n):
                np.add.reduce(costs[self.of(j)], axis=0, dtype=self.kind, out=by_list[j])
        return np.broadcast_to(by_list.T, (n, n))

    @cached_property
    def pinned(self) -> Flags:
        """Which assignments are pins."""
        n = len(self.count)
        return np.isin(self.chore * n + self.person, [chore * n + person for chore, person in self.rights.pins])

    @cached_property
    def open_seats(self) -> Ints:
        """How many of each chore's needed seats nobody holds."""
        return np.asarray(np.maximum(self.columns.need - self.holders, 0))

    def is_free(self, person: int, chores: Ints, rest: int = 0) -> Flags:
        """Return which of the chores keep that far clear of a person's list."""
        columns, mine = self.columns, self.of(person)
        earlier = np.searchsorted(columns.start[mine], columns.end[chores] + rest)
        until = np.append(self.rights.busy_until[person], columns.end[mine])
        return np.asarray(np.maximum.accumulate(until)[earlier] + rest <= columns.start[chores])

    @cached_property
    def _by_chore(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for chore, person in zip(self.chore.tolist(), self.person.tolist(), strict=True):
            found.setdefault(chore, []).append(person)
        return found
