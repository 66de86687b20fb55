"""Keep every person's envy up to date as chores move."""

from evenrota.search.books import NONE
from evenrota.search.kernels.changes import has_room
from evenrota.search.kernels.lists import cost_of, is_pinned, rights_of
from evenrota.search.kernels.total import binding_entry
from evenrota.search.runtime.kernel import kernel
from evenrota.search.settings import ANY_ENVY
from evenrota.search.state import ELIGIBLE, State

_PLAIN, _WHERE_POSSIBLE = 0, 2
"""Where each way of counting the past begins in `State.past`."""


@kernel
def _excess_of(s: State, i: int, j: int, own: int, worst: int, way: int) -> int:
    """Return i's envy of j with one chore set aside, of this rota or an earlier one, multiplied by both shares."""
    whole = own * s.share[j] - s.loads[j][i] * s.share[i]
    if not s.shape.has_past:
        return whole - worst * s.share[j]
    return whole + min(s.past[way][j][i] - worst * s.share[j], s.past[way + 1][j][i])


@kernel
def excess(s: State, i: int, j: int) -> int:
    """Return how far i is from EF1 toward j, or in a strict stage from EF as well. Above 0 is envy."""
    now = s.reduced[i] * s.share[j] - s.loads[j][i] * s.share[i]
    if not s.shape.has_past:
        return now
    over_time = _excess_of(s, i, j, s.people[i].own, s.people[i].worst, _PLAIN)
    return max(now, over_time) if s.stage.strict else over_time


@kernel
def _firm_excess(s: State, i: int, j: int) -> int:
    """Return the excess over only those of i's chores that j could have taken."""
    if excess(s, i, j) <= 0:
        return 0
    own = worst = 0
    for k in range(s.people[i].count):
        chore = s.lists[i][k]
        movable = rights_of(s, chore, j) & ELIGIBLE and not is_pinned(s, chore, i) and has_room(s, chore, j)
        if movable and not (s.shape.limited and binding_entry(s, chore, i, -1) != NONE):
            own += cost_of(s, chore, i)
            worst = max(worst, cost_of(s, chore, i))
    return max(0, _excess_of(s, i, j, own, worst, _WHERE_POSSIBLE))


@kernel
def _shift_load(s: State, chore: int, person: int, sign: int) -> None:
    loads, row = s.loads[person], s.chores[chore].origin
    if s.shape.identical:
        amount = sign * cost_of(s, chore, person)
        for i in range(len(loads)):
            loads[i] += amount
    elif s.shape.wide:
        wide = s.wide_costs[row]
        for i in range(len(loads)):
            loads[i] += sign * wide[i]
    else:
        costs = s.costs[row]
        for i in range(len(loads)):
            loads[i] += sign * costs[i]


@kernel
def _tally_toward(s: State, j: int, sign: int) -> None:
    """Add everyone's envy of j to their totals, or take it away."""
    envy, weight = s.envy, sign * s.people[j].regard
    if s.shape.has_past:
        for i in range(len(envy)):
            envy[i] += weight * max(0, excess(s, i, j))
    else:
        loads, reduced, share, theirs = s.loads[j], s.reduced, s.share, s.share[j]
        for i in range(len(envy)):
            envy[i] += weight * max(0, reduced[i] * theirs - loads[i] * share[i])


@kernel
def _tally_own(s: State, i: int) -> None:
    total = 0
    for j in range(s.shape.people):
        total += s.people[j].regard * max(0, excess(s, i, j))
    s.envy[i] = total


@kernel
def _set_firm(s: State, i: int, j: int) -> None:
    amount = _firm_excess(s, i, j)
    s.firm[i] += amount - s.firm_pairs[j][i]
    s.firm_pairs[j][i] = amount


@kernel
def _tally_firm(s: State) -> None:
    for k in range(s.move.touched if s.stage.firm_tracked else 0):
        for other in range(s.shape.people):
            _set_firm(s, s.touched[k], other)
            _set_firm(s, other, s.touched[k])


@kernel
def _refresh_own(s: State, person: int) -> None:
    who = s.people[person]
    if who.stale:
        who.worst = 0
        for k in range(who.count):
            who.worst = max(who.worst, cost_of(s, s.lists[person][k], person))
    who.own, who.stale = s.loads[person][person], False
    s.reduced[person] = who.own if s.stage.strict else who.own - who.worst


@kernel
def _total(s: State) -> None:
    strain = firm = 0.0
    for i in range(s.shape.people):
        if s.envy[i]:
            strain += ANY_ENVY + s.envy[i] * s.people[i].per_chore
    for i in range(s.shape.people if s.stage.firm_tracked else 0):
        if s.firm[i]:
            firm += ANY_ENVY + s.firm[i] * s.people[i].per_chore
    s.now.strain, s.now.firm = strain, firm


@kernel
def score_afresh(s: State) -> None:
    for j in range(s.shape.people):
        s.envy[j] = 0
        for i in range(s.shape.people):
            s.loads[j][i] = 0
        for k in range(s.people[j].count):
            _shift_load(s, s.lists[j][k], j, 1)
        s.people[j].stale = True
        _refresh_own(s, j)
    for j in range(s.shape.people):
        _tally_toward(s, j, 1)
        for i in range(s.shape.people if s.stage.firm_tracked else 0):
            _set_firm(s, i, j)
    _total(s)


@kernel
def _touch(s: State, person: int) -> None:
    who = s.people[person]
    who.touched, who.saved_worst = True, who.worst
    s.touched[s.move.touched] = person
    s.move.touched += 1
    _tally_toward(s, person, -1)


@kernel
def score_move(s: State) -> None:
    """Bring the scores up to date with the logged changes: O(people) for each."""
    move = s.move
    move.touched = 0
    for i in range(s.shape.people):
        s.saved_envy[i] = s.envy[i]
    for k in range(move.logged):
        if not s.people[s.log[k].person].touched:
            _touch(s, s.log[k].person)
    for k in range(move.logged):
        entry = s.log[k]
        who, cost = s.people[entry.person], cost_of(s, entry.chore, entry.person)
        if entry.sign > 0:
            who.worst = max(who.worst, cost)
        elif cost >= who.worst:
            who.stale = True
        _shift_load(s, entry.chore, entry.person, entry.sign)
    for k in range(move.touched):
        s.people[s.touched[k]].touched = False
        _refresh_own(s, s.touched[k])
        _tally_toward(s, s.touched[k], 1)
    for k in range(move.touched):
        _tally_own(s, s.touched[k])
    _tally_firm(s)
    _total(s)


@kernel
def unscore_move(s: State, logged: int) -> None:
    """Take back `score_move`, once that many changes have been undone."""
    for k in range(logged):
        _shift_load(s, s.log[k].chore, s.log[k].person, -s.log[k].sign)
    for i in range(s.shape.people):
        s.envy[i] = s.saved_envy[i]
    for k in range(s.move.touched):
        s.people[s.touched[k]].worst = s.people[s.touched[k]].saved_worst
        _refresh_own(s, s.touched[k])
    _tally_firm(s)
