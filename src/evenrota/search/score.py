"""Keep every person's envy up to date as seats move, and keep the best rota seen."""

from evenrota.search.lists import cost_of, has_room, is_allowed
from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import FAIR, OPEN, UNFAIR, WHERE_POSSIBLE, State

_ANY_ENVY = 0.125
"""Added for each envious person, so that the last sliver of envy is still worth a move."""


@kernel
def excess(s: State, i: int, j: int) -> int:
    """Return i's envy of j with one chore set aside, multiplied by both shares. Above 0 breaks EF1."""
    if s.run.has_past:
        return _excess_over_time(s, i, j, s.people[i].own, s.people[i].worst)
    return int(s.reduced[i] * s.share[j] - s.loads[j][i] * s.share[i])


@kernel
def _excess_over_time(s: State, i: int, j: int, own: int, worst: int) -> int:
    now = own * s.share[j] - max(worst * s.share[j], s.past_worst[j][i]) - s.loads[j][i] * s.share[i]
    return int(now + s.past_gap[j][i])


@kernel
def _firm_excess(s: State, i: int, j: int) -> int:
    """Return the excess over only those of i's seats that j could have taken."""
    if excess(s, i, j) <= 0:
        return 0
    own = worst = 0
    for k in range(s.people[i].count):
        seat = s.lists[i][k]
        if not s.seats[seat].locked and is_allowed(s, seat, j) and has_room(s, j, seat):
            own += s.seats[seat].cost
            worst = max(worst, s.seats[seat].cost)
    if s.run.has_past:
        return max(0, _excess_over_time(s, i, j, own, worst))
    return int(max(0, (own - worst) * s.share[j] - s.loads[j][i] * s.share[i]))


@kernel
def _shift_load(s: State, seat: int, person: int, sign: int) -> None:
    loads, chore = s.loads[person], s.seats[seat].chore
    if s.run.identical:
        amount = sign * cost_of(s, seat, person)
        for i in range(len(loads)):
            loads[i] += amount
    elif s.run.wide:
        wide = s.wide_costs[chore]
        for i in range(len(loads)):
            loads[i] += sign * wide[i]
    else:
        costs = s.costs[chore]
        for i in range(len(loads)):
            loads[i] += sign * costs[i]


@kernel
def _tally_toward(s: State, j: int, sign: int) -> None:
    """Add everyone's envy of j to their totals, or take it away."""
    envy, weight = s.envy, sign * s.people[j].regard
    if s.run.has_past:
        for i in range(len(envy)):
            envy[i] += weight * max(0, excess(s, i, j))
    else:
        loads, reduced, share, theirs = s.loads[j], s.reduced, s.share, s.share[j]
        for i in range(len(envy)):
            envy[i] += weight * max(0, reduced[i] * theirs - loads[i] * share[i])


@kernel
def _tally_own(s: State, i: int) -> None:
    total = 0
    for j in range(s.run.people):
        total += s.people[j].regard * max(0, excess(s, i, j))
    s.envy[i] = total


@kernel
def _set_firm(s: State, i: int, j: int) -> None:
    amount = _firm_excess(s, i, j)
    s.firm[i] += amount - s.firm_pairs[j][i]
    s.firm_pairs[j][i] = amount


@kernel
def _tally_firm(s: State) -> None:
    for k in range(s.run.touched if s.run.firm_tracked else 0):
        for other in range(s.run.people):
            _set_firm(s, s.touched[k], other)
            _set_firm(s, other, s.touched[k])


@kernel
def _refresh_own(s: State, person: int) -> None:
    who = s.people[person]
    if who.stale:
        who.worst = 0
        for k in range(who.count):
            who.worst = max(who.worst, s.seats[s.lists[person][k]].cost)
    who.own = s.loads[person][person]
    s.reduced[person] = who.own - who.worst


@kernel
def _total(s: State) -> None:
    strain = firm = 0.0
    for i in range(s.run.people):
        if s.envy[i]:
            strain += _ANY_ENVY + s.envy[i] * s.people[i].per_chore
    for i in range(s.run.people if s.run.firm_tracked else 0):
        if s.firm[i]:
            firm += _ANY_ENVY + s.firm[i] * s.people[i].per_chore
    s.run.strain, s.run.firm = strain, firm


