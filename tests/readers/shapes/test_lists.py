"""Lists as organisers keep them: with people, days off, runs of dates and no ends."""

import pytest

from evenrota.model.errors import InputError
from evenrota.readers import load


@pytest.mark.parametrize(
    ("table", "right"),
    [
        ("Date,Role\n2026-03-02,Usher\n2026-03-02,Sound", "2 Mar Sound | 2 Mar Usher"),
        ("Date,Role,Name\n2026-03-02,Usher,Ana\n2026-03-02,Sound,Ben", "2 Mar Sound: Ben | 2 Mar Usher: Ana"),
        ("Date,Role,Name\n2026-03-02,Usher,Spring fair", "2 Mar Spring fair"),
        ("Name,Date,Shift\nXolo,2026-03-02,Early\nXolo,2026-03-03,Late", "2 Mar Early: Xolo | 3 Mar Late: Xolo"),
        ("Date,Name\n2026-03-02,Ana\n2026-03-03,Ana", "2 Mar: Ana | 3 Mar: Ana"),
        ("date,shift_id,staff_id\n2026-03-02,s1,p7\n2026-03-03,s1,p8", "2 Mar s1: p7 | 3 Mar s1: p8"),
        ("Data,Nome,Dia\n2026-03-02,Ana,Segunda\n2026-03-03,Ana,Terça", "2 Mar: Ana | 3 Mar: Ana"),
        ("Mitarbeiter,Datum,Schicht\nXolo,2026-03-02,Früh", "2 Mar Früh: Xolo"),
    ],
)
def test_a_role_is_the_title_and_a_name_beside_it_the_holder(spell, table, right):
    assert spell(table) == right


def test_a_persons_days_off_are_left_out_with_a_note(spell, file):
    table = "Employee,Date,Shift,Start,End\nAna,2026-03-02,Off,,\nAna,2026-03-03,Early,07:00,15:00"
    assert spell(table) == "3 Mar 07:00-15:00 Early: Ana"
    assert 'row 2: "Off" is no shift' in load(file(table)).notes[0]


def test_without_people_a_holiday_is_a_chore_like_any_other(spell):
    assert spell("Date,Shift\n2026-03-02,Holiday") == "2 Mar Holiday"


@pytest.mark.parametrize("header", ["Date", "Spell"])
def test_a_run_of_dates_is_one_chore(spell, header):
    assert spell(f"Task,{header}\nBins,16/03/2026-20/03/2026\nYard,21/03/2026") == "16 Mar 5 days Bins | 21 Mar Yard"


def test_a_run_of_dates_beside_hours_is_not_guessed_at(spell):
    with pytest.raises(InputError, match="row 2"):
        spell("Task,Date,Start,End\nBins,16/03/2026-20/03/2026,09:00,10:00")


def test_starts_at_even_steps_last_one_step_and_others_are_refused(spell):
    table = "date,time\n" + "".join(f"2026-03-02,{time}\n" for time in ("09:00", "09:30", "10:00"))
    assert spell(table + "2026-03-02,10:30").endswith("2 Mar 10:30-11:00")
    with pytest.raises(InputError, match="there is no end"):
        spell(table + "2026-03-02,10:10")


@pytest.mark.parametrize("table", ["date,title\n3/2/2026,Bar\n3/9/2026,Bar", "Date,Bar,Gate\n3/2/2026,,\n3/9/2026,,"])
def test_the_first_date_settles_the_order_of_day_and_month(spell, table):
    assert spell(table, date="2026-03-02").startswith("2 Mar Bar")
    assert spell(table, date="2026-02-03").startswith("3 Feb Bar")


def test_hours_among_the_names_of_shifts_are_not_taken_for_titles(spell):
    with pytest.raises(InputError, match=r'row 4.*"Early" is not a time'):
        spell("date,shift\n2026-03-02,08:00-12:00\n2026-03-02,13:00-17:00\n2026-03-03,Early")


@pytest.mark.parametrize(
    "table",
    [
        "Year,Month,Day,Task,Time\n2026,3,30,Bar,09:00-12:00\n2026,4,2,Bar,09:00-12:00",
        "Day,Month,Task,Time\n30,March,Bar,09:00-12:00\n2,April,Bar,09:00-12:00",
        "3,30,Bar,09:00-12:00\n4,2,Bar,09:00-12:00",
    ],
)
def test_a_date_may_be_in_parts(spell, table):
    assert spell(table, date="2026-03-01") == "30 Mar 09:00-12:00 Bar | 2 Apr 09:00-12:00 Bar"


