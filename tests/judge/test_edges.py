"""The exact edges of the definitions, which random problems seldom land on."""

import pytest

from evenrota import Problem, Result, Rota, check
from evenrota.judge.clashes import clashes


def at(hour):
    return f"2026-03-{2 + hour // 24:02}T{hour % 24:02}:00"


def problem_of(*hours, people=("Ana",), earlier=None, **more):
    """Chores a, b and so on, from hours since Monday 2 March began. `earlier` is one of Ana's in history."""
    chores = [{"id": "abcd"[c], "start": at(start), "end": at(end)} for c, (start, end) in enumerate(hours)]
    if earlier:
        held = [{"holders": ["Ana"], "start": at(earlier[0]), "end": at(earlier[1])}]
        more["history"] = [{"people": ["Ana"], "shares": [1], "loads": [[1]], "worst": [1], "held": held}]
    return Problem.from_dict({"chores": chores, "people": list(people)} | more)


def anas(chores):
    return Rota(dict.fromkeys(chores, "Ana"))


@pytest.mark.parametrize("held", "ab")
@pytest.mark.parametrize(("least", "fits"), [(120, True), (121, False)])
def test_a_gap_of_just_the_least_is_enough_on_either_side(held, least, fits):
    problem = problem_of((8, 10), (12, 14), rules=[{"rule": "gap", "people": ["Ana"], "least": least}])
    assert check(problem, anas("ab")).feasible == fits != check(problem, anas(held)).maximal


@pytest.mark.parametrize(("pause", "is_break"), [(60, True), (61, False)])
def test_a_pause_of_just_the_shortest_break_is_a_break(pause, is_break):
    problem = problem_of((8, 10), (11, 13), max_unbroken=120, min_break=pause)
    assert check(problem, anas("ab")).feasible == is_break != check(problem, anas("a")).maximal


@pytest.mark.parametrize(("more", "even"), [(10, True), (10.1, False)])
def test_even_allows_just_five_percent_of_the_mean(more, even):
    chores = [{"id": str(c), "start": c, "end": c + 1, "effort": e} for c, e in enumerate((195, 194 + more, 1))]
    problem = Problem.from_dict({"chores": chores, "people": ["Ana", "Ben"]})
    assert check(problem, Rota({"0": "Ana", "1": "Ben", "2": "Ben"})).even == even


@pytest.mark.parametrize(("second", "excused"), [((11, 13), False), ((32, 34), True)])
def test_a_minimum_of_days_needs_only_a_chore_that_is_alone_on_its_day(second, excused):
    rule = {"rule": "total", "of": "days", "people": ["Ana"], "least": 1 + excused}
    verdict = check(problem_of((8, 10), second, people=("Ana", "Ben"), rules=[rule]), anas("ab"))
    assert verdict.rules_kept and not verdict.ef1 and verdict.ef1_where_possible == excused


@pytest.mark.parametrize(("until", "kinds"), [(8, []), (9, ["overlap"])])
def test_a_chore_of_an_earlier_rota_can_overlap_this_ones_first(until, kinds):
    assert [f.kind for f in check(problem_of((8, 10), earlier=(0, until)), anas("a")).faults] == kinds


def test_counting_knows_that_a_day_worked_in_an_earlier_rota_is_not_worked_twice():
    problem = problem_of((8, 10), earlier=(0, 6), rules=[{"rule": "total", "of": "days", "per": "day", "most": 0}])
    assert check(problem, anas("a")).feasible and Result(problem, Rota()).most_possible == 1


@pytest.mark.parametrize(("least", "possible"), [(2, True), (3, False)])
def test_counting_knows_that_history_helps_toward_a_minimum(least, possible):
    problem = problem_of((8, 10), earlier=(0, 6), rules=[{"rule": "total", "per": "day", "least": least}])
    assert check(problem, anas("a")).rules_kept == possible != bool(clashes(problem, problem.rules))


@pytest.mark.parametrize(("zone", "same_day"), [("UTC", True), ("Europe/London", False)])
def test_days_are_local_also_when_the_clocks_change(zone, same_day):
    chores = [
        {"id": c, "start": f"2026-03-29T{h}:00Z", "end": f"2026-03-29T{h}:30Z"} for c, h in (("a", "00"), ("b", 23))
    ]
    rules = [{"rule": "total", "per": "day", "most": 1}]
    problem = Problem.from_dict({"chores": chores, "people": ["Ana"], "timezone": zone, "rules": rules})
    assert check(problem, anas("ab")).feasible != same_day
