"""Confirm a find from the definitions. This shares no code with the first pass, the search or the solver."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from evenrota.research.hunt.graphs import Case, Graph
from evenrota.research.hunt.settings import Settings

Bundles = tuple[frozenset[int], ...]
Cost = Callable[[frozenset[int]], int]

_MOST_FEASIBLE = 20_000_000


def count_rotas(case: Case, settings: Settings) -> tuple[int, int] | None:
    """Return the number of maximal (or complete) rotas and of fair ones among them, or None if there are too many."""

    def additive(row: list[int]) -> Cost:
        return lambda bundle: sum(row[chore] for chore in bundle)

    return count_under([additive(row) for row in case.costs], case.graph, settings)


def count_under(costs: Sequence[Cost], graph: Graph, settings: Settings) -> tuple[int, int] | None:
    """Count as `count_rotas` does, given what any bundle costs each person."""
    costs = [cache(cost) for cost in costs]
    chores = range(len(graph))
    clashes = [
        {b for b in chores if a != b and a < graph.ends[b] and b < graph.ends[a]}
        | {b for b in chores if (a, b) in graph.extra or (b, a) in graph.extra}
        for a in chores
    ]
    efficient = fair = 0
    for tried, bundles in enumerate(_feasible(clashes, len(costs), len(chores))):
        if tried > _MOST_FEASIBLE:
            return None
        left = set(chores).difference(*bundles)
        if not left or (not settings.complete and all(clashes[c] & bundle for c in left for bundle in bundles)):
            efficient += 1
            fair += _is_fair(bundles, costs, settings.efx)
    return efficient, fair


def _feasible(clashes: list[set[int]], people: int, chores: int) -> Iterator[Bundles]:
    if not chores:
        yield (frozenset(),) * people
        return
    chore = chores - 1
    for bundles in _feasible(clashes, people, chore):
        yield bundles
        for person, bundle in enumerate(bundles):
            if not clashes[chore] & bundle:
                yield (*bundles[:person], bundle | {chore}, *bundles[person + 1 :])


def _is_fair(bundles: Bundles, costs: Sequence[Cost], efx: bool) -> bool:
    holds = all if efx else any
    return all(
        holds(cost(own - {dropped}) <= cost(other) for dropped in own)
        for own, cost in zip(bundles, costs, strict=True)
        for other in bundles
        if own
    )
