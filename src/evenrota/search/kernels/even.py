"""People's amounts against each other: the `even` rules, and the verdict's evenness of effort."""

import math

from evenrota.search.kernels.tally import add, charge, whole
from evenrota.search.runtime.kernel import kernel
from evenrota.search.settings import ANY_ENVY
from evenrota.search.state import State

SLACK = 0.05
"""The part of the mean by which anyone may exceed the lowest (docs/fairness.md)."""
ROUNDING = 1e-11
"""Amounts per share that differ by less than this part of themselves are equal."""


@kernel
def charge_balances(s: State) -> None:
    for number in range(len(s.balances)):
        rule, lowest, excess = s.balances[number], math.inf, 0.0
        for k in range(rule.first_account, rule.last_account):
            lowest = min(lowest, s.tally[s.accounts[k].first_window] * s.accounts[k].per_share)
        allowed = lowest + rule.within
        for k in range(rule.first_account, rule.last_account):
            amount = s.tally[s.accounts[k].first_window] * s.accounts[k].per_share
            excess += amount - allowed if amount > allowed * (1 + ROUNDING) else 0.0
        # The small addition keeps two equal sums from rounding apart at a half.
        rise = whole(excess * rule.weight + 0.01 if excess * rule.weight else 0.0) - s.tally[rule.cell]
        add(s, rule.cell, rise)
        charge(s, s.shape.people, rule.aim, rise)


@kernel
def _lightest_chore(s: State, person: int) -> int:
    lightest = s.chores[s.lists[person][0]].effort
    for k in range(1, s.people[person].count):
        lightest = min(lightest, s.chores[s.lists[person][k]].effort)
    return lightest


@kernel
def score_evenness(s: State) -> None:
    """Add up how far anyone's effort lies outside the slack, or outside what could be reached for them."""
    now, lowest, total, counted = s.now, math.inf, 0.0, 0
    for p in range(s.shape.people):
        who = s.people[p]
        total += who.effort * who.per_share
        counted += 1 if who.per_share else 0
        if who.levelled and who.effort * who.per_share < lowest:
            lowest, now.lightest = who.effort * who.per_share, p
    slack, furthest = SLACK * total / max(counted, 1), 0.0
    now.uneven = 0.0
    for p in range(s.shape.people):
        who = s.people[p]
        each = who.effort * who.per_share
        if who.levelled:
            excess = each - lowest - max(slack, s.shape.least_effort * who.per_share)
            if excess > 0:
                excess = each - lowest - max(slack, _lightest_chore(s, p) * who.per_share)
        else:
            excess = max(each - who.ceiling, who.floor - each)
        if excess > ROUNDING * each:
            now.uneven += ANY_ENVY + excess / s.shape.mean_effort
            if not who.levelled and each < who.floor:
                now.lightest = p
            elif excess > furthest:
                furthest, now.heaviest = excess, p
