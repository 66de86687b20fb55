"""People against days, with their shifts in the cells."""

import pytest

from evenrota.model.errors import InputError
from evenrota.readers import load

ROSTER = "Name,2 Mar 2026,3 Mar 2026,4 Mar 2026\nAna,E,L,off\nBen,L,,N\nCy,E,E,AL"
RIGHT = (
    "2 Mar 07:00-15:00 E x2: Ana, Cy | 2 Mar 13:30-21:30 L: Ben | 3 Mar 07:00-15:00 E: Cy | "
    "3 Mar 13:30-21:30 L: Ana | 4 Mar 21:00-07:30 N: Ben"
)
CODES = "title,start,end\nE,07:00,15:00\nL,13:30,21:30\nN,21:00,07:30"


@pytest.mark.parametrize(
    "legend",
    [
        CODES,
        "Key\nE = 07:00-15:00\nL = Late 13:30-21:30\nN: 9pm-7:30am\nAL = Annual leave",
        '"Key: E = 07:00-15:00, L = 13:30-21:30, N = 21:00-07:30"',
        "E,Early,07:00-15:00\nL,Late,13:30-21:30\nN,Night,21:00-07:30",
        ",Early,E,07:00,15:00\n,Late,L,13:30,21:30\n,Night,N,21:00,07:30",
    ],
)
def test_codes_are_explained_in_a_file_or_above_or_below(spell, file, legend):
    assert spell(ROSTER, codes=file(legend, "codes.csv")) == RIGHT
    assert spell(f"{ROSTER}\n\n{legend}") == RIGHT
    assert spell(f"{legend}\n\n{ROSTER}") == RIGHT


@pytest.mark.parametrize("title", ["Shifts", "Codes", "Sheet1"])
def test_codes_are_explained_on_another_sheet(spell, book, title):
    path = book({title: CODES, "March": ROSTER})
    assert spell(path) == RIGHT
    assert not any("not used" in note for note in load(path).notes)


def test_off_is_free_and_leave_is_leave(file):
    problem = load(file(f"{ROSTER}\nDi,sick,-,rest day"))
    leave = {person.id: [problem.clock.say_day(start) for start, _ in person.leave] for person in problem.people}
    assert leave == {"Ana": [], "Ben": [], "Cy": ["Wed 4 Mar"], "Di": ["Mon 2 Mar"]}
    assert {chore.title for chore in problem.chores} == {"E", "L", "N"}


def test_a_people_file_adds_to_the_sheets_leave(file):
    problem = load(file(ROSTER), file("name,share\nAna,1\nBen,1\nCy,0.5", "people.csv"))
    assert (problem.people[2].share, len(problem.people[2].leave)) == (0.5, 1)


@pytest.mark.parametrize(
    ("table", "right"),
    [
        ("Name,Mon,Tue\nAna,9-5,off\nBen,9-5,12-8", "Mon 09:00-17:00 x2: Ana, Ben | Tue 12:00-20:00: Ben"),
        ("Date,Ana,Ben\n2026-03-02,E,L\n2026-03-03,L,off", "2 Mar E: Ana | 2 Mar L: Ben | 3 Mar L: Ana"),
        (
            "Date,Ana,Ben\n2026-03-02,Kitchen,Bath\n2026-03-09,Bath,",
            "2 Mar Bath: Ben | 2 Mar Kitchen: Ana | 9 Mar Bath: Ana",
        ),
        (
            ",Mon,,Tue,\nName,Start,End,Start,End\nAna,09:00,10:00,11:00,12:00",
            "Mon 09:00-10:00: Ana | Tue 11:00-12:00: Ana",
        ),
        ("Staff,Mon,Tue,Total hours\nAna,08:00-12:00/14:00-18:00,,8", "Mon 08:00-12:00: Ana | Mon 14:00-18:00: Ana"),
        (
            "March 2026\n,,M,T,W,T,F\nName,Grade,2,3,4,5,6\nAna,5,D,,,,N\nTotal,,1,0,0,0,1",
            "2 Mar D: Ana | 6 Mar N: Ana",
        ),
        ("Name,Mon,Tue\nNURSES\nAna,R,O\nBen,O,O\n\nR = Reception 9:00-17:00", "Mon 09:00-17:00 R: Ana"),
        ("Name,Mon,Tue,Wed\nAna,E,X,off (part time)\nBen,X,E,0", "Mon E: Ana | Tue E: Ben"),
        ("Name,Mon,Tue\nAna,E,L\nBen,E,\nE,2,0\nL,0,1", "Mon E x2: Ana, Ben | Tue L: Ana"),
        (",Mon,,,Tue,,\n,In,Out,O/T,In,Out,O/T\nAna,900,1730,0.5,-,-,", "Mon 09:00-17:30: Ana"),
        ("Week start (Monday),Ana,Ben\n2 Mar 2026,Bins,Hoover", "2 Mar 7 days Bins: Ana | 2 Mar 7 days Hoover: Ben"),
        ("2026-03-02,2026-03-03,2026-03-04,Name\nE,L,off,Ana\n,E,,Ben", "2 Mar E: Ana | 3 Mar E: Ben | 3 Mar L: Ana"),
        ("First name,Last name,Mon,Tue\nAna,Lind,D,\nAna,Roy,,D", "Mon D: Ana Lind | Tue D: Ana Roy"),
    ],
)
def test_a_roster_is_unfolded(spell, table, right):
    assert spell(table) == right


