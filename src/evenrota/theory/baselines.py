"""Examples 4 and 5: two algorithms that are EF1 without conflicts, and maximal but not always EF1 with them."""

from bisect import bisect_left, insort
from collections import deque
from collections.abc import Sequence

import numpy as np

from evenrota.theory.inputs import Amounts, Array, Bundle, Spans, checked_costs, checked_spans


def round_robin(spans: Spans, costs: Sequence[Amounts] | Array) -> tuple[Bundle, ...]:
    """Let the agents take turns at their cheapest chore that fits, by `costs[agent][chore]`, until none does.

    >>> round_robin([(0, 2), (1, 3), (2, 4)], [[1, 2, 3], [3, 2, 1]])
    (frozenset({0}), frozenset({2}))
    """
    picking = _Picking(spans, costs)
    queue = deque(range(len(picking.costs)))
    while queue:
        agent = queue.popleft()
        if picking.pick(agent) is not None:
            queue.append(agent)
    return picking.bundles()


def envy_cycle(spans: Spans, costs: Sequence[Amounts] | Array) -> tuple[Bundle, ...]:
    """Run top-trading envy-cycle elimination: an agent who envies nobody takes their cheapest chore that fits.

    When no such agent can take a chore, the turn passes to the others, so that the schedule ends maximal.

    >>> envy_cycle([(0, 2), (1, 3), (2, 4)], [[1, 2, 3], [3, 2, 1]])
    (frozenset({0}), frozenset({2}))
    """
    picking = _Picking(spans, costs)
    agents = len(picking.costs)
    # seen[i, j] is what j's bundle costs i.
    seen = np.zeros((agents, agents), np.result_type(picking.costs.dtype, np.int64))
    while True:
        envious = seen.diagonal() > seen.min(axis=1)
        if envious.all():
            cycle = _top_trading_cycle(seen.argmin(axis=1).tolist())
            envied = cycle[1:] + cycle[:1]
            seen[:, cycle] = seen[:, envied]
            picking.trade(cycle, envied)
            continue
        for agent in np.argsort(envious, kind="stable").tolist():
            if (chore := picking.pick(agent)) is not None:
                seen[:, agent] += picking.costs[:, chore]
                break
        else:
            return picking.bundles()


def _top_trading_cycle(most_envied: list[int]) -> list[int]:
    visited: dict[int, int] = {}
    agent = 0
    while agent not in visited:
        visited[agent] = len(visited)
        agent = most_envied[agent]
    return list(visited)[visited[agent] :]


class _Picking:
    """Bundles that grow by their holder's cheapest chore that fits, the lowest number on a tie."""

    def __init__(self, spans: Spans, costs: Sequence[Amounts] | Array) -> None:
        self.start, self.end = (times.tolist() for times in checked_spans(spans))
        self.costs = checked_costs(costs, len(self.start), per_agent=True)
        self.liking = np.argsort(self.costs, axis=1, kind="stable")
        self.untried = [iter(row) for row in self.liking]
        self.held: list[list[int]] = [[] for _ in self.costs]
        self.taken: set[int] = set()

    def pick(self, agent: int) -> int | None:
        """Give an agent one more chore and return it, or None. A bundle only grows, so a misfit is tried once."""
        held, start_of = self.held[agent], self.start.__getitem__
        for chore in map(int, self.untried[agent]):
            if chore not in self.taken:
                before = bisect_left(held, self.end[chore], key=start_of)
                if before == 0 or self.end[held[before - 1]] <= self.start[chore]:
                    insort(held, chore, key=start_of)
                    self.taken.add(chore)
                    return chore
        return None

    def trade(self, takers: list[int], givers: list[int]) -> None:
        """Hand each giver's bundle to the taker beside them."""
        for taker, bundle in zip(takers, [self.held[giver] for giver in givers], strict=True):
            self.held[taker], self.untried[taker] = bundle, iter(self.liking[taker])

    def bundles(self) -> tuple[Bundle, ...]:
        return tuple(map(frozenset, self.held))
