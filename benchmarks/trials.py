"""One solver on one problem, in a fresh process, with its rota passed through the judge."""

import json
import multiprocessing
import os
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

import evenrota
from benchmarks.memory import peak_memory
from benchmarks.public_data import read_ptask
from evenrota.research.generate import random_arrays, random_problem, random_ruled_problem

DATA = Path(__file__).parents[2] / "shared" / "data"
MOST_FAIRPYX_CELLS = 200_000


class Case(NamedTuple):
    """`kind` is a kind of cost, "none" for no preferences, or the name of public data."""

    chores: int
    people: int
    kind: str
    load: float = 0
    rules: bool = False

    def __str__(self):
        load = "" if not self.load else ", overloaded" if self.load >= 1 else ", light"
        kind = {"none": "no preferences"}.get(self.kind, "ptask" if self.kind.endswith(".dat") else self.kind)
        return f"{self.chores:,} × {self.people:,}, {kind}{load}{', rules' if self.rules else ''}"

    def make(self):
        """Return the problem, and the cost matrix if a user would hold one too."""
        if self.kind == "FOSDEM":
            return evenrota.read(DATA / "conference/fosdem2026.csv", self.people), None
        if self.kind == "campus":
            return evenrota.read(DATA / "campus/chores.csv", preferences=DATA / "campus/preferences.csv"), None
        if self.kind.endswith(".dat"):
            return read_ptask(DATA / "ptask" / self.kind), None
        if self.rules:
            return random_ruled_problem(*self[:4]), None
        if self.kind == "none":
            start, end, _ = random_arrays(self.chores, self.people, "identical", self.load, 0)
            return evenrota.Problem.from_arrays(start, end, people=self.people), None
        start, end, costs = random_arrays(*self[:4], 0)
        costs = np.ascontiguousarray(costs)
        return evenrota.Problem.from_arrays(start, end, costs), costs


def timed(work, seconds=0.5, least=3):
    """Return the median time over at least three runs and half a second (one run, if slow), and the last result."""
    times = []
    while len(times) < least or sum(times) < seconds:
        began = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - began)
        if times[0] > 3:
            break
    return median(times), result


def judged(problem, rota):
    if rota is None:
        return {"fairness": "no rota"}
    verdict = evenrota.check(problem, rota)
    fairness = "EF1" if verdict.ef1 else "EF1 where possible" if verdict.ef1_where_possible else "not EF1"
    fairness += "" if verdict.maximal else ", not maximal" if verdict.feasible else ", infeasible"
    return {"fairness": fairness, "covered": verdict.covered, "dislike": verdict.dislike}


def evenrota_trial(case, polish):
    evenrota.solve(random_problem(1000, 8), polish=0.2)  # Load the compiled search.
    interpreter = peak_memory()
    problem, _matrix = case.make()  # It stays alive, as a user's would.
    seconds, result = timed(lambda: evenrota.solve(problem, polish=polish))
    found = {"seconds": seconds, "memory": peak_memory() - interpreter, "most": result.most_possible}
    return found | judged(problem, result.rota) | ({"bound": result.dislike_bound} if polish else {})


def cpsat_trial(case, ours, limit, **options):
    from benchmarks.cpsat_peer import solve_with_cpsat

    interpreter, (problem, _) = peak_memory(), case.make()
    notion = "ef1" if ours["fairness"] == "EF1" else "ef1_where_possible"
    rota, seconds, optimal = solve_with_cpsat(problem, ours["covered"], notion, limit, **options)
    return {"seconds": seconds, "memory": peak_memory() - interpreter, "optimal": optimal} | judged(problem, rota)


def fairpyx_trial(case, python, limit):
    problem, _ = case.make()
    grid, shape = problem.grid, (len(problem.people), len(problem.chores))
    given = {
        "spans": np.column_stack([grid.start, grid.end]).tolist(),
        "costs": np.broadcast_to(grid.costs.T, shape).tolist(),
        "barred": [
            [] if grid.eligible is None else np.flatnonzero(~grid.eligible[:, p]).tolist() for p in range(shape[0])
        ],
        "limit": limit,
    }
    done = subprocess.run(
        [python, Path(__file__).with_name("fairpyx_peer.py")],
        input=json.dumps(given),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
        env=os.environ | {"PYTHONHASHSEED": "0"},
    )
    found = json.loads(done.stdout.splitlines()[-1])
    bundles = found.pop("bundles")
    return found | judged(problem, bundles and evenrota.Rota.from_bundles(problem, bundles))


def apart(trial, *arguments, **options):
    """Run a trial in a process of its own, so that its memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(trial, *arguments, **options).result()
