"""What a rota weighed to each of its people: all that later rotas need to know of it."""

import hashlib
import json

from evenrota.judge.lists import Lists
from evenrota.model.entities import PastRota
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota


def as_past(problem: Problem, rota: Rota) -> PastRota:
    """Weigh a rota by its own problem's costs. The problem's history is left out, so nothing counts twice."""
    lists, scale = Lists(problem, rota), problem.grid.scale
    loads = lists.loads[:1] if problem.grid.identical else lists.loads
    return PastRota(
        problem.person_ids,
        tuple(person.share for person in problem.people),
        tuple(map(tuple, (loads / scale).tolist())),
        tuple((lists.worst / scale).tolist()),
    )


def digest(rota: Rota) -> str:
    """Return a mark by which a stored ledger can be seen to be of these assignments, and not of edited ones."""
    return hashlib.sha256(json.dumps(sorted(rota)).encode()).hexdigest()[:16]
