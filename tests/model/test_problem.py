"""A problem is checked at the door, keeps its numbers exactly and survives its JSON form."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evenrota import InputError, Problem, check, read, read_rota
from tests.oracle import small_problems

SAMPLES = Path(__file__).parent.parent / "samples"


@given(small_problems(rules=True) | small_problems())
def test_json_gives_the_problem_back(data):
    problem = Problem.from_dict(data)
    again = Problem.from_dict(json.loads(json.dumps(problem.to_dict())))
    assert again == problem and again.chores == problem.chores and again.people == problem.people
    assert np.array_equal(again.grid.costs, problem.grid.costs)


def one(chore=(), person=(), **more):
    return {
        "chores": [{"id": "a", "start": 0, "end": 5, **dict(chore)}],
        "people": [{"id": "Ana", **dict(person)}],
        **more,
    }


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (one({"end": 0}), "not after the start"),
        (one({"end": 2.5}), "whole number"),
        (one({"end": 10**20}), "too large"),
        (one({"neeed": 2}), 'Did you mean "need"'),
        (one({"pinned": ["Anna"]}), 'Did you mean "Ana"'),
        (one({"start": "2026-01-01T10:00"}), "all as whole numbers"),
        (one(person={"costs": [-1]}), "0 or more"),
        (one(person={"costs": [float("nan")]}), "finite"),
        (one(person={"costs": [True]}), "not a cost"),
        (one(person={"costs": [2**63]}), "too large to add up"),
        (one(person={"costs": [10**400]}), "too large to add up"),
        (one(person={"costs": {"b": 1}}), "not a chore"),
        (one(person={"costs": [1, 2]}), "2 costs for 1 chores"),
        (one(person={"share": 0}), "share"),
        (one(person={"max_minutes_per_day": 3}), "needs chores with dates"),
        (one(format=2), "Upgrade"),
        (one(people=["Ana", "Ana"]), "used twice"),
    ],
)
def test_bad_input_is_named(data, words):
    with pytest.raises(InputError, match=words):
        Problem.from_dict(data)


junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3), st.lists, max_leaves=4
)


@given(small_problems(3, rules=True), junk, st.data())
def test_any_damage_gives_only_the_products_own_error(data, value, draw):
    part = draw.draw(st.sampled_from([data, *data["chores"], *data["people"]]))
    part[draw.draw(st.sampled_from(sorted(part)))] = value
    try:
        assert Problem.from_dict(data).to_dict()["format"] == 1
    except InputError as error:
        assert str(error)


def test_an_empty_list_of_costs_fits_no_chores():
    assert Problem.from_dict({"chores": [], "people": [{"id": "Ana", "costs": []}]}).person_ids == ("Ana",)


def test_decimals_are_exact_and_only_the_search_rounds_endless_ones():
    exact = Problem.from_arrays([0, 1], [1, 2], np.array([[0.1, 0.25]], np.float32))
    assert (exact.cost("0", "0"), exact.notes) == (Fraction(1, 10), ())
    thirds = Problem.from_arrays([0, 1], [1, 2], [[100 / 3, 1]])
    assert (thirds.cost("0", "0"), thirds.notes, thirds.grid.exact) == (Fraction(100, 3), (), True)
    endless = Problem.from_arrays([0, 1], [1, 2], [[np.pi, 1000]])
    assert "rounded" in endless.notes[0] and endless.cost("0", "0") == Fraction("3.141592653589793")


def test_a_problem_cannot_be_changed_from_outside():
    costs = np.array([[1, 2], [3, 4]], np.int32)
    problem = Problem.from_arrays([0, 1], [1, 2], costs)
    costs[0, 0] = 9
    assert problem.cost("0", "0") == 1
    with pytest.raises(AttributeError):
        problem.people = ()


def test_people_without_preferences_share_one_column():
    assert Problem.from_arrays(range(1000), range(1, 1001), people=500).grid.costs.shape == (1000, 1)


@pytest.mark.parametrize("rota", sorted(SAMPLES.glob("rota-1.*")), ids=lambda path: path.name)
def test_files_of_format_1_still_open(rota):
    problem = read(SAMPLES / "problem-1.json")
    stored = json.loads((SAMPLES / "problem-1.json").read_text(encoding="utf-8"))
    assert problem.to_dict() == stored
    verdict = check(problem, read_rota(rota, problem))
    assert verdict.promise and verdict.covered == 5


def test_a_result_of_format_1_still_counts_as_history():
    ledger = json.loads((SAMPLES / "rota-1.json").read_text(encoding="utf-8"))["ledger"]
    problem = read(SAMPLES / "problem-1.json", history=[SAMPLES / "rota-1.json"])
    counted = problem.to_dict()["history"][-1]
    assert counted.pop("held") and counted | {"digest": ledger["digest"]} == ledger
    assert all("counts for fairness" in note for note in problem.notes)  # It is of the same days, so not earlier.
