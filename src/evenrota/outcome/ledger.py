"""What a rota weighed to each of its people: all that later rotas need to know of it."""

import hashlib
import json
import math

import numpy as np

from evenrota.judge.lists import Lists
from evenrota.model.arrays import Numbers
from evenrota.model.history import PastChore, PastRota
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
    )


def load_sums(rows: Numbers) -> list[float]:
    """Return each row's sum, as the float that stands for the exact one."""
    if rows.dtype.kind != "f":
        return list(rows.sum(axis=1, dtype=np.int64).tolist())
    return [float(exact(math.fsum(row))) for row in rows.tolist()]


def digest(rota: Rota) -> str:
    """Return a mark by which a stored ledger can be seen to be of these assignments, and not of edited ones."""
    return hashlib.sha256(json.dumps(sorted(rota)).encode()).hexdigest()[:16]
