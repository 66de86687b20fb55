"""People, preferences and rotas find their chores and each other."""

import json

import pytest

from evenrota.model.errors import InputError
from evenrota.model.rota import Rota
from evenrota.readers import load, read_rota

HEAD = "\ufeffchore,title,start,end,person\n"


@pytest.fixture
def chores(file):
    return file("id,title,date,time\n007,Bar,2026-02-01,9:00-10:00\n=b,Door,2026-02-01,22:00-00:00")


@pytest.mark.parametrize(
    "table",
    [
        "chore,Zoë,Ben\n007,prefer,1.5\nDoor,never,\n",
        "Wishes\n;door;BAR\nZoë;Never;Prefer\nBen;;1,5\n",
        "chore,title,Zoë,Ben\n007,Bar,prefer,1.5\n=b,Door,never,ok\n",
        "Person,Chore,Preference\nZoë,Bar,prefer\nZOË,=b,never\nBen,7,1.5\nBen,7,1.5\n",
    ],
)
def test_every_shape_of_preferences_gives_the_same_costs(chores, file, table):
    problem = load(chores, None, file(table, "p.csv"))
    assert [problem.cost(p, c) for p in ("Zoë", "Ben") for c in ("007", "=b")] == [30, 120, 1.5, 120]
    assert [person.never for person in problem.people] == [("=b",), ()]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        *((f"chore,Ana,Ben\nBar,1,{bad}", 'row 2, column "Ben"') for bad in ("-1", "inf", "nan", "1e99", "soon")),
        ("chore,Anna\nBar,1", 'row 1, column "Anna".*Did you mean "Ana"'),
        ("chore,Ana\nBarr,1", 'row 2, column "chore".*Did you mean "Bar"'),
        ("chore,Ana\nBar,1\n007,2", "different preference"),
        ("chore,Ana,ana\nBar,1,2", "different preference"),
        ("person,chore,cost\nAna,Bar,1\nana,007,2", "row 3.*row 2"),
    ],
)
def test_bad_preferences_name_their_cell(chores, file, table, message):
    with pytest.raises(InputError, match=f"p.csv.*{message}"):
        load(chores, "Ana,Ben", file(table, "p.csv"))


def test_every_way_of_giving_people(chores, file):
    lists = [file("Ana\nBen\n", "a.txt"), file("Team\nEmail,Name\nx,Ana\ny,Ben", "b.csv")]
    for people in ("Ana, Ben", ["Ana", "Ben"], *lists, str(lists[0])):
        assert load(chores, people).person_ids == ("Ana", "Ben")
    assert load(chores, "2").person_ids == ("Person 1", "Person 2")
    assert load(chores, 3, file("chore,Ana\nBar,1", "p.csv")).person_ids == ("Ana", "Person 2", "Person 3")


@pytest.mark.parametrize(
    ("people", "message"),
    [("staff.csv", "no such file"), (0, "at least one"), ("a,A", "twice"), (10**9, "limit"), (1, "fewer")],
)
def test_bad_people_are_refused(chores, file, people, message):
    with pytest.raises(InputError, match=message):
        load(chores, people, file("chore,Ana,Ben\nBar,1,2", "p.csv"))


def test_what_is_given_overrides_the_json(file):
    data = {
        "rest": 1,
        "chores": [{"id": "a", "start": 0, "end": 2}, {"id": "b", "start": 2, "end": 4}],
        "people": [{"id": "Ana", "costs": {"a": 7, "b": 8}, "share": 0.5}, "Ben"],
    }
    problem = load(file(json.dumps(data), "p.json"), "Cy,ana", file("chore,Ana\nb,3", "p.csv"), rest=5)
    assert (problem.person_ids, problem.people[1].share, problem.limits.rest) == (("Cy", "Ana"), 0.5, 5)
    assert [problem.cost("Ana", "a"), problem.cost("Ana", "b"), problem.cost("Cy", "b")] == [7, 3, 2]


@pytest.mark.parametrize(
    "saved",
    [
        HEAD + "007,Bar,2026-02-01T09:00:00,2026-02-01T10:00:00,'-Al\n'=b,Door,,,\n",
        HEAD + "7,Bar,2/1/26 9:00 AM,01/02/2026 10:00,-al\n#NAME?,Door,2026-02-01 22:00,24:00,\n",
        "Name;ID\n-Al;007",
        '{"format": 1, "assignments": [{"chore": "007", "person": "-Al"}]}',
    ],
)
def test_a_rota_reads_back_after_resaving(chores, file, saved):
    assert read_rota(file(saved, "rota.csv"), load(chores, ["-Al"])) == Rota([("007", "-Al")])


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("007,Bar,,,Bo", "person"),
        ("x,Bar,9:00,,Al", "chore"),
        ("007,Bar,9:30,,Al", "start"),
        ("7,,,2026-02-03 10:00,", "end"),
    ],
)
def test_a_bad_edit_to_a_rota_is_named(chores, file, row, column):
    with pytest.raises(InputError, match=f'rota.csv, row 2, column "{column}"'):
        read_rota(file(HEAD + row, "rota.csv"), load(chores, ["Al"]))
