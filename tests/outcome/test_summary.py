"""The summary says first what is wrong, then what an organiser would count, and the technical name last."""

import pytest

from evenrota import Result
from evenrota.outcome.summary import summarise
from tests.outcome.rotas import chore, church, judged, ward


def lines(result, **options):
    return result.summary(**options).splitlines()


def test_a_good_rota_is_counted_before_it_is_called_fair():
    assert lines(church(21)) == [
        "All 52 turns are covered.",
        "Everyone has 2 or 3 turns, at least 5 weeks apart.",
        "Even: everyone is within 1 turn of an equal share.",
        "Fair: nobody's list is worse than another's by more than one chore (EF1).",
    ]
    assert summarise(church(21), private=True).tone == "good"


def test_no_envy_at_all_is_told_but_not_to_everyone():
    result = ward({"Ana": "E.N", "Ben": "N.E"})
    assert "There is no envy at all (EF" in result.summary() and "no envy" not in result.summary(amounts=False)


def test_a_ward_is_told_in_hours_nights_and_weekends():
    assert lines(ward({"Ana": "EEEE..N.....N.", "Ben": ".N...E.EEN...N"}))[1:4] == [
        "Everyone has 6 shifts, and 53 to 55.5 h in all.",
        "Each has 2 or 3 nights and 2 weekends. Nobody works more than 4 days in a row.",
        "Even: everyone is within 1.5 h of an equal share.",
    ]


def test_open_seats_come_first_and_one_cause_is_told_once():
    away = {"skills": ["sound"], "unavailable": [["2027-02-07T00:00", "2027-02-15T00:00"]]}
    chores = [chore(f"s{week}", "Sound", 6 + 7 * week, 10, 2, skills=["sound"]) for week in range(4)]
    result = judged(chores, [{"id": "Ana", **away}, {"id": "Ben", **away}], {"s2": "Ana", "s3": "Ben"})
    assert lines(result)[0] == (
        "2 seats are still open: Sound on Sun 7 Feb and Sun 14 Feb. "
        "Both people with sound are unavailable. Find more people with sound."
    )
    assert result.verdict.promise and summarise(result, private=False).tone == "partly"
    assert result.summary().count("unavailable") == 1 and len(result.to_dict()["unassigned"]) == 2


@pytest.mark.parametrize(
    ("ben", "cause", "public"),
    [
        ({"max_chores": 1}, "Ben is at a limit: Ben has at most 1 shift in all.", True),
        ({"unavailable": [["2027-02-01T00:00", "2027-02-06T00:00"]]}, "Ben is away for 5 of the 6 shifts.", True),
        ({"never": ["E0", "E1", "E2", "E3", "E4"]}, "Ben has said never to 5 of the 6 shifts.", False),
    ],
)
def test_an_uneven_rota_says_who_and_why(ben, cause, public):
    result = ward({"Ana": "EEEEE.", "Ben": ".....E"}, {"Ben": ben})
    assert lines(result)[0] == f"Uneven: Ana has 40 h, and Ben has 8 h. {cause}"
    assert (cause in result.summary(amounts=False)) == public and "Even:" not in result.summary()


def test_no_cause_is_made_up():
    assert "Uneven: Ana has 40 h, and Ben has 8 h." in lines(ward({"Ana": "EEEEE.", "Ben": ".....E"}))


def test_nights_weekends_and_long_runs_are_named():
    said = lines(ward({"Ana": "NNNNNNN......N......N.", "Ben": ".......EEEEE..EEEEE..E"}))
    assert "Uneven nights: Ana has 9, and Ben has none." in said
    assert "Uneven weekends: Ana has 3, and Ben has none." in said
    assert "Long runs: Ana works 7 days in a row from Mon 1 Feb." in said


@pytest.mark.parametrize(
    "more",
    [
        {"people": {"Ana": {"costs": dict.fromkeys(("N0", "N1", "N2", "N3"), "prefer")}}},
        {"rules": [{"rule": "total", "people": ["Ben"], "chores": {"title": "Night"}, "most": 0}]},
        {"people": {"Ben": {"never": ["N0", "N1", "N2", "N3"]}}},
    ],
    ids=["a wish", "a rule", "never"],
)
def test_a_mix_that_was_asked_for_is_not_uneven(more):
    rota = {"Ana": "NNNN", "Ben": "EEEE"}
    assert "Uneven nights" in ward(rota).summary() and "Uneven" not in ward(rota, **more).summary()


def test_a_rota_that_was_made_without_the_usual_rules_is_not_held_to_them():
    result = ward({"Ana": "NNNN", "Ben": "EEEE"})
    assert "Uneven" not in Result(result.problem, result.rota, method="search").summary()


def test_whoever_cannot_do_the_long_role_is_due_more_of_the_short_one():
    nights = [chore(f"N{day}", "Night", day, 22, 9, skills=["nights"]) for day in range(8)]
    suppers = [chore(f"S{day}", "Supper", day, 17, 3) for day in range(12)]
    held = [(f"N{day}", "Ana" if day % 2 else "Ben") for day in range(8)] + [(f"S{day}", "Cy") for day in range(12)]
    people = [{"id": "Ana", "skills": ["nights"]}, {"id": "Ben", "skills": ["nights"]}, "Cy"]
    assert "Uneven" not in judged(nights + suppers, people, held).summary()


def test_whoever_has_fewer_of_a_role_is_never_said_to_have_too_many():
    mornings = [chore(f"M{day}", "Morning", day, 8, 1, skills=["car"]) for day in range(16)]
    homes = [chore(f"H{day}", "Home", day, 15, 1) for day in range(11)]
    held = [(f"M{day}", "Ana" if day % 2 else "Ben") for day in range(16)]
    held += [(f"H{day}", name) for day, name in enumerate(["Ana", "Ben", "Cy"] * 3 + ["Cy"] * 2)]
    people = [{"id": "Ana", "skills": ["car"]}, {"id": "Ben", "skills": ["car"]}, "Cy"]
    assert "Uneven turns" not in judged(mornings + homes, people, held).summary()
