"""A sheet of who can come is never taken for costs, and doing what an error says gives the right reading."""

import json

import pytest

from evenrota import InputError, Rota, read_kept, read_rota
from evenrota.readers import load

DAYS = "title,date,start,end\nA,2026-03-02,09:00,12:00\nB,2026-03-03,09:00,12:00"
BY_DAY = "name,2026-03-02,2026-03-03\n"
FORM = "Timestamp,Name,Select your times [Monday],Select your times [Tuesday]\n1,Ana,,Morning\n2,Ben,Morning,"
RIGHT = {"Ana": ["B"], "Ben": ["A"]}


def can_do(problem):
    def free(person, chore):
        return chore.id not in person.never and not any(
            s < chore.end and chore.start < e for s, e in person.unavailable
        )

    return {person.id: [chore.title for chore in problem.chores if free(person, chore)] for person in problem.people}


def costs(problem, person="Ana"):
    return [problem.cost(person, chore) for chore in problem.chore_ids]


@pytest.fixture
def given(file):
    """Read two days' chores with a sheet for one argument."""
    return lambda argument, text, **more: load(file(DAYS), **{argument: file(text, "sheet.csv")}, **more)


@pytest.mark.parametrize(
    ("no", "yes"), [("0", "1"), ("", "1"), ("no", "yes"), ("❌", "✔️"), ("", "✅"), ("FALSE", "TRUE")]
)
@pytest.mark.parametrize(
    "layout",
    [
        BY_DAY + "Ana,{no},{yes}\nBen,{yes},{no}",
        "chore,Ana,Ben\nA,{no},{yes}\nB,{yes},{no}",
        "person,chore,choice\nAna,A,{no}\nAna,B,{yes}\nBen,A,{yes}\nBen,B,{no}",
    ],
)
@pytest.mark.parametrize("argument", ["people", "preferences"])
def test_it_says_who_can_come_in_any_layout(given, argument, layout, no, yes):
    problem = given(argument, layout.format(no=no, yes=yes))
    assert can_do(problem) == RIGHT and costs(problem) == [180, 180]


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        (BY_DAY + "Ana,0,1\nBen,1,0", "name", "person (costs)"),
        (",Ana,Ben\nA,0,1\nB,1,0", "", "chore (costs)"),
        ("person,chore,preference\nAna,A,0\nAna,B,1", "preference", "cost"),
    ],
)
def test_a_header_says_that_ones_and_zeros_are_costs(given, text, old, new):
    problem = given("preferences", text)
    assert can_do(problem)["Ana"] == ["B"] and "1 was read as can come" in problem.notes[0]
    assert costs(given("preferences", text.replace(old, new, 1))) == [0, 1]


def test_ones_and_zeros_in_json_and_in_a_template(given):
    by_id = given("preferences", json.dumps({"Ana": {"A": 0, "B": 1}}))
    assert costs(by_id) == [0, 1] and "read as costs" in by_id.notes[0]
    assert costs(given("preferences", json.dumps([{"person": "Ana", "chore": "A", "cost": 0}]))) == [0, 180]
    template = given("preferences", "chore,title,when,Ana\nA,A,Mon,0\nB,B,Tue,1")
    assert costs(template) == [0, 1] and "read as costs" in template.notes[0]
    assert "read as costs" in given("preferences", "chore,Ana\nA,0").notes[0]
    assert costs(given("preferences", "chore,Ana,Ben\nA,0,1\nB,1,2")) == [0, 1]


@pytest.mark.parametrize(
    ("argument", "text", "says"),
    [
        ("people", FORM.replace("Morning", "Early shift"), "neither a time nor a chore's title"),
        ("people", "name,,\nAna,0,1\nBen,1,0", "with only its day"),
        ("people", "name,Lunch on Monday?\nAna,no\nBen,yes", "with only its day"),
        ("people", "name,When can you come?\nAna,soon\nBen,later", "looks like a rule"),
        ("preferences", "chore,Ana\nA,2\nB,3\nTotal,5", "totals, not one of the chores. Remove"),
    ],
)
def test_other_shapes_are_refused(given, argument, text, says):
    with pytest.raises(InputError, match=says):
        given(argument, text)


def test_remarks_about_people_are_only_noted(given):
    problem = given("people", "name,Do you drive?,,\nMay,yes,,red\nSun,no,,")
    assert problem.person_ids == ("May", "Sun") and '"Do you drive?", column 4.' in problem.notes[0]


