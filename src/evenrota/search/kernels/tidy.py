"""Waiting and changes of place within a person's day."""

from evenrota.search.books import NONE, Tidiness
from evenrota.search.kernels.tally import charge, whole
from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import State


@kernel
def _neighbour(s: State, rule: Tidiness, person: int, day: int, at: int, step: int) -> int:
    """Return the nearest chore that the rule covers on that day, from a place in a list onward, or NONE."""
    mine = s.lists[person]
    while 0 <= at < s.people[person].count and s.chores[mine[at]].day == day:
        if s.sides[rule.sides][mine[at]]:
            return mine[at]
        at += step
    return NONE


@kernel
def _cost(s: State, rule: Tidiness, first: int, second: int) -> int:
    if first == NONE or second == NONE:
        return 0
    if rule.codes != NONE:
        return whole(rule.weight) if s.codes[rule.codes][first] != s.codes[rule.codes][second] else 0
    return whole(rule.weight * min(s.chores[second].start - s.chores[first].finish, rule.longest))


@kernel
def charge_tidiness(s: State, chore: int, person: int, left: int, right: int, sign: int) -> None:
    """Charge for a chore that lies between the places `left` and `right` of a list."""
    for k in range(s.people[person].first_tidiness, s.people[person].last_tidiness):
        rule, day = s.tidiness[k], s.chores[chore].day
        if s.sides[rule.sides][chore]:
            before, after = _neighbour(s, rule, person, day, left, -1), _neighbour(s, rule, person, day, right, 1)
            cost = _cost(s, rule, before, chore) + _cost(s, rule, chore, after) - _cost(s, rule, before, after)
            charge(s, person, rule.aim, sign * cost)
