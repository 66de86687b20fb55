"""Grids with more in them than duties and days: remarks, banners, other views, and several things in a cell."""

import pytest

from evenrota.readers import load


def test_hours_beside_each_name_are_its_own(spell):
    table = "Date,Bar:,,Gate:,\n2026-03-02,Ana,09:00-12:00,Ben,13:00-17:00\n2026-03-03,Ben,10:00-12:00,-,"
    assert spell(table) == "2 Mar 09:00-12:00 Bar: Ana | 2 Mar 13:00-17:00 Gate: Ben | 3 Mar 10:00-12:00 Bar: Ben"


def test_weekdays_in_an_unknown_language_are_no_duty(file):
    week = ["maanantai", "tiistai", "keskiviikko", "torstai", "perjantai", "lauantai", "sunnuntai"]
    rows = "".join(f"2026-03-{2 + k:02},{week[k % 7]},Ana,Ben\n" for k in range(14))
    assert {chore.title for chore in load(file(f"Pvm,Päivä,Ovi,Kassa\n{rows}")).chores} == {"Ovi", "Kassa"}


def test_a_week_beside_the_wards_name_dates_each_block_until_the_next(spell):
    week = "Ward 3,,w/c {0} March 2026\nDuty,Mon {0},Tue {1}\nDesk,Ana,-\nDuty,Mon {0},Tue {1}\nDoor,-,Ben\n"
    right = "2 Mar Desk: Ana | 3 Mar Door: Ben | 9 Mar Desk: Ana | 10 Mar Door: Ben"
    assert spell(week.format(2, 3) + week.format(9, 10)) == right


def test_namesakes_keep_the_numbers_that_tell_them_apart(spell):
    table = "Date,Desk,Door\n2026-03-02,Sam (7),Sam (12)\n2026-03-03,Ana (3),-"
    assert spell(table) == "2 Mar Desk: Sam (7) | 2 Mar Door: Sam (12) | 3 Mar Desk: Ana"
    assert "Door: Sam |" in spell(table.replace("(3)", "(7)"))


def test_a_banner_over_the_next_block_is_no_duty(spell, book):
    sheet = "Duty,Mon,Tue\nDesk,Ana,-\nA3:C3=Annexe\nDuty,Mon,Tue\nDoor,-,Ben"
    assert spell(book({"Week": sheet})) == "Mon Desk: Ana | Tue Door: Ben"


def test_without_headers_the_words_that_come_round_each_day_label_the_rows(spell):
    rows = "".join(f"{day},Lunch shift,Ana,Ben\n{day},Supper,Ben,Cy\n" for day in ("Mon", "Tue", "Wed"))
    assert spell(rows).startswith("Mon Lunch shift x2: Ana, Ben | Mon Supper x2: Ben, Cy | Tue")


def test_a_calendar_of_the_same_rota_is_not_added_to_it(spell, book):
    rota, view = "Date,Desk,Door\n2026-03-02,Ana,Ben\n2026-03-03,Ben,Ana", ",2026-03-02,2026-03-03\nDesk,Ana P,Ben Q"
    right = "2 Mar Desk: Ana | 2 Mar Door: Ben | 3 Mar Desk: Ben | 3 Mar Door: Ana"
    assert spell(book({"Rota": rota, "Wall": view})) == right


def test_four_unheaded_columns_from_one_pool_of_names_are_a_grid(file):
    problem = load(file("09:00-10:00,Ana,Ben,Cy,Di\n10:00-11:00,Ben,Cy,Di,Ana\n11:00-12:00,Cy,Di,Ana,Ben"))
    assert (problem.reading.shape, len(problem.reading.seats), len(problem.people)) == ("grid", 12, 4)


def test_markdown_is_read_without_its_marks_or_stray_tabs(spell):
    table = (
        "## Rota\nDate | **Desk** | Door\n--- | --- | ---\n[2026-03-02](a.md)\t| Ana<br>Ben\t| Cy\n2026-03-03 | Cy | -"
    )
    assert spell(table) == "2 Mar Desk x2: Ana, Ben | 2 Mar Door: Cy | 3 Mar Desk: Cy"


