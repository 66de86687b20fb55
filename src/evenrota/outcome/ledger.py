"""What a rota weighed to each of its people: all that later rotas need to know of it."""

import hashlib
import json
import math

import numpy as np

from evenrota.judge.lists import Lists
from evenrota.judge.ruling import Ruling
from evenrota.model.arrays import Numbers
from evenrota.model.history import Matrix, PastChore, PastRota
from evenrota.model.numbers import exact
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota


def as_past(problem: Problem, rota: Rota) -> PastRota:
    """Weigh a rota by its own problem's costs. The problem's history is left out, so nothing counts twice."""
    lists = Lists(problem, rota)
    people = [p for p, share in enumerate(problem.shares) if share]
    viewers = [0] if problem.same_costs else people
    loads = [load_sums(problem.costs[lists.of(j)][:, viewers].T) for j in people]
    names = problem.person_ids
    held = [
        PastChore.of(problem.chores[c], problem.clock, tuple(names[p] for p in lists.holders_of(c)))
        for c in np.flatnonzero(lists.holders).tolist()
    ]
    return PastRota(
        tuple(names[p] for p in people),
        tuple(float(problem.shares[p]) for p in people),
        tuple(zip(*loads, strict=True)),
        tuple(lists.worst[people].tolist()),
        tuple(held),
        *(_movable(lists, people) if problem.usual else ()),
    )


def _movable(lists: Lists, people: list[int]) -> tuple[Matrix, ...]:
    """Return the part of each load that each other person could have taken, and its costliest chore.

    Someone who was unavailable then owes nothing for it later. Where everyone could take everything, return nothing.
    """
    ruling, costs, same = Ruling(lists), lists.problem.costs, lists.problem.same_costs
    able = np.array([ruling.could_have_taken(j) for j in people]).reshape(len(people), len(lists.chore))
    if able.all():
        return ()
    parts = [able[:, lists.bounds[i] : lists.bounds[i + 1]] * costs[lists.of(i), 0 if same else i] for i in people]
    return (
        tuple(tuple(load_sums(part)) for part in parts),
        tuple(tuple(part.max(axis=1, initial=0).tolist()) for part in parts),
    )


def load_sums(rows: Numbers) -> list[float]:
    """Return each row's sum, as the float that stands for the exact one."""
    if rows.dtype.kind != "f":
        return list(rows.sum(axis=1, dtype=np.int64).tolist())
    return [float(exact(math.fsum(row))) for row in rows.tolist()]


def digest(rota: Rota) -> str:
    """Return a mark by which a stored ledger can be seen to be of these assignments, and not of edited ones."""
    return hashlib.sha256(json.dumps(sorted(rota)).encode()).hexdigest()[:16]
