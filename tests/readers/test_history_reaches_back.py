"""A night at the end of one rota counts against an early at the start of the next, whichever file holds it."""

import json
from fractions import Fraction

import pytest

from evenrota import Problem, Result, Rota, check, read, write
from evenrota.model.numbers import exact
from evenrota.readers import load


def week(first):
    rows = [f"Early,2026-03-{first:02} 07:00,2026-03-{first:02} 15:00,A"]
    rows += [f"Night,2026-03-{first + 2:02} 21:00,2026-03-{first + 3:02} 06:00,B"]
    return "title,start,end,room\n" + "\n".join(rows)


@pytest.fixture
def earlier(file, tmp_path):
    """Write a rota that ends with Ana's night, in which the names are spelt otherwise."""

    def written(kind):
        problem = read(file(week(2), "old.csv"), "ANA,ben")
        result = Result(problem, Rota(zip(problem.chore_ids, ("ben", "ANA"), strict=True)))
        write(result, path := tmp_path / f"rota.{kind.rpartition(' ')[2]}")
        if kind == "released json":
            data = json.loads(path.read_text())
            del data["ledger"]["held"]
            path.write_text(json.dumps(data))
        return path

    return written


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx", "released json"])
def test_rest_gaps_runs_and_windows_reach_back(file, earlier, kind):
    data = read(file(week(5)), "Ana,Ben", history=earlier(kind)).to_dict()
    early = data["chores"][0]["id"]
    for stated in (
        {"rest": 660},
        {"rules": [{"rule": "gap", "after": {"title": "Night"}, "between": "room", "least": 660}]},
        {"rules": [{"rule": "gap", "after": {"room": "B"}, "least": 660}]},
        {"rules": [{"rule": "run", "most": 1}]},
        {"rules": [{"rule": "total", "per": 2, "most": 1}]},
        {"rules": [{"rule": "total", "of": "minutes", "per": "week", "most": 990}]},
    ):
        problem = Problem.from_dict(data | stated)
        assert not problem.notes and check(problem, Rota({early: "Ben"})).feasible
        verdict = check(problem, Rota({early: "Ana"}))
        assert not verdict.feasible and verdict.faults[0].people == ("Ana",), stated


@pytest.mark.parametrize("ledger", [{}, {"ledger": {"people": ["Ana"], "shares": [1], "loads": [[1]], "worst": [1]}}])
def test_a_file_with_no_times_says_that_rules_cannot_reach_back(file, ledger):
    chores = file("id,start,end\na,2026-03-05 07:00,2026-03-05 15:00")
    past = file(json.dumps({"assignments": [{"chore": "a", "person": "Ana"}]} | ledger), "past.json")
    for rest, noted in (("11h", True), (None, False)):
        notes = load(chores, "Ana,Ben", history=past, rest=rest).notes
        assert any("rules cannot reach back" in note for note in notes) == noted


def test_past_loads_are_not_rounded_and_todays_leave_does_not_lighten_a_past_share(file):
    people = [{"id": "Ana", "share": 0.5, "leave": [[10, 11]]}, "Ben"]
    chores = file(json.dumps({"chores": [{"id": "x", "start": 10, "end": 12}], "people": people}), "now.json")
    past = file("chore,start,end,person,effort\na,0,1,Ana,0.1\nb,1,2,Ana,0.20000001\nc,2,3,Ben,1", "past.csv")
    problem = read(chores, history=past)
    (old,) = problem.history
    assert (problem.shares[0], old.shares, exact(old.loads[0][0])) == (0.25, (0.5, 1), Fraction("0.30000001"))
