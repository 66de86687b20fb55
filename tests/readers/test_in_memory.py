"""A Python value is read rightly, or raises InputError."""

import io
from collections import namedtuple
from contextlib import suppress
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from evenrota import InputError, Problem, Rota, check, read_kept, read_rota, solve
from evenrota.readers import load

CHORES = "id,start,end,room\nc1,2026-03-02 09:00,2026-03-02 10:00,7\nc2,2026-03-03 09:00,2026-03-03 10:00,8"
HELD = [("c1", "Ana"), ("c2", "Ben")]
ARGUMENTS = "chores people preferences columns dates timezone duration date between where rest history title"
ODD = [b"ab", 2.5, True, object(), [None], [b"ab"], [["a", "b"]], {"a": [[1]]}, {"a": None}, {1, 2}, np.array(2.5)]


@pytest.fixture
def pd():
    return pytest.importorskip("pandas")


@pytest.fixture
def chores(file):
    return file(CHORES)


def shares(problem):
    return {person.id: person.share for person in problem.people}


@pytest.mark.parametrize(
    "given",
    [
        dict(HELD),
        set(HELD),
        dict(HELD).items(),
        np.array(HELD),
        (list(pair) for pair in HELD),
        [{"person": person, "chore": chore} for chore, person in HELD],
        [namedtuple("Seat", "person chore")(person, chore) for chore, person in HELD],
    ],
)
def test_a_rota_from_values(given):
    assert sorted(Rota(given)) == HELD


@pytest.mark.parametrize(
    "given",
    [
        "ab",
        b"ab",
        3,
        None,
        ["c1"],
        ("c1", "An"),
        [b"c1"],
        [{"c1", "Ana"}],
        [("c1", None)],
        [("c1", np.nan)],
        [("c1", ["Ana"])],
        [("c1", "Ana", "Ben")],
        {"0": ["1"]},
        {("c1", "Ana"): 0},
        [{"c1": "Ana", "c2": "Ben"}],
    ],
)
def test_what_is_not_a_rota_is_refused(given):
    with pytest.raises(InputError, match="the rota: "):
        Rota(given)


def test_numbers_are_ids():
    rota = Rota([(0, np.int64(1)), (2.0, 1)])
    assert rota.chores_of(1) == ("0", "2") and rota.holders_of(0) == ("1",)


def test_check_and_solve_take_values_or_refuse_them(chores):
    problem = load(chores, "Ana,Ben")
    assert check(problem, dict(HELD)).covered == check(problem, HELD).covered == 2
    for call in (
        lambda: check(problem, "rota.csv"),
        lambda: check(problem, {"Ana": "c1"}),
        lambda: check(chores, HELD),
        lambda: solve(problem.to_dict()),
        lambda: solve(problem, keep="rota.csv"),
        lambda: solve(problem, history="rota.json"),
        lambda: solve(problem, history=[Rota(HELD)]),
        lambda: solve(problem, history=Rota(HELD)),
        lambda: read_rota(HELD, problem),
        lambda: read_kept(b"rota.csv", problem),
    ):
        with pytest.raises(InputError):
            call()


def test_one_result_is_a_history_and_a_rota():
    problem = Problem.from_arrays([0, 1], [1, 2], people=2)
    result = solve(problem, "round-robin")
    assert len(solve(problem, history=result).problem.history) == 1
    assert check(problem, result) == result.verdict


@pytest.mark.parametrize(
    "people",
    [
        {"Ana": {"share": 0.5}, "Ben": {}},
        {"Ana": {"share": np.float32(0.5)}, "Ben": None},
        ({"name": name, "share": share} for name, share in (("Ana", "50%"), ("Ben", np.nan))),
        [{"name": "Ana", "share": 0.5}, "Ben"],
        io.StringIO("name,share\nAna,0.5\nBen,"),
    ],
)
def test_people_keep_their_rules(chores, people):
    assert shares(load(chores, people)) == {"Ana": 0.5, "Ben": 1}


