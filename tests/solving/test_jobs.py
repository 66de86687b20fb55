"""Small jobs, typed as their organisers would type them. Each test holds something they would have mended by hand."""

from datetime import date, timedelta
from fractions import Fraction

import pytest

from evenrota import Result, Rota, read, read_rota, solve, write
from evenrota.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::evenrota.InputWarning")

MONDAY = date(2027, 3, 1)


def daily(shifts, days, first=0, weekends=True):
    dates = [MONDAY + timedelta(first + day) for day in range(days)]
    return [{"Date": str(day), **shift} for day in dates if weekends or day.weekday() < 5 for shift in shifts]


def shift(title, start, end, **more):
    return {"Shift": title, "Start": start, "End": end, **more}


def team(names, **columns):
    return [{"Name": name, **{column: cells.get(name, "") for column, cells in columns.items()}} for name in names]


def counts(result):
    return {count.person: count for count in result.tally.people}


DUTY = [shift("AM", "08:00", "13:00"), shift("PM", "13:00", "18:00")]
SHOP = [shift("Open", "08:00", "14:00"), shift("Close", "12:00", "18:00")]
GATE = [{"Start": "07:00", "End": "19:00"}, {"Start": "19:00", "End": "07:00"}]


def test_a_trades_own_word_gives_the_head_count_or_is_remarked():
    pool = read(daily([shift("Pool", "09:00", "12:00", Lifeguards=2)], 2), people=3)
    assert [chore.need for chore in pool.chores] == [2, 2]
    tower = read(daily([shift("Peal", "09:00", "12:00", Ringers=6)], 2), people=3)
    assert any("Ringers" in note and "If it means need" in note for note in tower.notes)


def test_a_column_of_runs_names_the_chores_and_keeps_their_ids():
    rows = daily([{"Run": "Drop-off", "Start": "08:15", "End": "09:00"}], 2)
    named, bare = read(rows, people=2), read(rows, people=2, columns="title=")
    assert [chore.title for chore in named.chores] == ["Drop-off"] * 2
    assert named.chore_ids == bare.chore_ids


@pytest.mark.parametrize("column", ["Unavailable", "Never"])
def test_a_chore_may_be_named_among_absences(column):
    problem = read(daily(SHOP, 3), team("AB", **{column: {"A": "Close; Wed"}}))
    assert {problem.chores[problem.chore_index[chore]].title for chore in problem.people[0].never} == {"Close"}
    assert len(problem.people[0].unavailable) == 1


def test_a_shift_called_open_can_be_preferred():
    problem = read(daily(SHOP, 1), team("AB", Prefers={"A": "Open"}))
    assert problem.costs_of(0).tolist() == [180, 360]


def test_a_week_of_leave_in_two_halves_a_weekday_share():
    problem = read(daily(DUTY, 12, weekends=False), team("AB", Leave={"A": "1-5 Mar"}))
    assert problem.shares == (Fraction(1, 2), 1)


def test_shifts_without_titles_are_mixed_by_their_hours():
    runs = [{"Start": "08:15", "End": "09:00"}, {"Start": "15:00", "End": "15:45"}]
    problem = read(daily(runs, 8), people=4)
    rota, mornings = solve(problem).rota, set(problem.chore_ids[::2])
    assert [len(mornings.intersection(rota.chores_of(name))) for name in problem.person_ids] == [2] * 4


def test_whoever_prefers_nights_keeps_them_and_the_same_hours_in_the_next_rota(tmp_path):
    people = team("ABCD", Prefers={"A": "night shifts"})
    write(solve(read(daily(GATE, 12), people)), tmp_path / "rota.xlsx")
    tally = counts(solve(read(daily(GATE, 12, first=12), people, history=tmp_path / "rota.xlsx")))
    assert {count.hours for count in tally.values()} == {72}
    assert tally["A"].nights >= 5


def test_nobody_makes_up_for_leave_that_a_workbook_records(tmp_path):
    write(solve(read(daily(DUTY, 10), team("ABC", Leave={"A": "1-5 Mar"}))), tmp_path / "rota.xlsx")
    problem = read(daily(DUTY, 6, first=14), team("ABC"), history=tmp_path / "rota.xlsx")
    assert problem.history[0].shares == (0.5, 1, 1)
    assert [count.chores for count in solve(problem).tally.people] == [4, 4, 4]


def test_the_summary_sets_part_timers_and_wishes_apart():
    problem = read(daily(GATE, 7), team("ABCD", Share={"D": "0.5"}, Prefers={"A": "night shifts"}))
    result = Result(problem, Rota(zip(problem.chore_ids, "BACABACADBDCBC", strict=True)))
    assert "Everyone with a full share has 4 shifts" in result.summary()
    assert "Each has 1 or 2 nights (but A 4)" in result.summary()
    assert "(but" not in result.summary(amounts=False)


def test_someone_free_only_late_in_the_week_is_not_due_every_sunday():
    rows = [row for row in daily(SHOP, 28) if date.fromisoformat(row["Date"]).weekday() < 6]
    rows += daily([shift("Sunday", "10:00", "16:00")], 28)[6::7]
    problem = read(rows, team("ABCD", Unavailable={"D": "Mon-Thu"}))
    result = Result(problem, Rota(zip(problem.chore_ids, "ABCABCABCDDD" * 4 + "ABCD", strict=True)))
    assert "at Sunday" not in result.summary()


def test_a_limit_on_nearly_everyone_is_not_told_as_one_persons():
    limits = {"Max shifts": dict.fromkeys("ABC", "1"), "Unavailable": {"D": "Thu"}}
    told = solve(read(daily(DUTY, 1, first=3), team("AD", **limits))).summary()
    assert "Someone has at most 1 shift" in told
    rows = daily([shift("Desk", f"{hour}:00", f"{hour + 1}:00") for hour in range(10, 14)], 1, first=3)
    assert "Each of 3 people has at most 1 shift" in solve(read(rows, team("ABCD", **limits))).summary()


def test_a_written_workbook_is_checked_alone_with_its_crews_and_shares(tmp_path, capsys):
    made = solve(read(daily([shift("Bar", "18:00", "22:00", Need=2)], 5), team("ABC", Share={"C": "0.5"})))
    write(made, path := tmp_path / "rota.xlsx")
    assert set(read_rota(path, read(path, people="A,B,C"))) == set(made.rota)
    with pytest.raises(SystemExit) as ended:
        main(["check", str(path)])
    assert not ended.value.code
    assert "All 10 seats are filled" in capsys.readouterr().out
