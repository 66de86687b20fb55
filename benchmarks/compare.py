"""`make bench`: Evenrota, CP-SAT and fairpyx side by side. Rewrites the figures in docs/benchmarks.md."""

import argparse
import json
import subprocess
import sys
from itertools import product
from pathlib import Path

from benchmarks.tables import publish
from benchmarks.trials import DATA, MOST_FAIRPYX_CELLS, Case, apart, cpsat_trial, evenrota_trial, fairpyx_trial, timed
from evenrota.exact.limits import MAX_TERMS
from evenrota.research.generate import COST_KINDS

LIGHT, OVERLOADED = 0.5, 1.3
EVERY = list(product(COST_KINDS, (LIGHT, OVERLOADED)))
SOME = [("identical", OVERLOADED), ("worded", LIGHT), ("correlated", OVERLOADED), ("arbitrary", LIGHT)]
CAMPUS = Case(201, 24, "campus")
PUBLIC = [
    Case(883, 40, "FOSDEM"),
    Case(883, 25, "FOSDEM"),
    CAMPUS,
    Case(59, 23, "data_4_23_59_33.dat"),
    Case(219, 22, "data_29_22_219_66.dat"),
    Case(525, 70, "data_59_70_525_33.dat"),
    Case(1112, 114, "data_107_114_1112_33.dat"),
]
FIRST_ROTA = [
    *(Case(30, 4, *kind) for kind in SOME),
    *(Case(200, 12, *kind) for kind in EVERY),
    *(Case(1000, 60, *kind) for kind in SOME),
    *(Case(1500, 1000, *kind) for kind in SOME),
    *(Case(chores, 500, *kind) for chores in (10_000, 100_000) for kind in SOME),
    Case(100_000, 500, "none", LIGHT),
    Case(200, 12, "worded", 0.4, rules=True),
    Case(200, 12, "arbitrary", 1, rules=True),
    Case(2000, 100, "worded", 0.4, rules=True),
]
POLISHED = [
    *(Case(*size, *kind) for size in ((30, 4), (60, 6), (200, 12)) for kind in EVERY[1:]),
    Case(1000, 60, "arbitrary", LIGHT),
]


def first_rota(case, options):
    row = {"case": case, "evenrota": apart(evenrota_trial, case, 0)}
    if case.chores * case.people**2 <= MAX_TERMS:
        row["cpsat"] = apart(cpsat_trial, case, row["evenrota"], options.limit)
    if not case.rules and case.chores * case.people <= MOST_FAIRPYX_CELLS:
        row["fairpyx"] = apart(fairpyx_trial, case, options.fairpyx, options.limit)
    return row


def polished(case):
    """Small problems get time for a proof, since fifty times ours would be too little."""
    ours = apart(evenrota_trial, case, 1)
    limit = max(20, 50 * ours["seconds"])
    return {"case": case, "evenrota": ours, "cpsat": apart(cpsat_trial, case, ours, limit, optimise=True)}


def campus():
    ours = {polish: apart(evenrota_trial, CAMPUS, polish) for polish in (0.02, 0.1, 1)}
    return {"evenrota": ours, "cpsat": apart(cpsat_trial, CAMPUS, ours[1], 120, optimise=True, goal=377)}


def commands():
    def seconds(*arguments):
        return timed(lambda: subprocess.run([sys.executable, *arguments], capture_output=True, check=True), least=7)[0]

    solve = ["-m", "evenrota", "solve", DATA / "conference/fosdem2026.csv", "--polish", "0", "--people"]
    return {"numba": seconds("-c", "import numba"), **{people: seconds(*solve, people) for people in ("40", "25")}}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fairpyx", required=True, help="the Python of an environment that has fairpyx 0.1")
    parser.add_argument("--limit", type=float, default=20, help="seconds for a peer's first rota")
    options, public = parser.parse_args(), DATA.is_dir()
    results = {"limit": options.limit, "first": [], "polished": []}
    for case in FIRST_ROTA + PUBLIC * public:
        results["first"].append(first_rota(case, options))
        print(results["first"][-1], flush=True)
    for case in POLISHED:
        results["polished"].append(polished(case))
        print(results["polished"][-1], flush=True)
    if public:
        results |= {"campus": campus(), "commands": commands()}
    else:
        print("The public data in ../shared/data is absent, so its rows are left out.")
    Path("out").mkdir(exist_ok=True)
    Path("out/benchmarks.json").write_text(json.dumps(results))
    publish(json.loads(Path("out/benchmarks.json").read_text()))


if __name__ == "__main__":
    main()