@pytest.mark.parametrize(
    ("text", "says", "mended"),
    [
        ("Who is in,gone\nAna,Mon\nBen,Tue", "Change the header", "name,away\nAna,Mon\nBen,Tue"),
        ("Ana,Mon\nBen,Tue", "name, unavailable", "name, unavailable\nAna,Mon\nBen,Tue"),
        ("name,Mon,Tue\nAna,x,\nBen,,x", "Write yes or no", "name,Mon,Tue\nAna,no,\nBen,,no"),
        ("name,Mon,Tue\nAna,,x\nBen,x,", "Write yes or no", "name,Mon,Tue\nAna,,yes\nBen,yes,"),
        ("name,Mon\nAna,late\nBen,ok", "like 09:00-13:00", "name,Mon,Tue\nAna,13:00-15:00,ok\nBen,09:00-13:00,no"),
        ("name,Mon,Tue\nAna,x,\nBen,,x", "x = cannot come", "x = cannot come\nname,Mon,Tue\nAna,x,\nBen,,x"),
        ("name,Mon,Tue\nAna,,x\nBen,x,", "x = can come", "x = can come\nname,Mon,Tue\nAna,,x\nBen,x,"),
        ("name,away\nAna,Mon\n,Tue", "Give one", "name,away\nAna,Mon\nBen,Tue"),
        ("name,away\nAna,Mon\nBen,Tue\nTotal,", "Remove it", "name,away\nAna,Mon\nBen,Tue"),
    ],
)
def test_remedies_for_people(given, text, says, mended):
    with pytest.raises(InputError, match=says):
        given("people", text)
    assert can_do(given("people", mended)) == RIGHT


@pytest.mark.parametrize(
    ("header", "cell", "says", "written", "rule", "value"),
    [
        ("share", "half", "as 0.5 or 50%", "0.5", "share", 0.5),
        ("share %", "half", "as 50%", "50%", "share", 0.5),
        ("max time", "8", "Write 8h or 8m", "8h", "max_time", 8 * 3600),
        ("max time", "8", "Write 8h or 8m", "8m", "max_time", 8 * 60),
        ("max chores", "two", "a whole number", "2", "max_chores", 2),
    ],
)
def test_remedies_for_numbers(given, header, cell, says, written, rule, value):
    with pytest.raises(InputError, match=says):
        given("people", f"name,{header}\nAna,{cell}")
    assert getattr(given("people", f"name,{header}\nAna,{written}").people[0], rule) == value


@pytest.mark.parametrize(
    ("text", "says", "mended"),
    [
        ("person,chore,score\nAna,A,360", 'head the column "cost"', "person,chore,cost\nAna,A,360"),
        ("person,chore,stars\nAna,A,1", "If it means liked", "person,chore,preference\nAna,A,avoid"),
        ("chore,Ana\nA,-360", "the higher, the more it is disliked", "chore,Ana\nA,360"),
        (",A\nB,360", 'Head the first column "chore" or "person"', None),
        ("chore,Ana\nA,avoid\nA,prefer", "Keep one", "chore,Ana\nA,avoid"),
        ("chore,Ana\nAa,avoid\nB,ok", 'Did you mean "A"|Correct it', "chore,Ana\nA,avoid\nB,ok"),
    ],
)
def test_remedies_for_preferences(given, text, says, mended):
    with pytest.raises(InputError, match=says):
        given("preferences", text)
    if mended:
        assert costs(given("preferences", mended)) == [360, 180]
    else:
        assert costs(given("preferences", f"person{text}"), "B") == [360, 180]
        assert costs(given("preferences", f"chore{text}"), "A") == [180, 360]


def test_a_limit_per_year_is_not_to_be_renamed_unawares(given):
    problem = given("people", "name,max hours (per year)\nAna,8")
    assert not problem.people[0].has_limits and "looks like a rule, but was not used" in problem.notes[0]


@pytest.mark.parametrize("header", ["hours", "Max hours (per fortnight)", "max rest", "Skill level"])
def test_a_column_like_a_rule_that_is_not_used_is_noted(given, header):
    (note,) = given("people", f"name,{header}\nAna,3").notes
    assert f'column "{header}": this looks like a rule, but was not used' in note


