"""Which shape a sheet is taken for, and what is asked when that is in doubt."""

import re
from pathlib import Path

import pytest

from evenrota.model.errors import InputError
from evenrota.model.reading import ShapeError
from evenrota.readers import load


@pytest.mark.parametrize(
    "table",
    [
        "date,room,notes\n2026-03-02,Hall,\n2026-03-09,Tent,",
        "date,title,home,away\n2026-03-02,Cup,Reds,Blues\n2026-03-09,Cup,Blues,Reds",
        "date,title,indoor,paid\n2026-03-02,Bar,yes,no\n2026-03-09,Gate,no,yes",
        "date,title,teacher,book\n2026-03-02,Maths,Ana,Sums\n2026-03-09,Art,Ben,Paint",
        "date,Kitchen\n2026-03-02,Ana\n2026-03-09,Ben",
        "start,end,x,y\n0,1,2,3\n1,2,3,2",
        "title,day,time,Sunday rate\nBar,Mon,09:00-10:00,no\nBar,Sun,09:00-10:00,yes",
        "date,need,tables,chairs\n2026-03-02,2,4,16\n2026-03-09,2,5,20",
        "title,start,end\nBar,2026-03-02,2026-03-04\nGate,2026-03-05,2026-03-06",
        "Bar,2026-03-02,09:00,10:00\nGate,2026-03-03,11:00,12:00",
    ],
)
def test_a_list_with_extra_columns_reads_without_a_word(file, table):
    problem = load(file(table))
    assert (len(problem.chores), problem.reading.shape) == (2, "list")
    assert not [note for note in problem.notes if "each row" in note]


@pytest.mark.parametrize(
    ("table", "shape", "chores"),
    [
        ("shift,date,time,Nurses,Doctors\nEarly,2026-03-02,07:00-15:00,4,1", "grid", 2),
        ("title,date,time,Repeat\nBins,2026-03-02,09:00-10:00,weekly", "pattern", 5),
    ],
)
def test_a_list_that_may_be_more_is_noted(file, table, shape, chores):
    march = ("2026-03-01", "2026-03-31")
    problem = load(file(table), between=march)
    assert f'shape="{shape}"' in problem.notes[0]
    assert shape in [rival.shape for rival in problem.reading.rivals]
    assert len(load(file(table), shape=shape, between=march).chores) == chores


@pytest.mark.parametrize(
    ("table", "shapes"),
    [
        (",Mon,Tue\nXolo,Quill,Wren\nYarrow,Wren,Quill", ["grid", "people"]),
        ("date,species,plot\n2026-03-02,Oak,North", ["list", "grid"]),
    ],
)
def test_two_readings_that_fit_alike_are_shown_and_one_is_asked_for(file, table, shapes):
    with pytest.raises(ShapeError) as question:
        load(file(table))
    assert [reading.shape for reading in question.value.readings] == shapes
    assert all(reading.sentence in str(question.value) for reading in question.value.readings)
    first, second = (load(file(table), shape=option.values[0]) for option in question.value.options)
    assert first.person_ids != second.person_ids


def test_no_row_far_down_a_list_is_taken_for_a_header(file):
    rows = [f"Pick,2026-03-0{day} 08:00,2026-03-0{day} 18:00,580.0" for day in range(1, 7)]
    assert (
        len(
            load(
                file("\n".join(["Crop,Shift start,Shift end,Paid", *rows, ",2026-03-07 08:00,2026-03-07 09:00"]))
            ).chores
        )
        == 7
    )


def test_measurements_beside_a_list_are_no_head_counts(file):
    table = "date,start,end,crop,kilos,crates\n2026-03-02,08:00,18:00,Hops,20,3\n2026-03-03,08:00,18:00,Hops,25,4"
    assert [chore.need for chore in load(file(table)).chores] == [1, 1]


def test_the_reading_is_said_in_a_sentence(file):
    rows = "".join(f"\n2026-03-{day:02},Ana,Ben" for day in (1, 8, 15))
    reading = load(file(f"Date,Reader,Coffee{rows}")).reading
    assert reading.sentence == "a grid: 3 Sundays down, 2 roles across, with names in the cells"


