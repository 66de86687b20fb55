"""The workbook has real cells, keeps preferences private, and is read back after editing."""

import io
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from evenrota import InputError, Problem, Result, Rota, read_rota, write
from evenrota.writers import render
from tests.outcome.rotas import church

SAMPLES = Path(__file__).parents[1] / "samples"


def opened(result, **options):
    return openpyxl.load_workbook(io.BytesIO(render(result, ".xlsx", **options)))


def test_the_list_of_seats_is_the_csv_with_real_local_times(sample):
    book = opened(sample)
    shown = [sheet for sheet in book if sheet.sheet_state == "visible"]
    assert [sheet.title for sheet in shown] == ["Rota", "By time", "By person", "Fairness"]
    assert all(sheet.freeze_panes and sheet.print_title_rows for sheet in shown)
    assert all(sheet.auto_filter.ref for sheet in shown[1:])
    header, *rows = book["By time"].values
    assert ",".join(header) == render(sample, ".csv").decode("utf-8-sig").splitlines()[0]
    assert rows[1] == ("bar", "Bar", datetime(2026, 7, 4, 10), datetime(2026, 7, 4, 12), "Ana", "Küche", 90, None)
    assert [row[0] for row in rows if row[4] is None and row[-1].startswith("Open.")] == ["gate"] and len(rows) == 6


def test_the_first_sheet_is_the_grid_with_the_tally_beside_it():
    rows = list(opened(church(["Ana", "Ben", "Cy", "Dev", "Esi"], short=["Sound1"])).worksheets[0].values)
    assert rows[3][:3] == ("Date", "Welcome\n10:00–11:30", "Sound\n10:00–11:30") and rows[1][0] == "Open seats: 1."
    assert rows[3][6:9] == ("Name", "Turns", "Welcome")
    assert rows[5][:9] == ("Sun 14 Feb", "Esi", "OPEN", "Ben", "Cy", None, "Ben", 11, 2)


def test_everyone_is_listed_and_offered_in_the_drop_down(one_chore):
    book = opened(one_chore())
    for name in ("By person", "Fairness"):
        assert [cell.value for cell in book[name]["A"] if cell.value] == ["person", "Ana", "Ben"]
    assert book["Fairness"]["B5"].value == "The one chore is covered."
    assert book["By time"].data_validations.dataValidation[0].formula1 == "Fairness!$A$2:$A$3"


def test_only_the_organisers_copy_shows_costs(sample):
    def cells(**options):
        return {value for sheet in opened(sample, **options) for row in sheet.values for value in row}

    assert {45.5, 285.5} <= cells(organiser=True) and not {45.5, 285.5} & cells()


def test_text_is_never_a_formula_or_a_number(awkward):
    book = opened(awkward)
    assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]
    assert tuple(cell.value for cell in book["By time"]["E"][1:]) == awkward.problem.person_ids


@pytest.mark.parametrize("name", ["rota.xlsx", "rota.tsv", "rota.csv", "rota.json"])
def test_awkward_text_comes_back(awkward, tmp_path, name):
    write(awkward, tmp_path / name)
    assert read_rota(tmp_path / name, awkward.problem) == awkward.rota


@pytest.mark.parametrize(
    "chore",
    [
        {"start": "1900-02-28T22:00", "end": "1900-03-01T00:00"},
        {"start": "2026-07-04T00:00", "end": "2026-07-04T23:59:59"},
        {"start": "2026-10-25T01:30+01:00", "end": "2026-10-25T01:30+00:00", "about": {"timezone": "Europe/London"}},
        {"start": -5, "end": 2**47 + 1},
    ],
)
def test_unusual_times_come_back(one_chore, tmp_path, chore):
    result = one_chore(**chore)
    write(result, tmp_path / "rota.xlsx")
    assert read_rota(tmp_path / "rota.xlsx", result.problem) == result.rota


def test_dates_that_a_spreadsheet_lacks_are_text(one_chore):
    sheet = opened(one_chore(start="1899-12-31T22:00", end="1900-01-01T02:00"))["By time"]
    assert (sheet["C2"].value, sheet["D2"].value) == ("1899-12-31T22:00:00", "1900-01-01T02:00:00")


@pytest.mark.parametrize("chore", [{"id": "'@home"}, {"start": "1899-12-31T22:00", "end": "1900-01-01T02:00"}])
def test_rare_cells_come_back(one_chore, tmp_path, chore):
    result = one_chore(**chore)
    write(result, tmp_path / "rota.xlsx")
    assert read_rota(tmp_path / "rota.xlsx", result.problem) == result.rota


def test_check_reads_an_edited_workbook(run, put, tmp_path):
    chores, rota = put("c.csv", "id,day,start,end\na,Mon,10:00,12:00\nb,Mon,11:00,13:00\n"), tmp_path / "rota.xlsx"
    assert run("check", chores, put("r.csv", "chore,person\na,Ana\nb,Ben\n"), "--people", "Ana,Ben", "-o", rota)[0] == 0
    assert run("check", chores, rota, "--people", "Ana,Ben")[0] == 0
    book = openpyxl.load_workbook(rota)
    book["By time"]["E3"], book.active = "Ana", 1
    book.save(rota)
    status, out, err = run("check", chores, rota, "--people", "Ana,Ben")
    assert status == 1 and "Ana holds" in out and err.startswith("Warning:") and "the grid was not" in err


def test_a_workbook_of_format_1_is_still_read(sample):
    assert read_rota(SAMPLES / "rota-1.xlsx", sample.problem) == sample.rota


def test_what_a_sheet_would_cut_short_is_refused(one_chore):
    assert len(opened(one_chore(title="x" * 32767))["By time"]["B2"].value) == 32767
    with pytest.raises(InputError, match="32,768 characters"):
        render(one_chore(title="x" * 32768), ".xlsx")
    chores = [{"id": str(k), "start": 0, "end": 1, "need": 100_000} for k in range(11)]
    with pytest.raises(InputError, match="1,100,000 rows"):
        render(Result(Problem.from_dict({"chores": chores, "people": ["Ana"]}), Rota()), ".xlsx")


def test_a_rota_of_nothing_is_still_a_workbook():
    empty = Result(Problem.from_dict({"chores": [], "people": ["Ana"]}), Rota())
    assert opened(empty, organiser=True)["By time"].max_row == 1
