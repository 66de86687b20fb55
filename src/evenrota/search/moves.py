"""The two moves, and the refill that keeps the rota maximal after each."""

from evenrota.model.grid import NO_LIMIT
from evenrota.search.lists import (
    below,
    can_take,
    change,
    clashes,
    has_room,
    is_allowed,
    position,
    price_of,
    stake_of,
)
from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import LONGEST_CHAIN, OPEN, State

_FEW_OPEN = 12
_LONGEST_DAY = 27 * 3600


@kernel
def _link(s: State, seat: int, taker: int) -> bool:
    if s.run.chained == LONGEST_CHAIN or s.seats[seat].locked or not is_allowed(s, seat, taker):
        return False
    s.chain[s.run.chained] = seat
    s.run.chained += 1
    return True


@kernel
def add_chain(s: State, a: int, b: int, seat: int, end: int) -> tuple[int, int]:
    """Add to the chain the connected run of a's and b's seats that covers the time from a seat's start to `end`.

    Exchanging such a run (a Kempe chain) cannot make an overlap. Return the time that it spans, which is
    empty if the run cannot be exchanged.
    """
    seats, mine, theirs = s.seats, s.lists[a], s.lists[b]
    start = seats[seat].start
    left_a = right_a = position(s, a, seat)
    left_b = right_b = position(s, b, seat)
    while True:
        if right_a < s.people[a].count and seats[mine[right_a]].start < end:
            found, taker = mine[right_a], b
            right_a += 1
        elif right_b < s.people[b].count and seats[theirs[right_b]].start < end:
            found, taker = theirs[right_b], a
            right_b += 1
        elif left_b > 0 and seats[theirs[left_b - 1]].end > start:
            left_b -= 1
            found, taker = theirs[left_b], a
        elif left_a > 0 and seats[mine[left_a - 1]].end > start:
            left_a -= 1
            found, taker = mine[left_a], b
        else:
            return start, end
        if not _link(s, found, taker):
            return 0, 0
        start, end = min(start, seats[found].start), max(end, seats[found].end)


@kernel
def chain_cost(s: State, a: int, b: int) -> float:
    """Return what exchanging the chain would add in dislike and changes, without touching a list."""
    dislike = changes = 0
    for k in range(s.run.chained):
        seat = s.chain[k]
        holder = s.seats[seat].holder
        dislike += price_of(s, seat, a + b - holder) - s.seats[seat].price
        changes += stake_of(s, seat, holder) - stake_of(s, seat, a + b - holder)
    return float(dislike * s.run.dislike_weight + changes * s.run.change_weight)


@kernel
def exchange(s: State, a: int, b: int) -> bool:
    """Exchange the chain between a and b. False if that passes a limit; the caller must then undo."""
    for k in range(s.run.chained):
        change(s, s.chain[k], OPEN)
    for k in range(s.run.chained):
        taker = a + b - s.log[k].source
        if not has_room(s, taker, s.chain[k]):
            return False
        change(s, s.chain[k], taker)
    return True


@kernel
def seize(s: State, seat: int, person: int) -> bool:
    """Give a seat to a person, and eject whatever of theirs is in its way. False means: undo."""
    what, mine = s.seats[seat], s.lists[person]
    if what.locked or not is_allowed(s, seat, person):
        return False
    low, high = clashes(s, person, seat)
    for k in range(high - 1, low - 1, -1):
        if s.seats[mine[k]].locked or s.seats[mine[k]].chore == what.chore:
            return False
        change(s, mine[k], OPEN)
    if what.holder != OPEN:
        change(s, seat, OPEN)
    while not has_room(s, person, seat):
        who = s.people[person]
        if who.count == 0:
            return False
        if who.count >= who.max_chores or who.worked + what.length > who.max_time:
            at = below(s, who.count)
        else:  # A limit on the day or on unbroken work, which only a seat nearby can relieve.
            at = max(0, min(who.count - 1, position(s, person, seat) + (below(s, 6) - 2) // 2))
        if s.seats[mine[at]].locked:
            return False
        change(s, mine[at], OPEN)
    change(s, seat, person)
    return True


@kernel
def cheapest_taker(s: State, seat: int) -> int:
    """Return who could take an open seat and minds it least, or OPEN."""
    keeper = s.seats[seat].keeper
    if keeper != OPEN and can_take(s, keeper, seat):
        return int(keeper)
    taker, least, person = OPEN, 0, below(s, s.run.people)
    for _ in range(s.run.people):
        person = person + 1 if person + 1 < s.run.people else 0
        if (taker == OPEN or price_of(s, seat, person) < least) and can_take(s, person, seat):
            taker, least = person, price_of(s, seat, person)
            if s.run.soft:  # Any taker will do, so that every maximal rota can be reached.
                break
    return taker


@kernel
def _fill_gap(s: State, person: int, gone: int) -> None:
    """Give a person the open seats that fit now that one of theirs has gone."""
    run, seats, who = s.run, s.seats, s.people[person]
    if who.count >= who.max_chores:
        return
    if run.has_limits or run.opened <= _FEW_OPEN:
        # Room under a limit on the whole rota can be used at any time. Any other room is nearby.
        anywhere = who.max_chores - who.count <= run.logged or who.max_time < NO_LIMIT
        margin = max(_LONGEST_DAY if who.max_daily < NO_LIMIT else 0, run.max_unbroken + run.min_break)
        early, late = seats[gone].start - margin, seats[gone].end + margin
        for k in range(run.opened - 1, -1, -1):
            seat = s.open[k]
            if (anywhere or (early < seats[seat].end and seats[seat].start < late)) and can_take(s, person, seat):
                change(s, seat, person)
        return
    low, _ = clashes(s, person, gone)
    seat = s.lists[person][low - 1] + 1 if low else 0
    while seat < run.seats and seats[seat].start < seats[gone].end:
        if seats[seat].holder == OPEN and seats[seat].end > seats[gone].start and can_take(s, person, seat):
            change(s, seat, person)
        seat += 1


@kernel
def refill(s: State) -> None:
    """Make the rota maximal again. At the bound it is so already."""
    run, logged = s.run, s.run.logged
    for k in range(logged):
        if run.covered < run.bound and s.seats[s.log[k].seat].holder == OPEN:
            taker = cheapest_taker(s, s.log[k].seat)
            if taker != OPEN:
                change(s, s.log[k].seat, taker)
    for k in range(logged):
        if run.covered < run.bound and s.log[k].source != OPEN:
            _fill_gap(s, s.log[k].source, s.log[k].seat)