def test_days_may_be_counted_from_nought(spell):
    assert spell("Day,Ana,Ben\n0,D,Off\n1,Off,D", date="2026-03-02") == "2 Mar D: Ana | 3 Mar D: Ben"


def test_each_team_may_have_its_sheet(spell, book):
    sheets = {"North": "Name,Mon,Tue\nAna,E,L", "South": "Name,Mon,Tue\nBen,E,off"}
    assert spell(book(sheets)) == "Mon E x2: Ana, Ben | Tue L: Ana"
    assert spell(book(sheets | {"Rota": "Name,Mon,Tue\nAna,L,L\nBen,N,"})) == "Mon L: Ana | Mon N: Ben | Tue L: Ana"


def test_a_start_without_an_end_is_refused(spell):
    with pytest.raises(InputError, match="row 3, column C: a shift needs one time"):
        spell(",Mon,,Tue,\nName,Start,End,Start,End\nAna,09:00,,11:00,12:00")


def test_ticks_may_be_a_rota_or_a_poll(spell):
    with pytest.raises(InputError, match=r'(?s)shape="people".*shape="poll"'):
        spell("Name,Mon,Tue\nAna,x,\nBen,,x")
    assert spell("Name,Mon,Tue\nAna,x,\nBen,,x", shape="people") == "Mon: Ana | Tue: Ben"


def test_the_limit_on_people_holds(file, monkeypatch):
    monkeypatch.setattr("evenrota.model.problem.MAX_PEOPLE", 2)
    with pytest.raises(InputError, match="3 people is past the limit"):
        load(file(ROSTER))


def test_columns_between_the_names_and_the_days_are_noted(file):
    notes = load(file("Name,Before,Mon,Tue\nAna,N,E,L\nBen,L,L,E")).notes
    assert any('not used: "Before"' in note for note in notes)


def test_people_may_go_by_numbers_beside_their_jobs(spell):
    table = "Job,Name,Mon,Tue\nPacker,71,E,off\nPacker,72,L,off\nPacker,73,off,E"
    assert spell(table) == "Mon E: 71 | Mon L: 72 | Tue E: 73"


def test_a_name_on_two_rows_is_noted(file):
    notes = load(file("Name,Mon,Tue\nAna,E,off\nBen,L,E\nAna,off,L")).notes
    assert any('one person\'s: "Ana"' in note for note in notes)


@pytest.mark.parametrize(("codes", "seats", "said"), [("MTD", 20, '"D" as days off'), ("ABC", 30, 'like "C = off"')])
def test_weeks_without_a_day_off_hide_a_code_for_one(file, codes, seats, said):
    days = ",".join(f"2026-03-{day:02}" for day in range(1, 16))
    problem = load(file(f"Name,{days}\nAna,{','.join(codes * 5)}\nBen,{','.join(codes[::-1] * 5)}"))
    assert len(problem.reading.seats) == seats
    assert any(said in note for note in problem.notes)


def test_a_day_off_with_a_slash_is_not_two_shifts(spell):
    assert spell("Name,Mon,Tue\nAna,C/O,E/L\nBen,N,N/O") == "Mon N: Ben | Tue E: Ana | Tue L: Ana"


def test_a_job_in_brackets_does_not_make_a_person_a_duty(spell):
    table = ",Mon,,Tue,\n,Start,End,Start,End\nXolo (Manager),900,1700,-,-\nYarrow (Cook),night_off,,900,1700"
    assert spell(table) == "Mon 09:00-17:00: Xolo (Manager) | Tue 09:00-17:00: Yarrow (Cook)"


