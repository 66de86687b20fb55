"""The moves that cover more where eligibility or limits get in the way. They never break a hard rule."""

from evenrota.search.kernels.best import beats_best, cover_lead, offer_best, rules_lead
from evenrota.search.kernels.chance import anyone, below, next_after
from evenrota.search.kernels.changes import carry_out, has_room, undo
from evenrota.search.kernels.lists import clashes, is_allowed, is_pinned
from evenrota.search.kernels.moves import plan_exchange, seize
from evenrota.search.kernels.refill import refill
from evenrota.search.runtime.kernel import kernel
from evenrota.search.settings import CANDIDATES, ENDLESS, LONGEST_MOVE, TABU
from evenrota.search.state import NOBODY, State


@kernel
def _harm(s: State, chore: int, person: int) -> int:
    """Return the weight of what a person would have to give up for a seat."""
    contest, level = s.contests[chore], s.chores[chore].level
    if not is_allowed(s, chore, person) or (contest.left_by == person and s.walk.moves < contest.left_at + TABU):
        return ENDLESS
    low, high = clashes(s, person, chore)
    harm = 0
    for k in range(low, high):
        other = s.lists[person][k]
        if other == chore or s.chores[other].level > level or is_pinned(s, other, person):
            return ENDLESS
        if s.chores[other].level == level:
            harm += s.contests[other].weight if s.stage.weighted else 1
    if low == high and not has_room(s, chore, person):
        harm += contest.weight if s.stage.weighted else 1
    return harm


@kernel
def _insert(s: State, chore: int) -> bool:
    taker, least, person = NOBODY, ENDLESS, anyone(s)
    for _ in range(min(s.shape.people, CANDIDATES)):
        person = next_after(s, person)
        harm = _harm(s, chore, person)
        if harm < least:
            taker, least = person, harm
    s.contests[chore].weight += s.stage.weighted
    return least <= (s.contests[chore].weight if s.stage.weighted else 2) and seize(s, chore, NOBODY, taker)


@kernel
def _stir(s: State, chore: int) -> bool:
    """Exchange a stretch near an open seat, which may leave someone a gap for it."""
    a, b = anyone(s), anyone(s)
    if below(s, 4) == 0:  # Under limits, room can also be made far away.
        chore = below(s, len(s.chores))
    elif not is_allowed(s, chore, a):
        return False
    low, high = clashes(s, a, chore)
    if a == b or low == high:
        return False
    chore = s.lists[a][low + below(s, high - low)]
    start, end = plan_exchange(s, a, b, chore, s.chores[chore].end)
    return start < end and carry_out(s, 0.0)


@kernel
def cover_step(s: State) -> None:
    """Try to place one open seat. Unweighted, the cover never falls; weighted, seats left open grow heavier."""
    chore = s.open[below(s, s.walk.opened)]
    moved = _insert(s, chore) if below(s, 4) == 0 else _stir(s, chore)
    if moved:
        refill(s)
    if not moved or s.move.logged > LONGEST_MOVE or rules_lead(s) < 0 or (cover_lead(s) < 0 and not s.stage.weighted):
        undo(s, 0, 0)
        return
    for k in range(s.move.logged):
        entry = s.log[k]
        if entry.sign < 0 and s.chores[entry.chore].held < s.chores[entry.chore].need:
            s.contests[entry.chore].left_by, s.contests[entry.chore].left_at = entry.person, s.walk.moves
    if beats_best(s):
        offer_best(s)