@pytest.mark.parametrize("reader", [read_rota, read_kept])
def test_a_second_column_of_holders_is_not_dropped(file, reader):
    problem = load(file("id,start,end,need\na,0,1,2"), "Ana,Ben")
    with pytest.raises(InputError, match="Give each seat a row"):
        reader(file("chore,Person 1,Person 2\na,Ana,Ben", "r.csv"), problem)
    with pytest.raises(InputError, match='Move these names to "Person", with ;'):
        reader(file("chore,Person,Person 2\na,Ana,Ben", "r.csv"), problem)
    for mended in ("chore,Person,Person 2\na,Ana; Ben,", "chore,person\na,Ana\na,Ben"):
        assert reader(file(mended, "r.csv"), problem) == Rota([("a", "Ana"), ("a", "Ben")])


def test_remedies_for_history_and_formats(file):
    chores = file(DAYS)
    with pytest.raises(InputError, match="a table with start and end"):
        load(chores, "Ana,Ben", history=file("chore,person\nGone,Ana\nA,Ben", "h.csv"))
    past = file("chore,person,start,end\nGone,Ana,09:00,10:00\nA,Ben,09:00,12:00\nA,Ana,13:00,13:30", "h.csv")
    (weighed,) = load(chores, "Ana,Ben", history=past).history
    assert (weighed.loads[0], weighed.worst) == ((90, 180), (60, 180))
    for version, says in (("1", 'Write "format": 1'), (0, 'Write "format": 1'), (2, "Upgrade")):
        with pytest.raises(InputError, match=says):
            load(file(json.dumps({"format": version, "chores": []})))


@pytest.mark.parametrize("column", ["max chores", "max hours", "max hours per day", "share", "available"])
@pytest.mark.parametrize("cell", ["n/a", "N/A", "-", "—"])
def test_a_cell_that_is_taken_for_a_blank_is_noted(given, column, cell):
    problem = given("people", f"name,{column}\nAna,{cell}\nBen,\nCy,{cell}")
    (note,) = problem.notes
    assert f'row 2, column "{column}": "{cell}" was taken to mean' in note and note.endswith("and in row 4.")
    assert not problem.people[0].has_limits and can_do(problem)["Ana"] == ["A", "B"]


def test_a_plain_lack_of_limits_needs_no_note(given):
    assert not given("people", "name,max hours,away\nAna,no limit,-").notes


@pytest.mark.parametrize("day", ["Thursday", "2026-03-05", "Thu-Fri"])
@pytest.mark.parametrize(
    ("start", "end", "belongs", "overlaps"),
    [
        ("02 09:00", "09 09:00", True, True),
        ("04 22:00", "05 06:00", False, True),
        ("04 12:00", "05 12:00", False, True),
        ("04 12:00", "05 12:01", True, True),
        ("05 00:00", "05 01:00", True, True),
        ("05 23:00", "06 07:00", True, True),
        ("04 09:00", "05 00:00", False, False),
        ("07 00:00", "08 09:00", False, False),
    ],
)
def test_a_day_reaches_the_chores_that_start_on_it_or_run_past_its_noon(file, day, start, end, belongs, overlaps):
    chores = file(f"id,start,end,effort\na,2026-03-{start},2026-03-{end},10")
    problem = load(chores, None, file(f"chore,Ana,Ben,Cy\n{day},avoid,prefer,never", "p.csv"))
    assert costs(problem) + costs(problem, "Ben") == ([20, 5] if belongs else [10, 10])
    assert bool(problem.people[2].never) == overlaps


@pytest.mark.parametrize("header", ["Works", "Working days", "Days worked"])
def test_working_days_are_when_someone_can_come(given, header):
    assert can_do(given("people", f'name,{header}\nAna,Tue-Fri\nBen,"Mon, Wed"')) == RIGHT


def test_a_column_of_weekdays_under_an_unknown_header_says_how_to_use_it(given):
    (note,) = given("people", 'name,Pattern\nAna,Tue-Fri\nBen,"Mon, Wed"').notes
    assert "Pattern" in note and "head it available or unavailable" in note


@pytest.mark.parametrize(
    ("header", "away", "told"), [("away", "June", True), ("leave", "June", False), ("away", "1-7 June", False)]
)
def test_a_long_absence_that_lowers_no_share_is_pointed_out(file, header, away, told):
    chores = file("title,date\n" + "".join(f"Desk,2027-0{month}-{day}\n" for month in "456" for day in (5, 15, 25)))
    notes = load(chores, people=file(f"name,{header}\nAna,{away}\nBen,", "people.csv")).notes
    assert any(note.startswith("Ana is away for weeks") for note in notes) == told
