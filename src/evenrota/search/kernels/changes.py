"""A move is planned, carried out in order of what each part costs to work out, and undone if it is not wanted."""

import math

from evenrota.search.books import COMFORT, NONE, PENALTY
from evenrota.search.kernels.even import charge_balances
from evenrota.search.kernels.gap import charge_gaps
from evenrota.search.kernels.lists import is_allowed, position, price_of, put, stake_of
from evenrota.search.kernels.run import count_runs
from evenrota.search.kernels.tally import charge
from evenrota.search.kernels.tidy import charge_tidiness
from evenrota.search.kernels.total import binding_entry, count_totals
from evenrota.search.kernels.unbroken import charge_stretch, stretch_around
from evenrota.search.runtime.kernel import kernel
from evenrota.search.settings import LONGEST_MOVE
from evenrota.search.state import NOBODY, State


@kernel
def begin(s: State) -> None:
    """Start a move. What went before can then not be undone."""
    s.move.planned = s.move.logged = s.move.journaled = 0
    s.move.charged = 0.0


@kernel
def plan(s: State, chore: int, source: int, target: int) -> None:
    step = s.plan[s.move.planned]
    step.chore, step.source, step.target = chore, source, target
    s.move.planned += 1


@kernel
def _plain_cost(s: State) -> float:
    """Return what the plan would add in dislike, changes and cover, without touching a list."""
    dislike = changes = worth = 0
    for k in range(s.move.planned):
        step = s.plan[k]
        if step.source != NOBODY:
            dislike -= price_of(s, step.chore, step.source)
            changes += stake_of(s, step.chore, step.source)
        else:
            worth += 1 + 2 * s.chores[step.chore].level
        if step.target != NOBODY:
            dislike += price_of(s, step.chore, step.target)
            changes -= stake_of(s, step.chore, step.target)
    return dislike * s.stage.dislike_weight + changes * s.stage.change_weight - worth * s.stage.cover_weight


@kernel
def _count(s: State, chore: int, person: int, other: int, sign: int) -> None:
    if len(s.tolls):
        charge(s, person, PENALTY, sign * s.tolls[s.chores[chore].origin][person])
    if len(s.nudges):
        charge(s, person, COMFORT, sign * s.nudges[s.chores[chore].origin][person])
    count_totals(s, chore, person, other, sign)
    count_runs(s, chore, person, sign)


@kernel
def _change(s: State, chore: int, person: int, sign: int) -> None:
    entry = s.log[s.move.logged]
    entry.chore, entry.person, entry.sign = chore, person, sign
    s.move.logged += 1
    at = put(s, chore, person, sign)
    if s.shape.ruled:
        right = at + 1 if sign > 0 else at
        charge_gaps(s, chore, person, at - 1, right, sign)
        charge_tidiness(s, chore, person, at - 1, right, sign)
        if s.shape.longest_stretch:
            charge_stretch(s, chore, person, at - 1, right, sign)


@kernel
def carry_out(s: State, allowance: float) -> bool:
    """Make the planned changes, unless they plainly cost more than the allowance. False means: undo."""
    move, planned = s.move, s.move.planned
    # What comes is counted before what goes, so that a day with one chore swapped for another never looks free.
    for k in range(2 * planned if s.shape.ruled else 0):
        step, sign = s.plan[k if k < planned else k - planned], 1 if k < planned else -1
        person, other = (step.target, step.source) if sign > 0 else (step.source, step.target)
        if person != NOBODY:
            _count(s, step.chore, person, other, sign)
    if len(s.balances):
        charge_balances(s)
    wanted = allowance == math.inf or _plain_cost(s) + move.charged <= allowance + s.stage.tidy_hope
    move.planned = 0
    for k in range(2 * planned if wanted else 0):
        step, sign = s.plan[k if k < planned else k - planned], -1 if k < planned else 1
        person = step.target if sign > 0 else step.source
        if person != NOBODY:
            _change(s, step.chore, person, sign)
    return wanted and move.logged <= LONGEST_MOVE


@kernel
def undo(s: State, logged: int, journaled: int) -> None:
    """Go back to when the log and the journal were that long."""
    move = s.move
    for k in range(move.logged - 1, logged - 1, -1):
        put(s, s.log[k].chore, s.log[k].person, -s.log[k].sign)
    for k in range(move.journaled - 2, journaled - 2, -2):
        s.tally[s.journal[k]] = s.journal[k + 1]
    move.planned, move.logged, move.journaled = 0, logged, journaled


@kernel
def hand_over(s: State, chore: int, source: int, target: int) -> None:
    plan(s, chore, source, target)
    carry_out(s, math.inf)


@kernel
def has_room(s: State, chore: int, person: int) -> bool:
    """Whether one more chore would stay within a person's hard totals, and their limit on unbroken work."""
    if not s.shape.limited:
        return True
    if binding_entry(s, chore, person, 1) != NONE:
        return False
    if not s.shape.longest_stretch:
        return True
    at = position(s, person, chore)
    first, last = stretch_around(s, chore, person, at - 1, at)
    return last - first <= s.shape.longest_stretch


@kernel
def might_take(s: State, chore: int, person: int) -> bool:
    """Whether a person is allowed, free and within their limits. Other hard rules show only when it is tried."""
    if not is_allowed(s, chore, person):
        return False
    mine, chores, at = s.lists[person], s.chores, position(s, person, chore)
    if at > 0 and chores[mine[at - 1]].end > chores[chore].start:
        return False
    if at < s.people[person].count and chores[mine[at]].start < chores[chore].end:
        return False
    return has_room(s, chore, person)


@kernel
def try_hand_over(s: State, chore: int, source: int, target: int, forbidden: int) -> bool:
    """Make one change, unless it takes a hard rule further outside in one of the aims whose bits are forbidden."""
    move = s.move
    logged, journaled, charged, move.worsened = move.logged, move.journaled, move.charged, 0
    if logged > LONGEST_MOVE:
        return False
    hand_over(s, chore, source, target)
    if move.worsened & forbidden:
        undo(s, logged, journaled)
        move.charged = charged
        return False
    return True
