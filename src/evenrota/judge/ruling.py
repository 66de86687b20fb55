"""Every rule of a problem, held against one rota."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from evenrota.judge.forms.base import Breach, Check
from evenrota.judge.forms.crew import CrewCheck
from evenrota.judge.forms.even import EvenCheck
from evenrota.judge.forms.gap import GapCheck
from evenrota.judge.forms.pair import PairCheck
from evenrota.judge.forms.run import RunCheck
from evenrota.judge.forms.tidy import TidyCheck
from evenrota.judge.forms.total import TotalCheck
from evenrota.judge.forms.unbroken import UnbrokenCheck
from evenrota.judge.lists import Lists
from evenrota.model.arrays import Flags, Ints
from evenrota.model.forms import Rule
from evenrota.rules.in_force import excuses_envy, is_rest, rest_for_all, rules_of

_CHECKS: dict[str, type[Check[Any]]] = {
    "total": TotalCheck,
    "run": RunCheck,
    "gap": GapCheck,
    "crew": CrewCheck,
    "pair": PairCheck,
    "even": EvenCheck,
    "tidy": TidyCheck,
    "unbroken": UnbrokenCheck,
}


def check_of(rule: Rule, lists: Lists) -> Check[Any]:
    """Return one rule, held against a rota."""
    return _CHECKS[rule.form](rule, lists)


class Ruling:
    """Where a rota lies outside the rules, and what they would let each person take or give up."""

    def __init__(self, lists: Lists) -> None:
        self.lists = lists
        self.checks = [check_of(rule, lists) for rule in rules_of(lists.problem)]
        self.rest = rest_for_all(lists.problem)
        self.sets_people_apart = bool(
            lists.rights.any_barred or lists.rights.pins or any(excuses_envy(check.rule) for check in self.checks)
        )
        """Whether anything could excuse envy in this rota."""

    def breaches(self, hard: bool) -> Iterator[Breach]:
        """Yield where the rota lies outside the hard rules, or outside the weighted ones."""
        return (breach for check in self.checks if check.rule.hard == hard for breach in check.breaches())

    def barring(self, person: int, chores: Ints) -> Iterator[tuple[Rule, Flags]]:
        """Yield each hard rule that keeps a person from any of the chores, with which of them."""
        wanted = np.zeros(len(self.lists.holders), bool)
        wanted[chores] = True
        for check in self._hard_on[person]:
            if wanted[barred := check.barred(person)].any():
                yield check.rule, np.isin(chores, barred)

    def could_take(self, person: int, chores: Ints) -> Flags:
        """Return which of the chores could each be added to a person's list, taking no hard rule further outside."""
        able = self.lists.is_free(person, chores, self.rest)
        if self.lists.rights.any_barred:
            able &= self.lists.rights.eligible(person)[chores]
        for _, barred in self.barring(person, chores) if self.checks and able.any() else ():
            able &= ~barred
        return able

    def could_have_taken(self, person: int) -> Flags:
        """Return which assignments a person could have held in their holder's place."""
        able = self.lists.rights.eligible(person).copy()
        for check in self._hard_on[person]:
            if excuses_envy(check.rule):
                able[check.barred(person)] = False
        return np.asarray(able[self.lists.chore] & self._movable)

    def excusing(self, holder: int, other: int) -> Iterator[Rule]:
        """Yield the rules by which the other could not have taken some of a person's chores."""
        mine = self.lists.of(holder)
        mine = mine[self.lists.rights.eligible(other)[mine]]
        yield from (rule for rule, _ in self.barring(other, mine) if excuses_envy(rule))
        yield from (check.rule for check in self._hard_on[holder] if np.isin(check.needed(holder), mine).any())

    @cached_property
    def _movable(self) -> Flags:
        lists, movable = self.lists, ~self.lists.pinned
        for person, checks in enumerate(self._hard_on):
            for check in checks:
                if len(needed := check.needed(person)):
                    movable[lists.bounds[person] : lists.bounds[person + 1]] &= ~np.isin(lists.of(person), needed)
        return movable

    @cached_property
    def _hard_on(self) -> list[list[Check[Any]]]:
        """The hard rules on each person, but for the rest that `Lists.is_free` is asked to keep."""
        found: list[list[Check[Any]]] = [[] for _ in self.lists.count]
        for check in self.checks:
            for person in check.people if check.rule.hard and not is_rest(check.rule) else ():
                found[person].append(check)
        return found
