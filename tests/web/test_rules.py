"""A pattern, the table of people and the rules' sentences give what the same words in a file would."""

import re

import pytest

from evenrota import Problem, read
from evenrota.rules.catalogue import CATALOGUE, Blank
from evenrota.rules.sentences import say_rules
from evenrota.web.http.guard import Allowance
from tests.web.conftest import FAIR
from tests.web.running import CHORES, SUNDAYS, ok, words


def add(rota, rule, value="", **more):
    return rota.post("/sentences", "/rules", rule=rule, value=value, **more)


def test_a_pattern_becomes_dated_chores_with_the_usual_rules_and_can_be_edited(start):
    rota = start(**SUNDAYS | {"skip": "10 Jan"})
    problem = rota.problem()
    assert sorted((chore["start"], chore["title"]) for chore in problem["chores"]) == [
        (f"2027-01-{day:02}T10:00:00", title) for day in (3, 17, 24, 31) for title in ("Sound", "Welcome")
    ]
    assert problem["rules"] == [{"rule": "usual"}]
    ok(rota.post("/chores", "/chores", **SUNDAYS | {"days-2": "1st and 3rd Sunday"}))
    assert [chore["start"][8:10] for chore in rota.problem()["chores"] if chore["title"] == "Sound"] == ["03", "17"]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"start-2": "25:30"}, 'Sound, From: "25:30"'),
        ({"days-2": "Funday"}, 'Sound, Every: "Funday"'),
        ({"need-1": "some"}, "Welcome, People: "),
        ({"end-1": ""}, '"Welcome" needs its days, start and end'),
        ({"need-3": "2"}, "Row 3 has no role"),
        ({"last": ""}, "Give the first day and the last day"),
        ({"skip": "whenever"}, "“Except”"),
    ],
)
def test_a_faulty_pattern_is_refused_in_the_forms_own_words(client, change, said):
    assert said in words(client.post(f"{client.home}/new", data=SUNDAYS | change))
    assert "Your rotas" not in client.get(client.home).text


def test_a_sheet_is_corrected_by_pointing_at_its_columns(start):
    rota = start(typed="Post,Date,Doors,Start,End\nBar,2027-03-06,17:30,18:00,22:00")
    assert "two columns are marked" in words(rota.post("/chores", "/chores", column=["", "", "start", "start"])).lower()
    ok(rota.post("/chores", "/chores", column=["title", "", "start", "", ""]))
    assert [(c["title"], c["start"]) for c in rota.problem()["chores"]] == [("Bar", "2027-03-06T17:30:00")]
    assert '<option value="start" selected>' in rota.get("/chores").text


def test_a_grid_brings_its_people_and_on_request_their_seats(start):
    grid = (
        "Date\tWelcome 10:00-11:00\tSound 10:00-12:00\n2027-01-03\tAna\tBen\n2027-01-10\tKit\t\n2027-01-17\tBen\tAna\n"
    )
    rota = start(names="", typed=grid)
    assert "a grid" in words(rota.get("/chores")) and sorted(rota.links()) == ["Ana", "Ben", "Kit"]
    ok(rota.post("/chores", "/chores", pin="yes"))
    assert sum("pinned" in chore for chore in rota.problem()["chores"]) == 5


def test_a_sheet_that_can_be_read_in_two_ways_offers_both(start):
    rota = start(names="", typed="Name,Mon,Tue,Wed\nAna,1,0,1\nBen,0,1,1\n")
    ways = re.findall(r'type="radio" name="shape" value="(\w+)"', rota.get("/chores").text)
    assert len(ways) > 1
    for way in ways:
        ok(rota.post("/chores", "/chores", shape=way))
        assert f'value="{way}" checked' in rota.get("/chores").text


def test_the_table_is_saved_whole_or_not_at_all(start):
    rota = start()
    ok(
        rota.table(
            {"name": "Dev", "share": "50%", "email": "Dev R <dev@exämple.org>"}, {"name": ""}, Ana={"skills": "bar"}
        )
    )
    before = rota.problem()
    assert [before["people"][p] for p in (0, 3)] == [{"id": "Ana", "skills": ["bar"]}, {"id": "Dev", "share": 0.5}]
    assert "dev@xn--exmple-cua.org" in rota.get("/people").text
    for cells, said in (
        ({"share": "lots"}, "Ben, Share: "),
        ({"email": "ben@example.org, kit@example.org"}, "Ben, E-mail: "),
        ({"name": "ana"}, "on the list twice"),
        ({"name": ""}, "has no name"),
    ):
        assert said in words(rota.table({"name": "Esi"}, Ben=cells))
    assert rota.problem() == before


