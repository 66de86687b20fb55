"""Lay a problem out as the search's state."""

import math
import mmap
import random
from typing import Any, TypeAlias

import numpy as np

from evenrota.model.arrays import Ints, read_only
from evenrota.model.problem import Problem
from evenrota.search.state import (
    ALLOWED,
    CHANGE,
    KEPT,
    LONGEST_CHAIN,
    OPEN,
    PERSON,
    PIECE,
    PRICE_UNIT,
    RUN,
    SEAT,
    State,
)

Kept: TypeAlias = tuple[Ints, Ints, tuple[int, ...]]
"""Chores, their earlier holders, and the people toward whom EF1 where possible is enough."""

FULL_REGARD = 16
STAKE = 1024
"""The cost of one change. One more is added on days that nothing has disturbed, which settles ties."""

_NOISE = np.round(-np.log((np.arange(1024) + 0.5) / 1024), 6)
_NO_TABLE = np.zeros((0, 0), np.int64)


def lay_out(problem: Problem, bound: int | None, seed: int, keep: Kept | None = None) -> tuple[State, Ints]:
    """Return the state with every seat open, and each seat's chore."""
    grid, n = problem.grid, len(problem.people)
    seats = _seats(problem)
    count, chore = len(seats), seats["chore"]
    people = _people(problem)
    rights = np.zeros((0, 0), np.uint8) if grid.eligible is None else grid.eligible.view(np.uint8)
    _reserve(seats, grid.pin_chore, grid.pin_person)
    seats["locked"] = seats["keeper"] != OPEN
    if keep is not None:
        rights = _mark_kept(problem, seats, people, *keep)
    wide, past, levels = grid.costs.dtype == np.int64, grid.past, int(seats["level"].max(initial=0)) + 1
    pieces = np.zeros(0 if grid.days is None else len(grid.days.day), PIECE)
    if grid.days is not None:
        pieces["day"], pieces["length"] = grid.days.day, grid.days.length
    running = np.arange(1, count + 1) - np.searchsorted(np.sort(seats["end"]), seats["start"], side="right")
    settings = {
        "seats": count,
        "opened": count,
        "people": n,
        "levels": levels,
        "bound": count if bound is None else bound,
        "identical": grid.identical,
        "wide": wide,
        "has_rights": rights.size > 0,
        "has_limits": grid.has_limits,
        "has_past": past is not None,
        "max_unbroken": problem.limits.max_unbroken or 0,
        "min_break": problem.limits.min_break,
        "overloaded": running.max(initial=0) > n,
        "spare": int(np.maximum(n - running, 0).sum()) / max(count, 1),
        "random": random.Random(seed).getrandbits(32) or 1,
        "greed": math.sqrt(count / n) if count >= 3 * n else 0,
        "mean_share": int(grid.share.sum()) / n,
    }
    run = np.zeros(1, RUN)[0]
    for name, value in settings.items():
        run[name] = value
    state = State(
        run=run,
        seats=seats,
        people=people,
        lists=_untouched(n, min(count, int(np.count_nonzero(np.diff(seats["start"]))) + 1)),
        costs=read_only(np.zeros((0, 0), np.int32)) if wide else grid.costs,
        wide_costs=grid.costs if wide else read_only(_NO_TABLE.view()),
        rights=read_only(rights),
        pieces=pieces,
        daily=np.zeros((n, int(pieces["day"].max(initial=-1)) + 1), np.int64),
        share=grid.share,
        loads=np.zeros((n, n), np.int64),
        past_gap=_NO_TABLE if past is None else past.plain.whole.T.copy(),
        past_worst=_NO_TABLE if past is None else (past.plain.whole - past.plain.less_worst).T.copy(),
        firm_pairs=np.zeros((n, n), np.int64) if grid.restricted or keep is not None else _NO_TABLE,
        **{name: np.zeros(n, np.int64) for name in ("reduced", "envy", "saved_envy", "firm", "touched")},
        covered=np.zeros(levels, np.int64),
        best_covered=np.zeros(levels, np.int64),
        open=np.arange(count, dtype=np.int64),
        dirty=np.zeros(count, np.int64),
        log=np.zeros(2 * count, CHANGE),
        chain=np.zeros(LONGEST_CHAIN, np.int64),
        by_rank=np.lexsort((-seats["start"], seats["end"], -seats["level"], -seats["locked"])).astype(np.int64),
        depth=np.zeros(count, np.int64),
        noise=_NOISE,
    )
    return state, chore


