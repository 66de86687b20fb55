"""Confirm a find from the definitions. This shares no code with the first pass, the search or the solver."""

from collections.abc import Iterator

from evenrota.research.hunt.graphs import Case
from evenrota.research.hunt.settings import Settings

Bundles = tuple[frozenset[int], ...]

_MOST_FEASIBLE = 20_000_000


def count_rotas(case: Case, settings: Settings) -> tuple[int, int] | None:
    """Return the number of maximal (or complete) rotas and of fair ones among them, or None if there are too many."""
    chores = range(len(case.graph))
    clashes = [
        {b for b in chores if a != b and a < case.graph.ends[b] and b < case.graph.ends[a]}
        | {b for b in chores if (a, b) in case.graph.extra or (b, a) in case.graph.extra}
        for a in chores
    ]
    efficient = fair = 0
    for tried, bundles in enumerate(_feasible(clashes, len(case.costs), len(chores))):
        if tried > _MOST_FEASIBLE:
            return None
        left = set(chores).difference(*bundles)
        if not left or (not settings.complete and all(clashes[c] & bundle for c in left for bundle in bundles)):
            efficient += 1
            fair += _is_fair(bundles, case.costs, settings.efx)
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


def _is_fair(bundles: Bundles, costs: list[list[int]], efx: bool) -> bool:
    holds = all if efx else any
    return all(
        holds(sum(cost[c] for c in own - {dropped}) <= sum(cost[c] for c in other) for dropped in own)
        for own, cost in zip(bundles, costs, strict=True)
        for other in bundles
        if own
    )
