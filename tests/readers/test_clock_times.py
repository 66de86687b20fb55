"""Dates and times that can be read in two ways get the way that their writer meant, and a note or a refusal."""

from datetime import date, datetime

import pytest
import xlsxwriter

from evenrota.model.errors import InputError
from evenrota.model.times.periods import parse_periods
from evenrota.readers import load


def spans(problem):
    return [problem.clock.say_span(c.start, c.end) for c in problem.chores]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("day,time\nMon,11:30-12:30\nMon,12:30-1:30\nMon,1:30-2:30", "11:30–12:30 12:30–13:30 13:30–14:30"),
        ("when\nMon 9-5\nTue 2-4", "09:00–17:00 14:00–16:00"),
        (
            "day,start,end\nMon,9,12\nMon,12,3\nMon,3,6\nMon,6,9\nMon,9,12",
            "09:00–12:00 12:00–15:00 15:00–18:00 18:00–21:00 21:00–00:00",
        ),
        ("time\n7:00-3:00\n3:00-11:00\n11:00-7:00", "07:00–15:00 15:00–23:00 23:00–07:00"),
        ("day,time\nMon,5-7\nTue,7-9", "17:00–19:00 07:00–09:00"),
        ("day,time\nMon,4-5\nMon,9-10", "16:00–17:00 09:00–10:00"),
        ("start,duration\n6:00,1h\n5:59,1h", "06:00–07:00 17:59–18:59"),
        ("start,end\n2:00,4:00 PM\n9:00 am,5:00\n9:00,4:00 PM", "14:00–16:00 09:00–17:00 09:00–16:00"),
        ("date,start,end date,end\n2026-03-02,12:30,2026-03-02,1:30", "12:30–13:30"),
        ("day,start,end\nMon,900,500", "09:00–17:00"),
    ],
)
def test_times_without_am_or_pm_are_by_day(file, table, expected):
    problem = load(file(table))
    clock = problem.clock
    assert " ".join(f"{clock.say_time(c.start)}–{clock.say_time(c.end)}" for c in problem.chores) == expected
    assert "after noon" in problem.notes[0]


@pytest.mark.parametrize(
    "table", ["01:30-02:30", "1:30-2:30 am", "1:30-2:30\n13:00-14:00", "1:30-2:30\n09:00-10:00", "1h30-2h30"]
)
def test_any_sign_of_a_24_hour_clock_keeps_the_small_hours(file, table):
    problem = load(file(f"time\n{table}"))
    assert (spans(problem)[0], problem.notes) == ("01:30–02:30", ())


def test_a_padded_afternoon_is_noted_and_a_night_is_not(file):
    assert "13:30" in load(file("start,end\n12:30,01:30")).notes[0]
    assert not load(file("start,end\n18:00,08:00")).notes


@pytest.mark.parametrize(
    ("text", "hours"),
    [("Sat 2-5", (14, 17)), ("9-5", (9, 17)), ("after 6", (18, 24)), ("before 7", (0, 7)), ("Sat 02:00-05:00", (2, 5))],
)
def test_periods_without_am_or_pm_are_by_day(text, hours):
    assert parse_periods(text, True)[0].hours == (hours[0] * 3600, hours[1] * 3600)


def test_an_absence_that_was_moved_past_noon_is_noted(file):
    problem = load(file("when\n2026-01-31 14:00-15:00"), file("name,away\nAna,Sat 2-5", "p.csv"))
    assert "p.csv: times such as 1:30" in problem.notes[0]


@pytest.mark.parametrize(
    ("rows", "expected", "note"),
    [
        ("700,1500\n1500,2300", ["07:00–15:00", "15:00–23:00"], "read as times"),
        ("730.0,1545.0", ["07:30–15:45"], "read as times"),
        ("0,800\n1600,2400", ["00:00–08:00", "16:00–00:00"], "read as times"),
        ("2310,710", ["23:10–07:10"], "read as times"),
        ("0700,1510", ["07:00–15:10"], None),
        ("540,720", ["540–720"], "plain numbers"),
        ("0,1000", ["0–1000"], "plain numbers"),
        ("15,700", ["15–700"], "plain numbers"),
        ("46053,46054", ["46053–46054"], "plain numbers"),
        ("100,200", ["100–200"], None),
        ("700,1580", ["700–1580"], None),
    ],
)
def test_times_without_a_colon(file, rows, expected, note):
    problem = load(file(f"start,end\n{rows}"))
    assert [span.replace("(+1)", "").strip() for span in spans(problem)] == expected
    assert [note in said for said in problem.notes] == [True] * bool(note)