def _untouched(rows: int, columns: int) -> Ints:
    """Return zeros that take no memory until written: any one list could be long, but few are."""
    if rows * columns < 1 << 18:
        return np.zeros((rows, columns), np.int64)
    return np.frombuffer(mmap.mmap(-1, rows * columns * 8, access=mmap.ACCESS_COPY), np.int64).reshape(rows, columns)


def _seats(problem: Problem) -> Any:
    grid = problem.grid
    able = len(problem.people) if grid.eligible is None else grid.eligible.sum(axis=1)
    order = np.lexsort((grid.end, grid.start))
    chore = np.repeat(order, np.minimum(grid.need, able)[order])
    start, end = grid.start[chore], grid.end[chore]
    seats = np.zeros(len(chore), SEAT)
    seats["chore"], seats["start"], seats["length"] = chore, start, end - start
    seats["end"] = end = end + problem.limits.rest
    seats["reach"] = np.searchsorted(start, end)
    seats["holder"] = seats["best"] = seats["keeper"] = seats["left_by"] = OPEN
    seats["open_at"], seats["weight"] = np.arange(len(chore)), 1
    if (grid.importance != 1).any():
        seats["level"] = np.unique(grid.importance[chore], return_inverse=True)[1]
    if grid.days is not None:
        seats["first_piece"] = np.searchsorted(grid.days.chore, chore)
        seats["last_piece"] = np.searchsorted(grid.days.chore, chore, side="right")
    return seats


def _people(problem: Problem) -> Any:
    grid = problem.grid
    people = np.zeros(len(problem.people), PERSON)
    people["max_chores"], people["max_time"] = grid.max_chores, grid.max_time
    people["max_daily"] = grid.max_time_per_day
    people["regard"], people["busy_until"] = FULL_REGARD, -(2**62)
    mean_cost = np.maximum(grid.cost_of_all, 1) / max(int(grid.need.sum()), 1)
    people["per_chore"] = 1 / (mean_cost * grid.share * FULL_REGARD)
    if total := math.fsum(grid.effort.tolist()):
        # Rounded, so that the last digit of a sum cannot differ between machines.
        people["to_price"] = (grid.dislike_weight * (PRICE_UNIT * len(grid.effort) / total)).astype(np.float32)
    return people


def _reserve(seats: Any, chores: Ints, holders: Ints) -> None:
    """Name each holder as the keeper of a spare seat of their chore."""
    if not len(chores):
        return
    keeper, chore_of = seats["keeper"].tolist(), seats["chore"].tolist()
    first = {chore: seat for seat, chore in reversed(list(enumerate(chore_of)))}
    for chore, person in zip(chores.tolist(), holders.tolist(), strict=True):
        seat = first.get(chore, len(keeper))
        while seat < len(keeper) and chore_of[seat] == chore and keeper[seat] not in (OPEN, person):
            seat += 1
        if seat < len(keeper) and chore_of[seat] == chore:
            keeper[seat] = person
    seats["keeper"] = keeper


def _mark_kept(problem: Problem, seats: Any, people: Any, chores: Ints, holders: Ints, excused: tuple[int, ...]) -> Any:
    """Note what is to be kept, and return the rights that say so."""
    grid = problem.grid
    shape = (len(problem.chores), len(people))
    rights = np.full(shape, ALLOWED, np.uint8) if grid.eligible is None else grid.eligible.astype(np.uint8)
    stands = rights[chores, holders] == ALLOWED
    rights[chores[stands], holders[stands]] = KEPT
    _reserve(seats, chores[stands], holders[stands])
    people["regard"][list(excused)] = 0
    first_gap = int(seats["start"][seats["keeper"] == OPEN].min(initial=2**60))
    if problem.clock.is_calendar and first_gap < 2**60:
        first_gap = problem.clock.midnight(problem.clock.local(first_gap).date())
    seats["stake"] = STAKE + (seats["start"] < first_gap)
    return rights
