"""Settle graphs, each in the cheapest way that applies."""

import time
from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from evenrota.research.hunt.all_costs.claim import Claim
from evenrota.research.hunt.all_costs.families import Family, fits
from evenrota.research.hunt.all_costs.finds import MonotoneCase, additive_case, monotone_case
from evenrota.research.hunt.all_costs.splits import Conflicts, Splits, conflicts_of, list_splits
from evenrota.research.hunt.graphs import Case, Graph

_JOB_SECONDS = 2
"""A job begins no graph after this, so little is lost when a hunt stops."""


class Way(StrEnum):
    """Why a graph has no counterexample."""

    THEOREM = "theorem"
    SMALLER = "smaller"
    """A graph with one chore fewer would have one too."""
    PROVED = "proved"
    """The SAT solver found none, and its proof was checked."""
    REUSED = "reused"
    """The checked proof of another graph holds here."""
    TRUSTED = "trusted"
    """Z3 found none."""


@dataclass
class Progress:
    """What one job did."""

    ways: Counter[str] = field(default_factory=Counter)
    families: list[Family] = field(default_factory=list)
    """Those that were proved or used, the latest first."""
    find: Case | MonotoneCase | None = None
    seconds: float = 0


def settle_some(claim: Claim, people: int, graphs: list[Graph], known: list[Family]) -> Progress:
    """Settle the first graph, and as many more as a short time allows. This runs on any machine."""
    began, progress = time.thread_time(), Progress()
    for graph in graphs:
        way, family = settle(claim, people, graph, [*progress.families, *known])
        if not isinstance(way, Way):
            progress.find = way
            break
        progress.ways[way.value] += 1
        if family:
            progress.families = list(dict.fromkeys([family, *progress.families]))
        if time.thread_time() - began > _JOB_SECONDS:
            break
    progress.seconds = time.thread_time() - began
    return progress


def settle(
    claim: Claim, people: int, graph: Graph, known: list[Family]
) -> tuple[Way | Case | MonotoneCase, Family | None]:
    """Return why the graph has no counterexample, with the family that shows it if one does; or a counterexample."""
    settings, conflicts = claim.settings, conflicts_of(graph)
    if _paper_settles(claim, people):
        return Way.THEOREM, None
    if settings.graphs != "path":  # A path less a chore is no path, and no two paths share a proof.
        if not settings.efx and has_lone_chore(conflicts):
            return Way.SMALLER, None
        masks = np.array(conflicts)
        if family := next((family for family in known if fits(family, masks)), None):
            return Way.REUSED, family
        if not settings.complete and has_blocked_chore(conflicts, people):
            return Way.SMALLER, None
    return solve(claim, people, graph)


def solve(claim: Claim, people: int, graph: Graph) -> tuple[Way | Case | MonotoneCase, Family | None]:
    """Put the graph to the solvers, with no short cut."""
    from evenrota.research.hunt.all_costs.additive import settle_additive
    from evenrota.research.hunt.all_costs.monotone import settle_monotone

    rows = list_splits(conflicts_of(graph), people, claim.settings.complete)
    if not len(rows):  # Only a graph that has a complete rota is asked for a fair one.
        return Way.THEOREM, None
    splits = Splits(rows, len(graph), claim.settings.efx)
    answer = settle_monotone(splits, claim.identical)
    if isinstance(answer, tuple):  # Additive costs are monotone.
        return Way.PROVED, answer
    if claim.costs == "monotone":
        return monotone_case(graph, splits, answer), None
    for kinds in (1,) if claim.identical else (1, people):
        if (costs := settle_additive(splits, kinds)) is not None:
            return additive_case(graph, splits, costs), None
    return Way.TRUSTED, None


def has_lone_chore(conflicts: Conflicts) -> bool:
    """Return whether some chore has no conflict. It can be added to any EF1 rota of the others."""
    return 0 in conflicts


def has_blocked_chore(conflicts: Conflicts, people: int) -> bool:
    """Return whether some chore conflicts with every bundle, except empty ones, of every maximal rota of the others."""
    for chore, near in enumerate(conflicts):
        if near.bit_count() >= people:
            splits = list_splits(conflicts, people, complete=False, without=chore)
            if ((splits & near != 0) | (splits == 0)).all():
                return True
    return False


def _paper_settles(claim: Claim, people: int) -> bool:
    """Return whether Theorem 3 or Theorem 4 covers every graph of the class."""
    settings = claim.settings
    if people == 2:
        return settings.wanted == "ef1-maximal" and settings.graphs != "general"
    return settings.graphs == "path" and claim.costs == "additive" and claim.identical and not settings.efx
