"""Curtois and Qu's nurse rostering benchmark, stated in the general forms of rule, and how near the search comes.

Run as `python benchmarks/wards.py FOLDER [INSTANCE ...]`. The files give shifts no times, so the folder also holds
start_minutes.json. With those starts, a rest of 14 hours forbids exactly the successions that the files list.
"""

import argparse
import json
import time
from datetime import datetime, timedelta
from pathlib import Path

from evenrota import Problem, solve

BEST_KNOWN = {
    1: 607, 3: 1001, 5: 1143, 7: 1056, 9: 439, 11: 3443, 13: 1348, 15: 3828, 17: 5746, 19: 3149, 21: 21133, 23: 17285,
}  # fmt: skip
FIRST_MONDAY = datetime(2026, 1, 5)
REST_MINUTES = 840


def sections(path):
    """Return the rows under each SECTION_ heading."""
    found = {}
    for line in map(str.strip, path.read_text().splitlines()):
        if line.startswith("SECTION_"):
            rows = found[line.removeprefix("SECTION_")] = []
        elif line and not line.startswith("#"):
            rows.append(line.split(","))
    return found


def contract(name, shifts, *limits):
    """Return one person's hard rules."""
    most_minutes, least_minutes, most_on, least_on, least_off, weekends = map(int, limits)
    by_title = (part.split("=") for part in shifts.split("|"))
    rules = [
        *({"rule": "total", "chores": {"title": title}, "most": int(most)} for title, most in by_title),
        {"rule": "total", "of": "minutes", "least": least_minutes, "most": most_minutes},
        {"rule": "total", "of": "weekends", "most": weekends},
        {"rule": "run", "of": "days on", "least": least_on, "most": most_on},
        {"rule": "run", "of": "days off", "least": least_off},
    ]
    return [rule | {"people": [name]} for rule in rules]


def ward(path):
    """Return an instance as a problem whose penalty is the benchmark's."""
    path = Path(path)
    rows, starts = sections(path), json.loads(path.with_name("start_minutes.json").read_text())[path.stem]
    lengths = {shift: int(length) for shift, length, _ in rows["SHIFTS"]}
    chores, rules = [], [rule for row in rows["STAFF"] for rule in contract(*row)]
    for day, shift, *numbers in rows["COVER"]:
        need, under, over = map(int, numbers)
        chore, start = f"{day} {shift}", FIRST_MONDAY + timedelta(days=int(day), minutes=starts[shift])
        times = {"start": start.isoformat(), "end": (start + timedelta(minutes=lengths[shift])).isoformat()}
        chores.append({"id": chore, "title": shift, **times, "need": need, "extra": max(0, len(rows["STAFF"]) - need)})
        rules.append({"rule": "crew", "chores": [chore], "least": need, "weight": under})
        rules.append({"rule": "crew", "chores": [chore], "most": need, "weight": over})
    for section, bound in (("SHIFT_ON_REQUESTS", {"least": 1}), ("SHIFT_OFF_REQUESTS", {"most": 0})):
        for name, day, shift, weight in rows[section]:
            rules.append(
                {"rule": "total", "people": [name], "chores": [f"{day} {shift}"], "weight": int(weight)} | bound
            )
    off = {name: [f"{day} {shift}" for day in days for shift in lengths] for name, *days in rows["DAYS_OFF"]}
    people = [{"id": name, "never": off.get(name, [])} for name, *_ in rows["STAFF"]]
    return Problem.from_dict({"chores": chores, "people": people, "rest": REST_MINUTES, "rules": rules})


def main():
    """Solve each instance with each seed, and print a line for each."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("instances", type=int, nargs="*", default=list(BEST_KNOWN))
    parser.add_argument("--time-limit", type=float, default=8)
    parser.add_argument("--polish", type=float, default=1)
    parser.add_argument("--seeds", type=int, default=1, help="how many seeds, from 0")
    given = parser.parse_args()
    print(f"{'instance':>8} {'seed':>4} {'rules_kept':>10} {'penalty':>8} {'gap':>8} {'seconds':>7}")
    for number in given.instances:
        problem = ward(given.folder / f"Instance{number}.txt")
        for seed in range(given.seeds):
            began = time.perf_counter()
            result = solve(problem, priority="penalty", polish=given.polish, time_limit=given.time_limit, seed=seed)
            seconds, gap = time.perf_counter() - began, result.penalty / BEST_KNOWN[number] - 1
            kept = result.verdict.rules_kept
            print(f"{number:8} {seed:4} {kept!s:>10} {result.penalty:8} {gap:8.1%} {seconds:7.1f}", flush=True)


if __name__ == "__main__":
    main()
