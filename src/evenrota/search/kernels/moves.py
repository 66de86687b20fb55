"""The ways in which a rota can be changed. Each returns False if it cannot be made; the caller must then undo."""

import math

from evenrota.search.books import NONE
from evenrota.search.kernels.chance import below
from evenrota.search.kernels.changes import carry_out, hand_over, has_room, plan
from evenrota.search.kernels.lists import clashes, is_allowed, is_pinned, position
from evenrota.search.kernels.total import binding_entry, counts_with
from evenrota.search.runtime.kernel import kernel
from evenrota.search.settings import LONGEST_PLAN
from evenrota.search.state import NOBODY, State


@kernel
def plan_exchange(s: State, a: int, b: int, chore: int, end: int) -> tuple[int, int]:
    """Plan to exchange all that a and b hold from a chore's start to `end`, and whatever overlaps that in turn.

    Exchanging such a stretch (a Kempe chain) cannot make an overlap. Return the time that it spans, which is
    empty if it cannot be exchanged.
    """
    chores, mine, theirs = s.chores, s.lists[a], s.lists[b]
    start, count_a, count_b = chores[chore].start, s.people[a].count, s.people[b].count
    left_a = right_a = position(s, a, chore)
    left_b = right_b = position(s, b, chore)
    while True:
        next_a = mine[right_a] if right_a < count_a and chores[mine[right_a]].start < end else len(chores)
        next_b = theirs[right_b] if right_b < count_b and chores[theirs[right_b]].start < end else len(chores)
        last_a = mine[left_a - 1] if left_a and chores[mine[left_a - 1]].end > start else NONE
        last_b = theirs[left_b - 1] if left_b and chores[theirs[left_b - 1]].end > start else NONE
        found = min(next_a, next_b)
        if found < len(chores):
            from_a, from_b = found == next_a, found == next_b
            right_a, right_b = right_a + from_a, right_b + from_b
        elif last_a != NONE or last_b != NONE:
            found = max(last_a, last_b)
            from_a, from_b = found == last_a, found == last_b
            left_a, left_b = left_a - from_a, left_b - from_b
        else:
            return start, end
        if from_a != from_b:  # What both hold stays as it is.
            source, target = (a, b) if from_a else (b, a)
            if s.move.planned >= LONGEST_PLAN or is_pinned(s, found, source) or not is_allowed(s, found, target):
                return 0, 0
            plan(s, found, source, target)
        start, end = min(start, chores[found].start), max(end, chores[found].end)


@kernel
def plan_drop(s: State, chore: int, person: int) -> bool:
    for k in range(s.move.planned):
        if s.plan[k].chore == chore:
            return s.plan[k].source == person
    if s.move.planned >= LONGEST_PLAN or is_pinned(s, chore, person):
        return False
    plan(s, chore, person, NOBODY)
    return True


@kernel
def plan_claim(s: State, chore: int, source: int, person: int) -> bool:
    """Plan to give a chore to a person, and to eject whatever of theirs overlaps it."""
    if not is_allowed(s, chore, person) or (source != NOBODY and is_pinned(s, chore, source)):
        return False
    low, high = clashes(s, person, chore)
    for k in range(low, high):
        if s.lists[person][k] == chore or not plan_drop(s, s.lists[person][k], person):
            return False
    plan(s, chore, source, person)
    return s.move.planned <= LONGEST_PLAN


@kernel
def _in_the_way(s: State, chore: int, person: int) -> int:
    """Return one of a person's chores whose leaving would make room under the limit that stops this one."""
    count, entry = s.people[person].count, binding_entry(s, chore, person, 1)
    if entry == NONE:  # Unbroken work, which only a neighbour can relieve.
        return s.lists[person][max(0, min(count - 1, position(s, person, chore) + (below(s, 6) - 2) // 2))]
    found = s.lists[person][below(s, count)]
    at, step = position(s, person, chore) + below(s, 5) - 2, 1 - 2 * below(s, 2)
    for _ in range(min(count, 8)):
        if counts_with(s, found, s.entries[entry]):
            break
        found, at = s.lists[person][max(0, min(count - 1, at))], at + step
    return found


@kernel
def seize(s: State, chore: int, source: int, person: int) -> bool:
    """Give a chore to a person, and eject whatever of theirs is in its way or under the same limit."""
    if not plan_claim(s, chore, source, person):
        return False
    if not s.shape.limited:
        return carry_out(s, math.inf)
    s.move.planned -= 1
    carry_out(s, math.inf)
    while not has_room(s, chore, person):
        ejected = _in_the_way(s, chore, person) if s.people[person].count else NONE
        if ejected == NONE or is_pinned(s, ejected, person) or s.move.logged > LONGEST_PLAN:
            return False
        hand_over(s, ejected, person, NOBODY)
    hand_over(s, chore, source, person)
    return True
