"""A workbook reads back with the edits to its grid, and no disagreement between its sheets is settled silently."""

import warnings
from pathlib import Path

import openpyxl
import pytest

from evenrota import InputError, InputWarning, Rota, read, read_kept, read_rota, write
from tests.outcome.rotas import chore, church, judged, large_ward

SAMPLES = Path(__file__).parents[1] / "samples"
PEOPLE = ["Ana", "Ben", "Cy", "Okafor, Dev", "Open"]


@pytest.fixture
def edited(tmp_path):
    """Write a rota, type `{"Rota!C5": "Ana"}` into it, and return the path."""

    def edit(result, cells=(), change=lambda book: None):
        write(result, path := tmp_path / "rota.xlsx")
        book = openpyxl.load_workbook(path)
        for place, value in dict(cells).items():
            sheet, _, cell = place.partition("!")
            book[sheet][cell] = value
        change(book)
        book.save(path)
        return path

    return edit


def changes(result, path, says):
    with pytest.warns(InputWarning, match=says):
        now = set(read_rota(path, result.problem))
    return sorted(set(result.rota) - now), sorted(now - set(result.rota))


def swap_rows(book):
    for one, other in zip(book["Rota"][5], book["Rota"][9], strict=True):
        one.value, other.value = other.value, one.value


@pytest.mark.parametrize(
    "result",
    [church(PEOPLE, short=["Sound1"]), large_ward(short=["E1"]), judged([chore("a", "Bar", 0, 9, 1)], ["Ana"], [])],
)
def test_sorting_the_rows_is_no_edit(edited, result):
    with warnings.catch_warnings(action="error", category=InputWarning):
        assert read_rota(edited(result, change=swap_rows), result.problem) == result.rota


@pytest.mark.parametrize(
    ("typed", "holders"),
    [
        ("cy", ["Cy"]),
        ("Ana & Cy", ["Ana", "Cy"]),
        ("Ana, Cy and Ben", ["Ana", "Cy"]),
        ("Okafor, Dev", ["Okafor, Dev"]),
        ("Okafor, Dev; OPEN", ["Okafor, Dev"]),
        ("Open", ["Open"]),
        ("OPEN", []),
        (None, []),
    ],
)
def test_a_name_typed_into_the_grid_is_read(edited, typed, holders):
    result = church(PEOPLE)
    lost, gained = changes(result, edited(result, {"Rota!C5": typed}), r"1 change was taken from the grid \(C5\)")
    assert gained == [("Sound0", name) for name in holders]
    assert lost == [("Sound0", "Ben")] * ("Ben" not in (typed or ""))


def test_codes_are_moved_between_people(edited):
    result = large_ward()
    path = edited(result, {"Rota!B5": "off", "Rota!B11": "early", "Rota!C11": "l + n"})
    assert changes(result, path, "3 changes") == ([("E0", "Ana")], [("E0", "Gus"), ("L1", "Gus"), ("N1", "Gus")])


def test_edits_to_both_sheets_are_joined_where_they_do_not_clash(edited):
    result = church(PEOPLE)
    with pytest.warns(InputWarning) as said:
        rota = read_rota(edited(result, {"Rota!C5": "Cy", "By time!E2": "Ben"}), result.problem)
    assert (rota.holders_of("Sound0"), rota.holders_of("Welcome0"), len(said)) == (("Cy",), ("Ben",), 2)
    with warnings.catch_warnings(action="error", category=InputWarning):
        rota = read_rota(edited(result, {"Rota!B5": "Cy", "By time!E2": "Cy"}), result.problem)
    assert rota.holders_of("Welcome0") == ("Cy",)


@pytest.mark.parametrize(
    ("make", "cells", "says"),
    [
        (church, {"Rota!B5": "Person 9", "By time!E2": "Person 8"}, "cell B5.*to Person 9 here, and to Person 8 on"),
        (church, {"Rota!B5": "Persn 9"}, 'cell B5.*"Persn 9" is not one of the people'),
        (church, {"Rota!A5": "Sun 8 Feb"}, "cell B5.*stands where no chore is"),
        (church, {"Rota!A6": "Sun 7 Feb"}, "cell A6.*two rows"),
        (church, {"Rota!C4": "Music"}, 'the column "Sound.*is gone'),
        (church, {"Rota!A4": "When"}, "the header.*is gone"),
        (large_ward, {"Rota!B5": "X"}, 'cell B5.*"X" is not a shift.*E, L, N'),
        (large_ward, {"Rota!A5": "Anna"}, 'cell B5.*"Anna" is not one of the people'),
        (large_ward, {"Rota!A5": None}, "cell B5.*no name"),
    ],
)
def test_what_cannot_be_settled_is_refused_with_its_cell(edited, make, cells, says):
    with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match=says):
        read_rota(edited(result := make(), cells), result.problem)


@pytest.mark.parametrize(
    ("cells", "change", "says"),
    [
        ({"By person!A2": "Ben"}, lambda book: None, '"By person" was edited, but is not read'),
        ({}, lambda book: book.remove(book["Evenrota layout"]), '"Rota" was not read'),
        ({}, lambda book: book.remove(book["Rota"]), 'has no sheet "Rota"'),
    ],
)
def test_what_is_not_read_is_named(edited, cells, change, says):
    result = church(PEOPLE)
    assert changes(result, edited(result, cells, change), says) == ([], [])


def test_a_kept_rota_and_history_have_the_edit_too(edited):
    result = church(PEOPLE)
    path = edited(result, {"Rota!C5": "Cy"})
    with pytest.warns(InputWarning, match="taken from the grid"):
        kept = read_kept(path, result.problem)
        (past,) = read([chore("x", "Sound", 200, 10, 1)], PEOPLE, history=[path]).history
    first = min((held for held in past.held if held.title == "Sound"), key=lambda held: held.start)
    assert kept.holders_of("Sound0") == first.holders == ("Cy",)


def test_a_stored_workbook_with_a_grid_is_still_read():
    result = church(PEOPLE, weeks=3)
    with pytest.warns(InputWarning, match="taken from the grid"):
        rota = read_rota(SAMPLES / "rota-grid-edited.xlsx", result.problem)
    assert rota == Rota(seat if seat.chore != "Sound0" else ("Sound0", "Cy") for seat in result.rota)


def test_the_workbook_alone_is_checked_with_the_edit(edited, run):
    status, out, err = run("check", edited(church(PEOPLE[:4], weeks=2), {"Rota!C5": "Ana"}))
    assert status == 1 and "Ana holds" in out and "taken from the grid" in err