def test_addresses_come_from_a_sheet_of_people_unless_they_have_been_typed(start):
    people = "Name,E-mail\nAna,ana@example.org\nBen,ben@example.org\nKit,none yet"
    rota = start(names="", files={"chores": ("c.csv", CHORES), "people": ("p.csv", people)})
    page = words(rota.get("/chores"))
    assert 'Kit: "none yet" is not an e-mail address' in page and "not used" not in page
    ok(rota.table(Ana={"email": "typed@example.org"}))
    ok(rota.post("/chores", "/chores", files={"people": ("p.csv", people.replace(".org", ".net"))}))
    assert re.findall(r'name="email-\d+" value="([^"]+)"', rota.get("/people").text) == [
        "typed@example.org",
        "ben@example.net",
    ]


def test_a_name_is_corrected_with_its_link_seats_and_rules_until_it_is_published(drafted):
    rota = drafted()
    link = rota.links()["Ana"]
    ok(add(rota, "apart", people=["Ana", "Ben"]))
    ok(rota.table(Ana={"name": "Anna"}))
    assert rota.links()["Anna"] == link and len(rota.seats()) == len(FAIR) and ("bar", "Anna") in rota.seats()
    assert "Anna and Ben never share a shift" in words(rota.get("/rules"))
    ok(rota.post("/publish"))
    assert "is in a published rota" in words(rota.table(Anna={"name": "Ana"}))


@pytest.mark.filterwarnings("ignore::evenrota.InputWarning")
def test_every_sentence_of_the_catalogue_is_offered_and_means_what_it_does_in_a_file(start, put, monkeypatch):
    monkeypatch.setattr(Allowance, "spend", lambda *_: True)
    chores = CHORES.replace("End\n", "End,Room\n").replace(":00\n", ":00,Hall\n")
    rota = start(typed=chores)
    ok(rota.table(Ana={"skills": "first aid"}))
    files = put("c.csv", chores), put("p.csv", "Name,Skills\nAna,first aid\nBen,\nKit,")
    page, limits = rota.get("/rules").text, {}
    for row in CATALOGUE:
        assert f'<option value="{row.name}"' in page
        ok(add(rota, row.name, row.blank.value * (row.blank is not Blank.YES), people=["Ana", "Ben"]))
        expected = read(*files, rules=limits | {row.name: row.blank.value})
        assert sorted(say_rules(Problem.from_dict(rota.problem()))) == sorted(say_rules(expected)), row.name
        if row.key in ("rest", "max_unbroken", "min_break"):
            limits[row.name] = row.blank.value
        else:
            ok(rota.post("/sentences/remove", "/rules", place=0))


def test_a_rule_for_some_outranks_one_for_all_and_is_never_dropped_in_silence(start):
    rota = start()
    for value, more in (("1", {}), ("2", {}), ("3", {"whom": "some", "people": ["Ben"]})):
        ok(add(rota, "max shifts per day", value, **more))
    assert [(rule["most"], rule["people"]) for rule in rota.problem()["rules"] if "most" in rule] == [
        (2, ["Ana", "Kit"]),
        (3, ["Ben"]),
    ]
    assert "could be hours or minutes" in words(add(rota, "rest", "11"))
    ok(rota.post(f"/people/{rota.ids()['Ben']}/remove", "/people"))
    assert "“At most 3 shifts a day, for Ben” is not in use" in words(rota.get())


def test_the_usual_rules_and_those_of_a_file_each_have_a_switch(start):
    rota = start(files={"chores": ("c.csv", CHORES), "rules": ("rules.csv", "Rule,Value\nmax days,1")})
    both = rota.problem()["rules"]
    (said,) = say_rules(Problem.from_dict(rota.problem()))
    for name in (said, "tidy"):
        ok(rota.post("/switch", "/rules", name=name))
    assert rota.problem()["rules"] == [{"rule": "usual", "without": ["tidy"]}]
    for name in (said, "tidy"):
        ok(rota.post("/switch", "/rules", name=name, on="yes"))
    assert rota.problem()["rules"] == both
