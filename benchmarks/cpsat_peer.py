"""The general solver: CP-SAT, with clique constraints, on both cores.

It is told the cover to reach, which spares it the constraints for maximality wherever that cover is the bound.
The time to build the model in Python is not counted against it.
"""

import time

import numpy as np
from ortools.sat.python import cp_model

from evenrota import Rota
from evenrota.exact.fairness import require_fair
from evenrota.exact.rotas import RotaModel
from evenrota.exact.seats import weighted
from evenrota.judge.bounds import most_cover


def greedy(problem):
    """Take chores by end time, and give each to the free person who finished last."""
    grid, free_at = problem.grid, np.full(len(problem.people), -(2**62))
    bundles = [[] for _ in problem.people]
    for c in np.argsort(grid.end, kind="stable"):
        able = (free_at <= grid.start[c]) & (True if grid.eligible is None else grid.eligible[c])
        for p in sorted(np.flatnonzero(able), key=lambda p: -free_at[p])[: grid.need[c]]:
            bundles[p].append(c)
            free_at[p] = grid.end[c] + problem.limits.rest
    return Rota.from_bundles(problem, bundles)


class _StopAtFirst(cp_model.CpSolverSolutionCallback):
    def on_solution_callback(self):
        self.stop_search()


def solve_with_cpsat(problem, cover, notion, limit, *, optimise=False):
    """Return the rota or None, the seconds taken, and whether the answer is proved optimal."""
    model = RotaModel(problem)
    model.cp.add(weighted((model.covered(c), 1) for c in model.chores) >= cover)
    if cover < most_cover(problem):
        model.require_maximal()
    require_fair(model, notion)
    unit = 10**7 / problem.grid.effort.sum()
    # Where costs differ, aiming at low dislike leads to fair rotas, so it brings even the first one much sooner.
    guided = optimise or not problem.grid.identical
    if guided:
        weights = problem.grid.dislike_weight * unit
        cells = ((held, p, c) for p in model.people for c, held in model.holds[p].items())
        model.cp.minimize(weighted((held, round(model.cost[p][c] * weights[p])) for held, p, c in cells))
    model.hint(greedy(problem))
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.max_time_in_seconds = 2, limit
    settings.linearization_level = 2 if guided else 1
    # A thorough presolve takes longer than it saves.
    settings.cp_model_probing_level, settings.symmetry_level, settings.max_presolve_iterations = 0, 0, 1
    began = time.perf_counter()
    status = solver.solve(model.cp, None if optimise else _StopAtFirst())
    seconds = min(limit, time.perf_counter() - began)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return model.rota(solver) if found else None, seconds, optimise and status == cp_model.OPTIMAL
