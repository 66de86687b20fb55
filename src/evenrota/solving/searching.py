"""The default method: the search, helped by a theorem or the exact solver where it misses."""

from evenrota.judge.bounds import most_cover
from evenrota.outcome.result import Alternative, Result
from evenrota.search.stages import Search
from evenrota.solving import theorems
from evenrota.solving.ranking import certified, choose
from evenrota.solving.task import Task

_SMALL = 160
"""The most chores × people for which a miss is put to the exact solver."""
_EXACT_WORK = 2.0
"""In CP-SAT's deterministic seconds."""


def by_search(task: Task, *, helped: bool) -> Result:
    """Return the best rota that the search finds. If `helped`, other methods may mend a miss."""
    search = _begin(task)
    search.cover()
    fair = search.even_out()
    theorem = theorems.applicable(task.problem) if helped else None
    method, alternative, proved = "search", None, frozenset[str]()
    if not (fair and search.is_fullest()):
        method, alternative, proved = _mend(task, search, fair, theorem and theorem[0], helped)
    if task.keep:
        search.lessen_changes()
    search.polish()
    result = Result(
        task.problem,
        search.rota(),
        method=method,
        guarantee=theorem and theorem[1],
        proved=proved,
        alternative=alternative,
        stopped=task.stopped,
        kept=task.keep.rota if task.keep else None,
    )
    return certified(result)


def _begin(task: Task) -> Search:
    problem, grid = task.problem, task.problem.grid
    return Search(
        problem,
        bound=most_cover(problem) if grid.restricted or (grid.importance != 1).any() else None,
        seed=task.seed,
        polish=task.polish,
        keep=(task.keep.chores, task.keep.holders, task.keep.excused) if task.keep else None,
        stop=task.must_stop,
        report=task.report,
    )


def _mend(
    task: Task, search: Search, fair: bool, theorem: str | None, helped: bool
) -> tuple[str, Alternative | None, frozenset[str]]:
    """Leave the search on the best rota that anything finds. Return its method, the alternative and the proofs."""
    problem, settled = task.problem, False
    found = [Result(problem, search.rota(), method="search")]
    if not fair:
        search.give_up_cover()
        found.insert(0, Result(problem, search.rota(), method="search"))
    if theorem and not fair:
        found.append(certified(theorems.METHODS[theorem](task)))
    if helped and len(problem.chores) * len(problem.people) <= _SMALL and not task.must_stop():
        from evenrota.solving.exactly import prove_best

        more, settled = prove_best(task, found[0], _EXACT_WORK)
        found += more
    best, alternative = choose(found, task)
    if best is not found[0]:
        search.adopt(best.rota)
    return best.method, alternative, frozenset(("fairness", "cover") if settled else ())
