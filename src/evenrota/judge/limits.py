"""Limits on one person's chores: how many, how long, how long in a day and how long without a break."""

from collections.abc import Iterator

import numpy as np

from evenrota.judge.lists import Lists
from evenrota.model.arrays import Flags, Ints
from evenrota.model.grid import NO_LIMIT


def has_room(lists: Lists, person: int, chores: Ints) -> Flags:
    """Return which of the chores could each be added to a person's list within their limits."""
    grid, mine = lists.grid, lists.of(person)
    if not grid.has_limits:
        return np.ones(len(chores), bool)
    start, end = grid.start[chores], grid.end[chores]
    worked = int((grid.end[mine] - grid.start[mine]).sum())
    room: Flags = (end - start <= int(grid.max_time[person]) - worked) & (len(mine) < grid.max_chores[person])
    if grid.days is not None and grid.max_time_per_day[person] < NO_LIMIT:
        over = _worked_by_day(lists, person)[grid.days.day] + grid.days.length > grid.max_time_per_day[person]
        room &= np.bincount(grid.days.chore[over], minlength=len(grid.start))[chores] == 0
    rules = lists.problem.rules
    if rules.max_unbroken is not None:
        begin, finish = _stretches(lists, person)
        first_joined = np.searchsorted(finish, start - rules.min_break, side="right")
        past_joined = np.searchsorted(begin, end + rules.min_break)
        earliest = np.minimum(start, np.append(begin, NO_LIMIT)[first_joined])
        latest = np.maximum(end, np.append(-NO_LIMIT, finish)[past_joined])
        room &= latest - earliest <= rules.max_unbroken
    return room


def breaches(lists: Lists, person: int) -> Iterator[tuple[str, Ints]]:
    """Yield each limit that a person's list passes, in words, with the chores that pass it."""
    problem, grid, mine = lists.problem, lists.grid, lists.of(person)
    say = problem.clock.say_length
    if len(mine) > grid.max_chores[person]:
        yield f"holds {len(mine)} chores, past their limit of {grid.max_chores[person]}", mine
    worked = int((grid.end[mine] - grid.start[mine]).sum())
    if worked > grid.max_time[person]:
        yield f"works {say(worked)}, past their limit of {say(int(grid.max_time[person]))}", mine
    if grid.days is not None:
        by_day, limit = _worked_by_day(lists, person), int(grid.max_time_per_day[person])
        for day in np.flatnonzero(by_day > limit):
            that_day = mine[np.isin(mine, grid.days.chore[grid.days.day == day])]
            yield f"works {say(int(by_day[day]))} in one day, past their limit of {say(limit)}", that_day
    if (longest := problem.rules.max_unbroken) is not None:
        begin, finish = _stretches(lists, person)
        for k in np.flatnonzero(finish - begin > longest):
            inside = mine[(grid.start[mine] >= begin[k]) & (grid.end[mine] <= finish[k])]
            yield f"works {say(int(finish[k] - begin[k]))} without a break, past the limit of {say(longest)}", inside


def _worked_by_day(lists: Lists, person: int) -> Ints:
    days = lists.grid.days
    assert days is not None
    held = np.zeros(len(lists.grid.start), bool)
    held[lists.of(person)] = True
    worked = np.zeros(days.day.max(initial=0) + 1, np.int64)
    np.add.at(worked, days.day[held[days.chore]], days.length[held[days.chore]])
    return worked


def _stretches(lists: Lists, person: int) -> tuple[Ints, Ints]:
    """Return when each unbroken stretch of a person's work begins and finishes."""
    mine = lists.of(person)
    start, end = lists.grid.start[mine], np.maximum.accumulate(lists.grid.end[mine])
    breaks = np.flatnonzero(start[1:] - end[:-1] >= lists.problem.rules.min_break)
    return np.append(start[:1], start[breaks + 1]), np.append(end[breaks], end[-1:])
