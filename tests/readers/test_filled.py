"""A filled grid is chores, people and a rota at once."""

import json

import pytest

import evenrota
from evenrota.model.errors import InputError
from evenrota.readers import load

UNFAIR = "Date,Kitchen,Bath\n2026-03-02,Ana,Ben\n2026-03-09,Ana,-\n2026-03-16,Ana,-\n2026-03-23,Ana,-"
FAIR = "Date,Kitchen,Bath\n2026-03-02,Ana,Ben\n2026-03-09,Ben,Ana"


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (FAIR, 0),
        (UNFAIR, 1),
        ("Date,Task,Who\n2026-03-02,Bins,Ana\n2026-03-03,Bins,Ben", 0),
        ("Name,Mon,Tue,Wed\nAna,9-5,9-5,9-5\nBen,off,off,off", 1),
        ("Date,Kitchen,Bath\n2026-03-02,,", 2),
    ],
)
def test_one_file_is_enough_to_check(run, file, table, code):
    assert run("check", file(table))[0] == code


def test_a_filled_grid_is_a_rota_for_a_list_of_chores(file):
    rows = [f"{title},2026-03-{day},18:00,19:00" for day in ("02", "09") for title in ("Kitchen", "Bath")]
    problem = load(file("\n".join(["title,date,start,end", *rows])), "Ana,Ben")
    path = file(FAIR.replace("2026-03-02", "2/3").replace("2026-03-09", "9/3"), "rota.csv")
    for read in (evenrota.read_rota, evenrota.read_kept):
        assert [read(path, problem).holders_of(name) for name in problem.chore_ids] == [
            ("Ana",),
            ("Ben",),
            ("Ben",),
            ("Ana",),
        ]
    with pytest.raises(InputError, match=r'row 3, column B: "Kitchen" .* not one of the chores'):
        evenrota.read_rota(file(FAIR.replace("03-09", "03-10"), "rota.csv"), problem)


def test_names_are_pins_only_when_that_is_asked_for(file):
    path = file(FAIR.replace("Ben,Ana", "Ben,"))
    assert [chore.pinned for chore in load(path).chores] == [()] * 4
    assert [chore.pinned for chore in load(path, pin=True).chores] == [("Ana",), ("Ben",), ("Ben",), ()]


def test_last_term_is_both_the_pattern_and_the_history(file):
    path = file(UNFAIR)
    problem = load(path, between=("2026-04-01", "2026-04-21"), history=path)
    rota = evenrota.solve(problem, "exact").rota
    assert [rota.holders_of(name) for name in problem.chore_ids] == [("Ben",)] * 3


def test_history_without_a_year_is_in_the_months_before(file):
    past = file("Date,Kitchen,Bath\n21 Dec,Ana,Ben\n28 Dec,Ben,Ana", "past.csv")
    (history,) = load(file(FAIR), history=past).history
    assert (
        json.dumps(load(file(FAIR), history=past).to_dict()["history"]).count("2025-12-2") == 2 * len(history.held) == 8
    )


def test_the_starter_workbook_is_a_whole_input(run, tmp_path):
    path = tmp_path / "starter.xlsx"
    assert run("template", "-o", path)[0] == 0
    problem = load(path)
    result = evenrota.solve(problem, polish=0)
    assert (len(problem.chores), len(problem.people), problem.notes) == (18, 6, ())
    assert len(problem.rules) == 3
    assert result.verdict.promise
    assert not result.open_seats
    assert run("template", "-o", path)[0] == 2
