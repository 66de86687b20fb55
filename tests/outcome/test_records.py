"""Results go into data frames and come back from them, and a notebook shows them safely at any size."""

import inspect
from datetime import datetime
from zoneinfo import ZoneInfo

import pandas
import pytest

import evenrota
from evenrota import InputError, Problem, Result, Rota, check, exact, read, theory

PARIS = ZoneInfo("Europe/Paris")


def half_staffed(start=0, end=2, title="Bar", person="Ana"):
    problem = read([{"id": "bar", "title": title, "start": start, "end": end, "need": 2}], [person, "Ben"])
    return Result(problem, Rota({"bar": person}))


def test_values_in_memory_become_a_data_frame_of_seats():
    chores = [{"title": "Dishes", "start": 0, "end": 2}, {"title": "Bins", "start": 1, "end": 3}]
    problem = read(chores, preferences={"Ana": {"Dishes": "prefer"}, "Ben": {"Bins": 3}})
    frame = pandas.DataFrame(evenrota.solve(problem).to_records())
    assert list(frame.columns) == ["chore", "title", "start", "end", "person"]
    assert frame.drop(columns="chore").to_numpy().tolist() == [["Dishes", 0, 2, "Ana"], ["Bins", 1, 3, "Ben"]]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        (0, 2),
        (datetime(2026, 3, 2, 9), datetime(2026, 3, 2, 11)),
        (datetime(2026, 3, 29, 1, tzinfo=PARIS), datetime(2026, 3, 29, 9, tzinfo=PARIS)),
        ("Monday 09:00", "Monday 11:00"),
    ],
)
def test_times_come_back_as_given_and_an_open_seat_has_a_row_that_check_passes_over(start, end):
    result = half_staffed(start, end)
    records = result.to_records()
    assert [(row["start"], row["end"], row["person"]) for row in records] == [(start, end, "Ana"), (start, end, None)]
    assert check(result.problem, records) == check(result.problem, pandas.DataFrame(records)) == result.verdict


def test_history_in_memory_counts_as_its_file_does(tmp_path):
    def week(day):
        return [
            {"title": title, "start": datetime(2026, 3, day, 9), "end": datetime(2026, 3, day, hour)}
            for title, hour in (("Bar", 17), ("Door", 10))
        ]

    last = evenrota.solve(read(week(2), ["Ana", "Ben"]), polish=0)
    evenrota.write(last, tmp_path / "last.csv")
    [expected] = read(week(9), ["Ana", "Ben"], history=tmp_path / "last.csv").history
    frame = pandas.DataFrame(last.to_records())
    for given, rotas in ((last, 1), (frame, 1), (last.to_records(), 1), ([frame, last, tmp_path / "last.csv"], 3)):
        history = read(week(9), ["Ana", "Ben"], history=given).history
        assert [(set(past.loads), len(past.held)) for past in history] == [(set(expected.loads), 2)] * rotas
    with pytest.raises(InputError, match='columns headed "chore" and "person"'):
        read(week(9), ["Ana", "Ben"], history=frame.drop(columns="person"))


@pytest.mark.parametrize(
    ("bundles", "brief"),
    [
        ([[0, 2], [1, 3]], "4 of 4 seats, maximal, not EF1"),
        ([[0, 3], [1]], "3 of 4 seats, maximal, EF1"),
        ([[0], [2]], "2 of 4 seats, not maximal, EF"),
        ([[0, 1], [3]], "3 of 4 seats, infeasible, EF"),
    ],
)
def test_a_repr_gives_the_verdict_in_brief(bundles, brief):
    problem = Problem.from_arrays(range(4), range(2, 6), [1, 3, 1, 4], people=2)
    result = Result(problem, Rota.from_bundles(problem, bundles))
    assert (repr(result), repr(result.verdict)) == (f"<Result: {brief}>", f"<Verdict: {brief}>")


def test_a_notebook_gets_a_table_and_a_timeline_in_which_text_stays_text():
    result = half_staffed(title="<b>Bar", person="<b>Ana")
    pages = [shown._repr_html_() for shown in (result.problem, result, result.verdict)]
    assert all("<table>" in page and "&lt;b&gt;" in page and "<b>" not in page for page in pages)
    assert ["<svg" in page for page in pages] == [True, True, False] and ">Open</text>" in pages[1]


@pytest.mark.parametrize("chores", [0, 3000])
def test_a_notebook_gets_little_whatever_the_size(chores):
    result = Result(Problem.from_arrays(range(chores), range(1, chores + 1), people=30), Rota())
    for page in (result.problem._repr_html_(), result._repr_html_()):
        assert len(page) < 20_000 and ("The first 20 of 3,000 rows" in page) == bool(chores)


@pytest.mark.parametrize("module", [evenrota, theory, exact])
def test_each_public_function_has_a_real_signature_and_an_example(module):
    """pytest runs the examples."""
    for function in filter(inspect.isfunction, (getattr(module, name) for name in module.__all__)):
        kinds = {parameter.kind for parameter in inspect.signature(function).parameters.values()}
        assert inspect.Parameter.VAR_KEYWORD not in kinds and ">>>" in function.__doc__, function
