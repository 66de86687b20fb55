"""The exact method's three answers, and `auto` mending what the search misses."""

import json

import pytest

from evenrota import Problem, solve
from evenrota.search.stages import Search

PATH = {"chores": [{"id": f"c{k}", "start": k, "end": k + 2, "effort": e} for k, e in enumerate((1, 3, 1, 3))]}


def test_found_impossible_and_out_of_time(run, put):
    path = [put("path.json", PATH), "--people", 2, "--method", "exact"]
    status, out, _ = run("solve", *path, "--json")
    result = json.loads(out)
    assert (status, result["verdict"]["covered"], result["proved"]) == (0, 3, ["cover", "dislike", "fairness"])
    assert result["alternative"]["verdict"]["complete"]
    status, out, _ = run("solve", *path, "--require", "ef1,complete")
    assert (status, out) == (1, "Proved impossible: no rota is both EF1 and complete.\n")
    status, out, _ = run("solve", *path, "--require", "efx", "--time-limit", 0, "--json")
    assert (status, json.loads(out)["status"]) == (1, "out of time")
    assert run("solve", *path, "--require", "efy")[0] == run("solve", *path[:3], "--require", "efx")[0] == 2


@pytest.fixture
def lazy_search(monkeypatch):
    """A search that stops at its first pass."""
    monkeypatch.setattr(Search, "even_out", lambda self: False)
    monkeypatch.setattr(Search, "give_up_cover", lambda self: None)


def test_auto_falls_back_on_a_theorem_and_names_it(lazy_search):
    problem = Problem.from_arrays(range(200), range(2, 202), [1, 3] * 100, people=2)
    assert not solve(problem, "search", polish=0).verdict.ef1
    result = solve(problem, polish=0)
    assert result.verdict.promise and result.method.startswith("two-") and result.guarantee in result.summary()


def test_auto_asks_the_exact_solver_on_a_small_miss(lazy_search):
    tight = Problem.from_arrays([0, 1, 2, 3, 0], [2, 3, 4, 5, 5], [[1, 3, 1, 3, 2], [1, 3, 1, 3, 1], [1, 3, 1, 3, 3]])
    assert not solve(tight, "search", polish=0).verdict.ef1
    result = solve(tight, polish=0)
    assert result.verdict.promise and result.method == "exact" and "fairness" in result.proved