def test_days_may_be_numbered_under_a_foreign_header(spell):
    table = "Dia,Ana,Horas,Ben,Horas\n1,09:00-17:00,8,,\n2,,,10:00-18:00,8"
    assert spell(table, date="2026-03-01") == "1 Mar 09:00-17:00: Ana | 2 Mar 10:00-18:00: Ben"


def test_numbered_shifts_with_their_hours_are_not_people(spell):
    table = "Date,Zenia,Rolo\n2026-03-02,Max1 (08:00-14:00),Max2 (14:00-20:00)\n2026-03-03,Max2 (14:00-20:00),-"
    assert (
        spell(table) == "2 Mar 08:00-14:00 Max1: Zenia | 2 Mar 14:00-20:00 Max2: Rolo | 3 Mar 14:00-20:00 Max2: Zenia"
    )


def test_among_hours_a_word_that_is_no_duty_is_an_absence_unless_the_legend_times_it(file):
    table = "Name,Mon,Tue,Wed,Thu,Fri\nAna,9-5,9-5,9-5,9-5,Jury\nBen,9-5,9-5,9-5,9-5,On call"
    problem = load(file(table))
    assert {chore.title for chore in problem.chores} == {"", "On call"}
    assert any("row 2, column F" in note and '"Jury"' in note for note in problem.notes)
    assert "Jury" in {chore.title for chore in load(file(f"{table}\n\nJury = 10:00-16:00")).chores}


def test_a_legend_may_run_across(spell):
    table = "Shift,A,B\nHours,07:00-15:00,15:00-23:00\n\nName,2026-03-02,2026-03-03\nAna,A,B\nBen,off,A"
    assert spell(table) == "2 Mar 07:00-15:00 A: Ana | 3 Mar 07:00-15:00 A: Ben | 3 Mar 15:00-23:00 B: Ana"


def test_scraps_under_a_tally_are_neither_people_nor_a_legend(file):
    problem = load(file("Name,,Mon,Tue\nAna,,E,off\nBen,,L,E\nE,,1,1\n1. Check daily\noff,May\nAsk Cy"))
    assert ([person.id for person in problem.people], len(problem.chores)) == (["Ana", "Ben"], 3)


def test_a_sheet_of_statistics_does_not_pass_for_the_rota(spell, book):
    sheets = {"March": "Name,Mon,Tue\nAna,E,off\nBen,off,L", "Figures": "Name,Talk time,Calls\nAna,110,22\nBen,95,14"}
    assert spell(book(sheets)) == "Mon E: Ana | Tue L: Ben"


@pytest.mark.parametrize("months", ["2026-03-01,,,2026-04-01", "MARCH . 3,,,APRIL . 4"])
def test_dates_over_day_numbers_name_the_months(spell, months):
    table = f"2026,{months}\n,29,30,31,1,2,3\nAna,E,-,-,-,L,-\nBen,-,E,-,-,-,-"
    assert spell(table) == "29 Mar E: Ana | 30 Mar E: Ben | 2 Apr L: Ana"


def test_rows_of_figures_are_no_people_and_a_vacancy_leaves_its_seats_open(spell, file):
    table = "Name,Mon,Tue\nAna,E,off\nBen,off,L\nVacant,E,AL\nCost,$310.50,$95\nHours,15.5 hours,8 hours"
    assert spell(table) == "Mon E x2: Ana | Tue L: Ben"
    problem = load(file(table))
    assert [person.id for person in problem.people] == ["Ana", "Ben"]
    assert any('5 ("Cost"), 6 ("Hours")' in note for note in problem.notes)


def test_a_title_counts_beside_the_headers_that_a_program_made_up(spell):
    blanks = ",".join(f"Unnamed: {k}" for k in range(1, 8))
    assert spell(f"March 2026,{blanks}\nName,Mon 2,Tue 3\nAna,E,L") == "2 Mar E: Ana | 3 Mar L: Ana"


def test_the_one_code_that_everyone_has_weekly_is_the_day_off(file):
    days = ",".join(f"2026-03-{day:02}" for day in range(1, 15))
    problem = load(file(f"Name,{days}\nAna,{','.join('11111WW' * 2)}\nBen,{','.join('WW22222' * 2)}"))
    assert ({chore.title for chore in problem.chores}, len(problem.chores)) == ({"1", "2"}, 20)
    assert any('"W" as days off' in note for note in problem.notes)


