"""Columns of a list that have no role, but may have been meant to."""

import pytest

from evenrota.readers import load


@pytest.mark.parametrize(
    "header", ["Capacity", "Slots", "No. of helpers", "Required", "Crew", "min_coverage", "Nneeded"]
)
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


def test_a_head_count_survives_exponents_and_is_noted_if_one_cell_is_no_number(file):
    table = "title,date,volunteers\nBar,2026-03-02,2.00E+00\nGate,2026-03-03,{}"
    assert [chore.need for chore in load(file(table.format("1.20E+01"))).chores] == [2, 12]
    assert load(file("Shift,Required\n2026-03-02,3E+00\n2026-03-03,2E+00")).chores[0].need == 3
    assert any('"volunteers" was kept as a tag' in note for note in load(file(table.format("about 3"))).notes)


def test_a_large_number_is_a_head_count_where_the_header_says_that_it_is_needed(file):
    assert load(file("date,Agents needed\n2026-03-02,174")).chores[0].need == 174
