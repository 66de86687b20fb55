"""Put the promise to the exact solver, and have the judge check what it finds."""

import math
from collections.abc import Callable
from dataclasses import replace

from evenrota.exact.inquiry import Answer, Inquiry
from evenrota.exact.limits import TooLargeError, check_size
from evenrota.exact.questions import EFFICIENCY, FAIRNESS
from evenrota.model.errors import EvenrotaError, InputError, NoRotaError
from evenrota.model.options import option
from evenrota.model.rota import Rota
from evenrota.outcome.result import Result
from evenrota.search.stages import Progress
from evenrota.solving.ranking import FAIR, certified, choose, cover_of, fairness_of
from evenrota.solving.task import Task

_NOTIONS = (None, "ef1_where_possible", "ef1")
"""By level of fairness."""
_WORDS = {"ef1_where_possible": "EF1 where possible", "mms": "within every maximin share", "pareto": "Pareto optimal"}


class _Prover:
    """Asks questions for one task. `settled` stays true while every answer is a proof."""

    def __init__(self, task: Task, work: float = math.inf) -> None:
        task.report(Progress("exact", 0))
        self.task, self.settled = task, True
        self.inquiry = Inquiry(
            task.problem, time_limit=task.seconds_left(), work=work, seed=task.seed, stop=task.must_stop
        )

    def find(self, level: int, objectives: list[str], hint: Rota, cover: list[int]) -> Result | None:
        keep = self.task.keep
        pairs, excused = (keep.pairs, keep.excused) if keep else ([], ())
        answer = self.inquiry.find(
            _NOTIONS[level], "maximal", objectives, hint=hint, cover=cover, keep=pairs, excused=excused
        )
        self.settled &= answer.status == "impossible" or answer.optimal
        if answer.rota is None:
            return None
        result = certified(Result(self.task.problem, answer.rota, method="exact"))
        if fairness_of(result, self.task) < level:
            raise EvenrotaError("The judge refused the exact solver's rota as unfair, which is a bug in Evenrota.")
        return result

    def fairest(self, known: Result, cover: list[int]) -> Result:
        """Return the fullest rota at the best level of fairness, among those with at least that cover."""
        for level in (FAIR, 1) if self.task.problem.grid.restricted else (FAIR,):
            if found := self.find(level, [] if cover else ["cover"], known.rota, cover):
                return found
            if level <= fairness_of(known, self.task):
                break
        return known


def prove_best(task: Task, known: Result, work: float) -> tuple[list[Result], bool]:
    """Return the fairest and the fullest rota that `work` allows, and whether both are proved to be so."""
    try:
        return _prove_best(task, known, work)
    except TooLargeError:  # Nobody asked for this solver, so its limits must not fail the call.
        return [known], False


def _prove_best(task: Task, known: Result, work: float) -> tuple[list[Result], bool]:
    prover = _Prover(task, work)
    fairest = prover.fairest(known, [])
    fullest = fairest if fairest.verdict.complete else prover.find(0, ["cover"], fairest.rota, []) or fairest
    if cover_of(fullest) > cover_of(fairest):
        fullest = prover.fairest(fullest, cover_of(fullest))
    return [fairest, fullest], prover.settled


def by_exact(task: Task, search: Callable[[Task], Result]) -> Result:
    """Return the best rota by the task's priority, beginning from the search's. Any refusal comes before the work."""
    check_size(task.problem)
    if task.require is not None:
        return _as_required(task, search)
    start = search(task)
    found, settled = _prove_best(task, start, math.inf)
    best, alternative = choose([*found, start], task)
    proved = {"fairness", "cover"} if settled else set()
    objectives = ["changes"] * bool(task.keep) + ["dislike"] * bool(task.polish)
    if objectives and settled:
        prover = _Prover(task)
        least = prover.find(fairness_of(best, task), objectives, start.rota, cover_of(best))
        settled = prover.settled
        if settled and least:
            best, proved = least, proved | {objectives[0]}
        else:
            best = choose([start, best], task)[0]
    stopped = None if settled else task.stopped or "time limit"
    return replace(
        best, method="exact", kept=start.kept, proved=frozenset(proved), alternative=alternative, stopped=stopped
    )


def _as_required(task: Task, search: Callable[[Task], Result]) -> Result:
    words = (task.require or "").lower().replace("+", " ").replace(",", " ").replace("-", "_").split()
    fair, efficient = ([word for word in words if word in known] for known in (FAIRNESS, EFFICIENCY))
    if not words or len(fair) > 1 or len(efficient) > 1 or len(fair + efficient) < len(words):
        raise InputError(
            f'"{task.require}" is not understood. Give one of {", ".join(FAIRNESS)}, one of '
            f"{', '.join(EFFICIENCY)}, or one of each, such as efx,complete.",
            option("require"),
        )
    fairness, efficiency = [*fair, "ef1"][0], [*efficient, "maximal"][0]
    wanted = f"{_WORDS.get(fairness, fairness.upper())} and {_WORDS.get(efficiency, efficiency)}"
    objectives = ["cover", "dislike"] if task.polish else ["cover"]
    hint = search(task).rota
    answer: Answer = _Prover(task).inquiry.find(fairness, efficiency, objectives, hint=hint)
    if answer.status == "impossible":
        raise NoRotaError(f"Proved impossible: no rota is both {wanted}.", answer.status)
    if answer.rota is None:
        raise NoRotaError(f"Out of time: a rota that is {wanted} was neither found nor ruled out.", answer.status)
    stopped = None if answer.optimal else task.stopped or "time limit"
    guarantee = f"The exact solver found it to be {wanted}."
    result = certified(Result(task.problem, answer.rota, method="exact", guarantee=guarantee, stopped=stopped))
    if not all(getattr(result.verdict, name, True) for name in (fairness, efficiency)):
        raise EvenrotaError(f"The judge does not find the exact solver's rota {wanted}, which is a bug in Evenrota.")
    return result
