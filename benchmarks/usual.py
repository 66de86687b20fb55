"""What the usual rules reach on generated problems, how soon, and what shading one's answers gains."""

import time
from datetime import date, timedelta
from itertools import product
from statistics import median

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.cpsat_peer import greedy
from benchmarks.page import table
from benchmarks.trials import timed
from evenrota import Problem, check, solve
from evenrota.exact.fairness import require_fair
from evenrota.exact.rotas import RotaModel
from evenrota.exact.seats import weighted
from evenrota.model.forms import Usual
from evenrota.research.generate import COST_KINDS, random_problem

LOADS = (0.5, 1.3)
LEAST_POLISH = 1e-4
"""Enough to switch the usual rules on, with next to no work on dislike."""


def usual_problem(chores, people, costs, load, seed):
    return random_problem(chores, people, costs, load, seed).replace(rules=[Usual()])


def by_cpsat(problem, cover, notion, limit):
    """Return an even rota with that cover and fairness or None, whether that is settled, and the seconds taken."""
    model, people = RotaModel(problem), len(problem.people)
    cp, effort = model.cp, problem.columns.effort.astype(int).tolist()
    cp.add(weighted((model.covered(c), 1) for c in model.chores) >= cover)
    require_fair(model, notion)
    hours = [weighted((held, effort[c]) for c, held in model.holds[p].items()) for p in model.people]
    lowest, total = cp.new_int_var(0, sum(effort), ""), sum(hours)
    for p in model.people:
        near_the_mean = cp.new_bool_var("")
        cp.add(hours[p] >= lowest)
        cp.add(20 * people * (hours[p] - lowest) <= total).only_enforce_if(near_the_mean)
        for c, held in model.holds[p].items():
            cp.add(hours[p] - lowest <= effort[c]).only_enforce_if(held, ~near_the_mean)
    model.hint(greedy(problem))
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.max_time_in_seconds = 2, limit
    settings.cp_model_probing_level, settings.symmetry_level, settings.max_presolve_iterations = 0, 0, 1
    began = time.perf_counter()
    status = solver.solve(cp)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return model.rota(solver) if found else None, status != cp_model.UNKNOWN, time.perf_counter() - began


def reach():
    """The promise, the best cover and evenness, from small to large."""
    rows = []
    for chores, people, seeds in ((40, 5, 5), (200, 12, 3), (1000, 60, 1)):
        cases = product(COST_KINDS, LOADS, range(seeds))
        results = [solve(usual_problem(chores, people, *case), polish=0.05) for case in cases]
        counts = [
            sum(result.verdict.promise for result in results),
            sum(result.verdict.covered == result.most_possible for result in results),
            sum(result.verdict.even for result in results),
            sum(result.verdict.ef for result in results),
        ]
        rows.append([f"{chores:,} × {people}", len(results), *counts])
    return table(["Size", "Problems", "Promise", "Best cover", "Even", "No envy at all"], rows)


def no_envy():
    """EF with even hours at 40 × 5, beside CP-SAT, and what it costs in dislike."""
    rows = []
    for costs in COST_KINDS:
        problems = [usual_problem(40, 5, costs, load, seed) for load in LOADS for seed in range(4)]
        ours = [solve(problem).verdict for problem in problems]
        theirs = [by_cpsat(problem, v.covered, "ef", 20)[0] for problem, v in zip(problems, ours, strict=True)]
        plain = [solve(problem.replace(rules=[])).verdict.dislike for problem in problems]
        more = [verdict.dislike / least - 1 for verdict, least in zip(ours, plain, strict=True)]
        reached, found = [v.ef and v.even for v in ours], [rota is not None for rota in theirs]
        missed = sum(peer and not own for own, peer in zip(reached, found, strict=True))
        rows.append([costs, sum(reached), sum(found), missed, f"{median(more):.1%}, at worst {max(more):.1%}"])
    return table(
        ["Costs, 8 problems each", "Evenrota", "CP-SAT in 20 s", "Only CP-SAT", "More dislike than plain"], rows
    )


