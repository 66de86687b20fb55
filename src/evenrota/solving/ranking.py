"""Which of several judged rotas is the fairest, and which the fullest."""

from collections.abc import Sequence

import numpy as np

from evenrota.judge.envy import envied
from evenrota.judge.lists import Lists
from evenrota.model.errors import EvenrotaError
from evenrota.outcome.result import Alternative, Result
from evenrota.solving.task import Task

FAIR = 2


def certified(result: Result) -> Result:
    """Return a result whose method claims to make maximal rotas, once the judge agrees."""
    if not result.verdict.maximal:
        raise EvenrotaError(f"The judge refused a rota, which is a bug in Evenrota: {result.verdict.faults[0]}")
    return result


def fairness_of(result: Result, task: Task) -> int:
    """Return 2 for EF1, 1 for EF1 where possible, and otherwise 0. Replanning may excuse some envy."""
    if task.keep and task.keep.excused and result.verdict.ef1_where_possible:
        targets = np.flatnonzero(envied(Lists(result.problem, result.rota)))
        return FAIR if set(targets.tolist()) <= set(task.keep.excused) else 1
    return result.verdict.ef1 + result.verdict.ef1_where_possible


def cover_of(result: Result) -> list[int]:
    """Return the seats held at each level of importance, the highest first."""
    levels, level_of = np.unique(-result.problem.grid.importance, return_inverse=True)
    counts: list[int] = np.bincount(level_of[result.rota.places(result.problem)[0]], minlength=len(levels)).tolist()
    return counts


def choose(results: Sequence[Result], task: Task) -> tuple[Result, Alternative | None]:
    """Return the best by the task's priority, the earliest among equals, and what the other priority would give."""
    fairest = max(results, key=lambda result: (fairness_of(result, task), cover_of(result)))
    fullest = max(results, key=lambda result: (cover_of(result), fairness_of(result, task)))
    if fairest is fullest:
        return fairest, None
    if task.priority == "coverage":
        return fullest, Alternative("fairness", fairest.verdict)
    return fairest, Alternative("coverage", fullest.verdict)
