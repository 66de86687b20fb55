"""Hours that are not one plain range: a shift in two parts, and night work that counts on past 24."""

import pytest

from evenrota import InputError
from evenrota.readers import load

BOTH = "Mon 09:00-12:00{0}: Ana | Mon 14:00-18:00{0}: Ana"


@pytest.mark.parametrize(
    "hours",
    ["9-12 and 14-18", "09:00-12:00 14:00-18:00", "9-12/2-6", "9-12;14-18", "9am-12pm & 2pm-6pm", "9-12\n14-18"],
)
def test_a_person_holds_both_parts_however_they_are_joined(spell, hours):
    assert spell(f'Name,Mon,Tue\nAna,"{hours}",off\nBen,off,off', shape="people") == BOTH.format("")


@pytest.mark.parametrize(
    "table",
    [
        'Role,Mon,Tue\nBar,"Ana 9-12, 14-18",-',
        'Role,Mon,Tue\n"Bar 09:00-12:00, 14:00-18:00",Ana,-',
        "Name,Mon,Tue\nAna,Bar,off\nBen,off,off\n\nBar = 09:00-12:00 & 14:00-18:00",
        "Name,Mon,Tue\nAna,Bar,off\nBen,off,off\n\nCode,Start,End,Start,End\nBar,09:00,12:00,14:00,18:00",
        'Task,Day,Time,Who\nBar,Mon,"09:00-12:00, 14:00-18:00",Ana',
    ],
)
def test_no_part_is_lost_wherever_the_hours_stand(spell, file, table):
    assert spell(table) == BOTH.format(" Bar")
    assert any("split shift, here 09:00-12:00 and 14:00-18:00" in note for note in load(file(table)).notes)


def test_a_patterns_parts_leave_the_other_rows_on_their_clock(spell):
    assert spell('Shift,Days,Time\nBar,Mon,"10-2, 6-10"\nDoor,Tue,9-5') == (
        "Mon 10:00-14:00 Bar | Mon 18:00-22:00 Bar | Tue 09:00-17:00 Door"
    )


def test_each_part_has_an_id_of_its_own(file):
    table = 'id,Date,Time\nbar,2026-03-02,"09:00-12:00, 14:00-18:00"'
    assert [chore.id for chore in load(file(table)).chores] == ["bar", "bar-2"]


@pytest.mark.parametrize("hours", ["09:00-17:00 (12:00-13:00)", "9-5 (10-10:30)", "9-5 (1-2)"])
def test_a_break_is_no_second_part(spell, hours):
    table = f"Name,Mon,Tue\nAna,{hours},off\nBen,off,off"
    assert spell(table) == "Mon 09:00-17:00: Ana"


def test_hours_that_follow_on_without_a_name_stay_open(spell):
    assert spell('Role,Mon,Tue\nBar,"Ana 9-12, 12-15",-') == "Mon 09:00-12:00 Bar: Ana | Mon 12:00-15:00 Bar"


def test_parts_that_overlap_are_refused_in_a_list(file):
    with pytest.raises(InputError, match=r'row 2, column "Time": the hours .* overlap'):
        load(file('Task,Day,Time\nBar,Mon,"08:00-17:30, 08:00-12:00"'))


@pytest.mark.parametrize(("hours", "end"), [("22-26", "02:00"), ("22:00-25:30", "01:30"), ("22:00-24:30", "00:30")])
def test_a_range_may_count_on_past_midnight(spell, hours, end):
    assert spell(f"Task,Date,Time\nBar,2026-03-02,{hours}") == f"2 Mar 22:00-{end} Bar"


def test_days_of_a_month_are_not_such_hours(spell):
    table = "Week,Bar,Door\n15-19 June 2026,Ana,-\n22-26 June 2026,-,Ben"
    assert spell(table) == "15 Jun 5 days Bar: Ana | 22 Jun 5 days Door: Ben"


def test_the_same_hours_in_another_zone_are_no_second_part(file):
    table = "Shift,Mon,Tue\n13:00-21:00 UTC / 22:00-06:00 JST,Ana,-"
    assert len(load(file(table)).chores) == 1