def test_a_timetable_has_a_chore_in_each_filled_cell(spell):
    table = ",Mon,,Tue\nRoom,9:00-11:00,11:00-13:00,9:00-11:00\nTH1,BIO 101,,Maths\nTH2,BIO 101,,"
    assert spell(table) == "Mon 09:00-11:00 BIO 101 | Mon 09:00-11:00 BIO 101 | Tue 09:00-11:00 Maths"


@pytest.mark.parametrize(
    "table",
    [
        "Date,Start,End,Start 2,End 2\n2026-03-02,09:00,12:00,14:00,17:00\n2026-03-03,09:00,12:00,,",
        "Start,End\nMon 2 March 2026\n09:00,12:00\n14:00,17:00\nTue 3 March 2026\n09:00,12:00",
        "2 March 2026\nStart,End\n09:00,12:00\n14:00,17:00\n3 March 2026\nStart,End\n09:00,12:00",
    ],
)
def test_a_list_may_write_a_date_once_for_several_chores(spell, table):
    assert spell(table) == "2 Mar 09:00-12:00 | 2 Mar 14:00-17:00 | 3 Mar 09:00-12:00"


def test_a_sheet_that_cannot_be_read_gets_an_example_that_can(file):
    with pytest.raises(InputError) as refusal:
        load(file("Apples,Pears\nred,green"))
    examples = map("\n".join, re.findall(r'with "(.*?)" over rows like "(.*?)"', str(refusal.value)))
    assert [load(file(example)).reading.shape for example in examples] == ["list", "grid"]


@pytest.mark.parametrize(("shape", "says"), [("gird", 'Did you mean "grid"'), ("people", "cannot be read as")])
def test_a_shape_that_does_not_fit_is_refused(file, shape, says):
    with pytest.raises(InputError, match=says):
        load(file("start,end\n09:00,10:00"), shape=shape)


@pytest.mark.parametrize(
    ("table", "right"),
    [
        ("Date,Chore,Person\n2026-03-02,Bins,Ana;Ben\n2026-03-09,Bins,Cy", "2 Mar Bins x2: Ana, Ben | 9 Mar Bins: Cy"),
        ("Day,Task\n1,Bar\n3,Gate", "2 Mar Bar | 4 Mar Gate"),
        ("Datum,Schicht,Schichtzeit\n2026-03-02,Nacht,19-10", "2 Mar 19:00-10:00 Nacht"),
        ("Date,Task\n2026-03-02 00:00:00,Bar", "2 Mar Bar"),
        ("Nom,jour,start,end\nBar,02/03/26,09:00,10:00", "2 Mar 09:00-10:00 Bar"),
    ],
)
def test_lists_as_people_keep_them(spell, table, right):
    assert spell(table, date="2026-03-02") == right


def test_each_picture_in_the_manual_is_read_as_its_shape(file):
    pictures = (Path(__file__).parents[3] / "docs" / "reading.md").read_text().split("```")[1].removeprefix("text\n")
    shapes = []
    for band in pictures.split("\n\n\n"):
        caption, _, *lines = band.splitlines()
        for side in (slice(39), slice(39, None)):
            if rows := [line[side].rstrip() for line in lines if line[side].strip()]:
                table = "\n".join(re.sub(r" {2,}", "\t", row) for row in rows)
                named = re.match(r"(\w+): ", caption[side]) or re.match(r"(\w+): ", caption)
                shapes.append((named[1], load(file(table), between=("2026-03-01", "2026-03-31")).reading.shape))
    assert shapes == [(name, name) for name in ("list", "pattern", "grid", "grid", "people", "timetable", "poll")]


@pytest.mark.parametrize("rows", ["Ana,1,0\nBen,0,1", "Bar,1,0\nGate,0,1", "Xolo,1,0\nYarrow,1,1"])
@pytest.mark.parametrize("title", ["", "Spring\n"])
def test_ones_and_zeros_under_an_empty_corner_may_be_a_poll(file, title, rows):
    with pytest.raises(ShapeError) as question:
        load(file(f"{title},Mon,Tue\n{rows}"))
    assert "poll" in [reading.shape for reading in question.value.readings]
