"""The first rota, and the moves that cover more where rules get in the way."""

from evenrota.search.lists import below, can_take, clashes, has_room, is_allowed, price_of, put, undo
from evenrota.search.moves import add_chain, chain_cost, cheapest_taker, exchange, refill, seize
from evenrota.search.runtime.kernel import kernel
from evenrota.search.score import beats_best, cover_lead, record_best
from evenrota.search.state import OPEN, State

_SAMPLE = 8
_CANDIDATES = 96
_NEVER = 1 << 60


@kernel
def _choose_seats(s: State) -> None:
    """Take seats by importance and then by end, while there are people enough for them.

    For interchangeable people and equal importance this covers the most seats possible.
    """
    depth, chosen = s.depth, 0
    for rank in range(s.run.seats):
        seat = s.by_rank[rank]
        at = reach = s.seats[seat].reach
        while at > seat and depth[at - 1] < s.run.people:
            at -= 1
        if at > seat:
            s.seats[seat].reach = -1
        else:
            chosen += 1
            for k in range(seat, reach):
                depth[k] += 1
    if s.run.levels == 1:
        s.run.bound = min(s.run.bound, chosen)


@kernel
def _common_price(s: State, seat: int) -> float:
    """Return roughly what the others would think of a seat."""
    total, people = 0, s.run.people
    for k in range(min(people, _SAMPLE)):
        total += price_of(s, seat, k * people // min(people, _SAMPLE))
    return float(total / min(people, _SAMPLE))


@kernel
def _deal(s: State, seat: int) -> None:
    """Give a seat to someone free who carries little so far and minds it little."""
    what, taker, least = s.seats[seat], OPEN, 0.0
    greed = 1 + s.run.greed * (1 - seat / s.run.seats)  # Toward the end, evening out the loads matters more.
    for person in range(s.run.people):
        if s.people[person].busy_until <= what.start:
            score = s.people[person].burden + greed * price_of(s, seat, person)
            if (taker == OPEN or score < least) and can_take(s, person, seat):
                taker, least = person, score
    if taker != OPEN:
        put(s, seat, taker)
        s.people[taker].busy_until = what.end
        s.people[taker].burden += _common_price(s, seat) * s.run.mean_share / s.share[taker]


@kernel
def build(s: State) -> None:
    """Make a first maximal rota: the pins, then what is to be kept, then the rest in time order."""
    run, seats = s.run, s.seats
    for locked in range(1, -1, -1):
        for seat in range(run.seats):
            keeper = seats[seat].keeper
            if keeper != OPEN and seats[seat].locked == locked and can_take(s, keeper, seat):
                put(s, seat, keeper)
                s.people[keeper].burden += _common_price(s, seat) * run.mean_share / s.share[keeper]
    if run.overloaded:
        _choose_seats(s)
    for seat in range(run.seats):
        if seats[seat].holder == OPEN and seats[seat].reach >= 0:
            _deal(s, seat)
    for rank in range(run.seats):
        seat = s.by_rank[rank]
        if run.covered < run.bound and seats[seat].holder == OPEN:
            taker = cheapest_taker(s, seat)
            if taker != OPEN:
                put(s, seat, taker)


@kernel
def _harm(s: State, seat: int, person: int) -> int:
    """Return the weight of what a person would have to give up for a seat."""
    what = s.seats[seat]
    if not is_allowed(s, seat, person) or (what.left_by == person and s.run.moves < what.left_at + 12):
        return _NEVER
    low, high = clashes(s, person, seat)
    harm = 0
    for k in range(low, high):
        other = s.seats[s.lists[person][k]]
        if other.locked or other.level > what.level or other.chore == what.chore:
            return _NEVER
        if other.level == what.level:
            harm += other.weight if s.run.weighted else 1
    if low == high and not has_room(s, person, seat):
        harm += what.weight if s.run.weighted else 1
    return harm


@kernel
def _insert(s: State, seat: int) -> bool:
    taker, least, person = OPEN, _NEVER, below(s, s.run.people)
    for _ in range(min(s.run.people, _CANDIDATES)):
        person = person + 1 if person + 1 < s.run.people else 0
        harm = _harm(s, seat, person)
        if harm < least:
            taker, least = person, harm
    if s.run.weighted:
        s.seats[seat].weight += 1
    return taker != OPEN and least <= (s.seats[seat].weight if s.run.weighted else 2) and seize(s, seat, taker)


@kernel
def _stir(s: State, seat: int) -> bool:
    """Exchange a run near an open seat, which may leave someone a gap for it."""
    a, b = below(s, s.run.people), below(s, s.run.people)
    if below(s, 4) == 0:  # Under limits, room can also be made far away.
        seat = below(s, s.run.seats)
    elif not is_allowed(s, seat, a):
        return False
    low, high = clashes(s, a, seat)
    if a == b or low == high:
        return False
    seat = s.lists[a][low + below(s, high - low)]
    s.run.chained = 0
    start, end = add_chain(s, a, b, seat, s.seats[seat].end)
    return start < end and chain_cost(s, a, b) <= 0 and exchange(s, a, b)


@kernel
def cover_step(s: State) -> None:
    """Try to place one open seat. Unweighted, the cover never falls; weighted, seats left open grow heavier."""
    run = s.run
    seat = s.open[below(s, run.opened)]
    moved = _insert(s, seat) if below(s, 4) == 0 else _stir(s, seat)
    if moved:
        refill(s)
    if not moved or (cover_lead(s) < 0 and not run.weighted):
        undo(s)
        return
    for k in range(run.logged):
        what = s.seats[s.log[k].seat]
        if what.holder == OPEN:
            what.left_by, what.left_at = s.log[k].source, run.moves
    if beats_best(s):
        run.best_at = run.moves if cover_lead(s) else run.best_at
        record_best(s)
