"""The public wards: penalty against time beside the peers, the cost of fairness, and the gain from a second core."""

from statistics import median

from benchmarks.page import DOCS, LOOKS, say_time, table
from benchmarks.ward_files import read_instance
from benchmarks.ward_trials import ILLEGAL, fair, on_cores, ours, path_of, peer
from benchmarks.wards import BEST_KNOWN

LARGE = (21, 23)
USUAL = tuple(number for number in BEST_KNOWN if number not in LARGE)
LIMITS, LARGE_LIMITS, PEERS_LIMIT = (0.3, 0.6, 1.2, 10, 60), (60, 600), 60
PEERS = ("cpsat", "timefold")
PLOTTED = (7, 9, 13, 15, 17, 19)


def curve(number):
    """Return, for each limit, the median seconds and penalty. A ward stops once every seed has the best known."""
    points = {}
    for limit in LARGE_LIMITS if number in LARGE else LIMITS:
        trials = [ours(number, limit, seed) for seed in range(3)]
        points[limit] = tuple(median(trial[key] for trial in trials) for key in ("seconds", "penalty"))
        if all(trial["penalty"] <= BEST_KNOWN[number] for trial in trials):
            break
    return points


def peers_of(numbers):
    """Timefold takes many minutes even to set these up."""
    return PEERS[:1] if numbers[0] in LARGE else PEERS


def within(points, limit):
    """Return the penalty at a limit, or at the last one run if the ward stopped sooner."""
    return points[min(limit, max(points))][1]


def say_penalty(number, penalty):
    gap = penalty / BEST_KNOWN[number] - 1
    return "not legal" if penalty == ILLEGAL else f"{penalty:,.0f}" + f" ({gap:+.1%})" * bool(gap)


def describe(number):
    instance = read_instance(path_of(number))
    return f"{number}: {len(instance.staff)} people, {instance.days // 7} weeks", f"{BEST_KNOWN[number]:,}"


def penalties():
    curves = {number: curve(number) for number in BEST_KNOWN}
    peers = {number: [peer(name, number, PEERS_LIMIT, 0) for name in peers_of([number])] for number in BEST_KNOWN}

    def found(number, limits):
        return [*(within(curves[number], limit) for limit in limits), *(trial["penalty"] for trial in peers[number])]

    def listed(numbers, limits):
        heads = [f"{limit:g} s" for limit in limits] + [
            f"{LOOKS[name][0]}, {PEERS_LIMIT} s" for name in peers_of(numbers)
        ]
        rows = [[*describe(n), *(say_penalty(n, penalty) for penalty in found(n, limits))] for n in numbers]
        if len(numbers) > 2:
            gaps = zip(*([penalty / BEST_KNOWN[n] - 1 for penalty in found(n, limits)] for n in numbers), strict=True)
            rows.append(["Median", "", *(f"{gap:+.1%}" if gap < ILLEGAL else "not legal" for gap in map(median, gaps))])
        return table(["Ward", "Best known", *heads], rows)

    plot(curves, peers)
    wins = [
        f"{LOOKS[name][0]} on ward {number}"
        for number in BEST_KNOWN
        for name, trial in zip(peers_of([number]), peers[number], strict=True)
        if trial["penalty"] < within(curves[number], PEERS_LIMIT)
    ]
    matched = median(
        min(
            (seconds for seconds, own in curves[n].values() if own <= peers[n][0]["penalty"] and own < ILLEGAL),
            default=ILLEGAL,
        )
        for n in USUAL
    )
    words = (
        f"With the same {PEERS_LIMIT} s, a peer does better: {', '.join(wins) or 'nowhere'}. On wards 1–19, Evenrota\n"
        f"has CP-SAT's final penalty after a median of {say_time(matched)}, the set-up and the verdict included."
    )
    return "\n\n".join([listed(USUAL, LIMITS[2:]), listed(LARGE, LARGE_LIMITS), words])


def plot(curves, peers):
    from matplotlib.figure import Figure

    figure = Figure((8.5, 5), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True).ravel()
    for number, axes in zip(PLOTTED, panels, strict=True):
        cpsat, timefold = peers[number]
        traces = {
            "evenrota": list(curves[number].values()),
            "cpsat": [*cpsat["trace"], (PEERS_LIMIT, cpsat["penalty"])],
            "timefold": [(PEERS_LIMIT, timefold["penalty"])],
        }
        for solver, points in traces.items():
            name, marker, colour = LOOKS[solver]
            seconds, gaps = zip(
                *((at, 100 * (penalty / BEST_KNOWN[number] - 1)) for at, penalty in points), strict=True
            )
            marks = slice(-1, None) if solver == "cpsat" else None
            axes.step(seconds, gaps, where="post", marker=marker, markevery=marks, color=colour, label=name)
        axes.set(title=f"Ward {number}", xscale="log", xlim=(0.2, 90))
        axes.set_yscale("symlog", linthresh=1, linscale=0.5)
        axes.set_ylim(-0.2, 5000)
        axes.yaxis.set_major_formatter("{x:g}%")
        axes.xaxis.set_major_formatter("{x:g} s")
        axes.grid(alpha=0.25)
    figure.supylabel("Penalty above the best known")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    figure.savefig(DOCS / "images" / "wards.png", dpi=110)


def cost_of_fairness():
    def say(number, trial):
        reached = [word for word in ("promise", "even") if trial[word]]
        return f"{say_penalty(number, trial['penalty'])}; {', '.join(reached) or 'neither'}"

    rows = [[n, *(say(n, fair(n, aim, 10)) for aim in ("penalty", "promise", "even"))] for n in USUAL]
    return table(["Ward", "Penalty alone", "Seeking the promise", "And even hours"], rows)


def cores():
    rows = []
    for number in (9, 13, 15, 19):
        pairs = [(on_cores(number, 1, seed), on_cores(number, 2, seed)) for seed in range(3)]
        assert all(one["penalty"] == two["penalty"] for one, two in pairs)
        times = [median(trial["seconds"] for trial in trials) for trials in zip(*pairs, strict=True)]
        penalty = say_penalty(number, median(one["penalty"] for one, _ in pairs))
        rows.append([number, penalty, *map(say_time, times), f"{times[1] / times[0]:.0%}"])
    return table(["Ward", "Penalty", "One core", "Two cores", "Two against one"], rows)