def test_beside_a_duty_and_who_holds_it_other_words_are_tags(spell):
    week = "Week 1: 2 Mar 2026 - 8 Mar 2026"
    table = f"Week,Task,Due,Responsible,Hint\n{week},Bins,Wednesday,Person 1,by the gate\n{week},Bins,Friday,Person 2,"
    assert spell(table, shape="grid") == "4 Mar Bins: Person 1 | 6 Mar Bins: Person 2"


def test_a_sheet_of_requests_is_not_the_rota(spell, book):
    sheets = {"Schedule requests": "Name,Mon,Tue\nAna,E,L", "Schedule": "Duty,Mon,Tue\nDesk,Ana,Ben"}
    assert spell(book(sheets)) == "Mon Desk: Ana | Tue Desk: Ben"


def test_a_days_sheet_with_few_names_goes_with_the_others(book):
    full = "09:00-10:00,Ana,Ben,Cy,Dan\n10:00-11:00,Ben,Cy,Dan,Ana"
    problem = load(book({"Friday": full, "Saturday": "09:00-10:00,Ana,Ben\n10:00-11:00,Ben,Ana"}))
    assert len(problem.reading.seats) == 12


def test_one_odd_cell_does_not_split_everyone_at_their_comma(file):
    rows = [f'2026-03-{k + 1:02},"Smith{"a" * k}, Ana","Jones{"a" * k}, Ben"' for k in range(12)]
    problem = load(file("\n".join(["Date,Desk,Door", *rows, '2026-03-20,"Lind, Cy, Jr",-'])))
    assert {chore.need for chore in problem.chores} == {1}


def test_a_wall_calendar_may_have_the_day_and_the_roles_in_each_cell(spell):
    table = 'April 2026\nMon,Tue,Wed,Thu,Fri\n,,"1\nDesk: Ana","2\nDesk: Ben\nDoor: Cy",3\n6,7,8,9,"10\nDesk: Cy"'
    right = "1 Apr Desk: Ana | 2 Apr Desk: Ben | 2 Apr Door: Cy | 10 Apr Desk: Cy"
    assert spell(table) == right


def test_a_name_and_a_role_under_each_day_are_one_entry(spell):
    table = "2026-03-02,,2026-03-03,\nVolunteer,Role,Volunteer,Role\nAna,Desk,Ben,Desk\nNone,Door,,"
    assert spell(table) == "2 Mar Desk: Ana | 2 Mar Door | 3 Mar Desk: Ben"


def test_words_that_never_come_twice_in_a_day_are_people(file):
    names = ["'Xolo'", "'Yara'", "'Zuri'", "'Quim'"]
    rows = "".join(f"2026-03-{k + 1:02},{names[k % 4]},{names[(k + 1) % 4]}\n" for k in range(28))
    problem = load(file(f"Date,Intern 1,Intern 2\n{rows}"))
    assert (len(problem.chores), problem.people[0].id) == (28, "Xolo")


@pytest.mark.parametrize("days", ["Mon,Tue", "2026-03-02,2026-03-03"])
@pytest.mark.parametrize("hours", [(" 07:00-15:00", " 15:00-22:00"), ("", "")])
def test_a_block_for_each_shift_has_its_own_name_and_hours(spell, days, hours):
    early, late = hours
    first = "Mon" if days.startswith("Mon") else "2 Mar"
    read = spell(f"Early{early}\n{days}\nAna,Ben\n\nLate{late}\n{days}\nBen,Cy")
    assert read.startswith(f"{first}{early} Early: Ana | {first}{late} Late: Ben | ")


def _first_days(problem):
    return sorted({problem.clock.say_day(chore.start) for chore in problem.chores})


def test_the_given_date_counts_before_a_year_in_the_title(file):
    table = file("Rota 2025/26,,\nDate,Bar,Door\n2 Mar,Ana,Ben\n9 Mar,Ben,Ana")
    given, alone = load(table, date="2026-03-02"), load(table)
    assert _first_days(given) == ["Mon 2 Mar", "Mon 9 Mar"]
    assert any("the title says 2025" in note for note in given.notes)
    assert any("the year 2025 was taken from the title" in note for note in alone.notes)