def first_even():
    """The time to a first even, certified rota at 200 × 12."""
    rows = []
    for costs, load in product(COST_KINDS, LOADS):
        problem = usual_problem(200, 12, costs, load, 0)
        seconds, result = timed(lambda problem=problem: solve(problem, polish=LEAST_POLISH))
        rota, _, theirs = by_cpsat(problem, result.verdict.covered, "ef1", 20)
        assert result.verdict.promise and result.verdict.even and (rota is None or check(problem, rota).even)
        peer = f"{theirs:.1f} s" if rota else f"none in {theirs:.0f} s"
        rows.append([f"{costs}, load {load}", f"{1000 * seconds:.0f} ms", peer, f"{theirs / seconds:,.0f}×"])
    return table(["200 × 12", "Evenrota", "CP-SAT", "Ratio"], rows)


def helpline(seed):
    """Four weeks of mornings, afternoons and nights for eight people, and each one's true cost of each shift."""
    times = {"Morning": (8, 6), "Afternoon": (14, 8), "Night": (22, 10)}
    chores, rng = [], np.random.default_rng(seed)
    for day, (title, (hour, length)) in product(range(28), times.items()):
        start = np.datetime64(date(2027, 2, 1) + timedelta(day), "h") + hour
        chores.append({"id": f"{title} {day}", "title": title, "start": f"{start}:00", "end": f"{start + length}:00"})
    problem = Problem.from_dict({"chores": chores, "people": list("ABCDEFGH"), "rules": [{"rule": "usual"}]})
    liking = np.tile(rng.choice([0.5, 1, 1, 2], (8, 3)), 28) * np.repeat(rng.choice([1, 1, 1, 2], (8, 28)), 3, axis=1)
    return problem, np.clip(liking, 0.5, 2) * problem.columns.effort


SHADES = {
    "Avoid everything": lambda true, effort: 2 * effort,
    "Prefer everything": lambda true, effort: effort / 2,
    "Avoid all but the favourites": lambda true, effort: np.where(true < effort, true, 2 * effort),
    "Prefer all but the worst": lambda true, effort: np.where(true > effort, true, effort / 2),
    "Avoid the long shifts": lambda true, effort: np.where(effort > effort.min(), 2 * effort, effort / 2),
    "Exaggerate tenfold": lambda true, effort: effort * np.select([true > effort, true < effort], [20, 0.05], 1),
}


def shading():
    """The most that one person gains by untrue answers, over six problems."""
    gains = {name: [] for name in SHADES}
    for seed in range(6):
        problem, true = helpline(seed)
        effort = problem.columns.effort

        def outcome(answers, problem=problem, true=true, effort=effort):
            result = solve(problem.replace(costs=np.vstack([answers, true[1:]])), polish=0.2)
            mine = [problem.chore_index[chore] for chore in result.rota.chores_of("A")]
            return effort[mine].sum() / 60, true[0, mine].sum(), result.verdict.even

        hours, dislike, _ = outcome(true[0])
        for name, shade in SHADES.items():
            shaded = outcome(shade(true[0], effort))
            gains[name].append((hours - shaded[0], 1 - shaded[1] / dislike, shaded[2]))
    rows = [
        [name, f"{max(hours):g} h", f"{max(dislike):.0%}", f"{median(dislike):.0%}", f"{sum(even)} of {len(even)}"]
        for name, (hours, dislike, even) in ((name, zip(*found, strict=True)) for name, found in gains.items())
    ]
    return table(["Shading", "Most hours saved, of 84", "Most true dislike saved", "Median", "Still even"], rows)


def harsh_shares():
    """Shares from a tenth to three times, where the promise may be out of reach."""
    outcomes = []
    for seed in range(120):
        rng = np.random.default_rng(seed)
        size = (12, 3) if seed % 2 else (30, 5)
        data = usual_problem(*size, COST_KINDS[seed // 2 % 4], (0.3, 0.5, 0.8)[seed % 3], seed).to_dict()
        for person in data["people"]:
            person["share"] = float(rng.choice([0.1, 0.25, 0.5, 1, 1, 3]))
        problem = Problem.from_dict(data)
        if solve(problem, polish=0.05).verdict.promise:
            outcomes.append("kept")
            continue
        exact = solve(problem, "exact", polish=0, time_limit=30)
        outcomes.append("missed" if exact.verdict.promise else "impossible" if "fairness" in exact.proved else "open")
    kinds = ("kept", "impossible", "missed", "open")
    return table(
        ["Promise kept", "Proved impossible", "Possible, and missed", "Not settled"], [map(outcomes.count, kinds)]
    )
