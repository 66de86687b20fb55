"""Lay a problem out as the search's state."""

import math
import mmap
import random
from typing import Any, TypeAlias

import numpy as np

from evenrota.model.arrays import Floats, Ints, read_only
from evenrota.model.problem import Problem
from evenrota.model.times.lengths import DAY
from evenrota.rules.in_force import mean_length, rest_for_all
from evenrota.rules.usual import Wish
from evenrota.search.books import AIMS, COMFORT, PENALTY
from evenrota.search.layout.keeper import Keeper
from evenrota.search.layout.links import link_chores
from evenrota.search.layout.rules import lay_out_rules
from evenrota.search.layout.windows import effort_scale
from evenrota.search.settings import FULL_REGARD, LONGEST_MOVE, LONGEST_PLAN, PRICE_UNIT, STAKE, Stage
from evenrota.search.state import (
    BLOCKED,
    ELIGIBLE,
    KEPT,
    LONG_AGO,
    NOBODY,
    PINNED,
    Change,
    Chore,
    Contest,
    Handover,
    Move,
    Payer,
    Person,
    Score,
    Shape,
    Slot,
    State,
    Walk,
)

Kept: TypeAlias = tuple[Ints, Ints, tuple[int, ...]]
"""Chores, their earlier holders, and the people toward whom EF1 where possible is enough."""

_NOISE = np.round(-np.log((np.arange(1024) + 0.5) / 1024), 6)
_NO_TABLE = np.zeros((0, 0), np.int64)
_MOST_CHANGES = LONGEST_MOVE + 4 * LONGEST_PLAN


def lay_out(problem: Problem, bound: int | None, seed: int, keep: Kept | None, wishes: list[Wish]) -> Any:
    """Return the `State` with every seat open."""
    grid, n = problem.grid, len(problem.people)
    keeper = Keeper(problem, np.lexsort((grid.end, grid.start)))
    chores, people = _chores(problem, keeper.order), _people(problem)
    rules, facts = lay_out_rules(keeper, wishes, chores, people)
    if facts["ruled"]:
        link_chores(keeper.scope, keeper.order, chores)
    slots = _slots(keeper, chores)
    given = _given(keeper, chores, slots, people, keep)
    rights = keeper.rights if keeper.rights is not None or grid.eligible is None else grid.eligible.view(np.uint8)
    shape = _shape(problem, chores, bound, has_rights=rights is not None, **facts)
    opened = np.flatnonzero(chores["need"])
    chores["open_at"][opened] = np.arange(len(opened))
    longest = min(len(chores), int(np.count_nonzero(np.diff(chores["start"]))) + 1)
    past = [part.T for way in grid.past for part in way] if grid.past else np.zeros((0, 0, 0), np.int64)
    excusable = shape.has_rights or shape.limited or any(rota.movable for rota in problem.history)
    quota, pinned = chores["last_slot"] - chores["first_slot"], np.isin(keeper.order, grid.pin_chore)
    arrays: dict[str, Any] = {
        "shape": shape.packed(),
        "stage": Stage().packed(),
        "walk": Walk(random=random.Random(seed).getrandbits(32) or 1, opened=len(opened)).packed(),
        "noise": _NOISE,
        "chores": chores,
        "people": people,
        "costs": read_only(np.zeros((0, 0), np.int32)) if shape.wide else grid.costs,
        "wide_costs": grid.costs if shape.wide else read_only(_NO_TABLE.view()),
        "rights": read_only(np.zeros((0, 0), np.uint8) if rights is None else rights),
        "share": grid.share,
        "to_price": _to_price(problem),
        "past": np.ascontiguousarray(past),
        "given": given,
        "slots": slots,
        "open": np.append(opened, np.zeros(len(chores) - len(opened), np.int64)),
        **{name: untouched(n, longest) for name in ("lists", "best_lists")},
        **{name: np.zeros(shape.levels, np.int64) for name in ("covered", "best_covered")},
        **{name: Score().packed() for name in ("now", "best")},
        **{name: np.zeros(n, np.int64) for name in ("reduced", "envy", "saved_envy", "firm", "touched", "dirty")},
        **{name: np.arange(n, dtype=np.int64) for name in ("circle", "places")},
        "best_counts": np.zeros(n, np.int64),
        "best_aims": np.zeros(AIMS, np.int64),
        "loads": np.zeros((n, n), np.int64),
        "firm_pairs": np.zeros((n, n), np.int64) if excusable else _NO_TABLE,
        "tally": keeper.tally(),
        "payers": Payer.columns(n + 1),
        "tolls": keeper.linear.get(PENALTY, _NO_TABLE),
        "nudges": keeper.linear.get(COMFORT, _NO_TABLE),
        "move": Move().packed(),
        "plan": Handover.columns(2 * LONGEST_PLAN),
        "log": Change.columns(_MOST_CHANGES),
        "journal": np.zeros(2 * _MOST_CHANGES * _cells_per_change(chores, people, rules) * shape.ruled, np.int64),
        "contests": Contest.columns(len(chores), reach=np.searchsorted(chores["start"], chores["end"]), quota=quota),
        "by_rank": np.lexsort((-chores["start"], chores["end"], -chores["level"], ~pinned)).astype(np.int64),
        "busy_until": np.full(n, LONG_AGO, np.int64),
        **{name: np.zeros(n) for name in ("burdens", "rates")},
    }
    return State(**arrays, **rules)


def untouched(rows: int, columns: int) -> Ints:
    """Return zeros that take no memory until written: any one list could be long, but few are."""
    if rows * columns < 1 << 18:
        return np.zeros((rows, columns), np.int64)
    return np.frombuffer(mmap.mmap(-1, rows * columns * 8, access=mmap.ACCESS_COPY), np.int64).reshape(rows, columns)


