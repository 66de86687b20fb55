"""Nothing is proved from rounded numbers, and a rota that rounding spoils is a miss."""

import math
from itertools import permutations

import pytest

from evenrota import InputError, Problem, Rota
from evenrota.exact import find_rota, is_pareto_optimal, maximin_shares
from evenrota.outcome.result import Result
from evenrota.solving.exactly import by_exact
from evenrota.solving.task import Task
from evenrota.solving.theorems import METHODS

NEAR_ONE = 1 + math.pi * 1e-12
"""It rounds to 1 beside a cost of a million."""


def apart(efforts, **more):
    chores = [{"id": f"c{c}", "start": c, "end": c + 1, "effort": effort} for c, effort in enumerate(efforts)]
    return Problem.from_dict({"chores": chores, "people": [{"id": "Ana"}, {"id": "Ben"}], **more})


def exactly(problem, **options):
    start = Result(problem, Rota((chore, "Ana" if chore != "c2" else "Ben") for chore in problem.chore_ids))
    return by_exact(Task(problem, **options), lambda _: start)


def test_rounded_costs_give_a_rota_but_no_proof():
    problem = apart([1e6, 1, NEAR_ONE])
    assert not problem.grid.exact
    result, answer = exactly(problem), find_rota(problem)
    assert result.verdict.promise and not result.proved and result.stopped is None
    assert answer.status == "found" and not answer.optimal


@pytest.mark.parametrize(
    "ask",
    [
        maximin_shares,
        lambda problem: is_pareto_optimal(problem, Rota([])),
        lambda problem: find_rota(problem, fairness="ef"),
        lambda problem: exactly(problem, require="ef"),
        lambda problem: exactly(problem, require="mms"),
        lambda problem: exactly(problem, require="pareto"),
    ],
)
def test_a_question_that_needs_a_proof_is_refused(ask):
    with pytest.raises(InputError, match="had to round"):
        ask(apart([1e6, 1, NEAR_ONE]))


def test_a_required_rota_that_is_fair_only_once_rounded_is_refused():
    with pytest.raises(InputError, match="had to round"):
        exactly(apart([1e6, 1e6, 1, NEAR_ONE]), require="ef")


def test_a_rota_that_is_fair_only_once_rounded_is_a_miss():
    chores = [{"id": f"c{c}", "start": c, "end": c + 1, "effort": e} for c, e in enumerate([1e6, NEAR_ONE, 1])]
    people = [{"id": "Ana", "never": ["c2"]}, {"id": "Ben", "never": ["c0", "c1"]}]
    result = exactly(Problem.from_dict({"chores": chores, "people": people}))
    assert result.verdict.promise and not result.verdict.ef1 and not result.proved


def test_a_theorem_is_not_claimed_for_a_rota_that_rounding_spoils():
    orders = permutations([1e6, 1, NEAR_ONE])
    results = [METHODS[name](Task(apart(order))) for order in orders for name in ("two-interval", "small-components")]
    assert all((result.guarantee is not None) == result.verdict.ef1 for result in results)
    assert not all(result.verdict.ef1 for result in results)


def test_weights_too_fine_to_scale_leave_the_penalty_unproved():
    def proved(weight):
        rules = [{"rule": "total", "most": 0, "weight": 1e9}, {"rule": "total", "most": 1, "weight": weight}]
        return exactly(apart([1, 2, 3], rules=rules)).proved

    assert proved(0.5) == {"fairness", "cover", "penalty", "dislike"}
    assert proved(NEAR_ONE) == {"fairness", "cover"}


def test_efforts_too_fine_to_compare_leave_the_rules_unproved():
    result = exactly(apart([1e6, 1, NEAR_ONE], rules=[{"rule": "even"}]))
    assert not result.verdict.rules_kept and not result.proved and not result.clash
