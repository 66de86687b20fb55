"""Doing what a message about chores says gives the right reading."""

import pytest

from evenrota.model.errors import InputError
from evenrota.model.options import options_in
from evenrota.readers import load

NINE = "Mon 2 Mar 09:00–12:00"
DAY = "Mon 2 Mar 00:00 – Tue 3 Mar 00:00"
HALL = "title,when,room\nBar,2026-03-02 09:00-12:00,Hall"


def ics(*lines):
    return "\n".join(["BEGIN:VCALENDAR", "BEGIN:VEVENT", *lines, "END:VEVENT", "END:VCALENDAR"])


def reading(problem):
    say = problem.clock.say_span
    return "; ".join(say(c.start, c.end) + f" x{c.need}" * (c.need > 1) for c in problem.chores)


def message(path, **given):
    """Return the error, or else the notes."""
    try:
        return " ".join(load(path, **given).notes)
    except InputError as error:
        return str(error)


def followed(mention, own=None):
    """Return the argument that a message suggests, with the reader's own value if it has none."""
    values = mention.values
    return {mention.name: own if not values else values[0] if len(values) == 1 else values}


@pytest.mark.parametrize(
    ("content", "given", "which", "own", "right"),
    [
        ("date,time\n2/3/2026,9-12", {}, 0, None, NINE),
        ("date,time\n3/2/2026,9-12", {}, 1, None, NINE),
        ("date,time\n2 Mar,9-12", {}, 0, "2026-03-01", NINE),
        ("time\n9-12", {"timezone": "Europe/Paris"}, 0, "2026-03-02", NINE),
        ("date,start\n2026-03-02,09:00", {}, 0, None, "Mon 2 Mar 09:00–10:00"),
        ("start\n4", {}, 0, None, "4–5"),
        ("start,end\n2026-03-02 09:00,2026-03-02T11:00Z", {}, 0, "Europe/Paris", NINE),
        ("Hall,09:00,12:00,2026-03-02,Bar", {}, 0, None, NINE),
        ("B1,Mon,2026-03-02,8,9:00,3 Hours", {}, 0, None, NINE),
        ("Co,Kdy,Cas\nBar,2026-03-02,09:00-12:00", {}, 0, None, NINE),
        ("Shift,Required\n2026-03-02,3", {}, 0, None, f"{DAY} x3"),
        ("date,doors,close\n2026-03-02,09:00,12:00", {}, 0, None, NINE),
        ("date,doors,close\n2026-03-02,09:00,12:00", {}, 1, None, DAY),
        ("Dag,doors,close\n2026-03-02,09:00,12:00", {"columns": "date=Dag"}, 0, None, NINE),
        ("date,start,close\n2026-03-02,09:00,12:00", {}, 0, None, NINE),
        ("date,start,takes\n2026-03-02,09:00,3 hours", {}, 0, None, NINE),
        ("date,opening\n2026-03-02,09:00-12:00", {}, 0, None, DAY),
        ("Dag,time\n2026-03-02,9-12\n2026-03-03,9-12", {}, 0, None, f"{NINE}; Tue 3 Mar 09:00–12:00"),
        ("Made,time\n2026-03-02,9-12\n2026-03-03,9-12", {}, 1, None, "09:00–12:00; 09:00–12:00"),
        ("Which,time\nMon,9-12\nTue,9-12", {}, 0, None, "Monday 09:00–12:00; Tuesday 09:00–12:00"),
        ("date,start,end\n2025-01-01,2026-03-02 09:00,12:00", {}, 0, None, NINE),
        ("id,when\na,2026-03-02 09:00-12:00\na,2026-03-02 09:00-12:00", {}, 0, None, f"{NINE}; {NINE}"),
        ("when,need,headcount\n2026-03-02 09:00-12:00,2,3", {}, 0, None, f"{NINE} x3"),
        ("when,cover\n2026-03-02 09:00-12:00,2", {}, 0, None, f"{NINE} x2"),
        ("when,crew\n2026-03-02 09:00-12:00,2", {}, 0, None, NINE),
        ("when,capacity\n2026-03-02 09:00-12:00,2", {}, 0, None, NINE),
        ("date,species,plot\n2026-03-02,Oak,North", {}, 0, None, DAY),
        ("Dag,species,plot\n2026-03-02,Oak,North", {}, 0, None, DAY),
        (ics("DTSTART:20260302T090000", "DURATION:PT3H", "RRULE:FREQ=YEARLY"), {}, 0, None, NINE),
        (ics("DTSTART:20260302T090000"), {}, 0, "3h", NINE),
        (ics("DTSTART:20260302T080000Z", "DURATION:PT3H"), {}, 0, "Europe/Paris", NINE),
        (ics("DTSTART;TZID=Ours:20260302T090000", "DURATION:PT3H"), {}, 0, "Europe/Paris", NINE),
        (
            ics("DTSTART:20260302T090000", "DURATION:PT3H", "RRULE:FREQ=HOURLY;COUNT=110000"),
            {},
            0,
            ("2026-03-02 09:00", "2026-03-02 10:00"),
            NINE,
        ),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_the_option_that_is_suggested(file, content, given, which, own, right):
    path = file(content)
    mention = options_in(message(path, **given))[which]
    assert reading(load(path, **given | followed(mention, own))) == right


@pytest.mark.parametrize(
    ("content", "says", "old", "new", "right"),
    [
        ("date,start,end\n2026-03-02,22:00,25:30", "write 01:30", "25:30", "01:30", "Mon 2 Mar 22:00–01:30"),
        ("date,start,hours\n2026-03-01,33:00,3", "next day too", "01,33", "02,09", NINE),
        ("date,start,end\n2026-03-02,nine,12:00", "like 09:30", "nine", "09:00", NINE),
        ("date,time\nsoon,9-12", "like 2026-01-31", "soon", "2026-03-02", NINE),
        ("date,time\n2026-02-30,9-12", "Correct it", "02-30", "03-02", NINE),
        ("date,time\n2 Mar,9-12", "no year. Add it", "Mar", "Mar 2026", NINE),
        ("date,start,end\n2026-03-02,,12:00", "Fill it in", ",,", ",09:00,", NINE),
        ("date,start,end\n2026-03-02,,24:00", "00:00 to 24:00", ",,", ",00:00,", "Mon 2 Mar 00:00 – Tue 3 Mar 00:00"),
        ("start,end\n09:00,2026-03-02 12:00", "start has none", "09:00", "2026-03-02 09:00", NINE),
        ("start,end\n2026-03-02 09:00,2026-03-01 12:00", "Correct one", "03-01", "03-02", NINE),
        ("start,duration\n2026-03-02 09:00,1.5", "Write 1.5h", "1.5", "1.5h", "Mon 2 Mar 09:00–10:30"),
        ("start,duration\n2026-03-02 09:00,3", 'head the column "Hours"', "duration", "Hours", NINE),
        ("start,duration\n2026-03-02 09:00,long", "like 90m", "long", "180m", NINE),
        ("date,start,end\n2026-03-02,2024-05-31 09:00,12:00", "leave the day out", "2024-05-31 ", "", NINE),
        ("start,end\n12:30,01:30", "write 1:30 as 13:30", "01:30", "13:30", "12:30–13:30"),
        ("start,end\n1:30,2:30", "write 01:30", "1:30", "01:30", "01:30–02:30"),
        ("start,end\n1:30,2:30", "or 1:30 am", "1:30", "1:30 am", "01:30–02:30"),
        ("start,end\n700,1500", '"start (number)"', "start", "start (number)", "700–1500"),
        ("start,end\n710,1510", "as 07:00", "710,1510", "07:10,15:10", "07:10–15:10"),
        ("Week of,time\n2026-03-02,9-12", 'head this column "Date"', "Week of", "Date", NINE),
        ("Week of,time\n2026-03-02,9-12", 'Add a column "Day"', "time\n2026-03-02", "Day,time\n2026-03-02,Mon", NINE),
        ("when;need\n2026-03-02 09:00-12:00;2.000", "or 2.0000", "2.000", "2.0000", f"{NINE} x2"),
        ("when;need\n2026-03-02 09:00-12:00;2.000", "Write 2000", "2.000", "2000", f"{NINE} x2000"),
        (f"{HALL}, east", "put quotes round", "Hall, east", '"Hall, east"', NINE),
        (f"{HALL}, east", "Add a header", "room", "room,side", NINE),
        (HALL.replace("room", "title"), "Rename one", ",title", ",room", NINE),
        (HALL.replace("Bar", '"Bar') + "\n", "remove the quote", '"', "", NINE),
        ("when,need\n2026-03-02 09:00-12:00,1\nX", "Write it like", "\nX", "", NINE),
        ("when,need\n2026-03-02 09:00-12:00,200000", "from 0 to 100,000", "200000", "2", f"{NINE} x2"),
        (
            ics("DTSTART:20260302T090000", "DURATION:PT3H", "RRULE:FREQ=DAILY;UNTIL=soon"),
            "like UNTIL=20260131",
            "soon",
            "20260302",
            NINE,
        ),
        (
            ics("DTSTART:20260302T090000", "DURATION:PT3H", "RRULE:FREQ=DAILY;COUNT=2", "EXRULE:FREQ=WEEKLY;BYDAY=TU"),
            "as EXDATE",
            "EXRULE:FREQ=WEEKLY;BYDAY=TU",
            "EXDATE:20260303T090000",
            NINE,
        ),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_the_edit_that_is_described(file, content, says, old, new, right):
    assert says in message(file(content))
    assert reading(load(file(content.replace(old, new)))) == right


@pytest.mark.parametrize(
    ("cell", "follow", "says", "mended"),
    [
        ("https://calendar.invalid/ana.ics", True, "Download it, and give the name of the file", "ana.ics"),
        ("notes.ics", True, "Export it as iCalendar", "ana.ics"),
        ("ana.ics", False, "Write out the periods", "2026-03-02 09:00-12:00"),
    ],
)
def test_the_remedy_for_a_link_to_a_calendar(file, cell, follow, says, mended):
    file(ics("DTSTART:20260302T090000", "DURATION:PT3H"), "ana.ics")
    file("nothing,here", "notes.ics")
    chores = file(HALL)
    assert says in message(chores, people=file(f"name,unavailable\nAna,{cell}", "p.csv"), follow_links=follow)
    problem = load(chores, file(f"name,unavailable\nAna,{mended}", "p.csv"), follow_links=follow)
    assert [problem.clock.say_span(*span) for span in problem.people[0].unavailable] == [NINE]


@pytest.mark.parametrize(
    ("right", "wrong", "says"),
    [
        ('"format": 1', '"format": "one"', 'Write "format": 1'),
        ('"need": 2', '"need": "2"', "chores[0].need: expected a finite number"),
        ('"need": 2', '"need": 2.2', "Round it"),
        ('"need"', '"needs"', 'Did you mean "need"'),
        ('["aid"]', '"aid"', "chores[0].skills: expected a list in [ ]"),
        ('{"room": "Hall"}', '"Hall"', "chores[0].tags: expected an object in { }"),
        ('"Bar"', '["Bar"]', "chores[0].title: expected text"),
        ('"2026-03-02T12:00"', '"noon"', "like 2026-01-31T09:30"),
    ],
)
def test_the_remedy_for_a_value_in_json(file, right, wrong, says):
    content = (
        '{"format": 1, "people": [], "chores": [{"id": "a", "title": "Bar", "start": "2026-03-02T09:00", '
        '"end": "2026-03-02T12:00", "need": 2, "skills": ["aid"], "tags": {"room": "Hall"}}]}'
    )
    assert says in message(file(content.replace(right, wrong), "p.json"))
    assert reading(load(file(content, "p.json"))) == f"{NINE} x2"
