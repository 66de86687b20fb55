"""What one file says must reach the right person and chore in another."""

import json

import pytest

from evenrota import InputError, Rota, read_kept, read_rota
from evenrota.readers import load

BAR = "id,title,start,end\na,Bar,0,10"


def test_an_absence_within_another_does_not_shorten_it(file):
    problem = load(file(BAR), file("name,away\nAna,1-9; 2-3", "people.csv"))
    assert problem.people[0].unavailable == ((1, 9),)


def test_people_given_anew_keep_their_own_costs(file):
    people = [{"id": "Ana", "costs": [3]}, {"id": "Ben", "costs": [7]}]
    path = file(json.dumps({"chores": [{"id": "a", "start": 0, "end": 10}], "people": people}), "problem.json")
    problem = load(path, "Cy,Ben,Ana")
    assert [problem.cost(person, "a") for person in problem.person_ids] == [10, 7, 3]


def test_a_chore_that_two_kept_ones_could_be_goes_to_neither(file):
    kept = file("chore,title,start,end,person\n,Bar,20,30,Ana\n,Bar,40,50,Ben", "kept.csv")
    assert not read_kept(kept, load(file(BAR), "Ana,Ben")).holders_of("a")


@pytest.mark.parametrize(("title", "weight"), [("Bar", 99), ("Bins", 10)])
def test_an_id_reused_for_another_title_does_not_take_its_cost(file, title, weight):
    past = file(f"chore,title,start,end,person\na,{title},0,10,Ana\nb,Door,0,5,Ben", "past.csv")
    problem = load(file(BAR), "Ana,Ben", file("chore,Ana\na,99", "p.csv"), history=past)
    assert problem.history[0].worst == (weight, 5)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("chore,start,person\na,3,Ana", "put the time back"),
        ("chore,start,person\n,0,Ana", "Give its id"),
        ("chore,start,person\na,0,Anna", 'Did you mean "Ana"'),
        ("chore,start,person\nBar,,Ana", 'Name one, such as "a"'),
    ],
)
def test_remedies_for_rotas(file, text, says):
    problem = load(file(f"{BAR}\nb,Bar,20,30"), "Ana,Ben")
    with pytest.raises(InputError, match=says):
        read_rota(file(text, "rota.csv"), problem)
    assert read_rota(file("chore,start,person\na,0,Ana", "rota.csv"), problem) == Rota([("a", "Ana")])


@pytest.mark.parametrize(
    ("people", "says", "mended", "names"),
    [
        ("1", "Give 2 or more", "2", ("Ana", "Ben")),
        ("1", "leave it out", None, ("Ana", "Ben")),
        ("2.5", "a whole number", "3", ("Ana", "Ben", "Person 3")),
        ("Ana,Ben,ana", "add an initial", "Ana,Ben,ana B", ("Ana", "Ben", "ana B")),
        ("Ana", "add it to the people", "Ana,Ben", ("Ana", "Ben")),
    ],
)
def test_remedies_for_who_takes_part(file, people, says, mended, names):
    chores, preferences = file(BAR), file("chore,Ana,Ben\na,3,7", "p.csv")
    with pytest.raises(InputError, match=says):
        load(chores, people, preferences)
    problem = load(chores, mended, preferences)
    assert problem.person_ids == names and problem.cost("Ben", "a") == 7
