"""The tally counts what an organiser would, and shows only the columns that say something."""

from evenrota import Problem, Result, Rota
from tests.outcome.rotas import chore, church, judged, ward


def table(result, **options):
    return {column.heading: column.values for column in result.tally.columns(**options)}


def test_a_ward_is_counted_as_by_hand():
    result = ward({"Ana": "EEEELLL.....N.", "Ben": "NN...E......EE"}, {"Ben": {"share": 0.5}})
    assert table(result) == {
        "Shifts": (8, 5),
        "Hours": (66.5, 45),
        "Due": (74.3, 37.2),
        "Weekends": (2, 2),
        "Early": (4, 3),
        "Night": (1, 2),
        "Late": (3, 0),
        "Days in a row": (7, 2),
    }
    ben = result.to_dict()["tally"]["people"][1]
    assert (ben["person"], ben["nights"], ben["hours"], ben["roles"]["Early"]) == ("Ben", 2, 45, 3)


def test_sundays_of_one_length_need_no_hours_and_no_weekends():
    assert list(table(church())) == ["Turns", "Welcome", "Sound", "Reading", "Coffee"]


def test_leave_lowers_what_is_due():
    result = ward({"Ana": "EEE.", "Ben": "...E"}, {"Ben": {"leave": [["2027-02-01T00:00", "2027-02-03T00:00"]]}})
    assert table(result)["Due"] == (21.3, 10.7)


def test_a_stated_effort_is_what_is_owed():
    chores = [chore("a", "Bins", 0, 8, 1, effort=1), chore("b", "Bath", 1, 8, 1, effort=5)]
    assert table(judged(chores, ["Ana", "Ben"], {"a": "Ana", "b": "Ben"})) == {
        "Chores": (1, 1),
        "Hours": (1, 1),
        "Effort": (1, 5),
        "Due": (3, 3),
    }


def test_wishes_are_counted_and_can_be_kept_private():
    costs = {"Ana": {"costs": {"E0": "prefer", "E2": "prefer", "E3": "prefer", "E1": "avoid"}}}
    costs["Cy"] = {"costs": dict.fromkeys(("E0", "E1", "E2", "E3"), "avoid")}
    result = ward({"Ana": "EE..", "Ben": "..E.", "Cy": "...E"}, costs)
    assert table(result)["Wishes met"] == ("1 of 3", "", "")
    assert "Wishes met" not in table(result, wishes=False)


def test_a_run_leads_in_from_history():
    last_week = [chore(str(day), "Early", day, 7, 8) for day in (-9, -8, -7, -6, -5, -2, -1)]
    held = [{"holders": ["Ana"], "start": past["start"], "end": past["end"]} for past in last_week]
    history = [{"people": ["Ana"], "shares": [1], "loads": [[1]], "worst": [1], "held": held}]
    assert ward({"Ana": "EE.E"}, history=history).tally.people[0].longest_run == 4


def test_plain_numbers_have_lengths_and_no_days():
    result = Result(Problem.from_arrays([0, 5], [2, 9], people=2), Rota({"0": "0", "1": "1"}))
    assert table(result) == {"Chores": (1, 1), "Length": (2, 4), "Due": (3, 3)}
