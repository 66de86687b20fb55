"""Theorem 7: identical costs of two sizes on a path, by weighted round robin among meta agents.

The paper's dummy chores can break EF1 when they are removed, so there are none here. Each turn of the picking
sequence belongs to one agent, which gives everyone the heavy and light counts of a plain round robin. A meta agent
then splits its picks so as to meet its members' counts exactly.
"""

from functools import cache
from itertools import pairwise, product

import numpy as np

from evenrota.model.errors import EvenrotaError, InputError
from evenrota.theory.inputs import Amounts, Bundle, Spans, bundles_of, check_agents, checked_costs
from evenrota.theory.intervals import Path

HEAVY, LIGHT = 0, 1
MOST_LEAD = 1
"""How far one member's count may run ahead of another's. Only a choice that looks ahead can always keep to it."""

Leads = tuple[tuple[int, ...], ...]
"""For heavy and for light chores, how many more each member holds than the member with fewest."""
Split = tuple[int, ...]
"""The member who takes each chore of a component."""


def dichotomous_path(spans: Spans, costs: Amounts, agents: int) -> tuple[Bundle, ...]:
    """Return an EF1 and complete schedule for four or more agents on a path where all chores are heavy or light.

    >>> [sorted(bundle) for bundle in dichotomous_path([(0, 2), (1, 3), (2, 4)], [2, 2, 1], 4)]
    [[0], [1], [2], []]
    """
    check_agents(agents, 4)
    path = Path.of(spans)
    along = checked_costs(costs, len(path.chore))[path.chore]
    if (sizes := len(np.unique(along))) > 2:
        raise InputError(f"the costs are not dichotomous: they take {sizes} values, and at most two are allowed.")
    kind: list[int] = np.where(along == along.max(initial=0), HEAVY, LIGHT).tolist()

    # Phase 1. Agent a has turn a, so the picking sequence is S₁, S₂, …, S₁, S₂, …, and S₁ again if n is odd.
    metas = agents // 2
    picks: list[list[int]] = [[] for _ in range(metas)]
    quota = [[0] * agents, [0] * agents]
    # Phase 2. The heavy chores go from left to right, and then the light ones.
    for turn, place in enumerate(sorted(range(len(kind)), key=kind.__getitem__)):
        picks[turn % agents % metas].append(place)
        quota[kind[place]][turn % agents] += 1
    # Phase 3.
    owner = np.empty(len(kind), np.int64)
    for meta, picked in enumerate(picks):
        members = range(meta, agents, metas)
        components = _components(sorted(picked), path.linked)
        patterns = [tuple(kind[place] for place in component) for component in components]
        splits = _meet_quotas(patterns, _leads([[counts[agent] for agent in members] for counts in quota]))
        owner[path.chore[sorted(picked)]] = [members[member] for split in splits for member in split]
    return bundles_of(owner, agents)


def _components(places: list[int], linked: list[bool]) -> list[list[int]]:
    """Return a meta agent's runs of overlapping chores: at most two long for a pair, and four for the triple."""
    components: list[list[int]] = []
    for place in places:
        if components and components[-1][-1] == place - 1 and linked[place - 1]:
            components[-1].append(place)
        else:
            components.append([place])
    return components


def _meet_quotas(patterns: list[tuple[int, ...]], goal: Leads) -> list[Split]:
    """Split each component so that the leads end at the goal, by dynamic programming over the leads in reach."""
    reached = frozenset([_leads([[0] * len(goal[0])] * 2)])
    ways_back = []
    for pattern in patterns:
        reached, way_back = _advance(reached, pattern)
        ways_back.append(way_back)
    if goal not in reached:
        raise EvenrotaError("A meta agent's quotas could not be met, which is a bug. Use identical-path.")
    splits = []
    for way_back in reversed(ways_back):
        goal, split = way_back[goal]
        splits.append(split)
    return splits[::-1]


@cache  # Leads and patterns are both bounded, so the same few steps recur in every problem.
def _advance(
    reached: frozenset[Leads], pattern: tuple[int, ...]
) -> tuple[frozenset[Leads], dict[Leads, tuple[Leads, Split]]]:
    """Return the leads in reach after one more component, and how each is reached."""
    way_back: dict[Leads, tuple[Leads, Split]] = {}
    for before in sorted(reached):
        for split in product(range(len(before[0])), repeat=len(pattern)):
            if all(a != b for a, b in pairwise(split)):
                counts = [list(row) for row in before]
                for kind, member in zip(pattern, split, strict=True):
                    counts[kind][member] += 1
                if max(map(max, after := _leads(counts))) <= MOST_LEAD:
                    way_back.setdefault(after, (before, split))
    return frozenset(way_back), way_back


def _leads(counts: list[list[int]]) -> Leads:
    return tuple(tuple(count - min(row) for count in row) for row in counts)
