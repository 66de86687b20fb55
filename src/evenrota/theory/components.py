"""Theorem 8: identical additive costs where no component of the conflict graph has more chores than agents."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import pairwise

from evenrota.model.errors import InputError
from evenrota.theory.inputs import (
    Amounts,
    Array,
    Bundle,
    Graph,
    Spans,
    bundles_of,
    check_agents,
    checked_costs,
    checked_graph,
    checked_spans,
)
from evenrota.theory.intervals import interval_components


def small_components(spans: Spans, costs: Amounts, agents: int) -> tuple[Bundle, ...]:
    """Return an EF1 and complete schedule for intervals whose components have at most `agents` chores.

    >>> [sorted(bundle) for bundle in small_components([(0, 2), (1, 3), (5, 7), (6, 8)], [4, 1, 3, 2], 2)]
    [[0, 3], [1, 2]]
    """
    order, begins = interval_components(*checked_spans(spans))
    chores = order.tolist()
    components = (chores[begin:end] for begin, end in pairwise(begins.tolist()))
    return _deal(components, checked_costs(costs, len(chores)), agents)


def small_components_on_graph(graph: Graph, costs: Amounts, agents: int) -> tuple[Bundle, ...]:
    """Return an EF1 and complete schedule for any conflict graph whose components have at most `agents` chores.

    >>> small_components_on_graph([[1], [], []], [5, 1, 3], 2)
    (frozenset({0}), frozenset({1, 2}))
    """
    return _deal(_graph_components(checked_graph(graph)), checked_costs(costs, len(graph)), agents)


def _deal(components: Iterable[list[int]], costs: Array, agents: int) -> tuple[Bundle, ...]:
    """The most burdened agent picks first, and takes the cheapest chore left, dummies included.

    That is dealt from the other end here, the costliest chore to the least burdened, so no dummy has to be made.
    """
    check_agents(agents, 1)
    cost, owner = costs.tolist(), [0] * len(costs)
    burdens = [(0, agent) for agent in range(agents)]
    for component in components:
        if len(component) > agents:
            raise InputError(
                f"the component of chore {component[0]} has {len(component)} chores, more than the {agents} agents."
            )
        least_burdened = [heappop(burdens) for _ in component]
        costliest = sorted(component, key=cost.__getitem__, reverse=True)
        for chore, (burden, agent) in zip(costliest, least_burdened, strict=True):
            owner[chore] = agent
            heappush(burdens, (burden + cost[chore], agent))
    return bundles_of(owner, agents)


def _graph_components(neighbours: list[set[int]]) -> Iterator[list[int]]:
    seen: set[int] = set()
    for root in range(len(neighbours)):
        if root not in seen:
            seen.add(root)
            component = [root]
            for chore in component:  # The list grows as it is read.
                component += neighbours[chore] - seen
                seen |= neighbours[chore]
            yield component
