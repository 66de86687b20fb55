"""A rota laid out as each person's list, in time order."""

from functools import cached_property

import numpy as np

from evenrota.model.arrays import Flags, Ints
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota

_SMALL_TABLE = 1 << 14


class Lists:
    """`chore`, `person` and `cost` have one entry for each assignment, sorted by person and then by start."""

    def __init__(self, problem: Problem, rota: Rota) -> None:
        self.problem, self.grid = problem, problem.grid
        chore, person = rota.places(problem)
        order = np.lexsort((self.grid.start[chore], person))
        self.chore, self.person = chore[order], person[order]
        self.cost = self.grid.cost_to(self.chore, self.person)
        self.bounds = np.searchsorted(self.person, np.arange(len(problem.people) + 1))
        self.count = self.bounds[1:] - self.bounds[:-1]
        self.holders = np.bincount(self.chore, minlength=len(problem.chores))

    def of(self, person: int) -> Ints:
        """Return a person's chores."""
        return self.chore[self.bounds[person] : self.bounds[person + 1]]

    def per_person(self, combine: np.ufunc, values: Ints) -> Ints:
        """Combine the assignments' values over each list. An empty list gives 0."""
        combined = np.zeros((len(self.count), *values.shape[1:]), np.int64)
        busy = self.count > 0
        combined[busy] = combine.reduceat(values, self.bounds[:-1][busy], axis=0, dtype=np.int64)
        return combined

    @cached_property
    def own(self) -> Ints:
        """What each person's list costs them."""
        return self.per_person(np.add, self.cost)

    @cached_property
    def worst(self) -> Ints:
        """What each person's costliest chore costs them."""
        return self.per_person(np.maximum, self.cost)

    @cached_property
    def loads(self) -> Ints:
        """`[i, j]`: what j's list would cost i."""
        costs, n = self.grid.costs, len(self.count)
        if len(self.chore) * costs.shape[1] <= _SMALL_TABLE or self.grid.identical:
            by_list = self.per_person(np.add, costs[self.chore])
        else:  # A list at a time, so as never to copy the whole table.
            by_list = np.empty((n, n), np.int64)
            for j in range(n):
                np.add.reduce(costs[self.of(j)], axis=0, dtype=np.int64, out=by_list[j])
        return np.broadcast_to(by_list.T, (n, n))

    @cached_property
    def pinned(self) -> Flags:
        """Which assignments are pins."""
        n = len(self.count)
        return np.isin(self.chore * n + self.person, self.grid.pin_chore * n + self.grid.pin_person)

    @cached_property
    def open_seats(self) -> Ints:
        """How many seats of each chore nobody holds."""
        return np.asarray(np.maximum(self.grid.need - self.holders, 0))

    def is_free(self, person: int, chores: Ints) -> Flags:
        """Return which of the chores keep clear of a person's list, rest included."""
        grid, mine, rest = self.grid, self.of(person), self.problem.rules.rest
        earlier = np.searchsorted(grid.start[mine], grid.end[chores] + rest)
        busy_until = np.concatenate(([-(2**62)], np.maximum.accumulate(grid.end[mine]) + rest))
        return busy_until[earlier] <= grid.start[chores]
