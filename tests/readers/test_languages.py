"""Sheets in other languages, old workbooks and pasted text."""

import io
from datetime import date, datetime, time

import pytest
import xlwt
from babel import Locale
from babel.dates import format_date

from evenrota import InputError
from evenrota.model.times.stamps import parse_day
from evenrota.readers import load

LOCALES = ["en", "de", "fr", "es", "nl", "it", "pt", "pt_PT", "da", "nb", "nn", "sv"]


def said(problem):
    return [(chore.title, problem.clock.say_span(chore.start, chore.end), chore.need) for chore in problem.chores]


@pytest.mark.parametrize("locale", LOCALES)
@pytest.mark.parametrize("style", ["full", "long", "d MMM y", "EEE d MMM y", "EEE dd.MM.y"])
def test_every_day_as_cldr_writes_it(locale, style):
    for day in (date(2026, month, number) for month in range(1, 13) for number in range(13, 20)):
        stamp = parse_day(format_date(day, style, locale))
        assert stamp.date[:3] == (2026, day.month, day.day) and stamp.weekday in (None, day.weekday())


@pytest.mark.parametrize("locale", LOCALES)
@pytest.mark.parametrize("width", ["wide", "abbreviated", "short"])
def test_a_week_shows_its_language(file, locale, width):
    names = Locale.parse(locale).days["format"][width]
    problem = load(file("day,start,end\n" + "\n".join(f"{names[day]},09:00,10:00" for day in range(7))))
    assert [problem.clock.local(chore.start).weekday() for chore in problem.chores] == list(range(7))


@pytest.mark.parametrize(
    ("text", "days"), [("ma-wo", [0, 1, 2]), ("lu-ma", [0, 1]), ("sam., dim.", [5, 6]), ("ma t/m di", [0, 1])]
)
def test_so_does_a_range(file, text, days):
    week = file("date\n" + "\n".join(f"2026-03-0{day}" for day in range(2, 9)))
    problem = load(week, file(f'name,away\nAna,"{text}"', "people.csv"))
    ((start, end),) = problem.people[0].unavailable
    assert [c for c, chore in enumerate(problem.chores) if start <= chore.start < end] == days


@pytest.mark.parametrize("text", ["ma", "mar", "Sam", "Set 1", "to"])
def test_a_word_that_could_be_something_else_is_no_day(text):
    with pytest.raises(InputError):
        parse_day(text)


def test_mar_is_march_or_tuesday_by_its_place():
    assert parse_day("Mar 3").date[1:3] == parse_day("3 mar").date[1:3] == (3, 3)
    assert parse_day("mar 7 abr 2026")[:2] == ((2026, 4, 7, False, False), 1)


def test_people_are_not_weekdays(file):
    problem = load(file("id,date\na,2026-03-02"), None, file("chore,Sam,Dom,Gio,Tor,Jan\na,1,2,3,4,5", "p.csv"))
    assert problem.person_ids == ("Sam", "Dom", "Gio", "Tor", "Jan")


@pytest.mark.parametrize(
    "header",
    [
        "Aufgabe;Datum;Von;Bis;Bedarf",
        "Tâche;Date;Heure de début;Heure de fin;Effectif",
        "Tarea;Fecha;Hora de inicio;Hora de fin;Plazas",
        "Taak;Datum;Van;Tot;Aantal",
        "Attività;Data;Inizio;Fine;Posti",
        "Tarefa;Data;Início;Fim;Vagas",
        "Opgave;Dato;Start;Slut;Antal",
        "Oppgave;Dato;Fra;Til;Antall",
        "Uppgift;Datum;Från;Till;Antal",
    ],
)
def test_headers(file, header):
    assert said(load(file(f"{header}\nBar;2026-03-02;18:00;20:00;2"))) == [("Bar", "Mon 2 Mar 18:00–20:00", 2)]


def test_english_headers_that_look_foreign_stay_tags(file):
    (chore,) = load(file("title,start,duration,data,fine\nBar,2026-03-02 09:00,1h,none,5")).chores
    assert chore.tags == {"data": "none", "fine": "5"}


@pytest.mark.parametrize(
    "text",
    [
        "Title\tDate\tTime\nBar, hall\tMon, 2 Mar 2026\t18:00-20:00\n",
        "| Title | Date | Time |\n|---|:--|--:|\n| Bar, hall | Mon, 2 Mar 2026 | 18:00-20:00 |\n",
        "Title       Date              Time\nBar, hall   Mon, 2 Mar 2026   18:00-20:00\n",
    ],
)
def test_pasted_text(file, text):
    for given in (text, file(text)):
        problem = load(given, "Name\tShare\nAna\t0.5\nBen\t", rules="Rule\tValue\nmax shifts per day\t1")
        assert said(problem) == [("Bar, hall", "Mon 2 Mar 18:00–20:00", 1)]
        assert [person.share for person in problem.people] == [0.5, 1] and problem.rules[0].most == 1


def old_workbook(from_1904=False, error=False):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    chores, people = book.add_sheet("Aufgaben"), book.add_sheet("People")
    for c, label in enumerate(["title", "date", "start", "end"]):
        chores.write(0, c, label)
    chores.write_merge(1, 2, 1, 1, datetime(2026, 3, 2), xlwt.easyxf(num_format_str="D-MMM-YY"))
    for r, title, start, end in ((1, "Bar", time(18), time(20, 10)), (2, "Gate", time(22), time(1, 30))):
        chores.write(r, 0, title)
        for c, value in ((2, start), (3, end)):
            chores.write(r, c, value, xlwt.easyxf(num_format_str="h:mm"))
    for r, row in enumerate([("name", "share"), ("Zoë", 0.5)]):
        for c, value in enumerate(row):
            people.write(r, c, value)
    if error:
        people.row(2).set_cell_error(1, "#DIV/0!")
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("from_1904", [False, True])
def test_an_old_workbook(file, from_1904):
    problem = load(file(old_workbook(from_1904), "rota.xls"))
    assert said(problem) == [("Bar", "Mon 2 Mar 18:00–20:10", 1), ("Gate", "Mon 2 Mar 22:00–01:30", 1)]
    assert [(person.id, person.share) for person in problem.people] == [("Zoë", 0.5)]


def test_an_old_workbook_with_an_error_or_cut_short(file):
    with pytest.raises(InputError, match=r"error in B3 \(#DIV/0!\)"):
        load(file(old_workbook(error=True), "rota.xls"))
    with pytest.raises(InputError, match="password, or is damaged"):
        load(file(old_workbook()[:700], "rota.xls"))
