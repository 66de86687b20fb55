"""A counterexample: made as plain as it can be, and confirmed by brute force."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.model.errors import EvenrotaError
from evenrota.research.hunt.all_costs.splits import Splits, chores_in, remainders
from evenrota.research.hunt.brute import count_rotas, count_under
from evenrota.research.hunt.graphs import Case, Graph
from evenrota.research.hunt.settings import Settings

Steps = list[tuple[list[int], int]]
"""Monotone costs, as sets and their costs. A bundle costs as much as the costliest set within it, or else 0."""


@dataclass(frozen=True)
class MonotoneCase:
    """A graph, and each person's costs."""

    graph: Graph
    costs: list[Steps]

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """Undo `dataclasses.asdict` and a trip through JSON."""
        return cls(Case.from_dict(data).graph, [[(chores, cost) for chores, cost in row] for row in data["costs"]])

    def to_dict(self) -> dict[str, Any]:
        """Return the form in which a find is handed over, which suits `evenrota.theory`."""
        spans = {} if self.graph.extra else {"spans": list(enumerate(self.graph.ends))}
        return {**spans, "graph": self.graph.neighbours, "costs": self.costs}


def monotone_case(graph: Graph, splits: Splits, costs: Ints) -> MonotoneCase:
    """Return the find with its levels merged, and its sets made cheaper, as long as no split turns fair."""
    sets = splits.sets.tolist()
    parts = [np.searchsorted(splits.sets, remainders(bundle)) for bundle in sets]

    def floor(row: Ints, place: int) -> int:
        return int(row[parts[place]].max(initial=0))

    def try_row(row: Ints, simpler: Ints) -> None:
        before, row[:] = row.copy(), simpler
        if len(splits.fair(costs)):
            row[:] = before

    costs = costs.copy()
    for row in costs:
        for place in range(len(sets)):
            try_row(row, np.where(np.arange(len(sets)) == place, floor(row, place), row))
        for level in range(row.max(), 0, -1):
            try_row(row, row - (row >= level))
    steps = [
        [(list(chores_in(sets[place])), cost) for place, cost in enumerate(row.tolist()) if cost > floor(row, place)]
        for row in costs
    ]
    return MonotoneCase(graph, steps * (splits.people // len(steps)))


def additive_case(graph: Graph, splits: Splits, costs: Ints) -> Case:
    """Return the find with its costs scaled down as far as rounding allows."""
    for top in range(1, min(costs.max(), 1000)):
        lower = np.rint(costs * top / costs.max(axis=1, keepdims=True).clip(1)).astype(np.int64)
        if not len(splits.fair(lower @ splits.members.T)):
            costs = lower
            break
    return Case(graph, costs.tolist() * (splits.people // len(costs)))


def confirm(find: Case | MonotoneCase, settings: Settings) -> int | None:
    """Return how many rotas brute force finds unfair, which is all of them, or None if there are too many to try."""
    if isinstance(find, Case):
        counts = count_rotas(find, settings)
    else:
        counts = count_under([partial(_highest_step, steps) for steps in find.costs], find.graph, settings)
    if counts is None:
        return None
    rotas, fair = counts
    if fair or not rotas:
        raise EvenrotaError(f"Brute force refutes the hunt's counterexample, which is a bug: {find}")
    return rotas


def _highest_step(steps: Steps, bundle: frozenset[int]) -> int:
    return max((cost for chores, cost in steps if bundle.issuperset(chores)), default=0)
