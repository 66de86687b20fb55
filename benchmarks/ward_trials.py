"""One solver on one ward, with its rota passed through the judge. Trials are kept, so that a long run can resume."""

import json
import math
import subprocess
import sys
import time
from dataclasses import replace
from fractions import Fraction
from functools import cache, wraps
from pathlib import Path

from benchmarks.trials import DATA
from benchmarks.ward_files import read_instance
from benchmarks.wards import ward
from evenrota import Rota, check, solve
from evenrota.model.forms import Usual

ROOT = Path(__file__).parent.parent
KEPT = ROOT / "out" / "ward-trials"
PYTHONS = {"cpsat": sys.executable, "timefold": ROOT / ".venv-timefold/bin/python"}
ILLEGAL = math.inf


def kept(trial):
    @wraps(trial)
    def remembered(*arguments):
        path = KEPT / f"{'-'.join(map(str, (trial.__name__, *arguments)))}.json"
        if not path.exists():
            KEPT.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(trial(*arguments)))
            print(path.stem, path.read_text()[:100], flush=True)
        return json.loads(path.read_text())

    return remembered


def path_of(number):
    return DATA / "wards" / f"Instance{number}.txt"


@cache
def warm_up():
    solve(ward(path_of(3)), priority="penalty", polish=0.1)


def timed_solve(problem, **options):
    warm_up()
    began = time.perf_counter()
    result = solve(problem, **options)
    return result, time.perf_counter() - began


def penalty_of(verdict):
    return float(verdict.penalty) if verdict.feasible and verdict.rules_kept else ILLEGAL


@kept
def ours(number, limit, seed):
    result, seconds = timed_solve(ward(path_of(number)), priority="penalty", time_limit=limit, seed=seed)
    return {"penalty": penalty_of(result.verdict), "seconds": seconds}


@kept
def on_cores(number, workers, seed):
    """With no time limit, any number of workers does the same work and gives the same rota."""
    result, seconds = timed_solve(ward(path_of(number)), priority="penalty", workers=workers, seed=seed)
    return {"penalty": penalty_of(result.verdict), "seconds": seconds}


@kept
def peer(name, number, limit, seed):
    command = [PYTHONS[name], "-m", f"benchmarks.{name}_ward", *map(str, (path_of(number), limit, seed))]
    found = json.loads(subprocess.check_output(command, cwd=ROOT, text=True).splitlines()[-1])
    if not found["trace"]:
        return {"penalty": ILLEGAL, "trace": []}
    verdict = check(ward(path_of(number)), Rota((f"{day} {shift}", person) for person, day, shift in found["held"]))
    # CP-SAT may count a seat as both short and spare, so the judge can find less than it believes, but never more.
    assert penalty_of(verdict) <= found["trace"][-1][1], f"{name}'s model differs from the judge on ward {number}"
    return {"penalty": penalty_of(verdict), "trace": found["trace"]}


@kept
def fair(number, aim, limit):
    """The penalty with shares in proportion to the contracts. `aim` is "penalty", "promise" or "even"."""
    problem, staff = ward(path_of(number)), read_instance(path_of(number)).staff
    hours = {name: contract.least_minutes + contract.most_minutes for name, contract in staff.items()}
    people = [replace(person, share=Fraction(hours[person.id], max(hours.values()))) for person in problem.people]
    problem = problem.replace(people=people)
    if aim == "even":
        problem = problem.replace(rules=[*problem.rules, Usual(without=("mix", "spacing", "runs", "tidy"))])
    options = {"priority": "penalty"} if aim == "penalty" else {}
    verdict = timed_solve(problem, time_limit=limit, **options)[0].verdict
    return {"penalty": penalty_of(verdict), "promise": verdict.promise, "even": verdict.even}
