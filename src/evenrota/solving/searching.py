"""The default method: run the search's stages, and settle a clash between fairness and cover."""

import numpy as np

from evenrota.judge.bounds import most_cover
from evenrota.model.errors import EvenrotaError
from evenrota.outcome.result import Alternative, Result
from evenrota.search.stages import Progress, Search
from evenrota.solving.task import Task


def fairness_of(result: Result) -> int:
    """Return 2 for EF1, 1 for EF1 where possible, and otherwise 0."""
    return result.verdict.ef1 + result.verdict.ef1_where_possible


def cover_of(result: Result) -> list[int]:
    """Return the seats held at each level of importance, the highest first."""
    levels, level_of = np.unique(-result.problem.grid.importance, return_inverse=True)
    counts: list[int] = np.bincount(level_of[result.rota.places(result.problem)[0]], minlength=len(levels)).tolist()
    return counts


def by_search(task: Task) -> Result:
    """Return the best rota that the search finds."""
    problem, compiling = task.problem, list[Progress]()

    def report(progress: Progress) -> None:
        compiling.extend([progress] * (progress.stage == "compile"))
        task.report(progress)

    search = Search(
        problem, bound=most_cover(problem), seed=task.seed, polish=task.polish, stop=task.must_stop, report=report
    )
    if compiling:  # The one-off compile is not the user's time.
        task.restart_clock()
    search.cover()
    alternative = None
    if not search.even_out():
        fullest = Result(problem, search.rota())
        search.give_up_cover()
        fairest = Result(problem, search.rota())
        if cover_of(fairest) < cover_of(fullest):
            if task.priority == "coverage":
                search.adopt(fullest.rota)
                alternative = Alternative("fairness", fairest.verdict)
            else:
                alternative = Alternative("coverage", fullest.verdict)
    search.polish()
    result = Result(problem, search.rota(), method="search", alternative=alternative, stopped=task.stopped)
    if not result.verdict.maximal:
        raise EvenrotaError(f"The judge refused the search's rota, which is a bug: {result.verdict.faults[0]}")
    return result
