"""Chores that need more seats than the hard limits let people fill."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evenrota.judge.capacity import Capacity
from evenrota.judge.forms.total import say_window
from evenrota.model.forms import ALL, Total
from evenrota.model.problem import Problem
from evenrota.model.words import say_count
from evenrota.rules.in_force import rules_of
from evenrota.rules.sentences import say_chores

_MOST_CELLS = 20_000
"""Past this many chores × people, whoever may take any of them counts as free to take all. Then people with the same
limits are counted once, and the count can only be too high."""


class Shortage(NamedTuple):
    """No feasible rota covers more than `allowed` seats of these chores."""

    chores: frozenset[int]
    allowed: int
    missing: int
    why: str


def shortages(problem: Problem) -> tuple[Shortage, ...]:
    """Return shortages that have no chore in common, so that they add up. The largest is first."""
    found, taken = [], set[int]()
    limited = any(rule.hard and rule.form in ("total", "run") for rule in rules_of(problem))
    for shortage in sorted(_all(Capacity(problem)) if limited else (), key=lambda s: (-s.missing, len(s.chores))):
        if taken.isdisjoint(shortage.chores):
            found.append(shortage)
            taken |= shortage.chores
    return tuple(found)


def _all(capacity: Capacity) -> Iterator[Shortage]:
    for chores, words in _groups(capacity):
        if capacity.tired:
            return
        need = capacity.problem.columns.need
        chores = frozenset(c for c in chores if need[c])
        places = np.fromiter(chores, np.int64)
        seats, allowed, limited = int(need[places].sum()), 0, False
        roughly = len(chores) * len(capacity.problem.people) > _MOST_CELLS
        for person in range(len(capacity.problem.people)):
            theirs = chores if roughly and capacity.rights.eligible(person)[places].any() else None
            most = capacity.most(person, theirs or capacity.open_to(person, chores), "chores")
            allowed, limited = allowed + most.amount, limited or most.limit is not None
            if allowed >= seats or capacity.tired:
                break
        else:
            if limited:
                why = f"The {words} need {say_count(seats, 'seat')}, and the limits allow {allowed:,}."
                yield Shortage(chores, allowed, seats - allowed, why)


def _groups(capacity: Capacity) -> Iterator[tuple[frozenset[int], str]]:
    """Yield the chores worth counting together, with their name: those of each limit's window, and of each skill."""
    problem, limits = capacity.problem, [limit for mine in capacity.limits for limit in mine]
    kinds = [(total.chores, total.per) for rule, total in limits if isinstance(rule, Total)]
    for selector, per in dict.fromkeys([(ALL, "rota"), *((total.chores, "rota") for _, total in limits), *kinds]):
        for first, chores in capacity.windows(per, capacity.chosen(selector)).items():
            yield chores, f"{say_chores(problem, selector)}{say_window(capacity.scope, per, first)}"
    for skill, asking in capacity.rights.asking.items():
        yield frozenset(asking), f"shifts for people with {skill}"
