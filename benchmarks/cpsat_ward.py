"""The usual CP-SAT model of a ward: a Boolean for each person, day and shift, with clauses for the runs.

Run as `python -m benchmarks.cpsat_ward FILE SECONDS SEED`. It prints each improvement and the last rota as JSON.
"""

import json
import os
import sys
from collections import defaultdict

from ortools.sat.python import cp_model

from benchmarks.ward_files import read_instance

THREADS = os.cpu_count()
"""More threads than cores would give it more strategies, but it then does worse."""


def add_person(model, instance, name):
    """Add one person's hard rules, and return their Booleans by day and shift."""
    contract, days, off = instance.staff[name], range(instance.days), instance.days_off.get(name, ())
    shifts = [shift for shift, most in contract.most_shifts.items() if most]
    takes = {(day, shift): model.new_bool_var("") for day in days if day not in off for shift in shifts}
    works = [model.new_bool_var("") for _ in days]

    def among(day, some):
        return [takes[day, shift] for shift in some if (day, shift) in takes]

    barring = defaultdict(list)
    for shift in shifts:
        barring[tuple(sorted(instance.barred_after[shift]))].append(shift)
        model.add(sum(take for day in days for take in among(day, [shift])) <= contract.most_shifts[shift])
    for day in days:
        model.add_exactly_one([*among(day, shifts), ~works[day]])
        for barred, before in barring.items():
            model.add_at_most_one(among(day, before) + among(day + 1, barred))
    minutes = sum(instance.minutes[shift] * take for (_, shift), take in takes.items())
    model.add_linear_constraint(minutes, contract.least_minutes, contract.most_minutes)
    for first in range(instance.days - contract.most_on):
        model.add_bool_or(~day for day in works[first : first + contract.most_on + 1])
    for run, least in ((works, contract.least_on), ([~day for day in works], contract.least_off)):
        for length in range(1, least):
            for first in range(1, instance.days - length):
                model.add_bool_or([run[first - 1], *(~day for day in run[first : first + length]), run[first + length]])
    weekends = [model.new_bool_var("") for _ in range(instance.days // 7)]
    for week, weekend in enumerate(weekends):
        model.add_max_equality(weekend, works[7 * week + 5 : 7 * week + 7])
    model.add(sum(weekends) <= contract.most_weekends)
    return takes


class Trace(cp_model.CpSolverSolutionCallback):
    def __init__(self):
        super().__init__()
        self.points = []

    def on_solution_callback(self):
        self.points.append((self.wall_time, round(self.objective_value)))


def main(path, seconds, seed):
    instance, model = read_instance(path), cp_model.CpModel()
    takes = {name: add_person(model, instance, name) for name in instance.staff}
    costs = [
        weight * (1 - takes[name].get((day, shift), 0) if wanted else takes[name].get((day, shift), 0))
        for name, day, shift, weight, wanted in instance.requests
    ]
    for day, shift, need, under, over in instance.cover:
        short, spare = model.new_int_var(0, need, ""), model.new_int_var(0, len(takes), "")
        model.add(sum(mine.get((day, shift), 0) for mine in takes.values()) + short - spare == need)
        costs += [under * short, over * spare]
    model.minimize(sum(costs))
    solver, trace = cp_model.CpSolver(), Trace()
    settings = solver.parameters
    settings.num_workers, settings.max_time_in_seconds, settings.random_seed = THREADS, float(seconds), int(seed)
    solver.solve(model, trace)
    held = [(name, *key) for name in takes for key, take in takes[name].items() if trace.points and solver.value(take)]
    print(json.dumps({"trace": trace.points, "held": held}))


if __name__ == "__main__":
    main(*sys.argv[1:])