@pytest.mark.parametrize(
    "people", [{"Ana": 0.5}, b"Ana", [("Ana", 0.5)], ["Ana", None], [0.5], 2.5, True, {"Ana": {"name": "Ben"}}]
)
def test_people_that_could_be_misread_are_refused(chores, people):
    with pytest.raises(InputError, match="people"):
        load(chores, people)


def test_a_set_has_one_order(chores):
    assert load(chores, set("hgfedcba")).person_ids == tuple("abcdefgh")


def test_tables_and_options_as_values(chores, file):
    rows = [{"id": "c1", "start": datetime(2026, 3, 2, 9), "duration": timedelta(hours=1)}]
    problem = load(rows, None, {"Ana": {"c1": "avoid"}}, timezone=ZoneInfo("Europe/Paris"))
    assert problem.cost("Ana", "c1") == 120 and problem.clock.is_zoned
    assert load(chores, between=iter([date(2026, 3, 3)] * 2)).chore_ids == ("c2",)
    assert load(chores, where={"room": np.array([7])}).chore_ids == ("c1",)
    past = file("chore,person\nc1,Ana\nc2,Ben", "past.csv")
    assert len(load(chores, "Ana,Ben", history=iter([past])).history) == 1
    for wrong in ({"between": {"2026-03-02", "2026-03-03"}}, {"where": {"room": []}}, {"history": {past: 2}}):
        with pytest.raises(InputError):
            load(chores, "Ana,Ben", **wrong)


@pytest.mark.parametrize("argument", ARGUMENTS.split())
def test_odd_values_raise_only_input_errors(chores, argument):
    with pytest.raises(InputError):
        load(**{"chores": chores, argument: b"ab"})
    for value in ODD:
        with suppress(InputError):
            load(**{"chores": chores, argument: value})


def test_data_frames_of_people(chores, pd):
    frame = pd.DataFrame({"name": ["Ana", "Ben"], "share": [0.5, None]})
    for people in (frame, frame.set_index("name"), frame.set_index("name").rename_axis(None), frame[::-1]):
        assert shares(load(chores, people)) == {"Ana": 0.5, "Ben": 1}
    assert load(chores, frame["name"]).person_ids == ("Ana", "Ben")
    for series in (pd.Series({"Ana": 1, "Ben": 2}), pd.Series({"Ana": "bar", "Ben": "door"})):
        with pytest.raises(InputError):
            load(chores, series)
    leave = pd.DataFrame(
        {"name": ["Ana"], "away from": [pd.Timestamp("2026-03-02")], "away until": [pd.Timestamp("2026-03-03")]}
    )
    ((start, end),) = load(chores, leave).people[0].unavailable
    assert end - start == 2 * 24 * 3600


def test_data_frames_of_chores_preferences_and_seats(chores, pd):
    table = pd.read_csv(chores, parse_dates=["start", "end"])
    assert load(table, 2) == load(chores, 2)
    grid = pd.DataFrame({"Ana": [3, 4], "Ben": ["avoid", pd.NA]}, index=["c1", "c2"])
    for preferences in (grid, grid.T):
        problem = load(chores, None, preferences)
        assert [problem.cost(p, c) for p in ("Ana", "Ben") for c in ("c1", "c2")] == [3, 4, 120, 60]
    seats = pd.DataFrame(HELD, columns=["chore", "person"])
    assert Rota(seats[["person", "chore"]]) == Rota(pd.Series(dict(HELD))) == Rota(pd.Series(HELD)) == Rota(HELD)
    with pytest.raises(InputError, match="one column"):
        Rota(pd.DataFrame({"c1": ["Ana"]}))
    for argument in ARGUMENTS.split():
        for value in (grid, grid["Ana"], pd.DataFrame(), pd.NA):
            with suppress(InputError):
                load(**{"chores": chores, argument: value})
