"""Who may hold what, and who must, read from the chores and people themselves."""

from functools import cached_property
from typing import Any

import numpy as np

from evenrota.model.arrays import Flags, Ints
from evenrota.model.problem import Problem
from evenrota.rules.scope import Scope

LONG_AGO = -(2**61)


class Rights:
    """What the judge knows of a problem before it sees a rota."""

    def __init__(self, problem: Problem) -> None:
        self._problem, chores = problem, problem.detailed_chores
        place = problem.person_index if problem.people and chores else {}
        self.pins = [(c, place[name]) for c, chore in enumerate(chores) for name in chore.pinned if place]
        self.asking: dict[str, list[int]] = {}
        """The chores that ask for each skill."""
        for c, chore in enumerate(chores):
            for skill in chore.skills:
                self.asking.setdefault(skill.casefold(), []).append(c)
        self._masks: dict[int, Flags] = {}
        self.memo: dict[object, Any] = {}
        """What the checks of rules have worked out from the problem alone."""
        self.any_barred = bool(
            self.asking or problem.columns.frozen.any() or any(p.never or p.absences for p in problem.people)
        )
        """False if it is plain that everyone may take everything."""

    @cached_property
    def scope(self) -> Scope:
        """The chores and days that rules range over."""
        return Scope(self._problem)

    @cached_property
    def busy_until(self) -> Ints:
        """When each person's last chore of an earlier rota ends."""
        if not self._problem.history:
            return np.full(len(self._problem.people), LONG_AGO)
        return np.array([self.scope.end[mine].max(initial=LONG_AGO) for mine in self.scope.earlier], np.int64)

    def eligible(self, person: int) -> Flags:
        """Return which chores a person may hold."""
        if person not in self._masks:
            problem, who = self._problem, self._problem.people[person]
            columns, has = problem.columns, {skill.casefold() for skill in who.skills}
            may = np.ones(len(columns.start), bool)
            for skill in self.asking.keys() - has:
                may[self.asking[skill]] = False
            for away, back in who.absences:
                may &= (columns.end <= away) | (back <= columns.start)
            may[[problem.chore_index[chore] for chore in who.never]] = False
            may[columns.frozen] = False
            may[self._frozen_with.get(person, [])] = True
            self._masks[person] = may
        return self._masks[person]

    @cached_property
    def able(self) -> Ints:
        """How many people may hold each chore."""
        n, m = len(self._problem.people), len(self._problem.chores)
        able = np.full(m, 0 if self.any_barred else n)
        for person in range(n) if self.any_barred else ():
            able += self.eligible(person)
        return able

    def why_not(self, chore: int, person: int) -> str:
        """Return what keeps a person from a chore, as words that follow their name."""
        task, who = self._problem.chores[chore], self._problem.people[person]
        has = {skill.casefold() for skill in who.skills}
        if task.frozen:
            return "did not hold it when it was frozen"
        if lacks := [skill for skill in task.skills if skill.casefold() not in has]:
            return f"lacks the skill {', '.join(lacks)}"
        for words, spans in (("is on leave then", who.leave), ("is unavailable then", who.unavailable)):
            if any(away < task.end and task.start < back for away, back in spans):
                return words
        return "cannot take it"

    @cached_property
    def _frozen_with(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for chore, person in self.pins:
            if self._problem.columns.frozen[chore]:
                found.setdefault(person, []).append(chore)
        return found
