"""The command that hunts for a counterexample, and its account of what was covered."""

import re
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from evenrota.cli.inputs import option
from evenrota.cli.terminal import complain, say, say_table
from evenrota.model.errors import InputError

if TYPE_CHECKING:
    from evenrota.research.hunt.graphs import Case
    from evenrota.research.hunt.state import State
    from evenrota.research.hunt.tally import Tally

_WHAT, _HOW = "What to hunt", "Running"


def hunt(
    wanted: Annotated[
        str, option("NAME", "ef1-maximal (the default), efx-maximal or ef1-complete.", _WHAT, "--property")
    ] = "ef1-maximal",
    graphs: Annotated[str, option("CLASS", "path, interval (the default; paths too) or general.", _WHAT)] = "interval",
    people: Annotated[str, option("N|N-M", "How many people. 3-5 by default.", _WHAT)] = "3-5",
    chores: Annotated[int, option("N", "The most chores. 14 by default.", _WHAT)] = 14,
    seed: Annotated[int, option("N", "Another seed steers other problems.", _WHAT)] = 0,
    time_limit: Annotated[float, option("SECONDS", "How long this run lasts: 60 by default; 0 reports.", _HOW)] = 60,
    state: Annotated[Path, option("FOLDER", "Where it is saved and resumed. hunt by default.", _HOW)] = Path("hunt"),
    workers: Annotated[int | None, option("N", "Local processes. One a core by default.", _HOW)] = None,
    scheduler: Annotated[str | None, option("ADDRESS", "Run on this Dask cluster.", _HOW)] = None,
) -> None:
    """Search for a problem that has no fair rota. Exit status 1 means that one was found."""
    from evenrota.research.hunt.folder import FIND, STATE
    from evenrota.research.hunt.run import run_hunt
    from evenrota.research.hunt.settings import Settings

    if not (counts := re.fullmatch(r"(\d{1,6})(?:\s*[-–]\s*(\d{1,6}))?", people.strip())):
        raise InputError(f'"{people}" is not a number of people. Write 3, or a range such as 3-5.', "--people")
    if not time_limit >= 0:
        raise InputError(f"{time_limit} is not a time limit. Use seconds, 0 or more.", "--time-limit")
    settings = Settings(wanted, graphs, int(counts[1]), int(counts[2] or counts[1]), chores, seed)
    reached = run_hunt(settings, state, _stop_after(time_limit), workers, scheduler)
    say(f"Hunt: {settings.as_flags()}")
    _show_exhausted(reached)
    _show_steered(reached)
    _show_totals(reached, state / STATE)
    if reached.find:
        _show_find(reached, reached.find, state / FIND)
    elif reached.suspect():
        say("A problem seems to have no fair rota, but is not yet confirmed. Run the same command to confirm it.")
    else:
        say(f"No counterexample found. The same command continues from {state}.")
    raise typer.Exit(1 if reached.find else 0)


def _stop_after(seconds: float) -> Callable[["State"], bool]:
    began = told = time.monotonic()

    def stop(state: "State") -> bool:
        nonlocal told
        now = time.monotonic()
        if now - told > (10 if sys.stderr.isatty() else 300):
            told, total = now, _sum([*state.exhausted.values(), *state.steered.values()])
            complain(f"{now - began:,.0f} s: {total.counted:,} problems counted. Ctrl-C stops and keeps the work.")
        return now - began >= seconds

    return stop


def _sum(tallies: Iterable["Tally"]) -> "Tally":
    from evenrota.research.hunt.tally import Tally

    total = Tally()
    for tally in tallies:
        total.add(tally)
    return total


def _fewest(tally: "Tally") -> str:
    return "–" if tally.fewest is None else f"{tally.fewest:,}"


