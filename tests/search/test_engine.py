"""Compiled and interpreted kernels give one rota, and the running scores never drift from the judge's."""

from itertools import chain, repeat

import numpy as np
import pytest

from evenrota import solve
from evenrota.judge.bounds import most_cover
from evenrota.judge.envy import compare
from evenrota.model.rota import Rota
from evenrota.research.generate import random_problem, random_ruled_problem
from evenrota.search.runtime import engine
from evenrota.search.stages import Search
from evenrota.search.state import ANNEAL


@pytest.mark.parametrize("problem", [random_problem(25, 4, "arbitrary", 1.2), random_ruled_problem(14, 4, seed=3)])
def test_one_rota_whether_compiled_interpreted_or_changed_over_midway(problem, monkeypatch):
    monkeypatch.setattr(engine, "_interpreted_seconds", 1e9)
    compiled = solve(problem, "search", polish=0.1, seed=5)
    assert engine._compiled is not None
    for answers in (repeat(None), chain([None] * 4, repeat(engine._compiled))):
        monkeypatch.setattr(engine.Engine, "_compiled_if_worth", lambda *_, answers=answers: next(answers))
        assert solve(problem, "search", polish=0.1, seed=5).rota == compiled.rota


@pytest.mark.parametrize("seed", range(12))
def test_running_scores_match_the_judge(seed):
    problem = random_ruled_problem(50, 6, "arbitrary", 0.7, seed)
    search = Search(problem, bound=most_cover(problem), seed=seed, polish=0)
    search._stage("fairness", ANNEAL, 3000, soft=1, heat=5, seizes=40, goal_dislike=-1, firm_tracked=1)
    state = search._state
    holder = np.array([seat["holder"] for seat in state.seats])
    judged = compare(problem, Rota.from_places(problem, search._chores[holder >= 0], holder[holder >= 0]))
    assert list(np.array(state.envy) > 0) == list(judged.envies.any(axis=1))
    assert list(np.array(state.firm) > 0) == list(judged.envies_where_possible.any(axis=1))


def test_the_cache_falls_back_where_a_folder_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file" / "below"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert engine.cache_folder.__wrapped__().parent == tmp_path / "cache" / "evenrota"
