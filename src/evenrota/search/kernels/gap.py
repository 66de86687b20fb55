"""The time between two chores of one person."""

from evenrota.search.books import FIRST, NONE, SECOND, Spacing
from evenrota.search.kernels.tally import charge, whole
from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import State


@kernel
def _cost(s: State, rule: Spacing, first: int, second: int) -> int:
    sides = s.sides[rule.sides]
    if not (sides[first] & FIRST and sides[second] & SECOND):
        return 0
    if rule.codes != NONE and s.codes[rule.codes][first] == s.codes[rule.codes][second]:
        return 0
    missing = 1 - (s.chores[second].start - s.chores[first].finish) / rule.least if rule.tapers else 1.0
    return whole(rule.weight * missing * missing)


@kernel
def charge_gaps(s: State, chore: int, person: int, left: int, right: int, sign: int) -> None:
    """Charge for a chore that lies between the places `left` and `right` of a list."""
    mine, who, what = s.lists[person], s.people[person], s.chores[chore]
    for k in range(who.first_spacing, who.last_spacing):
        rule, before, after, cost = s.spacings[k], left, right, 0
        side = s.sides[rule.sides][chore]
        while side & SECOND and before >= 0 and what.start - s.chores[mine[before]].finish < rule.least:
            cost += _cost(s, rule, mine[before], chore)
            before -= 1
        while side & FIRST and after < who.count and s.chores[mine[after]].start - what.finish < rule.least:
            cost += _cost(s, rule, chore, mine[after])
            after += 1
        charge(s, person, rule.aim, sign * cost)
