"""The finite part of the proof in docs/paper.md: a meta agent can meet its quotas after any number of components."""

from itertools import product

import pytest

from evenrota.theory import dichotomous
from evenrota.theory.dichotomous import HEAVY, LIGHT, _advance, _leads


def round_robin_leads(members, heavy, light):
    counts = [[0] * members, [0] * members]
    for turn, kind in enumerate([HEAVY] * heavy + [LIGHT] * light):
        counts[kind][turn % members] += 1
    return _leads(counts)


def quotas_are_always_in_reach(members, advance=_advance):
    """Visit every state: the leads in reach, and the counts of each kind modulo the members, which fix the goal."""
    most = members - 1
    patterns = [
        pattern
        for length in range(1, 2 * most + 1)
        for pattern in product((HEAVY, LIGHT), repeat=length)
        if max(pattern.count(HEAVY), pattern.count(LIGHT)) <= most
    ]
    states = [(frozenset([round_robin_leads(members, 0, 0)]), 0, 0)]
    for reached, heavy, light in states:
        if round_robin_leads(members, heavy, light) not in reached:
            return False
        for pattern in patterns:
            counts = (heavy + pattern.count(HEAVY)) % members, (light + pattern.count(LIGHT)) % members
            if (state := (advance(reached, pattern)[0], *counts)) not in states:
                states.append(state)
    return True


@pytest.mark.parametrize("members", [2, 3])
def test_the_quotas_are_in_reach_after_any_sequence_of_components(members):
    assert quotas_are_always_in_reach(members)


def test_the_search_of_states_can_fail(monkeypatch):
    monkeypatch.setattr(dichotomous, "MOST_LEAD", 0)
    assert not quotas_are_always_in_reach(3, _advance.__wrapped__)
