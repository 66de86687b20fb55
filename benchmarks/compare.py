"""Evenrota, CP-SAT and fairpyx side by side: the time to a first fair rota, and the dislike after polishing."""

from itertools import product
from statistics import median

from benchmarks.page import DOCS, LOOKS, say_time, table
from benchmarks.trials import DATA, MOST_FAIRPYX_CELLS, Case, apart, cpsat_trial, evenrota_trial, fairpyx_trial
from evenrota.exact.limits import MAX_TERMS
from evenrota.research.generate import COST_KINDS

FAIRPYX = DOCS.parent / ".venv-fairpyx/bin/python"
SOLVERS = ("evenrota", "cpsat", "fairpyx")
PEERS_LIMIT, PROOF_LIMIT = 20, 90
LIGHT, OVERLOADED = 0.5, 1.3
SOME = [("identical", OVERLOADED), ("worded", LIGHT), ("correlated", OVERLOADED), ("arbitrary", LIGHT)]
GENERATED = [
    Case(30, 4, "worded", LIGHT),
    *(Case(200, 12, *kind) for kind in SOME),
    Case(1000, 60, "worded", LIGHT),
    *(Case(chores, 500, *kind) for chores in (10_000, 100_000) for kind in SOME[2:]),
    Case(100_000, 500, "none", LIGHT),
    Case(200, 12, "worded", 0.4, rules=True),
    Case(200, 12, "arbitrary", 1, rules=True),
    Case(2000, 100, "worded", 0.4, rules=True),
    *(Case(2000, 100, kind, OVERLOADED, rules=True) for kind in ("worded", "arbitrary")),
]
PUBLIC = [
    Case(883, 25, "FOSDEM"),
    Case(201, 24, "campus"),
    Case(59, 23, "data_4_23_59_33.dat"),
    Case(219, 22, "data_29_22_219_66.dat"),
    Case(1112, 114, "data_107_114_1112_33.dat"),
]
POLISHED = [
    *(Case(60, 6, *kind) for kind in SOME),
    *(Case(200, 12, *kind) for kind in list(product(COST_KINDS, (LIGHT, OVERLOADED)))[1:]),
]


def first_trials(case):
    trials = {"evenrota": apart(evenrota_trial, case, 0)}
    if case.chores * case.people**2 <= MAX_TERMS:
        trials["cpsat"] = apart(cpsat_trial, case, trials["evenrota"], PEERS_LIMIT)
    if not case.rules and case.chores * case.people <= MOST_FAIRPYX_CELLS:
        trials["fairpyx"] = apart(fairpyx_trial, case, FAIRPYX, PEERS_LIMIT)
    return trials


def say_trial(trial):
    if trial is None:
        return "not run"
    spent = f"{say_time(trial['seconds'])}, {trial['memory'] / 1e6:,.0f} MB"
    if "covered" not in trial:
        return f"no rota in {spent}"
    return f"{spent}; {trial['covered']:,}, {trial['fairness']}, {trial['dislike']:,.0f}"


def say_peer(peer, found):
    pairs = {case: (trials["evenrota"], trials[peer]) for case, trials in found.items() if peer in trials}
    ratios = [theirs["seconds"] / ours["seconds"] for case, (ours, theirs) in pairs.items() if case.chores >= 200]
    as_good = [(o, t) for o, t in pairs.values() if t["fairness"] == o["fairness"] and t["covered"] >= o["covered"]]
    sooner = sum(theirs["seconds"] < ours["seconds"] for ours, theirs in as_good)
    nicer = sum(theirs["dislike"] < 0.9999 * ours["dislike"] for ours, theirs in as_good)
    return (
        f"- From 200 chores up, {LOOKS[peer][0]} takes a median of {median(ratios):,.0f} times as long. Its rota is as "
        f"full and as fair on {len(as_good)} of {len(pairs)} problems, sooner on {sooner} of those, "
        f"and has less dislike on {nicer}."
    )


def first_rota():
    found = {case: first_trials(case) for case in GENERATED + PUBLIC * DATA.is_dir()}
    plot(found)
    rows = [
        (case, f"{trials['evenrota']['most']:,}", *(say_trial(trials.get(solver)) for solver in SOLVERS))
        for case, trials in found.items()
    ]
    listed = table(("Problem", "Bound on cover", *(LOOKS[solver][0] for solver in SOLVERS)), rows)
    return "\n".join([listed, "", *(say_peer(peer, found) for peer in SOLVERS[1:])])


def plot(found):
    from matplotlib.figure import Figure

    figure = Figure((7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    for solver, gave_rota in product(SOLVERS, (True, False)):
        name, marker, colour = LOOKS[solver]
        points = [
            (case.chores * case.people, trials[solver]["seconds"])
            for case, trials in found.items()
            if solver in trials and ("covered" in trials[solver]) == gave_rota
        ]
        if points:
            label, face = (name, colour) if gave_rota else (f"{name}, no rota by the limit", "none")
            axes.loglog(*zip(*points, strict=True), marker, color=colour, markerfacecolor=face, label=label, alpha=0.8)
    axes.set(xlabel="chores × people", ylabel="seconds", title="Time to a first rota")
    axes.grid(alpha=0.25)
    axes.legend(loc="lower right")
    figure.savefig(DOCS / "images" / "benchmarks.png", dpi=110)


def dislike():
    rows = []
    for case in POLISHED:
        ours = apart(evenrota_trial, case, 1)
        theirs = apart(cpsat_trial, case, ours, PROOF_LIMIT, optimise=True)
        excess = f"{ours['dislike'] / theirs['dislike'] - 1:+.2%}".replace("-0.00", "+0.00")
        mine = say_time(ours["seconds"]), f"{ours['dislike']:,.1f}", f"{ours['bound']:,.1f}"
        rows.append(
            [
                case,
                *mine,
                say_time(theirs["seconds"]),
                f"{theirs['dislike']:,.1f}{', optimal' * theirs['optimal']}",
                excess,
            ]
        )
    return table(
        ("Problem", "Time", "Dislike", "Reported bound", "CP-SAT's time", "Its dislike", "Ours above it"), rows
    )
