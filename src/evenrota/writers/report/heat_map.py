"""Who envies whom. The page for passing round holds only whether EF1 holds for each pair."""

from typing import NamedTuple

import numpy as np

from evenrota.judge.envy import Envy, compare
from evenrota.model.arrays import Ints
from evenrota.model.words import say_cost
from evenrota.outcome.result import Result

MOST_PEOPLE = 40
_MOST_WITH_FIGURES = 12
_GRADES = (0.5, 0.85, 0.97)
"""One's own list over the other: where each shade gives way to a darker one. Even rotas crowd near 1."""
_MARKS = {"holds": "✓", "excused": "○", "envies": "✕"}
_MEANINGS = {
    "holds": "No envy once one chore is set aside (EF1)",
    "excused": "Envy, but only over chores that the other could not have taken",
    "envies": "Envy, even with one chore set aside",
}


class Cell(NamedTuple):
    kind: str
    """self, holds, excused or envies."""
    grade: int = 0
    """For the organiser, from 1 (far from envy) to 4 (on the edge of it)."""
    text: str = ""
    tip: str = ""


class HeatMap(NamedTuple):
    people: list[str]
    rows: list[list[Cell]]
    key: list[Cell]
    graded: bool
    dense: bool
    note: str


def heat_map(result: Result, *, organiser: bool = False) -> HeatMap | None:
    """Return the table of pairs, or None where there is nothing to compare."""
    problem = result.problem
    if len(problem.people) < 2 or not problem.chores:
        return None
    if not result.verdict.feasible:
        return HeatMap(
            [], [], [], False, False, "The rota breaks a rule, so lists are not compared until it is mended."
        )
    comparisons = compare(problem, result.rota)
    envies, firm = comparisons.envies, comparisons.envies_where_possible
    shown, note = _chosen(envies.sum(axis=0) + envies.sum(axis=1), int(envies.sum()))
    dense = len(shown) > _MOST_WITH_FIGURES

    def cell(i: int, j: int) -> Cell:
        if i == j:
            return Cell("self")
        kind = "envies" if firm[i, j] else "excused" if envies[i, j] else "holds"
        return _graded(kind, comparisons.ef1_envy(i, j), dense) if organiser else Cell(kind, text=_MARKS[kind])

    rows = [[cell(i, j) for j in shown] for i in shown]
    kinds = {found.kind for row in rows for found in row}
    key = [Cell(kind, 0, mark, _MEANINGS[kind]) for kind, mark in _MARKS.items() if kind in kinds]
    if organiser:
        key = [entry._replace(grade=2, text="") if entry.kind == "holds" else entry for entry in key]
    return HeatMap([problem.person_ids[i] for i in shown], rows, key, organiser, dense, note)


def _chosen(involvement: Ints, failures: int) -> tuple[list[int], str]:
    """Return whom the table shows, and what to say if that is not everyone."""
    count = len(involvement)
    if count <= MOST_PEOPLE:
        return list(range(count)), ""
    pairs = f"{count * (count - 1):,} comparisons between {count:,} people"
    if not failures:
        return [], f"In all {pairs}, nobody would swap once one chore is set aside. That is too many to draw."
    most = np.argsort(-involvement, kind="stable")[:MOST_PEOPLE]
    shown = sorted(most[involvement[most] > 0].tolist())
    return shown, f"EF1 fails in {failures:,} of {pairs}. The table shows the {len(shown)} people most involved."


def _graded(kind: str, envy: Envy, dense: bool) -> Cell:
    nearness = float(envy.own / envy.theirs) if envy.theirs else float(envy.own > 0)
    grade = 1 + sum(nearness >= least for least in _GRADES) if kind == "holds" else 0
    tip = (
        f"To {envy.person}, their own list less one chore weighs {say_cost(envy.own)} "
        f"and {envy.other}'s weighs {say_cost(envy.theirs)}."
    )
    figure = f"{'+' if envy.amount > 0 else '−' if envy.amount else ''}{say_cost(abs(envy.amount))}"
    mark = "" if kind == "holds" else _MARKS[kind]
    return Cell(kind, grade, mark if dense else f"{mark} {figure}".strip(), tip)
