"""Curtois and Qu's nurse rostering benchmark, stated in the general forms of rule.

The files give shifts no times, so their folder also holds start_minutes.json. With those starts, a rest of 14 hours
forbids exactly the successions that the files list.
"""

import json
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.ward_files import read_instance
from evenrota import Problem

BEST_KNOWN = {
    1: 607, 3: 1001, 5: 1143, 7: 1056, 9: 439, 11: 3443, 13: 1348, 15: 3828, 17: 5746, 19: 3149, 21: 21133, 23: 17285,
}  # fmt: skip
FIRST_MONDAY = datetime(2026, 1, 5)
REST_MINUTES = 840


def rules_of(name, contract):
    """Return one person's hard rules."""
    rules = [
        *({"rule": "total", "chores": {"title": title}, "most": most} for title, most in contract.most_shifts.items()),
        {"rule": "total", "of": "minutes", "least": contract.least_minutes, "most": contract.most_minutes},
        {"rule": "total", "of": "weekends", "most": contract.most_weekends},
        {"rule": "run", "of": "days on", "least": contract.least_on, "most": contract.most_on},
        {"rule": "run", "of": "days off", "least": contract.least_off},
    ]
    return [rule | {"people": [name]} for rule in rules]


def ward(path):
    """Return an instance as a problem whose penalty is the benchmark's."""
    path = Path(path)
    instance, starts = read_instance(path), json.loads(path.with_name("start_minutes.json").read_text())[path.stem]
    staff, lengths = instance.staff, instance.minutes
    chores, rules = [], [rule for name, contract in staff.items() for rule in rules_of(name, contract)]
    for day, shift, need, under, over in instance.cover:
        chore, start = f"{day} {shift}", FIRST_MONDAY + timedelta(days=day, minutes=starts[shift])
        times = {"start": start.isoformat(), "end": (start + timedelta(minutes=lengths[shift])).isoformat()}
        chores.append({"id": chore, "title": shift, **times, "need": need, "extra": max(0, len(staff) - need)})
        rules.append({"rule": "crew", "chores": [chore], "least": need, "weight": under})
        rules.append({"rule": "crew", "chores": [chore], "most": need, "weight": over})
    for name, day, shift, weight, wanted in instance.requests:
        bound = {"least": 1} if wanted else {"most": 0}
        rules.append({"rule": "total", "people": [name], "chores": [f"{day} {shift}"], "weight": weight} | bound)
    off = {name: [f"{day} {shift}" for day in days for shift in lengths] for name, days in instance.days_off.items()}
    people = [{"id": name, "never": off.get(name, [])} for name in staff]
    return Problem.from_dict({"chores": chores, "people": people, "rest": REST_MINUTES, "rules": rules})
