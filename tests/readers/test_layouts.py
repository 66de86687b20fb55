"""A grid or a pattern is never taken for one chore a row, and a list with extra columns still reads."""

import pytest

from evenrota.model.errors import InputError
from evenrota.readers import load

GRIDS = {
    "Time,Mon,Tue\n09:00-12:00,2,0\n12:00-15:00,3,1": "across the top",
    "Time,Saturday\n09:00-12:00,2": "across the top",
    "Shift,Start,End,Mo,Tu,We\nEarly,07:00,15:00,x,,x": "across the top",
    "Name,2 Mar 2026,3 Mar 2026\nAna,E,L\nBen,L,": "across the top",
    "Name,Mon,Tue\nAna,09:00-17:00,09:00-12:00": "across the top",
    "Date,9-12,12-15\n2026-03-02,Ana,Ben": "across the top",
    "Room,9:00AM-11:00AM,2:00PM-4:00PM\nHall,Maths,": "across the top",
    "Mon 0-6,Mon 6-12\n8,5": "across the top",
    'Stall,,\nfrom,"Mar 2, 2026 10:00 AM","Mar 3, 2026 10:00 AM"\nAna,✔,': "across the top",
    ",Mon,,Tue,\nName,Start,End,Start,End\nAna,09:00,10:00,09:00,10:00": "across the top",
    "Date,Kitchen,Bath\n2026-03-02,,\n2026-03-09,,": "duties",
    "Date,Kitchen,Bathroom\n2026-03-02,Ana,Ben\n2026-03-09,Cy,Di": "duties",
    "Date,Room 1,Room 2,Notes\n2026-03-02,Ana,,keys\n2026-03-09,Ben,,": "duties",
    ",Kitchen,Bath\n2026-03-02,Ana,Ben\n2026-03-09,Ben,Ana": "duties",
    "Sunday,Reader,Coffee\n2026-03-01,,\n2026-03-08,,": "duties",
    "2026-03-02,Ana,Ben\n2026-03-09,Ben,Ana": "duties",
    "Day,Counter,Floor walk,Door\nMon,3,1,1\nTue,1,2,0": "duties",
    "Date,Time,Bar,Gate\n2026-03-02,09:00-10:00,Ana,Ben\n2026-03-02,10:00-11:00,Ben,Cy": "duties",
    "Date,Event,Sound,Coffee\n2026-03-01,Service,Ana,Ben\n2026-03-08,Service,Ben,Cy": "duties",
    "Task,When,Volunteer 1,Volunteer 2\nBar,Mon 09:00-10:00,,": "seats",
    "Date,Start,End,Start 2,End 2\n2026-03-02,09:00,12:00,14:00,17:00": "several starts",
    "Date,Task,Date,Task\n2026-03-02,Bins,2026-04-06,Bins": "several starts",
    'shift,start,end,days\nEarly,07:00,15:00,Mon-Fri\nLate,09:00,18:00,"Sat, Sun"': "several days",
    "shift,start,end,days\nEarly,07:00,15:00,MWF": "several days",
    "shift,start,end,day\nEarly,07:00,15:00,weekdays": "several days",
}


@pytest.mark.parametrize(("table", "reason"), GRIDS.items())
def test_a_grid_is_refused_with_the_reason(file, table, reason):
    with pytest.raises(InputError, match=f"{reason}.*its own row"):
        load(file(table))


@pytest.mark.parametrize("columns", ["start=1", "title=1,date=2,start=3"])
def test_choosing_columns_does_not_hide_days_across_the_top(file, columns):
    with pytest.raises(InputError, match="across the top"):
        load(file("Time,2 Mar 2026,3 Mar 2026\n09:00-12:00,2,0"), columns=columns)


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
    ],
)
def test_a_list_with_extra_columns_reads_without_a_word(file, table):
    problem = load(file(table))
    assert len(problem.chores) == 2
    assert not [note for note in problem.notes if "each row" in note]


@pytest.mark.parametrize(
    "table",
    [
        "shift,date,time,Nurses,Doctors\nEarly,2026-03-02,07:00-15:00,4,1",
        "date,time,Bar,Gate\n2026-03-02,09:00-10:00,Ana,Ben",
        "title,date,time,Repeat\nBins,2026-03-02,09:00-10:00,weekly",
    ],
)
def test_what_may_be_either_is_noted(file, table):
    assert "each row is one chore" in load(file(table)).notes[0]


@pytest.mark.parametrize("header", ["Capacity", "Slots", "No. of helpers", "Required", "min_coverage", "Nneeded"])
def test_a_head_count_under_another_header_gives_the_seats(file, header):
    path = file(f"title,when,{header}\nGate,Mon 09:00-12:00,3\nBar,Tue 09:00-12:00,2")
    problem, plain = load(path), load(path, columns="need=")
    assert [chore.need for chore in problem.chores] == [3, 2]
    assert "number of people needed" in problem.notes[0]
    assert problem.chore_ids == plain.chore_ids


@pytest.mark.parametrize(("header", "cells"), [("Capacity", "120"), ("Staff ID", "7"), ("Min staff level,Max", "2,4")])
def test_a_number_that_may_be_no_head_count_is_only_noted(file, header, cells):
    problem = load(file(f"title,when,{header}\nGate,Mon 09:00-12:00,{cells}"))
    assert problem.chores[0].need == 1
    assert "If it means need" in problem.notes[0]


def test_public_grids_are_refused(shared):
    paths = [path for path in (shared / "grids").iterdir() if path.suffix != ".xls"]
    assert paths
    for path in paths:
        with pytest.raises(InputError, match="this is a grid"):
            load(path)
