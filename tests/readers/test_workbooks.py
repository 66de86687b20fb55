"""A workbook reads as its owner sees it, and cannot ask for unbounded memory."""

import zipfile
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter

from evenrota.model.errors import InputError
from evenrota.readers import load, read_kept, read_rota
from evenrota.readers.files import packages

FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "dd/mm/yyyy", time: "hh:mm", timedelta: "[h]:mm"}
NINE, TEN = datetime(2026, 2, 1, 9), datetime(2026, 2, 1, 10)
CHORES = [["id", "start", "end"], ["a", NINE, TEN], [7, NINE, TEN]]


@pytest.fixture
def book(tmp_path):
    def write(sheets, edit=None, name="book.xlsx", **options):
        with xlsxwriter.Workbook(tmp_path / name, options) as workbook:
            styles = {kind: workbook.add_format({"num_format": code}) for kind, code in FORMATS.items()}
            for title, rows in sheets.items():
                sheet = workbook.add_worksheet(title)
                for r, row in enumerate(rows):
                    for c, cell in enumerate(row):
                        sheet.write(r, c, cell, styles.get(type(cell)))
            if edit:
                edit(sheet)
        return tmp_path / name

    return write


def ods(path, *rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        body = "".join(row if "table-row" in row else f"<table:table-row>{row}</table:table-row>" for row in rows)
        archive.writestr("content.xml", f'<office:body><table:table table:name="S">{body}</table:table></office:body>')
    return path


def words(*texts):
    return "".join(
        f'<table:table-cell office:value-type="string"><text:p>{t}</text:p></table:table-cell>' for t in texts
    )


def value(kind, text):
    return f'<table:table-cell office:value-type="{kind}" office:{kind}-value="{text}"/>'


def spans(problem):
    return [problem.clock.say_span(c.start, c.end) for c in problem.chores]


@pytest.mark.parametrize("mac", [False, True])
def test_native_times_under_a_merged_title(book, mac):
    def merge(sheet):
        sheet.merge_range("A1:E1", "Summer fair")
        sheet.merge_range("B3:B5", "2026-02-01")

    rows = [[], ["title", "date", "start", "end", "duration"], ["Müller;Küche", None, time(9, 20), time(10, 10)]]
    rows += [["Gate", None, time(22), timedelta(hours=24)], ["Fire", None, time(0), None, timedelta(hours=26)]]
    rows += [["Bar", date(2026, 2, 3), time(1), None, time(1, 30)]]
    problem = load(book({"Sheet1": rows}, merge, date_1904=mac))
    assert problem.chores[0].title == "Müller;Küche"
    assert spans(problem) == [
        "Sun 1 Feb 09:20–10:10",
        "Sun 1 Feb 22:00–00:00",
        "Sun 1 Feb 00:00 – Mon 2 Feb 02:00",
        "Tue 3 Feb 01:00–02:30",
    ]


def test_ods_with_its_padding(tmp_path):
    padding = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>'  # noqa: E501
    row = (
        words("Müller;Küche")
        + value("date", "2026-02-01")
        + value("time", "PT09H00M00S")
        + value("time", "PT26H00M00S")
    )
    problem = load(ods(tmp_path / "a.ods", words("title", "date", "start", "duration"), row, padding))
    assert problem.say(0) == '"Müller;Küche" (Sun 1 Feb 09:00 – Mon 2 Feb 11:00)'
    with pytest.raises(InputError, match="limit"):
        load(ods(tmp_path / "a.ods", padding.replace("/>", ' office:value-type="float" office:value="1"/>')))


def test_one_workbook_holds_everything(book):
    sheets = {
        "Help": [["Fill it in"]],
        "Preferences": [
            ["chore", "title", "when", "Ana", "Ben"],
            ["a", "A", "Sun 09:00", "avoid"],
            ["7", "", "", "", 5],
        ],
        "People": [["name", "share %"], ["Ana", 0.5], ["Ben", 1]],
        "Shifts": CHORES,
    }
    path = book(sheets)
    problem = load(path)
    assert (problem.cost("Ana", "a"), problem.cost("Ben", "7"), problem.people[0].share) == (120, 5, 0.5)
    assert not problem.notes
    assert load(book({"Plan": CHORES}, name="plan.xlsx"), path, path) == problem
    assert 'not used: "People"' in load(path, 3).notes[0]


def test_the_first_visible_sheet_with_times_is_read(book):
    problem = load(book({"About": [["Welcome"]], "May": CHORES, "Chores": CHORES[:2]}, lambda sheet: sheet.hide()))
    assert problem.chore_ids == ("a", "7")
    assert '"About", "Chores" (hidden)' in problem.notes[0]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda sheet: sheet.write_formula("C2", "=1/0", None, "#DIV/0!"), 'row 2, column "end": "#DIV/0!"'),
        (lambda sheet: sheet.write_formula("C2", "=B2+1", None, ""), "cell C2.*never been calculated"),
        (lambda sheet: sheet.write_formula("C2", "=B2+1"), "cell C2.*never been calculated"),
        (lambda sheet: sheet.write("XFD1048576", 1), "XFD1048576, past the limit"),
        (lambda sheet: sheet.write_column("D1", ["x" * 30_000] * 7_000), "text is past the limit"),
    ],
)
def test_what_would_be_misread_or_fill_memory_is_refused(book, edit, message):
    with pytest.raises(InputError, match=message):
        load(book({"Chores": CHORES}, edit))


