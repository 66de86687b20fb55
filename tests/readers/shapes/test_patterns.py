"""Days that come round, and days that are left out."""

import random
from datetime import date, timedelta

import pytest
from dateutil import rrule

from evenrota.model.errors import InputError
from evenrota.readers import load
from evenrota.readers.shapes.repeats import parse_days

MARCH = ("2026-03-01", "2026-03-31")
WEEKLY = 'shift,start,end,days\nEarly,07:00,15:00,Mon-Fri\nWeekend,09:00,18:00,"Sat, Sun"'


def days_of(problem):
    return [problem.clock.local(chore.start).day for chore in sorted(problem.chores, key=lambda chore: chore.start)]


@pytest.mark.parametrize(
    ("days", "right"),
    [
        ("Tue, Thu", [3, 5, 10, 12, 17, 19, 24, 26, 31]),
        ("TuTh", [3, 5, 10, 12, 17, 19, 24, 26, 31]),
        ("weekends", [1, 7, 8, 14, 15, 21, 22, 28, 29]),
        ("Sat-Mon except Sunday", [2, 7, 9, 14, 16, 21, 23, 28, 30]),
        ("Mondays", [2, 9, 16, 23, 30]),
        ("1st and 3rd Sunday", [1, 15]),
        ("last Friday of the month", [27]),
        ("every other Monday", [2, 16, 30]),
        ("every other Monday from 23 Feb 2026", [9, 23]),
        ("Mittwoch", [4, 11, 18, 25]),
    ],
)
def test_a_pattern_is_repeated_over_the_period(file, days, right):
    assert days_of(load(file(f'title,days,time\nBar,"{days}",18:00-22:00'), between=MARCH)) == right


def test_monthly_days_agree_with_dateutil():
    rng, names = random.Random(1), ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    for _ in range(50):
        weekday, (word, nth) = rng.randrange(7), rng.choice([("1st", 1), ("second", 2), ("5th", 5), ("last", -1)])
        first = date(2026, 1, 1) + timedelta(rng.randrange(900))
        rule = rrule.rrule(rrule.MONTHLY, first, byweekday=rrule.weekday(weekday, nth), until=first + timedelta(200))
        assert parse_days(f"{word} {names[weekday]}").between(first, first + timedelta(200)) == [d.date() for d in rule]


@pytest.mark.parametrize(
    ("table", "one_week", "in_march"),
    [
        (WEEKLY, 7, 31),
        ("title,day,time\nBar,Mon,18:00-22:00", 1, 5),
        ("title,start,end\nOn call,Fri 18:00,Mon 08:00", 1, 4),
        ("title,when\nBar,Mon-Fri 18:00-22:00", 5, 22),
        ("title,start,end\nBar,18:00,22:00", 1, 31),
        ("Time,Mon,Tue\n09:00-12:00,2,0\n12:00-15:00,3,1", 3, 15),
        ("Shift,Weekdays,Weekends\nEarly 7:00-15:00,2,1", 7, 31),
    ],
)
def test_whatever_has_no_dates_comes_round(file, table, one_week, in_march):
    assert (len(load(file(table)).chores), len(load(file(table), between=MARCH).chores)) == (one_week, in_march)


def test_a_row_may_have_its_own_first_and_last_date(file):
    path = file("title,days,start,end,start date,end date\nYoga,MW,09:00,10:00,2026-03-04,2026-03-11")
    assert days_of(load(path)) == [4, 9, 11]


@pytest.mark.parametrize(
    ("days", "says"), [("1st Sunday", "row 3, column B.*`between="), ("now and then", "row 3, column B.*which days")]
)
def test_a_pattern_that_cannot_be_laid_out_says_why(file, days, says):
    with pytest.raises(InputError, match=says.replace("column B", "column")):
        load(file(f"title,days,time\nBar,Mon-Fri,18:00-22:00\nGate,{days},18:00-22:00"))


def test_dates_are_left_out(file):
    problem = load(file(WEEKLY), between=("2026-03-01", "2026-03-08"), skip=["3-5 Mar", date(2026, 3, 7), "1 May"])
    assert days_of(problem) == [1, 2, 6, 8]
    assert '`skip="1 May"` leaves out no chore.' in problem.notes


@pytest.mark.parametrize(
    ("place", "right"), [("GB-ENG", [2, 4, 5, 7]), ("scotland", [2, 4, 5, 6, 7]), ("Japan", [2, 3, 4, 5, 6, 7])]
)
def test_public_holidays_are_left_out(file, place, right):
    assert days_of(load(file(WEEKLY), between=("2026-04-02", "2026-04-07"), holidays=place)) == right


def test_some_chores_go_on_through_a_holiday(file, spell):
    easter = {"between": ("2026-04-06", "2026-04-07"), "holidays": "GB-ENG"}
    pattern = WEEKLY.replace("Sat, Sun", "weekends and bank holidays")
    assert spell(pattern, **easter) == "6 Apr 09:00-18:00 Weekend | 7 Apr 07:00-15:00 Early"
    assert spell("Week commencing,Duty\n2026-04-06,On call", **easter) == "6 Apr 7 days On call"


@pytest.mark.parametrize(("place", "says"), [("Germny", 'Did you mean "germany"'), ("DE-XX", "There are: .*BY")])
def test_an_unknown_place_is_refused(file, place, says):
    with pytest.raises(InputError, match=says):
        load(file(WEEKLY), between=MARCH, holidays=place)


def test_last_terms_grid_is_the_pattern_for_the_next(file):
    sundays = [date(2026, 1, 4) + timedelta(weeks=week) for week in range(9)]
    rows = [
        f"{day},Ana & Ben,{'Cy' if day.day < 8 else '-'},{'-' if week % 2 else 'Di'},{'Ana' if week == 3 else '-'}"
        for week, day in enumerate(sundays)
    ]
    problem = load(file("\n".join(["Date,Coffee,Flowers,Sound,Fair", *rows])), between=("2026-04-01", "2026-04-30"))
    found = {}
    for chore in problem.chores:
        found.setdefault((chore.title, chore.need), []).append(problem.clock.local(chore.start).day)
    assert found == {("Coffee", 2): [5, 12, 19, 26], ("Flowers", 1): [5], ("Sound", 1): [12, 26]}
    assert (problem.reading.seats, len(problem.people)) == ((), 4)
    assert any('left out: "Fair"' in note for note in problem.notes)


def test_a_pattern_cannot_pass_the_limit_on_rows(file, monkeypatch):
    monkeypatch.setattr("evenrota.readers.shapes.plain.MAX_ROWS", 100)
    with pytest.raises(InputError, match="past the limit of 100 rows"):
        load(file(WEEKLY), between=("2026-01-01", "2026-12-31"))


def test_a_note_about_a_header_names_it(file):
    notes = load(file("shift,start,end,days,Staff\nEarly,07:00,15:00,Mon-Fri,2"), between=MARCH).notes
    assert any('column "Staff" was taken as the number' in note for note in notes)
