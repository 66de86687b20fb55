"""Rotas for the writers' tests, made without solving."""

from pathlib import Path

import pytest

from evenrota import Problem, Result, Rota, read, read_rota

SAMPLES = Path(__file__).parents[1] / "samples"
AWKWARD = ["Müller;Küche", "=1+1", "'t Hoekje", 'a "b", c', "007", "<r>x&y</r>", "{=A1}", "_x0041_", "C:\\New\\n"]


@pytest.fixture
def sample():
    problem = read(SAMPLES / "problem-1.json")
    return Result(problem, read_rota(SAMPLES / "rota-1.json", problem))


@pytest.fixture
def awkward():
    """Each awkward text is a chore's id, title and room, and the name of its holder."""
    when = {"start": "2026-07-04T10:00", "end": "2026-07-04T11:00"}
    chores = [{"id": text, "title": text, "tags": {"room": text}, **when} for text in AWKWARD]
    return Result(Problem.from_dict({"chores": chores, "people": AWKWARD}), Rota(zip(AWKWARD, AWKWARD, strict=True)))


@pytest.fixture
def one_chore():
    """Return a function that makes a rota of a single chore, for Ana and Ben."""

    def make(holder="Ana", *, about=(), **chore):
        chore = {"id": "1", "title": "Bar", "start": "2026-07-04T10:00", "end": "2026-07-04T11:00", **chore}
        problem = Problem.from_dict({"chores": [chore], "people": ["Ana", "Ben"], **dict(about)})
        return Result(problem, Rota([(chore["id"], holder)]))

    return make
