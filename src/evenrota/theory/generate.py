"""Seeded random problems."""

from collections.abc import Callable
from typing import Any

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.model.problem import Problem
from evenrota.theory.inputs import Bundle, check_count

COST_KINDS = ("identical", "worded", "correlated", "arbitrary")
_MONDAY = np.datetime64("2026-03-02T00:00")
_SKILLS = ("first aid", "driving", "till")


def random_arrays(chores: int, people: int, costs: str, load: float, seed: int) -> tuple[Ints, Ints, Ints]:
    """Return start, end and `costs[person, chore]`. `load` is the chores running at once, per person, on average.

    >>> start, end, costs = random_arrays(20, 3, "correlated", load=0.5, seed=0)
    >>> costs.shape
    (3, 20)
    """
    rng = np.random.default_rng(seed)
    length = rng.integers(2, 17, chores) * 15
    start = rng.integers(0, max(1, round(chores * 135 / (load * people))), chores)
    table = np.empty((1 if costs == "identical" else people, chores), np.int32)
    for row in table:
        if costs == "identical":
            row[:] = length
        elif costs == "worded":
            row[:] = length * rng.choice([1, 2, 2, 2, 4], chores)
        elif costs == "correlated":
            row[:] = np.rint(length * rng.uniform(0.7, 1.3, chores))
        elif costs == "arbitrary":
            row[:] = rng.integers(0, 101, chores)
        else:
            raise ValueError(f"costs must be one of {COST_KINDS}")
    return start, start + length, np.broadcast_to(table, (people, chores))


def random_problem(chores: int, people: int, costs: str = "arbitrary", load: float = 0.5, seed: int = 0) -> Problem:
    """Return a problem without rules. `costs` is identical, worded, correlated or arbitrary.

    >>> random_problem(20, 3)
    <Problem: 20 chores, 3 people>
    """
    return Problem.from_arrays(*random_arrays(chores, people, costs, load, seed))


def random_monotone_cost(chores: int, seed: int = 0) -> Callable[[Bundle], int]:
    """Return a cost that is monotone and seldom additive: the highest of three sums, with surcharges on some pairs.

    >>> cost = random_monotone_cost(4, seed=1)
    >>> 0 == cost(frozenset()) <= cost(frozenset({0})) <= cost(frozenset({0, 2}))
    True
    """
    check_count(chores, 1, "chores")
    rng = np.random.default_rng(seed)
    rows: list[list[int]] = (rng.integers(0, 11, (3, chores)) ** 2).tolist()
    surcharges: list[list[int]] = rng.integers((chores, chores, 101), size=(chores, 3)).tolist()

    def cost(bundle: Bundle) -> int:
        extra = sum(amount for first, second, amount in surcharges if first in bundle and second in bundle)
        return max(sum(row[chore] for chore in bundle) for row in rows) + extra

    return cost


def random_ruled_problem(chores: int, people: int, costs: str = "worded", load: float = 0.4, seed: int = 0) -> Problem:
    """Return a dated problem with a random mixture of every rule.

    >>> random_ruled_problem(20, 3).clock.kind
    'dates'
    """
    start, end, table = random_arrays(chores, people, costs, load, seed)
    rng = np.random.default_rng([seed, 1])
    uses = dict(zip(("need", "skills", "rank", "away", "never", "share", "limits"), rng.random(7) < 0.7, strict=True))
    horizon, fair_count = int(end.max(initial=1)), chores / people

    def stamp(minute: Any) -> str:
        return str(_MONDAY + np.timedelta64(int(minute), "m"))

    def sometimes(rule: str, chance: float, **values: Any) -> dict[str, Any]:
        return values if uses[rule] and rng.random() < chance else {}

    tasks = [
        {"id": f"c{c}", "start": stamp(start[c]), "end": stamp(end[c])}
        | sometimes("need", 0.15, need=int(rng.integers(2, 4)))
        | sometimes("skills", 0.25, skills=[_SKILLS[rng.integers(3)]])
        | sometimes("rank", 0.2, importance=int(rng.integers(2, 4)))
        for c in range(chores)
    ]
    team = []
    for p in range(people):
        away = int(rng.integers(horizon))
        team.append(
            {"id": f"p{p}", "costs": table[p], "skills": [skill for skill in _SKILLS if rng.random() < 0.6]}
            | sometimes("away", 0.4, unavailable=[[stamp(away), stamp(away + 1 + rng.integers(horizon // 2 + 1))]])
            | sometimes("never", 0.3, never=[f"c{c}" for c in np.flatnonzero(rng.random(chores) < 0.1)])
            | sometimes("share", 0.3, share=float(rng.choice([0.5, 0.8, 1.5])))
            | sometimes("limits", 0.2, max_chores=round(fair_count * rng.uniform(0.4, 1.4)))
            | sometimes("limits", 0.2, max_minutes=round(135 * fair_count * rng.uniform(0.5, 1.4)))
            | sometimes("limits", 0.3, max_minutes_per_day=int(rng.choice([360, 480, 600])))
        )
    rules = {"rest": int(rng.choice([0, 0, 15, 30]))} | sometimes("limits", 0.5, max_unbroken=360, min_break=45)
    data = {"chores": tasks, "people": team} | rules
    # At most one pin each, on someone eligible and without limits, so that pins never contradict a rule.
    eligible = Problem.from_dict(data).grid.eligible
    for c, p in zip(rng.permutation(chores), rng.permutation(people)[: rng.integers(people // 2 + 1)], strict=False):
        if (eligible is None or eligible[c, p]) and not any(key.startswith("max_") for key in team[p]):
            tasks[c]["pinned"] = [f"p{p}"]
    return Problem.from_dict(data)
