"""Polls and forms in the layouts that their tools export: alone, as the people, and as the preferences."""

import pytest

from evenrota import InputError
from evenrota.readers import load

CHORES = "title,date,start,end\nA,2026-03-02,10:00,12:00\nB,2026-03-02,14:00,16:00\nC,2026-03-03,10:00,12:00"
SLOTS = ["Mon 2 Mar 10:00–12:00", "Mon 2 Mar 14:00–16:00", "Tue 3 Mar 10:00–12:00"]
RIGHT = {"Ana": "y-?", "Ben": "-yy"}
EXPORTS = {
    "Doodle": 'Poll "Stall"\nhttps://doodle.com/poll/x\n\n,March 2026,,\n,Mon 2,,Tue 3\n'
    ",10:00 AM – 12:00 PM,2:00 PM – 4:00 PM,10:00 AM – 12:00 PM\nAna,OK,,(OK)\nBen,,OK,OK\nCount,1:0:1,1:0:1,1:1:0",
    "Doodle in French": ",mars 2026,,\n,lun. 2,,mar. 3\n,10:00 – 12:00,14:00 – 16:00,10:00 – 12:00\n"
    "Ana,OK,OK,OK\nBen,,OK,OK\nana,OK,,(OK)\nNombre,2,2,3\n\nCommentaires",
    "Framadate": ",02/03/2026,02/03/2026,03/03/2026,\n,10h-12h,14h-16h,10h-12h,\nAna,Oui,Non,Si nécessaire,\n"
    "Ben,unkown,Oui,Oui,",
    "Nextcloud's workbook": 'Stall\nWho can come?\nFrom,,"Mon, Mar 2, 2026, 10:00 AM","Mon, Mar 2, 2026, 2:00 PM",'
    '"Tue, Mar 3, 2026, 10:00 AM"\nTo,,"Mon, Mar 2, 2026, 12:00 PM","Mon, Mar 2, 2026, 4:00 PM",'
    '"Tue, Mar 3, 2026, 12:00 PM"\nAna,a@example.org,✔,❌,❔\nBen,,,✔,✔',
    "Nextcloud's CSV": "Participants,Email address,2026-03-02T10:00:00.000Z - 2026-03-02T12:00:00.000Z,"
    "2026-03-02T14:00:00.000Z - 2026-03-02T16:00:00.000Z,2026-03-03T10:00:00.000Z - 2026-03-03T12:00:00.000Z\n"
    "Ana,,yes,no,maybe\nBen,,no,yes,yes",
    "Google's grid of answers": "Timestamp,Your name,Can you come? [2 March 2026 10-12],"
    "Can you come? [2 March 2026 2-4pm],Can you come? [3 March 2026 10-12]\n"
    "2/20/2026 9:00:00,Ana,Yes,No,If need be\n2/18/2026 9:00:00,Ben,No,Yes,Yes\n2/17/2026 9:00:00,Ana,No,No,No",
    "Microsoft's choices": "ID,Start time,Completion time,Email,Name,What is your name?,Which shifts can you do?,"
    "Which could you do if need be?\n"
    '1,2/17/26 9:00,2/17/26 9:01,anonymous,,Ana,"Mon, 2 March 2026, 10:00-12:00;Tue, 3 March 2026, 10:00-12:00;",'
    '"Tue, 3 March 2026, 10:00-12:00;"\n'
    '2,2/18/26 9:00,2/18/26 9:01,anonymous,,Ben,"Mon, 2 March 2026, 14:00-16:00;Tue, 3 March 2026, 10:00-12:00;",',
}


def answers(problem):
    """Give y, ? or - for each chore, in order of time."""

    def said(person, chore):
        if chore.id in person.never or any(s < chore.end and chore.start < e for s, e in person.absences):
            return "-"
        return {1: "y", 2: "?", 0.5: "!"}[problem.cost(person.id, chore.id) / chore.effort_on(problem.clock)]

    chores = sorted(problem.chores, key=lambda chore: chore.start)
    return {person.id: "".join(said(person, chore) for chore in chores) for person in problem.people}


