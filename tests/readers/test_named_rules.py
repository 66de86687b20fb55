"""Rules as organisers type them: in a sheet, in the people's columns, and as arguments."""

import json

import pytest
import xlsxwriter

from evenrota import InputError
from evenrota.model.forms import Usual
from evenrota.readers import load
from evenrota.rules.naming import named
from evenrota.rules.sentences import say_rules

CHORES = "title,date,start,end\n" + "".join(
    f"{title},2026-03-{day:02},{hours}\n"
    for day in (1, 8, 15, 22)
    for title, hours in (("Sound", "09:00,12:00"), ("Night", "22:00,06:00"))
)
PEOPLE = "name,skills\nAna,senior\nBen,senior\nCy,first aid\nDev,\nEsi,\n"


@pytest.fixture
def given(file):
    return lambda rules=None, people=PEOPLE, **more: load(file(CHORES), file(people, "p.csv"), rules=rules, **more)


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Maximum consecutive night shifts", "max nights in a row"),
        ("max_weekly_hours", "max hours per week"),
        ("Max hrs/wk", "max hours per week"),
        ("Max hours (per week)", "max hours per week"),
        ("MAXHOURSADAY", "max hours per day"),
        ("Hours limit", "max hours"),
        ("Minimum rest (hours)", "rest"),
        ("Together with", "together"),
        ("Not with", "apart"),
        ("Max day shifts", None),
        ("No night after a day shift", None),
        ("Max hours per fortnight", None),
        ("Max rest", None),
        ("Max per day", None),
        ("Max/night", None),
        ("Hours", None),
        ("Break", None),
    ],
)
def test_spellings(header, name):
    assert getattr(named(header), "name", None) == name


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("r.csv", 'Rule,Value,Who,Chores,Weight,Notes\nMax shifts,2,seniors,Sound,5,agreed\nApart,"Ana, Ben",,,,'),
        ("r.csv", "Our rules\n\nWho;Rule;Limit;Roles;Weight\nsenior;Max shifts;2;sound;5\nAna;Not with;Ben;;"),
        ("r.csv", "Ward rules\nMax shifts,2,senior,Sound,5\nApart,Ana & Ben"),
        ("r.txt", "Rules\n# Agreed in May\nsenior: max 2 Sound shifts (weight 5)\napart=Ana,Ben"),
        (
            "r.json",
            json.dumps([{"rule": "max Sound shifts", "value": 2, "who": "senior", "weight": 5}, "Ana and Ben apart"]),
        ),
    ],
)
def test_layouts(given, file, name, text):
    assert say_rules(given(file(text, name))) == [
        "Ana and Ben never share a shift.",
        'Everyone with senior has at most 2 "Sound" shifts in all (a wish, of weight 5).',
    ]


def test_a_name_comes_before_a_skill_and_that_before_everyone(given):
    people = "name,skills,Max nights\nAna,senior,4\nBen,senior,\nCy,,no limit\nDev,,\nEsi,,\nFay,,4\n"
    assert set(say_rules(given(["max 2 nights", "senior: max 1 night", "max 1 night (wish)"], people))) == {
        "Ana and Fay each have at most 4 nights in all.",
        "Ben has at most 1 night in all.",
        "Dev and Esi each have at most 2 nights in all.",
        "Everyone has at most 1 night in all (a wish, of weight 1).",
    }


def test_an_argument_replaces_a_file_and_a_wish_never_lifts_a_limit(given, file):
    rules = [file("Rule,Value\nMax nights,3\nRest,12h", "r.csv"), {"max nights": 4}, "Ana: max 9 nights (wish)"]
    assert say_rules(given(rules, rest=30)) == [
        "Everyone has at least 30 min between shifts.",
        "Everyone has at most 4 nights in all.",
        "Ana has at most 9 nights in all (a wish, of weight 1).",
    ]


def test_limits_with_keys_of_their_own_keep_them(given):
    data = given("11 hours rest", "name,Max shifts,Max time,Daily limit\nAna,3,90m,7.5E+00", plain=True).to_dict()
    assert (data["rest"], "rules" in data) == (660, False)
    assert data["people"] == [{"id": "Ana", "max_chores": 3, "max_minutes": 90, "max_minutes_per_day": 450}]


