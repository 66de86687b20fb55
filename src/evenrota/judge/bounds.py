"""What no rota can beat: the most seats covered and the fewest people needed."""

from bisect import bisect_right, insort

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.model.problem import Problem


def at_once(start: Ints, end: Ints, seats: Ints, times: Ints) -> Ints:
    """Return how many seats are running at each of the times."""

    def passed(edges: Ints) -> Ints:
        order = np.argsort(edges)
        return np.append(0, np.cumsum(seats[order]))[np.searchsorted(edges[order], times, side="right")]

    return passed(start) - passed(end)


def people_needed(problem: Problem) -> int:
    """Return the most seats at once. Without eligibility, pins or limits, that many people cover everything."""
    grid = problem.grid
    return int(at_once(grid.start, grid.end + problem.rules.rest, grid.need, grid.start).max(initial=0))


def takeable_seats(problem: Problem) -> Ints:
    """Return each chore's seats, less those beyond the people who may take it."""
    grid = problem.grid
    return np.minimum(grid.need, len(problem.people) if grid.eligible is None else grid.eligible.sum(axis=1))


def most_cover(problem: Problem) -> int:
    """Return a number of seats that no rota passes. Without eligibility, pins or limits, some rota reaches it.

    Sweep through time. Whenever more seats are running than people could be at work, give up those that end last.
    """
    grid = problem.grid
    if not grid.restricted and people_needed(problem) <= len(problem.people):
        return int(grid.need.sum())
    order = np.argsort(grid.start, kind="stable")
    start, end, seats = grid.start[order], grid.end[order] + problem.rules.rest, takeable_seats(problem)[order]
    at_work = np.full(len(start), len(problem.people))
    if grid.eligible is not None:
        at_work[:] = 0
        for mine in grid.eligible[order].T:
            at_work += np.maximum.accumulate(np.where(mine, end, -(2**62))) > start
    running: list[int] = []
    covered = 0
    for now, until, wanted, room in zip(start.tolist(), end.tolist(), seats.tolist(), at_work.tolist(), strict=True):
        del running[: bisect_right(running, now)]
        before = len(running)
        for _ in range(wanted):
            insort(running, until)
        del running[room:]
        covered += len(running) - before
    return min(covered, _most_within_limits(problem, seats, end - start - problem.rules.rest))


def _most_within_limits(problem: Problem, seats: Ints, length: Ints) -> int:
    grid = problem.grid
    if not grid.has_limits:
        return int(seats.sum())
    shortest_first = np.cumsum(np.sort(np.repeat(length, seats)))
    each = np.minimum(grid.max_chores, np.searchsorted(shortest_first, grid.max_time, side="right"))
    pooled = min(sum(grid.max_time.tolist()), 2**62)
    return min(int(each.sum()), int(np.searchsorted(shortest_first, pooled, side="right")))