def test_hours_on_a_second_row_belong_to_the_shift_above_however_empty_the_first_weeks(spell):
    weeks = ["," + ",".join(f"2026-03-{monday + k:02}" for k in range(5)) for monday in (2, 9, 16)]
    table = f"{weeks[0]}\nAna,Desk\n{weeks[1]}\nAna\n{weeks[2]}\nAna,Desk,Door\n,09:00-12:00,13:00-17:00"
    assert spell(table, shape="people") == (
        "2 Mar Desk: Ana | 16 Mar 09:00-12:00 Desk: Ana | 17 Mar 13:00-17:00 Door: Ana"
    )


def test_ones_own_name_is_a_tick(spell):
    table = "Staff,Mon Early,Tue Late\nAna,Ana,\nBen,Ben,Ben"
    assert spell(table, shape="people") == "Mon Early x2: Ana, Ben | Tue Late: Ben"


def test_half_a_days_leave_beside_a_shift_leaves_the_shift(spell):
    assert spell("Name,Mon,Tue\nAna,E/HL,UL\nBen,E,N") == "Mon E x2: Ana, Ben | Tue N: Ben"


def test_only_the_codes_that_the_legend_lacks_are_noted(file):
    notes = load(file("Name,Mon,Tue\nAna,E/L,Q\nBen,off,E\nE = 07:00-15:00\nL = 15:00-22:00")).notes
    assert any('no legend explains "Q", so' in note for note in notes)


def test_a_key_that_names_weekdays_is_no_header_and_a_scrap_under_the_total_no_shift(spell):
    table = "Duty key,Th,Thursday,WE,Weekend\n\nName,2026-03-05,2026-03-06,2026-03-07\nAna,E,,L\nTotal,1,0,1\n,,Fair"
    assert spell(table) == "5 Mar E: Ana | 7 Mar L: Ana"


def test_weekdays_that_come_round_again_are_another_week(spell):
    table = f"Name{',Mon,Tue,Wed,Thu,Fri' * 2}\nAna,E,,,,,L\nBen,,,,,,,,,,N"
    with pytest.raises(InputError, match="weeks are only numbered"):
        spell(table)
    assert spell(table, date="2026-03-02") == "2 Mar E: Ana | 9 Mar L: Ana | 13 Mar N: Ben"


def test_tallies_beside_the_day_numbers_hide_neither_them_nor_the_shape(spell):
    weekdays, numbers = ",".join(["Mon,Tue,Wed,Thu,Fri,Sat,Sun"] * 4), ",".join(map(str, range(1, 29)))
    table = f"June 2026\n,{weekdays}\nName,{numbers},Th,WE,B\nAna,E{',' * 27},1,0,0\nBen,,L{',' * 26},0,1,0"
    assert spell(table) == "1 Jun E: Ana | 2 Jun L: Ben"


def test_two_times_under_each_day_are_a_start_and_an_end(spell):
    table = "Name,2026-03-02,,2026-03-03,\nAna,08:00,16:30,,\nBen,off,,18:00,22:00"
    assert spell(table) == "2 Mar 08:00-16:30: Ana | 3 Mar 18:00-22:00: Ben"


def test_someone_who_goes_by_a_letter_may_hold_the_shift_of_that_letter(spell):
    table = "Name,Mon,Tue\nD,D,off\nE,D,N"
    assert spell(table) == "Mon D x2: D, E | Tue N: E"


def test_a_sheet_titled_key_explains_codes_without_hours(spell, book):
    rota = "Name,2026-03-02,2026-03-03\nAna,EAR,RES\nBen,RES,EAR"
    key = "EAR,Early,from the old sheet\nRES,Rest,from the old sheet"
    assert spell(book({"March": rota, "Key": key})) == "2 Mar EAR: Ana | 3 Mar EAR: Ben"


def test_a_summary_by_month_does_not_carry_a_rota_on(spell, book):
    rota = "Name,2026-03-02,2026-03-03\nAna,E,off\nBen,off,L"
    summary = "Name,March 2026,April 2026,May 2026\nAna,3,4,5\nBen,4,3,5"
    assert spell(book({"March": rota, "Year": summary})) == "2 Mar E: Ana | 3 Mar L: Ben"


def test_a_shifts_name_over_its_people_is_not_one_of_them(file):
    problem = load(file("Name,Mon,Tue\nDays,,\nAna,D,off\nTuan,,\nNights,,\nBen,off,N"))
    assert [person.id for person in problem.people] == ["Ana", "Tuan", "Ben"]