def test_lists_side_by_side_keep_the_day_over_each(spell):
    table = "Mon,,,Tue,,\nTask,Start,End,Task,Start,End\nBar,09:00,10:00,Gate,11:00,12:00"
    assert spell(table) == "Mon 09:00-10:00 Bar | Tue 11:00-12:00 Gate"


def test_a_list_goes_on_over_sheets_with_the_same_header_but_not_into_a_draft(spell, book):
    days, nights = "Date,Shift,Who\n2026-03-02,Day,Ana", "Date,Shift,Who\n2026-03-02,Night,Ben"
    path = book({"Days": days, "Nights": nights, "Draft": days.replace("Ana", "Cy")})
    assert spell(path) == "2 Mar Day: Ana | 2 Mar Night: Ben"
    assert any('"Draft"' in note for note in load(path).notes)
    assert spell(book({"Chores": days, "Nights": nights})) == "2 Mar Day: Ana"
    with pytest.raises(InputError, match='sheet "Nights", row 2'):
        spell(book({"Days": days, "Nights": nights.replace("03-02", "13-45")}))


def test_a_report_is_read_without_its_headings_totals_and_stand_in_date(spell, file):
    rows = "".join(f",2026-03-0{day},2025-01-01 09:00,2025-01-01 12:00,Ana\n" for day in (2, 3, 4))
    table = f",Date,Start,End,Employee\nEmployee: Ana\n{rows},,,,Count: 3"
    assert spell(table) == " | ".join(f"{day} Mar 09:00-12:00: Ana" for day in (2, 3, 4))
    assert '"Employee: Ana", "Count: 3"' in load(file(table)).notes[0]


def test_numbered_days_need_a_date_and_numbered_hours_last_one(spell):
    table = "Employee,Day,Hour,Role\n7,0,9,Till\n8,0,10,Till\n7,1,23,Door"
    with pytest.raises(InputError, match="days are only numbered"):
        spell(table)
    right = "2 Mar 09:00-10:00 Till: 7 | 2 Mar 10:00-11:00 Till: 8 | 3 Mar 23:00-00:00 Door: 7"
    assert spell(table, date="2026-03-02") == right


def test_names_beside_phone_numbers_and_posts_are_people(spell):
    assert spell("nome,telefone,dia,posição\nXolo,5550100,2026-03-02,Porta") == "2 Mar Porta: Xolo"


def test_several_names_under_a_plural_are_noted_until_they_are_headed_as_holders(spell, file):
    table = "Date,Task,Marshals\n2026-03-02,Gate,\"['Xolo', 'Yara']\""
    assert any('names under "Marshals"' in note for note in load(file(table)).notes)
    assert spell(table.replace("Marshals", "Assigned")) == "2 Mar Gate x2: Xolo, Yara"


@pytest.mark.parametrize("weeks", [("Week 1", "Week 2"), ("52", "1")])
@pytest.mark.parametrize("given", [{"date": "2025-12-21"}, {"between": ("2025-12-21", "2026-01-31")}])
def test_numbered_weeks_are_not_stacked_on_one(spell, weeks, given):
    table = "Week,Day,Task\n{0},Sunday,Bar\n{0},Monday,Gate\n{1},Sunday,Bar".format(*weeks)
    with pytest.raises(InputError, match="weeks are only numbered"):
        spell(table)
    assert spell(table, **given) == "21 Dec Bar | 22 Dec Gate | 28 Dec Bar"


def test_a_first_row_that_begins_with_a_weekday_is_no_header(spell):
    assert spell("Monday,Bar\nTuesday,Gate\nWednesday,Lawn") == "Mon Bar | Tue Gate | Wed Lawn"


def test_more_names_may_stand_under_a_chore_that_ends_next_day(spell):
    table = "Date,Shift,Time,Volunteer\n2 March 2026\n2026-03-02,Night,1900-0700+1,Ana\n,,,Ben\n"
    table += "2026-03-03,Day,0700-1900,Cy\nKey:,EMT"
    assert spell(table) == "2 Mar 19:00-07:00 Night x2: Ana, Ben | 3 Mar 07:00-19:00 Day: Cy"


def test_a_day_off_without_times_is_no_chore_even_where_nobody_is_named(spell):
    table = "date,shift,start,end\n2026-03-02,OFF,,\n2026-03-03,Holiday,09:00,12:00"
    assert spell(table) == "3 Mar 09:00-12:00 Holiday"