def test_own_rest_replaces_everyones(given):
    assert set(say_rules(given(None, "name,Rest (h)\nAna,8\nBen,\nCy,\nDev,", rest="11h"))) == {
        "Everyone but Ana has at least 11 h between shifts.",
        "Ana has at least 8 h between shifts.",
    }


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ("A senior on every shift", "Every shift has at least 1 person with senior."),
        ("at least two seniors on each night", None),
        ("a first aider on every Sound shift", 'Every "Sound" shift has at least 1 person with first aid.'),
        (
            {"rule": "skill on every shift", "value": 2, "who": "senior"},
            "Every shift has at least 2 people with senior.",
        ),
        ({"rule": "crew", "people": ["Ana", "Ben"], "most": 1}, "Every shift has at most 1 person out of Ana and Ben."),
    ],
)
def test_crews(given, rule, said):
    assert say_rules(given(rule)) == [said or 'Every "Night" shift has at least 2 people with senior.']


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("max nigths in a row=3", 'Did you mean "max nights in a row"'),
        ("max 3 shifts a fortnight", "not a rule that can be kept"),
        ("48 hours a week", 'Did you mean "max hours per week"'),
        ("max 3 nights Ana", "not a rule that can be kept"),
        ({"rule": "totl", "most": 1}, 'Did you mean "total"'),
        ("max nights", "has no value"),
        ({"max nights": 2.5}, "has a fraction"),
        ({"max nights": -1}, "negative"),
        ({"rest": 11}, "Write 11h or 11m"),
        ("Anna: max 2 nights", 'Did you mean "Ana"'),
        ("a senoir on every shift", 'Did you mean "senior"'),
        ("together=Ana", "needs 2 to 50 people"),
        ("1 day between turns", "2 days apart"),
        ("Ana: max unbroken=4h", "for everyone"),
        ("tidy days=hard", "cannot be hard"),
        ([{"rule": "max shifts", "value": 2, "chores": "Suond"}], 'Did you mean "Sound"'),
        ([{"rule": "max shifts", "value": 2, "until": "May"}], "not a part of a rule"),
        ([{"rule": "max shifts", "value": 2, "weight": "high"}], '"wish" or a weight'),
        ([3], "is not a rule"),
    ],
)
def test_what_is_unclear_is_refused(given, rules, message):
    with pytest.raises(InputError, match=message):
        given(rules)


def test_the_usual_rules_and_their_switches(given, file):
    assert (given().usual, given(plain=True).usual, given("usual rules=off").usual) == (Usual(), None, None)
    assert given(["even mix=off", {"tidy days": False}]).usual == Usual(without=("mix", "tidy"))
    assert given(["even hours=hard", "spaced turns=5"]).usual == Usual(insist=("effort",), weights=(("spacing", 5),))
    assert given("even mix", plain=True).usual == Usual(without=("effort", "spacing", "runs", "tidy"))
    assert load(file(json.dumps(given(plain=True).to_dict()), "p.json")).usual is None
    assert load(file(json.dumps(given().to_dict()), "p.json"), plain=True).usual is None


def test_leave_lowers_a_share_only_where_it_meets_a_chore(given):
    problem = given(None, "name,Annual leave,Away\nAna,1-11 Mar,\nBen,3-6 Mar,\nCy,,1-11 Mar")
    assert problem.shares == (0.5, 1, 1)


def test_extra_is_seats_only_if_it_holds_counts(file):
    assert [c.extra for c in load(file("start,end,extra\n0,1,2\n1,2,")).chores] == [2, 0]
    assert load(file("start,end,extra\n0,1,gloves")).chores[0].tags == {"extra": "gloves"}


@pytest.mark.parametrize(("cell", "used"), [("Max 2 nights", True), ("Wear a badge", False)])
def test_one_workbook_is_a_whole_input(tmp_path, cell, used):
    with xlsxwriter.Workbook(tmp_path / "all.xlsx") as book:
        for title, text in {"Rules": cell, "People": PEOPLE, "Chores": CHORES}.items():
            sheet = book.add_worksheet(title)
            for number, line in enumerate(text.splitlines()):
                sheet.write_row(number, 0, line.split(","))
    problem = load(tmp_path / "all.xlsx")
    assert say_rules(problem) == ["Everyone has at most 2 nights in all."] * used
    assert ["no row states a rule" in note for note in problem.notes] == [True] * (not used)
