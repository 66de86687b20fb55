"""The feasible rotas of a problem as a CP-SAT model, and the constraint that makes them maximal."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from evenrota.exact.limits import MAX_BUILT, Allowance, check_size, too_large
from evenrota.model.errors import InputError
from evenrota.model.grid import NO_LIMIT
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota


def weighted(terms: Iterable[tuple[Any, int]]) -> Any:
    """Return the sum of variables times their weights."""
    pairs = list(terms)
    return cp_model.LinearExpr.weighted_sum([term for term, _ in pairs], [weight for _, weight in pairs])


def maximal_cliques(spans: Sequence[tuple[int, int]]) -> Iterator[list[int]]:
    """Yield each largest set of spans that share a moment."""
    running: dict[int, None] = {}
    grown = False
    for _, starts, c in sorted((span[side], not side, c) for c, span in enumerate(spans) for side in (0, 1)):
        if starts:
            running[c], grown = None, True
            continue
        if grown:
            yield list(running)
        del running[c]
        grown = False


class RotaModel:
    """`holds[person][chore]` exists where the person is eligible. Building raises `OutOfTimeError` if time runs out."""

    def __init__(
        self, problem: Problem, conflicts: Iterable[tuple[int, int]] = (), allowance: Allowance | None = None
    ) -> None:
        grid, n, m = problem.grid, len(problem.people), len(problem.chores)
        check_size(problem)
        self._allowance, self._terms = allowance or Allowance(), 0
        self._allowance.check()
        self.problem, self.grid, self.cp = problem, grid, cp_model.CpModel()
        self.people, self.chores = range(n), range(m)
        self.cost: list[list[int]] = np.broadcast_to(grid.costs, (m, n)).T.tolist()
        self.spans = list(zip(grid.start.tolist(), grid.end.tolist(), strict=True))
        self.pins = set(zip(grid.pin_chore.tolist(), grid.pin_person.tolist(), strict=True))
        self.holds = [
            {c: self.flag() for c in self.chores if grid.eligible is None or grid.eligible[c, p]} for p in self.people
        ]
        self.cliques = list(maximal_cliques([(start, end + problem.limits.rest) for start, end in self.spans]))
        for pair in conflicts:
            if len(pair) != 2 or pair[0] == pair[1] or not all(c in self.chores for c in pair):
                raise InputError(f"{pair} is not a pair of chore indices. Use 0 to {m - 1}.", "conflicts")
            self.cliques.append(list(pair))
        self._no_room: dict[tuple[int, int], list[Any]] = {}
        for c in self.chores:
            self.cp.add(self.holders(c) <= int(grid.need[c]))
        for c, p in self.pins:
            self.cp.add_bool_or([self.holds[p][c]] if c in self.holds[p] else [])
        for p, mine in enumerate(self.holds):
            for clique in self.cliques:
                self._grow(len(clique))
                self.cp.add_at_most_one(mine[c] for c in clique if c in mine)
            for weights, _, spent in self._budgets[p]:
                self._grow(len(weights))
                self.cp.add(weighted((mine[c], weight) for c, weight in weights.items() if c in mine) == spent)
            for window in self._windows:
                self._grow(len(window))
                self.cp.add_bool_or([~self._busy[p][slot] for slot in window])

    def _grow(self, terms: int) -> None:
        """Every loop that adds to the model passes through here, so that none outlasts the time or the memory."""
        self._allowance.check()
        self._terms += terms
        if self._terms > MAX_BUILT:
            raise too_large(f"with these rules, {len(self.chores):,} chores for {len(self.people):,} people")

    def flag(self) -> Any:
        """Return a new true-or-false variable."""
        self._grow(1)
        return self.cp.new_bool_var("")

    def holders(self, chore: int) -> Any:
        """Return the number of people who hold a chore."""
        self._grow(len(self.people))
        return weighted((mine[chore], 1) for mine in self.holds if chore in mine)

    def load(self, viewer: int, holder: int) -> Any:
        """Return what the holder's list would cost the viewer."""
        self._grow(len(self.holds[holder]))
        return weighted((held, self.cost[viewer][c]) for c, held in self.holds[holder].items())

    def rota(self, solver: cp_model.CpSolver) -> Rota:
        """Return the solver's rota."""
        bundles = [[c for c, held in mine.items() if solver.boolean_value(held)] for mine in self.holds]
        return Rota.from_bundles(self.problem, bundles)

    def hint(self, rota: Rota) -> None:
        """Start the solver from a rota."""
        given = set(rota.pairs(self.problem))
        self.cp.clear_hints()  # type: ignore[no-untyped-call]
        for p, mine in enumerate(self.holds):
            for c, held in mine.items():
                self._allowance.check()
                self.cp.add_hint(held, (c, p) in given)

    def require_complete(self) -> None:
        """Leave no seat open."""
        for c in self.chores:
            self.cp.add(self.holders(c) == int(self.grid.need[c]))

    def require_maximal(self) -> None:
        """Each chore is full, or each eligible person holds it, holds a neighbour or has no room."""
        neighbours: list[set[int]] = [set() for _ in self.chores]
        for clique in self.cliques:
            for c in clique:
                self._allowance.check()
                neighbours[c].update(clique)
        for c in self.chores:
            full = self.flag()
            self.cp.add(self.holders(c) == int(self.grid.need[c])).only_enforce_if(full)
            near = sorted(neighbours[c])
            for p, mine in enumerate(self.holds):
                if c in mine:
                    self._grow(len(near))
                    blocking = [mine[d] for d in near if d in mine]
                    self.cp.add_bool_or([full, *blocking, *self.no_room(c, p)])

    def no_room(self, chore: int, person: int) -> list[Any]:
        """Return flags, each of which can be true only if adding the chore would pass one of the person's limits."""
        if (chore, person) not in self._no_room:
            flags = self._no_room[chore, person] = []
            for weights, limit, spent in self._budgets[person]:
                if chore in weights:
                    flags.append(self.flag())
                    self.cp.add(spent + weights[chore] > limit).only_enforce_if(flags[-1])
            slots = self._slots[chore] if self._windows else range(0)
            for window in self._windows:
                self._allowance.check()
                if window.start < slots.stop and slots.start < window.stop:
                    self._grow(len(window))
                    outside = [self._busy[person][slot] for slot in window if slot not in slots]
                    flags.append(self.flag())
                    self.cp.add_bool_and(outside).only_enforce_if(flags[-1])
        return self._no_room[chore, person]

    @cached_property
    def _budgets(self) -> list[list[tuple[dict[int, int], int, Any]]]:
        """For each person, each limit that is a sum: what the chores count for, the most allowed, and the sum."""
        grid = self.grid
        days: dict[int, dict[int, int]] = {}
        for c, day, length in zip(*(column.tolist() for column in grid.days), strict=True) if grid.days else ():
            days.setdefault(day, {})[c] = length
        kinds = [
            (dict.fromkeys(self.chores, 1), grid.max_chores),
            ({c: end - start for c, (start, end) in enumerate(self.spans)}, grid.max_time),
            *((lengths, grid.max_time_per_day) for lengths in days.values()),
        ]
        budgets: list[list[tuple[dict[int, int], int, Any]]] = [[] for _ in self.people]
        for weights, most in kinds:
            total = sum(weights.values())
            for p in np.flatnonzero(most < min(total, NO_LIMIT)).tolist():  # A limit that all would fit never binds.
                self._grow(1)
                budgets[p].append((weights, int(most[p]), self.cp.new_int_var(0, int(most[p]), "")))
        return budgets

    # For the limit on unbroken work, each chore is padded by just under a break, so that a stretch becomes one
    # gapless piece of time. Time is cut into slots, and no window as long as a forbidden stretch may be all busy.

    @cached_property
    def _edges(self) -> Any:
        return np.unique(np.concatenate((self.grid.start, self.grid.end + self.problem.limits.min_break - 1)))

    @cached_property
    def _slots(self) -> list[range]:
        padding = self.problem.limits.min_break - 1
        return [range(*np.searchsorted(self._edges, (start, end + padding))) for start, end in self.spans]

    @cached_property
    def _windows(self) -> list[range]:
        rules = self.problem.limits
        if rules.max_unbroken is None:
            return []
        length, used = rules.max_unbroken + rules.min_break, set().union(*self._slots)
        windows = (range(*np.searchsorted(self._edges, (t, t + length))) for t in np.unique(self.grid.start))
        unused = np.cumsum([0, *(slot not in used for slot in range(len(self._edges)))])
        return [window for window in windows if unused[window.start] == unused[window.stop]]

    @cached_property
    def _busy(self) -> list[dict[int, Any]]:
        within: dict[int, list[int]] = {}
        for window in self._windows:
            self._grow(len(window))
            within.update({slot: [] for slot in window if slot not in within})
        for c, slots in enumerate(self._slots):
            self._grow(len(slots))
            for slot in within.keys() & slots:
                within[slot].append(c)
        busy = [{slot: self.flag() for slot in within} for _ in self.people]
        for mine, flags in zip(self.holds, busy, strict=True):
            for slot, flag in flags.items():
                self._grow(len(within[slot]))
                self.cp.add_max_equality(flag, [0, *(mine[c] for c in within[slot] if c in mine)])
        return busy