@kernel
def score_afresh(s: State) -> None:
    for j in range(s.run.people):
        for i in range(s.run.people):
            s.loads[j][i] = 0
            s.envy[i] = 0 if j == 0 else s.envy[i]
        for k in range(s.people[j].count):
            _shift_load(s, s.lists[j][k], j, 1)
        s.people[j].stale = 1
        _refresh_own(s, j)
    for j in range(s.run.people):
        _tally_toward(s, j, 1)
        for i in range(s.run.people if s.run.firm_tracked else 0):
            _set_firm(s, i, j)
    _total(s)


@kernel
def _apply_log(s: State, sign: int) -> None:
    for k in range(s.run.logged):
        entry = s.log[k]
        if entry.target == OPEN:
            _shift_load(s, entry.seat, entry.source, -sign)
        else:
            _shift_load(s, entry.seat, entry.target, sign)


@kernel
def score_move(s: State) -> None:
    """Bring the scores up to date with the logged changes: O(people) for each."""
    run = s.run
    run.touched = 0
    for i in range(run.people):
        s.saved_envy[i] = s.envy[i]
    for k in range(run.logged):
        person = max(s.log[k].source, s.log[k].target)
        if not s.people[person].touched:
            _touch(s, person)
    for k in range(run.logged):
        entry = s.log[k]
        person = max(entry.source, entry.target)
        who, cost = s.people[person], cost_of(s, entry.seat, person)
        if entry.target != OPEN:
            who.worst = max(who.worst, cost)
        elif cost >= who.worst:
            who.stale = 1
    _apply_log(s, 1)
    for k in range(run.touched):
        s.people[s.touched[k]].touched = 0
        _refresh_own(s, s.touched[k])
        _tally_toward(s, s.touched[k], 1)
    for k in range(run.touched):
        _tally_own(s, s.touched[k])
    _tally_firm(s)
    _total(s)


@kernel
def _touch(s: State, person: int) -> None:
    who = s.people[person]
    who.touched, who.stale, who.saved_own, who.saved_worst = 1, 0, who.own, who.worst
    s.touched[s.run.touched] = person
    s.run.touched += 1
    _tally_toward(s, person, -1)


@kernel
def unscore_move(s: State) -> None:
    """Take back `score_move`, once the lists have been put back."""
    _apply_log(s, -1)
    for i in range(s.run.people):
        s.envy[i] = s.saved_envy[i]
    for k in range(s.run.touched):
        who = s.people[s.touched[k]]
        who.own, who.worst = who.saved_own, who.saved_worst
        s.reduced[s.touched[k]] = who.own - who.worst
    _tally_firm(s)


@kernel
def cover_lead(s: State) -> int:
    """Return how far the cover is ahead of the best rota's, at the most important level where they differ."""
    for level in range(s.run.levels - 1, -1, -1):
        if s.covered[level] != s.best_covered[level]:
            return int(s.covered[level] - s.best_covered[level])
    return 0


@kernel
def tier(s: State) -> int:
    if s.run.firm > 0:
        return UNFAIR
    if s.run.strain == 0:
        return FAIR
    return WHERE_POSSIBLE if s.run.firm_tracked else UNFAIR


@kernel
def beats_best(s: State) -> bool:
    run, lead = s.run, cover_lead(s)
    if tier(s) != run.best_tier and not (run.cover_first and lead):
        return bool(tier(s) > run.best_tier)
    if lead:
        return lead > 0
    if run.firm != run.best_firm:
        return bool(run.firm < run.best_firm)
    if run.changes != run.best_changes:
        return bool(run.changes < run.best_changes)
    if run.strain != run.best_strain:
        return bool(run.strain < run.best_strain)
    return bool(run.dislike < run.best_dislike)


@kernel
def record_best(s: State) -> None:
    run = s.run
    for k in range(run.dirtied):
        what = s.seats[s.dirty[k]]
        what.best, what.dirty = what.holder, 0
    run.dirtied = 0
    for level in range(run.levels):
        s.best_covered[level] = s.covered[level]
    run.best_tier, run.best_covered, run.best_strain, run.best_firm = tier(s), run.covered, run.strain, run.firm
    run.best_changes, run.best_dislike = run.changes, run.dislike
    run.done = run.best_tier >= run.goal_tier and run.covered >= run.goal_covered and run.dislike <= run.goal_dislike
