"""Turn a run of the benchmarks into the tables and the plot of docs/benchmarks.md."""

import os
import platform
from importlib.metadata import version
from pathlib import Path
from statistics import median

from benchmarks.trials import Case

DOCS = Path(__file__).parent.parent / "docs"
MARK = "<!-- Everything below is written by make bench. -->"
SOLVERS = {
    "evenrota": ("Evenrota", "o", "#0072b2"),
    "cpsat": ("CP-SAT", "s", "#d55e00"),
    "fairpyx": ("fairpyx", "^", "#555"),
}


def table(headings, rows):
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (headings, ["---"] * len(headings), *rows))


def say_time(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def say_trial(trial):
    if trial is None:
        return "not run"
    spent = f"{say_time(trial['seconds'])}, {trial['memory'] / 1e6:,.0f} MB"
    if "covered" not in trial:
        return f"no rota in {spent}"
    return f"{spent}; {trial['covered']:,}, {trial['fairness']}, {trial['dislike']:,.0f}"


def excess(row):
    """Return our dislike over CP-SAT's, less 1, or None if it found no rota."""
    return row["evenrota"]["dislike"] / row["cpsat"]["dislike"] - 1 if "dislike" in row["cpsat"] else None


def speed_targets(first):
    for peer, target in (("cpsat", 1000), ("fairpyx", 100)):
        rows = [row for row in first if peer in row and row["case"].chores >= 200]
        ratios = [row[peer]["seconds"] / row["evenrota"]["seconds"] for row in rows]
        spread = f"{median(ratios):,.0f}× (from {min(ratios):,.0f}× to {max(ratios):,.0f}×, {len(rows)} problems)"
        yield (
            f"First rota from 200 chores up: median {target:,}× faster than {SOLVERS[peer][0]}",
            spread,
            median(ratios) >= target,
        )
    ours = {row["case"]: row["evenrota"] for row in first}
    largest = {case: trial for case, trial in ours.items() if case.chores == 100_000 and "floor" in trial}
    floors = max(trial["seconds"] / trial["floor"] for trial in largest.values())
    yield "100,000 × 500: at most 60 floors", f"at worst {floors:.0f}", floors <= 60
    matrix = 4 * 100_000 * 500
    memory = max(trial["memory"] for trial in largest.values()) / matrix
    yield "Its peak memory, the caller's matrix included: at most 3 matrices", f"at worst {memory:.2f}", memory <= 3
    growth = max(trial["seconds"] / ours[case._replace(chores=10_000)]["seconds"] for case, trial in largest.items())
    yield "Ten times the chores: at most 15× the time", f"at worst {growth:.1f}×", growth <= 15
    plain = next(trial["memory"] for case, trial in ours.items() if case.kind == "none") / matrix
    yield "Without preferences: no dense matrix", f"peak memory {plain:.2f} of one", plain < 0.5


def quality_targets(results):
    proved = [excess(row) for row in results["polished"] if row["cpsat"]["optimal"]]
    yield (
        "Dislike within 1% of a proved optimum",
        f"at worst {max(proved):.2%} ({len(proved)} problems)",
        max(proved) <= 0.01,
    )
    others = [excess(row) for row in results["polished"] if not row["cpsat"]["optimal"]]
    lost = sum(gap is not None and gap > 1e-9 for gap in others)
    yield "Elsewhere no worse than CP-SAT with 50× the time", f"worse on {lost} of {len(others)}", not lost
    if "campus" not in results:
        return
    theirs = results["campus"]["cpsat"]
    reached = "needs" if theirs.get("dislike", 1e9) <= 377 else "has not got there in"
    for polish, ours in results["campus"]["evenrota"].items():
        ratio = theirs["seconds"] / ours["seconds"]
        measured = f"{ours['dislike']:.1f} in {say_time(ours['seconds'])}; CP-SAT {reached} {ratio:,.0f}× that"
        yield (
            f"Campus, `polish={polish}`: 377 in a fiftieth of CP-SAT's time",
            measured,
            ours["dislike"] <= 377 and ratio >= 50,
        )
    numba, slowest = results["commands"]["numba"], max(results["commands"][people] for people in ("40", "25"))
    measured = f"{slowest / numba:.1f}× ({say_time(slowest)})"
    yield "Whole command on FOSDEM: at most 3× `import numba`", measured, slowest <= 3 * numba


def peer_wins(results):
    for row, peer in ((row, peer) for row in results["first"] for peer in ("cpsat", "fairpyx") if peer in row):
        ours, theirs = row["evenrota"], row[peer]
        if theirs["fairness"] == ours["fairness"] and theirs["covered"] >= ours["covered"]:
            wins = {
                "is sooner": theirs["seconds"] < ours["seconds"],
                "covers more": theirs["covered"] > ours["covered"],
            }
            wins["has less dislike"] = theirs["dislike"] < ours["dislike"] * 0.9999
            if any(wins.values()):
                yield f"- {row['case']}: {SOLVERS[peer][0]}'s first rota {' and '.join(filter(wins.get, wins))}."
    for row in results["polished"]:
        if row["cpsat"]["optimal"] and row["cpsat"]["seconds"] < row["evenrota"]["seconds"]:
            yield f"- {row['case']}: CP-SAT proves the optimum before the default polish ends."
        if (excess(row) or 0) > 1e-6:
            yield f"- {row['case']}: CP-SAT ends with {excess(row):.2%} less dislike than the default polish."


def polished_row(row):
    ours, theirs = row["evenrota"], row["cpsat"]
    their_rota = (
        f"{theirs['dislike']:,.1f}{', optimal' if theirs['optimal'] else ''}" if "dislike" in theirs else "no rota"
    )
    difference = "" if excess(row) is None else f"{excess(row):+.2%}".replace("-0.00", "+0.00")
    mine = (say_time(ours["seconds"]), f"{ours['dislike']:,.1f}", f"{ours['bound']:,.1f}")
    return str(row["case"]), *mine, say_time(theirs["seconds"]), their_rota, difference


def plot(first, path):
    from matplotlib.figure import Figure

    figure = Figure((7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    for solver, (name, marker, colour) in SOLVERS.items():
        for gave_rota in (True, False):
            rows = [r for r in first if solver in r and ("covered" in r[solver]) == gave_rota]
            sizes, times = [r["case"].chores * r["case"].people for r in rows], [r[solver]["seconds"] for r in rows]
            if rows:
                label, face = (name, colour) if gave_rota else (f"{name}, no rota by the limit", "none")
                axes.loglog(sizes, times, marker, color=colour, markerfacecolor=face, label=label, alpha=0.8)
    axes.set(xlabel="chores × people", ylabel="seconds", title="Time to a first rota")
    axes.grid(alpha=0.25)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)


def hardware():
    cpu = Path("/proc/cpuinfo")
    name = cpu.read_text().partition("model name")[2].partition("\n")[0].strip(" \t:") if cpu.exists() else ""
    libraries = ", ".join(f"{library} {version(library)}" for library in ("numba", "numpy", "ortools"))
    machine = f"{name or platform.machine()}, {os.cpu_count()} cores, {platform.system()}"
    return f"{machine}, Python {platform.python_version()}, {libraries}"


def publish(results):
    for row in results["first"] + results["polished"]:
        row["case"] = Case(*row["case"])
    targets = [*speed_targets(results["first"]), *quality_targets(results)]
    parts = [
        f"Measured on: {hardware()}. A peer had {results['limit']:.0f} s for its first rota.",
        "## Targets",
        table(("Target", "Measured", "Met"), [(what, got, "yes" if met else "**no**") for what, got, met in targets]),
        "![Time to a first rota against chores × people, for the three solvers](images/benchmarks.png)",
        "## First rota",
        "Each cell: time, memory; seats covered, the judge's verdict, dislike.",
        table(
            ("Problem", "Bound on cover", *(name for name, *_ in SOLVERS.values())),
            [
                (str(r["case"]), f"{r['evenrota']['most']:,}", *(say_trial(r.get(s)) for s in SOLVERS))
                for r in results["first"]
            ],
        ),
        "## Dislike at the default polish",
        table(
            ("Problem", "Time", "Dislike", "Reported bound", "CP-SAT's time", "Its dislike", "Ours above it"),
            map(polished_row, results["polished"]),
        ),
        "## Where a peer wins",
        "\n".join(peer_wins(results)) or "Nowhere in this run.",
    ]
    page = DOCS / "benchmarks.md"
    method = page.read_text(encoding="utf-8").partition(MARK)[0]
    page.write_text(method + "\n\n".join([MARK, *parts]) + "\n", encoding="utf-8")
    plot(results["first"], DOCS / "images" / "benchmarks.png")
    print(parts[2])
