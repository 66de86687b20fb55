"""Choose a move to try: by walking through the seats, or aimed at whoever is worst off."""

import math

from evenrota.search.books import AIMS, EXCEEDED, NONE, SHORT
from evenrota.search.kernels.chance import anyone, below, happens, next_after, other_than
from evenrota.search.kernels.changes import carry_out
from evenrota.search.kernels.envy import excess
from evenrota.search.kernels.lists import clashes, is_allowed, position, price_of, stake_of
from evenrota.search.kernels.moves import plan_claim, plan_drop, plan_exchange, seize
from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import NOBODY, State


@kernel
def _any_chore_of(s: State, person: int) -> int:
    return s.lists[person][below(s, s.people[person].count)] if s.people[person].count else NONE


@kernel
def _any_holder(s: State, chore: int) -> int:
    first, last = s.chores[chore].first_slot, s.chores[chore].last_slot
    holder = s.slots[first + below(s, last - first)].holder if last > first else NOBODY
    return NOBODY if holder == NOBODY or s.places[holder] == NONE else holder


@kernel
def _block_end(s: State, chore: int, person: int) -> int:
    """Return the end of a stretch that starts with a chore: after a few more of a list, or a few days, or the day."""
    at, last, mine = position(s, person, chore), s.people[person].count - 1, s.lists[person]
    if below(s, 3) == 0:
        return s.chores[chore].start + (1 + below(s, 7)) * s.shape.day_length - s.shape.day_length // 3
    until = min(last, at + 1 + below(s, 1 + below(s, 12)))
    return max(s.chores[chore].end, s.chores[mine[until]].start + 1 if until >= 0 else 0)


@kernel
def _exchange(s: State, chore: int, end: int, a: int, b: int, allowance: float) -> bool:
    """Exchange a stretch, and sometimes a second one, which is mostly b's."""
    start, end = plan_exchange(s, a, b, chore, end)
    second = _any_chore_of(s, b) if start < end and happens(s, s.stage.doubles) else NONE
    if second != NONE and not start <= s.chores[second].start < end:
        until = _block_end(s, second, b) if happens(s, s.stage.blocks) else s.chores[second].end
        first, last = plan_exchange(s, a, b, second, until)
        if first >= last or (first < end and start < last):
            return False
    return start < end and s.move.planned > 0 and carry_out(s, allowance)


@kernel
def _try_exchange(s: State, chore: int, a: int, b: int, allowance: float) -> bool:
    end = _block_end(s, chore, a) if happens(s, s.stage.blocks) else s.chores[chore].end
    if below(s, 32) == 0:  # Everything from here on, or both lists whole.
        chore, end = chore if below(s, 2) else 0, s.chores[len(s.chores) - 1].start + 1
    return _exchange(s, chore, end, a, b, allowance)


@kernel
def _try_following(s: State, chore: int, a: int, allowance: float) -> bool:
    """Let a person stay in their place for longer, or come to it sooner, by exchanging with whoever is there."""
    forward = below(s, 2) == 0
    near = s.chores[chore].ahead if forward else s.chores[chore].behind
    b = NOBODY if near == NONE else _any_holder(s, near)
    if b in (NOBODY, a):
        return False
    at, day, step = position(s, b, near), s.chores[near].day, 1 if forward else -1
    for _ in range(below(s, 1 + below(s, 24))):
        if not (0 <= at + step < s.people[b].count and s.chores[s.lists[b][at + step]].day == day):
            break
        at += step
    first, last = min(near, s.lists[b][at]), max(near, s.lists[b][at])
    return _exchange(s, first, s.chores[last].end, b, a, allowance)


@kernel
def _try_seize(s: State, chore: int, source: int, person: int, allowance: float) -> bool:
    if source == NOBODY and s.chores[chore].held >= s.chores[chore].room:
        return False
    if not s.stage.soft:  # Most seizures lose cover or add dislike, and that can be seen before moving anything.
        low, high = clashes(s, person, chore)
        if high - low > 2 or (high - low == 2 and below(s, 4)):
            return False
        if not s.shape.ruled and (source != NOBODY or high == low + 1):
            saved = price_of(s, chore, source) if source != NOBODY else price_of(s, s.lists[person][low], person)
            if (price_of(s, chore, person) - saved) * s.stage.dislike_weight > allowance:
                return False
    return seize(s, chore, source, person)


@kernel
def _chore_for(s: State, person: int, near: int) -> int:
    """Return a chore that a person may take: an open one, or one within a few days of another, or any."""
    count = len(s.chores)
    daily = 1 + count // s.shape.days
    for _ in range(8):
        kind = below(s, 8)
        if kind < 2 and s.walk.opened:
            chore = s.open[below(s, s.walk.opened)]
        elif kind < 7 and near != NONE:
            width = daily if kind < 5 else 5 * daily
            chore = max(0, min(count - 1, near + below(s, 2 * width + 1) - width))
        else:
            chore = below(s, count)
        if is_allowed(s, chore, person):
            return chore
    return NONE


