"""Time and memory of a first certified rota under rules, at one size and at ten times that."""

import time
import tracemalloc
from datetime import datetime, timedelta
from itertools import product

from benchmarks.page import table
from evenrota import Problem, solve

PEOPLE = [{"id": f"p{k}", "skills": ["senior"] * (k % 3 == 0)} for k in range(24)]
EVERY_FORM = [
    {"rule": "total", "of": "minutes", "per": "week", "most": 2880},
    {"rule": "total", "chores": {"title": "Night"}, "per": 14, "most": 6},
    {"rule": "run", "most": 5},
    {"rule": "run", "of": "days off", "least": 2, "weight": 10},
    {"rule": "gap", "after": {"title": "Night"}, "before": {"title": "Early"}, "least": 2760},
    {"rule": "crew", "people": {"skill": "senior"}, "least": 1},
    {"rule": "pair", "people": ["p1", "p2"], "keep": "apart"},
]


def ward(days, requests):
    """Three shifts a day under every form of rule. With `requests`, each shift also has three rules of its own."""
    chores, rules = [], list(EVERY_FORM)
    for day, (title, hour) in product(range(days), [("Early", 6), ("Late", 14), ("Night", 22)]):
        start, chore = datetime(2027, 1, 4, hour) + timedelta(day), f"{title} {day}"
        times = {"start": start.isoformat(), "end": (start + timedelta(hours=8)).isoformat()}
        chores.append({"id": chore, "title": title, "need": 3, **times})
        for k in range(3 * requests):
            rules.append(
                {"rule": "total", "people": [f"p{(day + 7 * k) % 24}"], "chores": [chore], "most": 0, "weight": 1}
            )
    return {"chores": chores, "people": PEOPLE, "rest": 660, "rules": rules}


def first_rota(data):
    """Stop where the work on the penalty begins, since that is set by the polish and not by the size."""
    stages = set()
    progress, stop = lambda step: stages.add(step.stage), lambda: "penalty" in stages
    return solve(Problem.from_dict(data), polish=0, progress=progress, stop=stop)


def measured(data):
    """Return the seconds and the peak bytes from JSON to verdict."""
    began = time.process_time()
    assert first_rota(data).verdict.promise
    seconds = time.process_time() - began
    tracemalloc.start()
    first_rota(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def scaling():
    first_rota(ward(28, True))  # Load the compiled search.
    rows = []
    for name, requests in (("Every form", False), ("And three single-chore rules on each", True)):
        small, large = (measured(ward(days, requests)) for days in (70, 700))
        rows.append([name, f"{small[0]:.2f} s", f"{large[0] / small[0]:.1f}×", f"{large[1] / small[1]:.1f}×"])
    return table(["Rules", "210 chores", "Time at 2,100", "Memory at 2,100"], rows)