def test_a_month_that_begins_in_the_year_before_keeps_its_year(file):
    table = file("January 2026\nName,29,30,31,1,2,3,4,5\nAna,E,off,off,off,off,off,off,E\nBen,L,,,,,,,L")
    assert _first_days(load(table, date="2025-12-29")) == ["Mon 29 Dec", "Mon 5 Jan"]


def test_weekdays_and_the_titles_year_show_whether_the_day_comes_first(file):
    table = file("May 2026\nRole,Mon 04/05,Tue 05/05\nBar,Ana,Ben\nDoor,Ben,Ana")
    assert _first_days(load(table)) == ["Mon 4 May", "Tue 5 May"]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("Name,Mon,Tue,Wed\nAna,E,L,E\nBen,L,E,L\nCy,E,E,off\nOn duty,3,3,2", "3 people down"),
        ("Date,Bar,Door,Hymn\n2026-03-02,Ana,Ben,Hymn 23\n2026-03-09,Ben,Ana,Hymn 24", "2 roles across"),
    ],
)
def test_the_sentence_does_not_count_what_is_set_aside(file, table, said):
    assert said in load(file(table)).reading.sentence


@pytest.mark.parametrize(
    "table",
    [
        "3 Mar 2026,2 Mar 2026,Name\nyes,no,Ana\nif need be,yes,Ben",
        "3 Mar 2026,2 Mar 2026,\n9:00-12:00,9:00-12:00,\nyes,no,Ana\nif need be,yes,Ben",
        "March 2026,,\nMon 2,Tue 3,\nno,yes,Ana\nyes,if need be,Ben",
        ",March 2026,\nTue 3,Mon 2,\nyes,no,Ana\nif need be,yes,Ben",
    ],
)
def test_a_poll_may_have_its_names_on_the_right(file, table):
    problem = load(file(table))
    assert problem.reading.shape == "poll"
    assert _first_days(problem) == ["Mon 2 Mar", "Tue 3 Mar"]
    assert [person.id for person in problem.people] == ["Ana", "Ben"]


def test_a_run_of_dates_that_ends_in_january_begins_in_the_year_before(file):
    table = "Zeitraum,Bad,Flur\n29.12. - 04.01.2026,Ana,Ben\n05.01. - 11.01.2026,Ben,Ana"
    assert _first_days(load(file(table))) == ["Mon 29 Dec", "Mon 5 Jan"]


def test_an_invitation_to_sign_up_is_an_open_seat(spell):
    table = "Date,Bar,Door\n2026-03-02,Ana,[Name]\n2026-03-09,Sign up here,Ana"
    assert spell(table) == "2 Mar Bar: Ana | 2 Mar Door | 9 Mar Bar | 9 Mar Door: Ana"


def test_phrases_beside_names_that_go_round_are_not_people(file):
    table = "Date,Bar,Door,Also\n2026-03-02,Ana,Ben,Descale kettle\n2026-03-09,Ben,Ana,Defrost freezer"
    problem = load(file(table))
    assert [person.id for person in problem.people] == ["Ana", "Ben"]
    assert any('kept as tags: "Also"' in note for note in problem.notes)


def test_notes_in_another_language_are_no_duty(spell):
    table = "Data,Som,Porta,Observações\n2026-03-02,Ana,Ben,\n2026-03-09,Ben,Ana,Natal"
    assert spell(table) == "2 Mar Porta: Ben | 2 Mar Som: Ana | 9 Mar Porta: Ana | 9 Mar Som: Ben"


def test_markdown_may_have_short_rules_and_check_boxes(spell, file):
    table = "| Date | **Bar** | Door |\n| :-: | :- | -: |\n| 2026-03-02 | [ ] Ana | [x] Ben |"
    assert spell(table) == "2 Mar Bar: Ana | 2 Mar Door: Ben"
    assert not any("remark" in note for note in load(file(table)).notes)


def test_one_persons_view_of_the_same_weeks_adds_nothing(spell, book):
    rota = "Role,2026-03-02,2026-03-03\nBar,Ana,Ben\nDoor,Ben,Ana"
    view = "Week,Mon,Tue\n2026-03-02,Tom,Sue\n2026-03-09,Sue,Tom"
    alone = spell(book({"Rota": rota}))
    assert spell(book({"Rota": rota, "View": view})) == alone