@kernel
def _try_solo(s: State, person: int, allowance: float) -> bool:
    """Drop a few chores in a row from one list, or add a few of one title, or both."""
    count, kind = s.people[person].count, below(s, 8)
    at, length = below(s, count), 1 if below(s, 2) else 1 + below(s, 4)
    for k in range(at, min(count, at + length) if kind < 5 else at):
        if not plan_drop(s, s.lists[person][k], person):
            return False
    chore = _chore_for(s, person, s.lists[person][at] if count else NONE) if kind else NONE
    for _ in range(length if below(s, 4) else 1 + below(s, 3)):
        if chore == NONE:
            break
        what = s.chores[chore]
        full = what.held >= what.room or (what.held >= what.need and s.stage.fills and below(s, 2) == 0)
        source = _any_holder(s, chore) if full else NOBODY
        if (full and source == NOBODY) or not plan_claim(s, chore, source, person):
            return False
        chore = what.again
    return s.move.planned > 0 and carry_out(s, math.inf if s.stage.fills else allowance)


@kernel
def _someone_outside(s: State) -> int:
    """Return someone who breaks a hard rule of their own, or anyone if only shared rules are broken."""
    person = anyone(s)
    for _ in range(len(s.circle) if not s.tally[AIMS + s.shape.people] or below(s, 2) else 0):
        if s.tally[AIMS + person]:
            break
        person = next_after(s, person)
    return person


@kernel
def _envious_pair(s: State) -> tuple[int, int]:
    """Return someone to relieve, and someone to weigh down."""
    a, b, kind, firm = anyone(s), anyone(s), below(s, 8), s.now.firm > 0
    for _ in range(len(s.circle)):
        if s.firm[a] if firm else s.envy[a]:
            break
        a = next_after(s, a)
    if kind >= 4:
        return a, other_than(s, a)
    for _ in range(len(s.circle)):
        if s.firm_pairs[b][a] > 0 if firm else s.people[b].regard > 0 and excess(s, a, b) > 0:
            break
        b = next_after(s, b)
    return other_than(s, b) if kind == 0 else a, b


@kernel
def _propose_aimed(s: State, a: int, b: int, allowance: float) -> bool:
    """Lighten a's list, or weigh down b's."""
    if s.walk.opened and happens(s, s.stage.seizes):
        return _try_seize(s, s.open[below(s, s.walk.opened)], NOBODY, a if below(s, 2) else b, allowance)
    chore, rival = _any_chore_of(s, a), _any_chore_of(s, a)
    if chore == NONE or a == b:
        return False
    if price_of(s, rival, a) - price_of(s, rival, b) > price_of(s, chore, a) - price_of(s, chore, b):
        chore = rival
    if s.stage.soft and below(s, 2):
        return _try_seize(s, chore, a, b, allowance)
    return _try_exchange(s, chore, a, b, allowance)


@kernel
def _next_slot(s: State) -> int:
    """Walk through the circle's seats, which keeps the work in cache. When replanning, favour those that changed."""
    walk = s.walk
    for _ in range(1 + below(s, 32) if s.stage.change_weight else len(s.slots)):
        walk.cursor = walk.cursor + 1 if walk.cursor + 1 < len(s.slots) else 0
        slot = s.slots[walk.cursor]
        if slot.holder == NOBODY:
            if s.chores[slot.chore].held < s.chores[slot.chore].room:
                break
        elif s.places[slot.holder] != NONE and not stake_of(s, slot.chore, slot.holder):
            break
    return walk.cursor


@kernel
def _suitor(s: State, chore: int, holder: int) -> int:
    """Return the one who minds a chore least among a few picked by chance."""
    suitor, least = NOBODY, 0
    for _ in range(1 + below(s, s.stage.suitors)):
        person = anyone(s)
        if person != holder and is_allowed(s, chore, person):
            price = price_of(s, chore, person)
            if suitor == NOBODY or price < least:
                suitor, least = person, price
    return suitor


@kernel
def _propose_walking(s: State, allowance: float) -> bool:
    slot = s.slots[_next_slot(s)]
    chore, holder = slot.chore, slot.holder
    if holder != NOBODY and s.places[holder] == NONE:
        return False
    if holder != NOBODY and happens(s, s.stage.follows):
        return _try_following(s, chore, holder, allowance)
    returns = slot.keeper != NOBODY and slot.keeper != holder and below(s, 2) == 0
    person = slot.keeper if returns else _suitor(s, chore, holder)
    if person == NOBODY:
        return False
    if holder == NOBODY or happens(s, s.stage.seizes):
        return _try_seize(s, chore, holder, person, allowance)
    return _try_exchange(s, chore, holder, person, allowance)


@kernel
def propose(s: State, allowance: float) -> bool:
    """Make a move that may cost no more than the allowance. False means: undo."""
    now, stage = s.now, s.stage
    outside = s.tally[EXCEEDED] + s.tally[SHORT] > (s.best_aims[EXCEEDED] + s.best_aims[SHORT] if stage.scored else 0)
    envious = now.firm > 0 or now.strain * stage.strain_weight > 0
    aimed = (outside or envious or now.uneven > 0) and happens(s, stage.aim)
    if not len(s.slots) or happens(s, stage.solos):
        return _try_solo(s, _someone_outside(s) if aimed and outside else anyone(s), allowance)
    if aimed and outside:
        a = _someone_outside(s)
        a, b = (a, other_than(s, a)) if below(s, 2) else (other_than(s, a), a)
    elif aimed and envious:
        a, b = _envious_pair(s)
    elif aimed:
        a = now.heaviest if below(s, 2) and s.places[now.heaviest] != NONE else anyone(s)
        b = now.lightest if below(s, 2) and s.places[now.lightest] != NONE else anyone(s)
    elif now.extras and below(s, now.covered + now.extras) < now.extras:  # No slot leads to an extra seat.
        a, b = anyone(s), anyone(s)
    else:
        return _propose_walking(s, allowance)
    return _propose_aimed(s, a, b, allowance)