def _show_exhausted(state: "State") -> None:
    """List the finished sizes, except those that another finished size contains."""
    from evenrota.research.hunt.exhaust import sizes

    begun = {size: state.exhausted[size.name] for size in sizes(state.settings) if size.name in state.exhausted}
    done = [size for size, tally in begun.items() if tally.graphs == len(size.graphs)]
    rows = []
    for size in sorted(begun, key=lambda size: (size.family, size.people, size.identical, size.chores, size.top)):
        alike = (other for other in done if other != size and other.name.split()[:3] == size.name.split()[:3])
        if not any(other.top >= size.top and other.identical <= size.identical for other in alike):
            tally = begun[size]
            graphs = f"all {tally.graphs:,}" if size in done else f"only {tally.graphs:,} of {len(size.graphs):,}"
            costs = f"0–{size.top}, {'identical' if size.identical else 'any'}"
            rows.append([size.family, str(size.people), str(size.chores), costs, graphs, _fewest(tally)])
    if rows:
        say()
        say("Exhaustive: every problem with these whole costs, up to symmetry.", "bold")
        headings = ("Class", "People", "Chores", "Costs", "Graphs done", "Fewest fair rotas")
        say_table(headings, rows, numeric=(*headings[1:3], *headings[4:]))


def _show_steered(state: "State") -> None:
    from evenrota.research.hunt.steer import TOP_COST

    groups: dict[tuple[str, int], dict[int, Tally]] = {}
    for name, tally in state.steered.items():
        family, people, chores = name.split()
        groups.setdefault((family, int(people)), {})[int(chores)] = tally
    rows = []
    for (family, count), by_chores in sorted(groups.items()):
        total = _sum(tally for _, tally in sorted(by_chores.items()))
        steered = _span([size for size, tally in by_chores.items() if tally.counted])
        sampled = _span([size for size, tally in by_chores.items() if tally.searched + tally.solved])
        fewest = _fewest(total) + (f" ({len(total.closest.graph)} chores)" if total.closest else "")
        settled = total.searched + total.solved
        rows.append([family, str(count), f"{total.counted:,}", steered, fewest, f"{settled:,}", sampled])
    if rows:
        say()
        say(f"Random, with costs 0–{TOP_COST}: steered where the rotas can be counted, otherwise sampled.", "bold")
        headings = ("Class", "People", "Steered", "Chores", "Fewest fair rotas", "Sampled", "Chores")
        say_table(headings, rows, numeric=headings[1:])


def _span(numbers: list[int]) -> str:
    return "–".join(map(str, sorted({min(numbers), max(numbers)}))) if numbers else "–"


def _show_totals(state: "State", path: Path) -> None:
    exhausted, steered = _sum(state.exhausted.values()), _sum(state.steered.values())
    say()
    say(f"Exhaustive: {exhausted.counted:,} problems after reduction, in {exhausted.seconds:,.1f} s of CPU time.")
    say(
        f"Random: {steered.counted:,} problems steered, {steered.searched:,} settled by the fast search and "
        f"{steered.solved:,} by the exact solver, in {steered.seconds:,.1f} s of CPU time."
    )
    if steered.undecided:
        say(f'Undecided in the time allowed: {len(steered.undecided):,}. They are under "undecided" in {path}.')
    say(f"Fewest fair rotas in any problem: {_fewest(_sum([exhausted, steered]))}.")


def _show_find(state: "State", find: "Case", path: Path) -> None:
    from evenrota.research.hunt.settings import PROPERTIES

    say()
    wanted = PROPERTIES[state.settings.wanted]
    say(f"Counterexample: {len(find.costs)} people and {len(find.graph)} chores have no rota that is {wanted}.", "bold")
    if state.find_rotas is None:
        say("The exact solver proved it. It is too large to confirm by brute force.")
    else:
        say(f"Brute force confirms it: none of the {state.find_rotas:,} {wanted.split()[-1]} rotas is fair.")
    rows = (
        [str(chore), " ".join(map(str, sorted(others))), " ".join(str(row[chore]) for row in find.costs)]
        for chore, others in enumerate(find.graph.neighbours)
    )
    say_table(("Chore", "Conflicts with", "Cost to each person"), rows)
    say()
    say(f"Saved as {path}.")
    if find.graph.extra:
        say('Its conflicts are in the tag "conflicts", not in the times, so solve and check do not see them.')
