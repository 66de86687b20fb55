"""Each person's sorted list of seats: who may take what, and changes that can be undone."""

from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import BARRED, KEPT, OPEN, State


@kernel
def below(s: State, count: int) -> int:
    """Return a random number under `count` (xorshift32)."""
    x: int = s.run.random
    x ^= (x << 13) & 0xFFFFFFFF
    x ^= x >> 17
    x ^= (x << 5) & 0xFFFFFFFF
    s.run.random = x
    return (x * count) >> 32


@kernel
def cost_of(s: State, seat: int, person: int) -> int:
    chore, column = s.seats[seat].chore, 0 if s.run.identical else person
    return int(s.wide_costs[chore][column] if s.run.wide else s.costs[chore][column])


@kernel
def price_of(s: State, seat: int, person: int) -> int:
    return int(cost_of(s, seat, person) * s.people[person].to_price)


@kernel
def is_allowed(s: State, seat: int, person: int) -> bool:
    return not s.run.has_rights or s.rights[s.seats[seat].chore][person] != BARRED


@kernel
def stake_of(s: State, seat: int, person: int) -> int:
    """Return what it costs in changes to take this seat from this person."""
    return int(s.seats[seat].stake if s.run.has_rights and s.rights[s.seats[seat].chore][person] == KEPT else 0)


@kernel
def position(s: State, person: int, seat: int) -> int:
    """Return where a seat is, or would go, in a person's list."""
    mine, low, size = s.lists[person], 0, s.people[person].count
    while size > 1:
        half = size >> 1
        low += half if mine[low + half - 1] < seat else 0
        size -= half
    return low + 1 if size and mine[low] < seat else low


@kernel
def clashes(s: State, person: int, seat: int) -> tuple[int, int]:
    """Return the slice of a person's list that overlaps a seat."""
    mine, seats = s.lists[person], s.seats
    low = high = position(s, person, seat)
    if low > 0 and seats[mine[low - 1]].end > seats[seat].start:
        low -= 1
    while high < s.people[person].count and seats[mine[high]].start < seats[seat].end:
        high += 1
    return low, high


@kernel
def has_room(s: State, person: int, seat: int) -> bool:
    """Whether one more seat would stay within a person's limits."""
    if not s.run.has_limits:
        return True
    who, what = s.people[person], s.seats[seat]
    if who.count >= who.max_chores or who.worked + what.length > who.max_time:
        return False
    for k in range(what.first_piece, what.last_piece):
        if s.daily[person][s.pieces[k].day] + s.pieces[k].length > who.max_daily:
            return False
    return bool(not s.run.max_unbroken or _stretch_with(s, person, seat) <= s.run.max_unbroken)


@kernel
def _stretch_with(s: State, person: int, seat: int) -> int:
    """Return how long the person would work without a break around this seat."""
    mine, seats, gap = s.lists[person], s.seats, s.run.min_break
    begin, finish = seats[seat].start, seats[seat].start + seats[seat].length
    left = right = position(s, person, seat)
    while left > 0 and begin - seats[mine[left - 1]].start - seats[mine[left - 1]].length < gap:
        left -= 1
        begin = seats[mine[left]].start
        finish = max(finish, begin + seats[mine[left]].length)
    while right < s.people[person].count and seats[mine[right]].start - finish < gap:
        finish = max(finish, seats[mine[right]].start + seats[mine[right]].length)
        right += 1
    return int(finish - begin)


@kernel
def can_take(s: State, person: int, seat: int) -> bool:
    who = s.people[person]
    if (
        who.count >= who.max_chores
        or who.worked + s.seats[seat].length > who.max_time
        or not is_allowed(s, seat, person)
    ):
        return False
    mine, seats, at = s.lists[person], s.seats, position(s, person, seat)
    if at > 0 and seats[mine[at - 1]].end > seats[seat].start:
        return False
    if at < s.people[person].count and seats[mine[at]].start < seats[seat].end:
        return False
    return has_room(s, person, seat)


@kernel
def _account(s: State, seat: int, person: int, sign: int) -> None:
    run, what = s.run, s.seats[seat]
    s.people[person].count += sign
    s.covered[what.level] += sign
    run.covered += sign
    run.worth += sign * (1 + 2 * what.level)
    run.dislike += sign * what.price
    run.changes -= sign * stake_of(s, seat, person)
    if run.has_limits:
        s.people[person].worked += sign * what.length
        for k in range(what.first_piece, what.last_piece):
            s.daily[person][s.pieces[k].day] += sign * s.pieces[k].length


@kernel
def put(s: State, seat: int, person: int) -> None:
    """Give an open seat to a person, or with OPEN release a held one. Nothing is checked or logged."""
    run, what = s.run, s.seats[seat]
    if person == OPEN:
        mine = s.lists[what.holder]
        for k in range(position(s, what.holder, seat), s.people[what.holder].count - 1):
            mine[k] = mine[k + 1]
        _account(s, seat, what.holder, -1)
        what.open_at = run.opened
        s.open[run.opened] = seat
        run.opened += 1
    else:
        mine, at = s.lists[person], s.people[person].count
        while at > 0 and mine[at - 1] > seat:
            mine[at] = mine[at - 1]
            at -= 1
        mine[at] = seat
        what.cost = cost_of(s, seat, person)
        what.price = price_of(s, seat, person)
        _account(s, seat, person, 1)
        run.opened -= 1
        last = s.open[run.opened]
        s.open[what.open_at] = last
        s.seats[last].open_at = what.open_at
    what.holder = person
    if not what.dirty:
        what.dirty = 1
        s.dirty[run.dirtied] = seat
        run.dirtied += 1


@kernel
def change(s: State, seat: int, person: int) -> None:
    """As `put`, but as part of a move that can be undone."""
    entry = s.log[s.run.logged]
    entry.seat, entry.source, entry.target = seat, s.seats[seat].holder, person
    s.run.logged += 1
    put(s, seat, person)


@kernel
def undo(s: State) -> None:
    for k in range(s.run.logged - 1, -1, -1):
        put(s, s.log[k].seat, s.log[k].source)
