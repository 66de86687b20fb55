"""The hand-overs and exchanges of one chore that keep the promise."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from evenrota.judge.envy import envied
from evenrota.judge.lists import Lists
from evenrota.judge.verdict import check
from evenrota.model.errors import InputError
from evenrota.model.rota import Rota
from evenrota.outcome.explanation import standing_of
from evenrota.outcome.result import Result
from evenrota.rules.in_force import rest_for_all

_NOTHING = -1


@dataclass(frozen=True)
class Swap:
    """`person` gives `chore` to `other`, and takes `in_return` if there is one."""

    person: str
    chore: str
    other: str
    in_return: str | None
    relief: Fraction = field(compare=False)
    """How much lighter the list becomes for `person`, in their own costs."""
    rota: Rota = field(repr=False, compare=False)
    """The rota after it."""


def swaps(result: Result, person: str, chore: str, *, other: str | None = None) -> Iterator[Swap]:
    """Yield each way to be rid of a chore that keeps the promise, the least total dislike first.

    The judge passes every one, and none makes anyone newly envied: an EF1 rota stays EF1. With `other`, only
    swaps with that person are tried.
    """
    if chore not in standing_of(result, person).chores:
        raise InputError(f'{person} does not hold "{chore}". Name one of their chores.')
    return _judged_swaps(result, person, chore, other)


def _judged_swaps(result: Result, person: str, chore: str, other: str | None) -> Iterator[Swap]:
    problem = result.problem
    lists, p, c = Lists(problem, result.rota), problem.person_index[person], problem.chore_index[chore]
    given, before = np.flatnonzero((lists.person == p) & (lists.chore == c))[0], envied(problem, result.rota)
    for _, q, k in sorted(_candidates(lists, p, c)):
        if other not in (None, problem.person_ids[q]):
            continue
        holders = lists.person.copy()
        holders[given] = q
        back = None if k == _NOTHING else problem.chore_ids[lists.chore[k]]
        if back is not None:
            holders[k] = p
        rota = Rota.from_places(problem, lists.chore, holders)
        if (verdict := check(problem, rota)).promise and (verdict.ef1 or not (envied(problem, rota) & ~before).any()):
            relief = problem.cost(person, chore) - (problem.cost(person, back) if back else 0)
            yield Swap(person, chore, problem.person_ids[q], back, relief, rota)


def _candidates(lists: Lists, p: int, c: int) -> Iterator[tuple[float, int, int]]:
    """Yield the change in dislike, the other person and their assignment, wherever no overlap would result."""
    grid, rest = lists.problem.grid, rest_for_all(lists.problem)
    start, end, weight = grid.start[lists.chore], grid.end[lists.chore] + rest, grid.dislike_weight
    in_the_way = (start < grid.end[c] + rest) & (grid.start[c] < end)
    mine = (lists.person == p) & (lists.chore != c)
    fits_me = np.searchsorted(start[mine], end) == np.searchsorted(end[mine], start, side="right")
    returned = grid.cost_to(lists.chore, p) * weight[p] - grid.cost_to(lists.chore, lists.person) * weight[lists.person]
    handed = np.broadcast_to(grid.costs[c], len(weight)) * weight
    for q in range(len(weight)):
        theirs = np.arange(lists.bounds[q], lists.bounds[q + 1])
        clashing = theirs[in_the_way[theirs]]
        if q == p or len(clashing) > 1 or c in lists.of(q) or not (grid.eligible is None or grid.eligible[c, q]):
            continue
        if not len(clashing):
            yield float(handed[q] - handed[p]), q, _NOTHING
        for k in (clashing if len(clashing) else theirs).tolist():
            if fits_me[k]:
                yield float(handed[q] - handed[p] + returned[k]), q, k