def test_a_calculated_formula_gives_its_value(book):
    path = book({"Chores": CHORES}, lambda sheet: sheet.write_formula("A2", '="b"&"c"', None, "bc"))
    assert load(path).chore_ids == ("bc", "7")


def test_damage_and_unpacked_size(book, file, monkeypatch):
    path = book({"Chores": CHORES})
    data = path.read_bytes()
    for cut in range(4, len(data) - 30, 211):
        with pytest.raises(InputError, match="damaged"):
            load(file(data[:cut]))
    monkeypatch.setattr(packages, "MAX_UNPACKED", 1000)
    with pytest.raises(InputError, match=r"unpacked.*limit"):
        load(path)


def test_a_rota_workbook_is_checked_kept_and_weighed(book):
    chores = book({"Chores": CHORES})
    seats = [["chore", "title", "start", "end", "person"], ["a", "", NINE, TEN, "=1+1"], ["7", "", NINE, TEN, "Ben"]]
    fairness = [["person", "load"], ["=1+1", 1], ["ben", 1], ["Cy", 0], [], ["Fair: nobody would swap."]]
    rota = book(
        {"By time": seats, "By person": [["person"]], "Fairness": fairness}, name="r.xlsx", strings_to_formulas=False
    )
    problem = load(chores, ["=1+1", "Ben", "Cy"], history=rota)
    assert (problem.history[0].people, problem.notes) == (("=1+1", "Ben", "Cy"), ())
    assert (
        read_rota(rota, problem)
        == read_kept(rota, problem)
        == type(read_rota(rota, problem))([("a", "=1+1"), ("7", "Ben")])
    )


def test_a_shown_midnight_is_not_a_whole_day(book):
    problem = load(book({"Chores": [["start", "end"], [datetime(2026, 2, 1), datetime(2026, 2, 2)]]}))
    assert spans(problem) == ["Sun 1 Feb 00:00 – Mon 2 Feb 00:00"]


def test_a_bare_date_number_in_ods_counts_from_its_null_date(tmp_path):
    path = ods(tmp_path / "usual.ods", words("date", "time"), words("44621", "09:00-10:00"))
    with zipfile.ZipFile(path) as usual, zipfile.ZipFile(tmp_path / "mac.ods", "w") as mac:
        setting = b'<office:body><table:null-date table:date-value="1904-01-01"/>'
        for name in usual.namelist():
            mac.writestr(name, usual.read(name).replace(b"<office:body>", setting))
    assert spans(load(tmp_path / "mac.ods")) == ["Mon 2 Mar 09:00–10:00"]