@pytest.fixture(params=["people", "preferences"])
def given(request, file):
    return lambda text, chores=CHORES, **more: load(file(chores), **{request.param: file(text, "poll.csv")}, **more)


@pytest.mark.parametrize("tool", EXPORTS)
def test_a_poll_alone_gives_chores_and_people(file, tool):
    problem = load(file(EXPORTS[tool]), dates="dmy")
    assert sorted(problem.clock.say_span(chore.start, chore.end) for chore in problem.chores) == SLOTS
    assert answers(problem) == RIGHT and problem.reading.shape == "poll"


@pytest.mark.parametrize("tool", EXPORTS)
def test_a_poll_beside_chores(given, tool):
    assert answers(given(EXPORTS[tool], timezone="UTC")) == RIGHT


def test_a_poll_alone_keeps_its_answers_beside_other_files(file):
    people, wishes = file("name,share\nAna,0.5\nBen,1\nCy,1", "p.csv"), file("chore,Ben\nTuesday,prefer", "w.csv")
    problem = load(file(EXPORTS["Doodle"]), people, wishes)
    assert answers(problem) == {"Ana": "y-?", "Ben": "-y!", "Cy": "yyy"}
    assert "no answer from Cy" in " ".join(problem.notes) and problem.chores[0].title == "Stall"


def test_when2meet_needs_every_quarter_of_an_hour(given):
    quarters = [f"{hour % 12 or 12}:{m:02}:00 {'AP'[hour > 11]}M" for hour in range(10, 16) for m in (0, 15, 30, 45)]
    rows = [f"Monday {time},{int(k < 8)},{int(k > 0)}" for k, time in enumerate(quarters)]
    problem = given("\n".join(["Time,Ana,Ben", *rows]))
    assert answers(problem) == {"Ana": "y-y", "Ben": "-yy"}
    assert "does not ask about the chores at Tue 3 Mar 10:00" in " ".join(problem.notes)


@pytest.mark.parametrize(
    ("questions", "ana", "ben"),
    [
        ("Availability [Monday],Availability [Tuesday]", "Morning,Morning", 'Afternoon,"Morning, Evening"'),
        ("When are you free? [10am-12pm],When are you free? [2pm-4pm]", '"Monday, Tuesday",', "Tuesday,Monday"),
        ("When are you NOT free? [Mon],When are you NOT free? [Tue]", "2-4pm,", "10am-12pm,"),
        ("Which shifts can you do?", '"A, C"', "B;C"),
        ("Which dates can you do?", '"Mon, Mar 2, 10-12, Tue, Mar 3, 10-12"', "Mon 2 Mar 2-4pm;Tue 3 Mar 10-12"),
        ("Which days can you come?,Which times suit you?", '"Mon, Tue",Morning', '"Mon, Tue","Morning, Afternoon"'),
        ("Free? [Mon],Free? [Tue],Lunch? [Mon]", "A,C,no", "B,C,yes"),
    ],
)
def test_several_choices_in_a_cell(given, questions, ana, ben):
    problem = given(f"Timestamp,Name,{questions}\n1,Ana,{ana}\n2,Ben,{ben}")
    assert answers(problem) == {"Ana": "y-y", "Ben": "yyy" if "suit" in questions else "-yy"}


def test_a_title_comes_before_the_part_of_the_day(given):
    chores = "title,day,start,end\nMorning,Mon,07:00,15:00\nEvening,Mon,14:30,23:00"
    assert answers(given("name,Mon\nAna,Morning\nBen,Evening\nCy,", chores)) == {"Ana": "y-", "Ben": "-y", "Cy": "--"}


def test_options_that_overlap(given):
    chores = "date,start,end\n2026-03-02,18:00,19:00\n2026-03-02,18:30,19:30\n2026-03-02,19:00,20:00"
    poll = "name,Mon 18:00-19:00,Mon 18:30-19:30,Mon 19:00-20:00\nAna,yes,no,yes\nBen,no,yes,no\nCy,yes,maybe,no"
    assert answers(given(poll, chores)) == {"Ana": "y-y", "Ben": "-y-", "Cy": "y?-"}