def test_under_unknown_headers_a_person_is_no_title(spell):
    assert spell("Date of duty,Person\n2026-03-02,Xolo\n2026-03-03,Yara") == "2 Mar: Xolo | 3 Mar: Yara"


def test_where_everyone_has_a_row_for_every_day_a_zero_is_no_shift(spell):
    rows = [f"{name},{day},{k % 2}" for name in ("Ana", "Ben") for k, day in enumerate(("Mon", "Tue", "Wed"))]
    assert spell("\n".join(["Employee,Day,Working", *rows])) == "Tue: Ana | Tue: Ben"
    assert spell("\n".join(["Employee,Day,Shift", *rows[1:]])).count("|") == 4


def test_a_dash_for_someones_shift_is_no_chore(spell):
    assert spell("Employee,Date,Shift\nAna,2026-03-02,-\nBen,2026-03-02,Noon") == "2 Mar Noon: Ben"


def test_who_is_on_call_may_be_headed_in_another_language(spell):
    assert spell("Data,Entrada,Saída,Plantonista\n2026-03-02,08:00,18:00,Xolo") == "2 Mar 08:00-18:00: Xolo"


def _rows_by_person(*shifts):
    return "".join(f"2026-03-0{2 + k},{name},{shift}\n" for name in ("Ana", "Ben") for k, shift in enumerate(shifts))


def test_a_column_that_spells_out_the_codes_says_which_are_days_off(file):
    problem = load(file("Date,Employee,Shift,Meaning\n" + _rows_by_person("A,Early", "B,Late", "C,Day off")))
    assert [chore.title for chore in problem.chores] == ["A", "B", "A", "B"]


def test_bare_codes_without_hours_get_a_note(file):
    notes = load(file("Date,Employee,Shift\n" + _rows_by_person("A", "B", "C"))).notes
    assert any('every code here was read as a shift: "A", "B"' in note for note in notes)


def test_columns_headed_by_jobs_are_duties(spell):
    table = "date,department,doctor,nurse\n2026-03-02,East,Tuan,Linh\n2026-03-02,West,Minh,Hoa"
    assert spell(table) == (
        "2 Mar East doctor: Tuan | 2 Mar East nurse: Linh | 2 Mar West doctor: Minh | 2 Mar West nurse: Hoa"
    )


def test_unknown_words_beside_the_assignee_are_not_people(file):
    problem = load(file("date,section,assignee\n2026-03-02,upper,Tuan\n2026-03-03,lower,Linh\n2026-03-04,upper,Tuan"))
    assert [person for _, person in problem.reading.seats] == ["Tuan", "Linh", "Tuan"]


def test_a_date_under_another_languages_week_takes_the_week(spell):
    assert spell("Woche;Aufgabe\n02.03.2026;Bad\n09.03.2026;Flur") == "2 Mar 7 days Bad | 9 Mar 7 days Flur"


def test_weeks_may_be_numbered_after_their_initial(spell):
    table = "Semaine,Jour,Début,Fin\nS10,lundi,10:00,13:00\nS11,lundi,10:00,13:00"
    assert spell(table, date="2026-03-02") == "2 Mar 10:00-13:00 | 9 Mar 10:00-13:00"


def test_a_row_with_no_times_and_no_hours_is_a_day_off(spell, file):
    table = "Who,Date,Start,End,Total\nAna,2026-03-02,10:00,13:00,3:00\nAna,2026-03-03,,,{}"
    assert spell(table.format("0:00")) == "2 Mar 10:00-13:00: Ana"
    with pytest.raises(InputError, match="row 3"):
        load(file(table.format("8:30")))


def test_a_day_off_in_place_of_the_hours_shows_that_the_names_are_people(spell):
    rows = "".join(f"{name},2026-03-02,07:00-13:00\n{name},2026-03-03,off\n" for name in ("Tuan", "Linh"))
    assert spell(f"Name,Date,Time\n{rows}") == "2 Mar 07:00-13:00: Tuan | 2 Mar 07:00-13:00: Linh"


def test_unknown_names_that_take_turns_get_a_note(file):
    rows = "".join(f"2026-03-0{2 + k},{name}\n" for k, name in enumerate(["Tuan", "Linh"] * 2))
    assert any('the names under "Visit" were kept as a tag' in note for note in load(file(f"Date,Visit\n{rows}")).notes)
