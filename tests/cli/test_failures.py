"""A failure of Evenrota's own is never mistaken for a verdict."""

import errno

import pytest

import evenrota
from evenrota.model.rota import Rota

PROBLEM = {"chores": [{"id": "bar", "start": 0, "end": 2}], "people": [{"id": "Ana"}, {"id": "Ben"}]}


def failing(error):
    def solve(*_, **__):
        raise error

    return solve


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (TypeError("no such overload\n" * 500), "bug in Evenrota (TypeError: no such overload"),
        (ValueError(), "bug in Evenrota (ValueError)"),
        (EOFError("Ran out of input"), "bug in Evenrota (EOFError"),
        (BrokenPipeError(errno.EPIPE, "Broken pipe"), "Broken pipe"),
        (OSError(errno.ENOSPC, "No space left on device"), "No space left"),
        (MemoryError(), "ran out of memory"),
    ],
)
def test_an_unexpected_error_is_one_short_line_and_status_3(error, words, run, put, monkeypatch):
    monkeypatch.setattr(evenrota, "solve", failing(error))
    status, out, said = run("solve", put("problem.json", PROBLEM), "--json")
    assert (status, out) == (3, "")
    assert words in said and said.count("\n") == 1 and len(said) < 350


def test_a_rota_that_the_judge_refuses_is_status_3(run, put, monkeypatch):
    monkeypatch.setattr("evenrota.solving.theorems.Rota.from_bundles", lambda *_: Rota([]))
    status, _, said = run("solve", put("problem.json", PROBLEM), "--method", "two-chain")
    assert status == 3 and "bug" in said


def test_the_traceback_is_there_for_the_asking(run, put, monkeypatch):
    monkeypatch.setattr(evenrota, "solve", failing(KeyError("x")))
    monkeypatch.setenv("EVENROTA_TRACEBACK", "1")
    status, _, said = run("solve", put("problem.json", PROBLEM))
    assert status == 3 and "Traceback" in said and "test_failures.py" in said
