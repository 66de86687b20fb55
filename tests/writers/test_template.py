"""The preference template is read back as it was filled in, and never replaces answers."""

import openpyxl
import pytest

from evenrota import read

CHORES = (
    "id,title,start,end\nb,Müller;Küche,2026-07-04 12:00,2026-07-04 13:00\na,=1+1,2026-07-04 10:00,2026-07-04 11:00\n"
)


def test_a_filled_template_gives_the_costs(run, put, tmp_path):
    chores, sheet = put("chores.csv", CHORES), tmp_path / "preferences.xlsx"
    assert run("template", chores, "--people", "Ana,Ben", "-o", sheet)[0] == 0
    book = openpyxl.load_workbook(sheet)
    grid = book["Preferences"]
    assert book.sheetnames == ["Preferences", "Help"]
    assert list(grid.values)[:2] == [
        ("chore", "title", "when", "Ana", "Ben"),
        ("a", "=1+1", "Sat 4 Jul 10:00–11:00", None, None),
    ]
    (choice,) = grid.data_validations.dataValidation
    assert (choice.formula1, choice.sqref, choice.showErrorMessage) == ('"prefer,ok,avoid,never"', "D2:E3", False)
    grid["D2"], grid["D3"], grid["E2"], grid["E3"] = "never", "prefer", 12.5, "avoid"
    grid["B2"].data_type = "s"
    book.save(sheet)
    problem = read(chores, preferences=sheet)
    assert [problem.cost(*pair) for pair in (("Ana", "b"), ("Ben", "a"), ("Ben", "b"))] == [30, 12.5, 120]
    assert problem.people[0].never == ("a",)
    assert run("solve", chores, "--preferences", sheet, "--polish", 0)[::2] == (0, "")


@pytest.mark.filterwarnings("ignore:.*0 and 1 were read as costs")
@pytest.mark.parametrize("name", ["new.xlsx", "new.csv"])
@pytest.mark.parametrize(
    "given",
    ["chore,Müller;Küche,=1+1,Cy\na,never,0.25,\nb,prefer,avoid,\n", "chore,1,2\na,,\nb,,\n", "chore,Ana\na,0\n"],
)
def test_what_was_already_said_is_carried_over(run, put, tmp_path, name, given):
    chores, old = put("chores.csv", CHORES), put("old.csv", given)
    assert run("template", chores, "--preferences", old, "-o", tmp_path / name)[0] == 0
    assert read(chores, preferences=tmp_path / name) == read(chores, preferences=old)


def test_answers_are_never_overwritten(run, put):
    answers = put("preferences.csv", "precious")
    status, _, err = run("template", put("chores.csv", CHORES), "--people", 2, "-o", answers)
    assert (status, answers.read_text()) == (2, "precious") and "may hold answers" in err


@pytest.mark.parametrize(
    ("name", "more", "words"), [("p.xlsx", [], "--people"), ("p.ics", ["--people", 2], ".xlsx or .csv")]
)
def test_a_template_that_cannot_be_made_says_why(run, put, tmp_path, name, more, words):
    status, _, err = run("template", put("chores.csv", CHORES), *more, "-o", tmp_path / name)
    assert status == 2 and words in err and not (tmp_path / name).exists()
