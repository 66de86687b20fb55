"""Stretches of work without a break."""

from evenrota.search.books import EXCEEDED
from evenrota.search.kernels.tally import charge, whole
from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import State


@kernel
def stretch_around(s: State, chore: int, person: int, left: int, right: int) -> tuple[int, int]:
    """Return when a person's work would begin and finish, with a chore between two places of their list."""
    mine, who, chores, pause = s.lists[person], s.people[person], s.chores, s.shape.shortest_break
    begin, finish = chores[chore].start, chores[chore].finish
    while left >= 0 and begin - chores[mine[left]].finish < pause:
        begin, finish = min(begin, chores[mine[left]].start), max(finish, chores[mine[left]].finish)
        left -= 1
    while right < who.count and chores[mine[right]].start - finish < pause:
        finish = max(finish, chores[mine[right]].finish)
        right += 1
    if begin - who.past_finish < pause:
        return who.past_start, max(finish, who.past_finish)
    return begin, finish


@kernel
def _cost(s: State, length: int) -> int:
    return whole((length - s.shape.longest_stretch) * s.shape.stretch_weight)


@kernel
def charge_stretch(s: State, chore: int, person: int, left: int, right: int, sign: int) -> None:
    """Charge for the stretch that a chore makes, less the two that it joins."""
    mine, chores, pause = s.lists[person], s.chores, s.shape.shortest_break
    begin, finish = stretch_around(s, chore, person, left, right)
    cost = _cost(s, finish - begin)
    if not cost:
        return
    before = chores[mine[left]].finish if left >= 0 else s.people[person].past_finish
    joins_left = left >= 0 and chores[chore].start - before < pause
    joins_right = right < s.people[person].count and chores[mine[right]].start - chores[chore].finish < pause
    if joins_right and chores[mine[right]].start - before < pause:
        return  # The chore lies within a gap that is too short to be a break anyway.
    cost -= _cost(s, before - begin) if joins_left else 0
    cost -= _cost(s, finish - chores[mine[right]].start) if joins_right else 0
    charge(s, person, EXCEEDED, sign * cost)