def _cells_per_change(chores: Any, people: Any, rules: dict[str, Any]) -> int:
    """Return the most cells that one change can write. A charge writes two, and a limit has two sides."""

    def most(records: Any, name: str) -> int:
        return int((records[f"last_{name}"] - records[f"first_{name}"]).max(initial=0))

    counted = most(chores, "entry") * (2 + 4 * most(rules["accounts"], "limit"))
    runs = most(people, "track") * (1 + 4 * most(rules["tracks"], "streak"))
    return counted + runs + 2 * (most(people, "spacing") + most(people, "tidiness") + 3) + 3 * len(rules["balances"])


def _chores(problem: Problem, order: Ints) -> Any:
    grid = problem.grid
    return Chore.columns(
        len(order),
        origin=order,
        start=grid.start[order],
        finish=grid.end[order],
        end=grid.end[order] + rest_for_all(problem),
        need=grid.need[order],
        room=(grid.need + grid.extra)[order],
        effort=np.rint(grid.effort[order] * effort_scale(grid.effort)),
        level=np.unique(grid.importance[order], return_inverse=True)[1] if (grid.importance != 1).any() else 0,
    )


def _people(problem: Problem) -> Any:
    grid = problem.grid
    mean_cost = np.maximum(grid.cost_of_all, 1) / max(int(grid.need.sum()), 1)
    sharing = grid.share > 0
    return Person.columns(
        len(grid.share),
        per_chore=1 / (mean_cost * np.maximum(grid.share, 1) * FULL_REGARD),
        per_share=sharing * grid.share.max() / np.maximum(grid.share, 1),
        levelled=sharing,
    )


def _to_price(problem: Problem) -> Floats:
    """Rounded, so that the last digit of a sum cannot differ between machines."""
    grid = problem.grid
    scale = PRICE_UNIT * len(grid.effort) / (math.fsum(grid.effort.tolist()) or math.inf)
    return (grid.dislike_weight * scale).astype(np.float32).astype(np.float64)


def _slots(keeper: Keeper, chores: Any) -> Any:
    """Make a slot for each needed seat that anyone may take."""
    eligible = keeper.problem.grid.eligible
    able = keeper.people if eligible is None else eligible.sum(axis=1)[keeper.order]
    seats = np.minimum(chores["need"], able)
    chores["last_slot"] = np.cumsum(seats)
    chores["first_slot"] = chores["last_slot"] - seats
    return Slot.columns(int(seats.sum()), chore=np.repeat(np.arange(len(chores)), seats))


def _given(keeper: Keeper, chores: Any, slots: Any, people: Any, keep: Kept | None) -> Any:
    """Mark the pins and what is to be kept, and return them. Only pins have a sign."""
    grid, clock, rank = keeper.problem.grid, keeper.problem.clock, np.argsort(keeper.order)
    given = Change.columns(len(grid.pin_chore), chore=rank[grid.pin_chore], person=grid.pin_person, sign=1)
    if len(given):
        keeper.own_rights()[grid.pin_chore, grid.pin_person] |= PINNED
    if keep is None:
        return given
    rights, (kept, holders, excused) = keeper.own_rights(), keep
    stands = rights[kept, holders] & (ELIGIBLE | BLOCKED) == ELIGIBLE
    rights[kept[stands], holders[stands]] |= KEPT
    kept, holders = rank[kept[stands]], holders[stands]
    order = np.argsort(kept, kind="stable")
    kept, holders = kept[order], holders[order]
    slot = chores["first_slot"][kept] + np.arange(len(kept)) - np.searchsorted(kept, kept)
    needed = slot < chores["last_slot"][kept]
    slots["keeper"][slot[needed]] = holders[needed]
    people["regard"][list(excused)] = 0
    first_gap = int(chores["start"][slots["chore"][slots["keeper"] == NOBODY]].min(initial=2**60))
    if clock.is_calendar and first_gap < 2**60:
        first_gap = clock.midnight(clock.local(first_gap).date())
    chores["stake"] = STAKE + (chores["start"] < first_gap)
    return np.append(given, Change.columns(len(kept), chore=kept, person=holders))


def _shape(problem: Problem, chores: Any, bound: int | None, **facts: Any) -> Shape:
    grid, n, seats = problem.grid, len(problem.people), int(chores["last_slot"].max(initial=0))
    by_end = np.argsort(chores["end"])
    ended = np.append(0, np.cumsum((chores["last_slot"] - chores["first_slot"])[by_end]))
    running = chores["last_slot"] - ended[np.searchsorted(chores["end"][by_end], chores["start"], side="right")]
    return Shape(
        people=n,
        levels=int(chores["level"].max(initial=0)) + 1,
        bound=seats if bound is None else bound,
        identical=grid.identical,
        wide=grid.costs.dtype == np.int64,
        overloaded=bool(running.max(initial=0) > n),
        spare=int(np.maximum(n - running, 0).sum()) / max(len(chores), 1),
        has_past=grid.past is not None,
        has_extras=bool(grid.extra.any()),
        days=int(chores["day"].max(initial=0)) + 1,
        day_length=DAY if problem.clock.is_calendar else 3 * problem.derived(mean_length),
        greed=math.sqrt(seats / n) if seats >= 3 * n else 0,
        mean_share=int(grid.share.sum()) / n,
        mean_effort=max(1.0, int(chores["effort"].sum()) / max(len(chores), 1)),
        least_effort=int(chores["effort"].min()) if len(chores) else 0,
        **facts,
    )