@pytest.mark.parametrize(
    "table",
    [
        "Date,Start,End\n2024-10-06,2024-05-31 16:30,2024-05-31 19:30",
        "Date,Start,End\n2024-10-06,2024-10-07 16:30,19:30",
        "Date,Start,End\n2024-10-06,2024-10-05 01:30,19:30",
        "Start,End date,End\n2024-10-06 09:00,2024-10-07,2024-10-09 19:30",
        "Day,Time\nMon,Tue 09:00-10:00",
    ],
)
def test_two_days_for_one_row_are_refused(file, table):
    with pytest.raises(InputError, match=r"row 2.*another day"):
        load(file(table))


@pytest.mark.parametrize(
    ("day", "start"),
    [
        ("2024-10-06", "2024-10-07 01:00"),
        ("7 Oct", "2024-10-07 01:00"),
        ("7/10/2024", "2024-10-07 01:00"),
        ("2024-10-08", "2024-10-07T01:00Z"),
    ],
)
def test_a_day_beside_a_start_may_be_spelt_otherwise_or_run_past_midnight(file, day, start):
    assert spans(load(file(f"date,start,hours\n{day},{start},1"))) == ["Mon 7 Oct 01:00–02:00"]


def test_with_dots_the_day_comes_first(file):
    chores = file("date,time\n11.07.2026,09:00-10:00\n07.11.2026,09:00-10:00")
    assert spans(load(chores)) == ["Sat 11 Jul 09:00–10:00", "Sat 7 Nov 09:00–10:00"]
    assert spans(load(chores, between=("01.07.2026", "01.08.2026"))) == ["Sat 11 Jul 09:00–10:00"]
    assert spans(load(chores, dates="mdy"))[0] == "Sat 7 Nov 09:00–10:00"
    for written in ("11.07.2026", "11.7."):
        problem = load(chores, file(f"name,away\nAna,{written}", "p.csv"))
        assert [problem.clock.say_day(start) for start, _ in problem.people[0].unavailable] == ["Sat 11 Jul"]
    assert spans(load(file("time\n09:00-10:00"), date="11.07.2026")) == ["Sat 11 Jul 09:00–10:00"]
    assert spans(load(file("date,time\n11.07.2026,9-10\n11.25.2026,9-10")))[0] == "Sat 7 Nov 09:00–10:00"


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Week commencing,Duty\n2026-03-02,On call", "Mon 2 Mar 00:00 – Mon 9 Mar 00:00"),
        ("W/C,Duty\nMon 2 March 2026,On call", "Mon 2 Mar 00:00 – Mon 9 Mar 00:00"),
        ("Week ending,Duty\n2026-03-08,On call", "Mon 2 Mar 00:00 – Mon 9 Mar 00:00"),
        ("Week of,Day,Time\n2026-03-02,Thu,09:00-10:00", "Thu 5 Mar 09:00–10:00"),
        ("Week ending,Day\n2026-03-08,Thu", "Thu 5 Mar 00:00 – Fri 6 Mar 00:00"),
        ("Week of,Date,Time\n2026-03-02,2026-03-04,09:00-10:00", "Wed 4 Mar 09:00–10:00"),
    ],
)
def test_a_date_that_stands_for_a_week(file, table, expected):
    assert spans(load(file(table))) == [expected]


@pytest.mark.parametrize("zero", [date(1899, 12, 30), date(1904, 1, 1)])
def test_a_bare_date_number_counts_from_the_workbooks_own_first_day(tmp_path, zero):
    number = (date(2026, 3, 2) - zero).days
    for rows in (
        [["id", "date", "time", "effort"], [number, number, "09:00-12:00", number]],
        [["id", "start", "end", "effort"], [number, number + 0.375, number + 0.5, number]],
    ):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx", {"date_1904": zero.year == 1904}) as book:
            sheet = book.add_worksheet()
            for r, row in enumerate(rows):
                sheet.write_row(r, 0, row)
        problem = load(tmp_path / "book.xlsx")
        (chore,) = problem.chores
        assert problem.clock.local(chore.start).replace(tzinfo=None) == datetime(2026, 3, 2, 9)
        assert (chore.id, chore.effort, chore.end - chore.start) == (str(number), number, 3 * 3600)


def test_a_bare_date_number_among_people_is_refused_if_it_counts_from_1904(file, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "p.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "staff number", "away"])
        sheet.write_row(1, 0, ["Ana", 44000, 44621])
    with pytest.raises(InputError, match=r"cell C2.*Format the cell as a date"):
        load(file("when\n2026-03-02 09:00-10:00"), tmp_path / "p.xlsx")
