"""Tell each chore its day and its neighbours, which the moves follow."""

from typing import Any

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.model.forms import Tidy
from evenrota.model.times.lengths import DAY
from evenrota.rules.in_force import rules_of
from evenrota.rules.scope import MAX_DAYS, Scope
from evenrota.rules.usual import wishes_of
from evenrota.search.books import NONE


def link_chores(scope: Scope, order: Ints, chores: Any) -> None:
    """Fill in `day`, `again`, `ahead` and `behind`."""
    rules = [*rules_of(scope.problem), *(wish.rule for wish in wishes_of(scope.problem))]
    tidy = [rule for rule in rules if isinstance(rule, Tidy)]
    if not len(order):
        return
    if tidy or any(rule.needs_days for rule in rules) or np.ptp(chores["start"]) < MAX_DAYS // 2 * DAY:
        chores["day"] = scope.day[order]
    titles = scope.select.codes("title")[order] if scope.problem.detailed_chores else 0 * order
    chores["again"] = _next_alike(titles, chores["start"], chores["end"])
    if tidy:
        place = next((rule.between for rule in tidy if rule.between), None)
        places = scope.select.codes(place)[order] if place else 0 * order
        alike = np.unique(places * MAX_DAYS + chores["day"], return_inverse=True)[1]
        chores["ahead"] = _next_alike(alike, chores["start"], chores["end"])
        chores["behind"] = _next_alike(alike, -chores["end"], -chores["start"])


def _next_alike(kind: Ints, start: Ints, end: Ints) -> Ints:
    """Return the first chore of the same kind that starts once each has ended, or NONE."""
    times = np.unique(np.append(start, end))
    starts, ends = (kind * len(times) + np.searchsorted(times, edge) for edge in (start, end))
    order = np.argsort(starts, kind="stable")
    found = np.append(order, NONE)[np.searchsorted(starts[order], ends)]
    return np.where((found != NONE) & (kind[found] == kind), found, NONE)
