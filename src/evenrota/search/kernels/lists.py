"""Each person's sorted list of chores, and what holding one costs them."""

from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import BLOCKED, ELIGIBLE, KEPT, NOBODY, PINNED, State


@kernel
def cost_of(s: State, chore: int, person: int) -> int:
    row, column = s.chores[chore].origin, 0 if s.shape.identical else person
    return int(s.wide_costs[row][column] if s.shape.wide else s.costs[row][column])


@kernel
def price_of(s: State, chore: int, person: int) -> int:
    return int(cost_of(s, chore, person) * s.to_price[person])


@kernel
def rights_of(s: State, chore: int, person: int) -> int:
    return int(s.rights[s.chores[chore].origin][person] if s.shape.has_rights else ELIGIBLE)


@kernel
def is_allowed(s: State, chore: int, person: int) -> bool:
    return rights_of(s, chore, person) & (ELIGIBLE | BLOCKED) == ELIGIBLE


@kernel
def is_pinned(s: State, chore: int, person: int) -> bool:
    return rights_of(s, chore, person) & PINNED != 0


@kernel
def stake_of(s: State, chore: int, person: int) -> int:
    """Return what it costs in changes to take this chore from this person."""
    return s.chores[chore].stake if rights_of(s, chore, person) & KEPT else 0


@kernel
def position(s: State, person: int, chore: int) -> int:
    """Return where a chore is, or would go, in a person's list."""
    mine, low, size = s.lists[person], 0, s.people[person].count
    while size > 1:
        half = size >> 1
        low += half if mine[low + half - 1] < chore else 0
        size -= half
    return low + 1 if size and mine[low] < chore else low


@kernel
def clashes(s: State, person: int, chore: int) -> tuple[int, int]:
    """Return the slice of a person's list that overlaps a chore."""
    mine, chores = s.lists[person], s.chores
    low = high = position(s, person, chore)
    if low > 0 and chores[mine[low - 1]].end > chores[chore].start:
        low -= 1
    while high < s.people[person].count and chores[mine[high]].start < chores[chore].end:
        high += 1
    return low, high


@kernel
def _reseat(s: State, chore: int, leaving: int, coming: int) -> None:
    for k in range(s.chores[chore].first_slot, s.chores[chore].last_slot):
        if s.slots[k].holder == leaving:
            s.slots[k].holder = coming
            return


@kernel
def _count_holder(s: State, chore: int, sign: int) -> None:
    """Keep the cover, the extra seats and the open chores up to date."""
    what, walk = s.chores[chore], s.walk
    fuller = max(what.held, what.held + sign)
    what.held += sign
    what.changed = walk.edition
    if fuller > what.need:
        s.now.extras += sign
        return
    s.covered[what.level] += sign
    s.now.covered += sign
    s.now.worth += sign * (1 + 2 * what.level)
    if fuller == what.need and sign < 0:
        what.open_at = walk.opened
        s.open[walk.opened] = chore
        walk.opened += 1
    elif fuller == what.need:
        walk.opened -= 1
        last = s.open[walk.opened]
        s.open[what.open_at] = last
        s.chores[last].open_at = what.open_at


@kernel
def put(s: State, chore: int, person: int, sign: int) -> int:
    """Add a chore to a list, or with -1 remove it, and return its place. Nothing is checked, logged or charged."""
    mine, who = s.lists[person], s.people[person]
    if sign > 0:
        at = who.count
        while at > 0 and mine[at - 1] > chore:
            mine[at] = mine[at - 1]
            at -= 1
        mine[at] = chore
        _reseat(s, chore, NOBODY, person)
    else:
        at = position(s, person, chore)
        for k in range(at, who.count - 1):
            mine[k] = mine[k + 1]
        _reseat(s, chore, person, NOBODY)
    who.count += sign
    who.effort += sign * s.chores[chore].effort
    s.now.dislike += sign * price_of(s, chore, person)
    s.now.changes -= sign * stake_of(s, chore, person)
    _count_holder(s, chore, sign)
    if not who.dirty:
        who.dirty = True
        s.dirty[s.walk.dirtied] = person
        s.walk.dirtied += 1
    return at
