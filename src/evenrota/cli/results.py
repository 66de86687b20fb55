"""A result, laid out for a terminal. Long tables are cut to their ends."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from evenrota.cli.terminal import in_flags, say, say_chart, say_table
from evenrota.cli.views import MOST_ROWS, ends, short
from evenrota.judge.standing import Standing
from evenrota.model.words import say_cost
from evenrota.outcome.changes import say_change
from evenrota.outcome.result import Result
from evenrota.outcome.rota_grid import LEAVE, RotaGrid, say_key
from evenrota.outcome.summary import summarise

if TYPE_CHECKING:
    from evenrota.solving.suggesting import Suggestion

_MOST_GRID_ROWS, _MOST_DAYS = 60, 35
_TONES = {"good": "bold green", "partly": "bold yellow", "bad": "bold red"}


def show_result(result: Result, *, show_rota: bool, details: bool) -> None:
    """Print the summary, the rota if it is short, and the tally. `details` adds the loads and the amounts of envy."""
    problem, summary = result.problem, summarise(result, private=True, details=details)
    headline, *lines = map(in_flags, (*summary.wrong, *summary.counts, *summary.details))
    say(headline, _TONES[summary.tone])
    for line in lines:
        say(line)
    if show_rota:
        _show_grid(result.grid)
    _show_tally(result)
    if details:
        _show_loads(result)
    if result.changes:
        say()
        say("Changes", "bold")
    for change in result.changes:
        say(f"  {change.person}")
        for line in say_change(problem, change):
            say(f"    {line}")


def show_suggestions(found: Sequence["Suggestion"]) -> None:
    """Print the changes that would help, and what they lead to."""
    say()
    say("This change would help most:" if len(found) == 1 else "These changes would help most, in this order:", "bold")
    for k, suggestion in enumerate(found, 1):
        say(f"  {k}. {suggestion.words}")
        if suggestion.effect:
            say(f"     {suggestion.effect}", "dim")
    left = summarise(found[-1].result, private=True, details=False).wrong
    say("More would still be left to mend: check again after these." if left else "Then nothing is left to mend.")


def _show_grid(grid: RotaGrid) -> None:
    if not 0 < len(grid.rows) <= _MOST_GRID_ROWS or len(grid.columns) > _MOST_DAYS:
        return
    if grid.view != "people":
        rows = ([*map(short, row.labels), *(cell.text for cell in row.cells)] for row in grid.rows)
        twice = Counter(column.text for column in grid.columns)
        say_table(
            [*grid.corner, *(f"{c.text} {c.detail}" if twice[c.text] > 1 else c.text for c in grid.columns)], rows
        )
        return
    days = [[*column.text.split(), ""] for column in grid.columns]
    lines = [["", *(day[0][:2] for day in days)], ["", *(day[1] * day[1].isdigit() for day in days)]]
    for row in grid.rows:
        lines.append([short(row.labels[0], 20), *({LEAVE: "–", "": "·"}.get(c.text, c.text) for c in row.cells)])
    say_chart(lines)
    leave = [("–", "leave")] * any(cell.text == LEAVE for row in grid.rows for cell in row.cells)
    say(", ".join(f"{code} {meaning}" for code, meaning in (*say_key(grid), *leave)) + ".", "dim")


def _show_tally(result: Result) -> None:
    people, columns = result.tally.people, result.tally.columns()
    if not (people and result.problem.chores):
        return
    order, texts = list(range(len(people))), [column.texts for column in columns]
    if len(people) > MOST_ROWS:
        order.sort(key=lambda p: people[p].due - people[p].amount)
    headings = [short(column.heading, 16) for column in columns]
    rows = ends(order, lambda p: [short(people[p].person, 30), *(column[p] for column in texts)])
    say_table(("Name", *headings), rows, headings)


def _show_loads(result: Result) -> None:
    standings = list(result.standings)
    if len(standings) > MOST_ROWS:
        standings.sort(key=lambda standing: -standing.load)

    def row(standing: Standing) -> list[str]:
        near = standing.nearest
        return [
            short(standing.person, 30),
            str(len(standing.chores)),
            result.problem.clock.say_length(standing.time),
            say_cost(standing.load),
            *([say_cost(near.own), f"{say_cost(near.theirs)} ({short(near.other, 30)})"] if near else []),
        ]

    numeric = ("Chores", "Time", "Load", "Less one chore")
    say_table(("Person", *numeric, "Lightest other list"), ends(standings, row), numeric)
    basis = ["are per full share"] * bool((result.problem.grid.share != 1).any())
    basis += ["include past rotas"] * bool(result.problem.history)
    say(
        f"Loads are in each person's own costs{'; the last two columns ' + ' and '.join(basis) if basis else ''}.",
        "dim",
    )