def test_choices_that_overlap(file):
    form = "Timestamp,Name,Availability\n1,Ana,Mon 6-7pm;Mon 7-8pm\n2,Ben,Mon 6:30-7:30pm"
    assert answers(load(file(form))) == {"Ana": "y-y", "Ben": "-y-"}


@pytest.mark.parametrize(
    "text",
    [
        "Crew,Available dates\nAna,2 March\nBen,3 March",
        "email,Monday,Tuesday\nAna,09:00-17:00,\nBen,,10:00-12:00",
        "staff_no,Day of week,Start time,End time\nAna,Monday,915,1700\nBen,Tuesday,1000,1200",
    ],
)
def test_names_under_any_header(file, text):
    assert answers(load(file(CHORES), file(text, "p.csv"))) == {"Ana": "yy-", "Ben": "--y"}


@pytest.mark.parametrize(
    "text",
    [
        "Day,Time,Ana,Ben\nMon,10-12,1,0\n,14:00-16:00,0,1\nTue,10-12,1,1\nTotal,,2,2",
        "name,46083.41667,46083.58333,46084.41667\nAna,1,0,1\nBen,0,1,1\nTotal,1,1,2",
    ],
)
def test_as_a_spreadsheet_leaves_it(given, text):
    assert answers(given(text)) == {"Ana": "y-y", "Ben": "-yy"}


def test_a_file_called_availability(file):
    ticks = file(",Mon,,Tue\n,10-12,2-4,10-12\nAna,1,0,1\nBen,0,1,1", "availability.csv")
    assert answers(load(ticks)) == {"Ana": "y-y", "Ben": "-yy"}
    with pytest.raises(InputError, match="looks like a rule"):  # These may as well be absences.
        load(file(CHORES), file("name,date\nAna,2026-03-02", "availability.csv"))


def test_a_remark_among_the_answers_of_a_poll_alone(file):
    rows = [f"Person {k},yes,no" for k in range(6)]
    with pytest.raises(InputError, match='row 8, column "Tue": "late" is neither'):
        load(file("\n".join(["name,Mon,Tue", *rows, "Ana,yes,late"])))


def test_a_no_within_a_yes_is_an_exception(given):
    assert answers(given("name,Mon,Mon morning\nAna,yes,no")) == {"Ana": "-yy"}


def test_options_with_only_a_start(given, file):
    poll = ",2026-03-02,2026-03-02,2026-03-03\n,10h,14h,10h\nAna,Yes,No,Under reserve\nBen,No,Yes,Yes"
    assert answers(given(poll)) == answers(load(file(poll), duration="2h")) == RIGHT
    with pytest.raises(InputError, match="duration"):
        load(file(poll))


def test_rows_with_no_real_name_are_different_people(file):
    problem = load(file(EXPORTS["Doodle"].replace("Ana", "0").replace("Ben", "0")))
    assert answers(problem) == {"0": "y-?", "0 (2)": "-yy"}


def test_a_row_of_head_counts(file):
    assert [chore.need for chore in load(file(EXPORTS["Doodle"] + "\nNeeded,2,1,3")).chores] == [2, 1, 3]


def test_costs_stay_costs(file):
    numbered = load(file("id,start,end\na,0,2\nb,2,4"), None, file("chore,Ana,Ben\na,0,1\nb,1,0", "p.csv"))
    by_day = load(file(CHORES), None, file("name,Mon,Tue\nAna,0,5\nBen,1,0", "p.csv"))
    for problem, costs in ((numbered, [0, 1]), (by_day, [0, 0, 5])):
        assert [problem.cost("Ana", chore) for chore in problem.chore_ids] == costs and not problem.people[0].never


def test_a_list_with_columns_of_yes_and_no_is_no_poll(file):
    problem = load(file("title,date,start,end,outdoors,paid\nBar,2026-03-02,10:00,12:00,yes,no"))
    assert problem.reading.shape == "list" and not problem.people


def test_an_error_names_the_cell_in_the_export(given):
    with pytest.raises(InputError, match=r"poll.csv, row 8, column C: \"soon\""):
        given(EXPORTS["Doodle"].replace("Ben,,OK", "Ben,,soon"))
