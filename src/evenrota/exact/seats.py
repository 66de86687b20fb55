"""Who holds which seat, as CP-SAT variables, and the small pieces that rules are built from."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from ortools.sat.python import cp_model

from evenrota.exact.limits import MAX_BUILT, Allowance, check_size, too_large
from evenrota.model.problem import Problem
from evenrota.rules.scope import Scope


def weighted(terms: Iterable[tuple[Any, int]]) -> Any:
    """Return the sum of variables times their weights."""
    pairs = list(terms)
    return cp_model.LinearExpr.weighted_sum([term for term, _ in pairs], [weight for _, weight in pairs])


class Seats:
    """`holds[person][chore]` exists where the person is eligible. Building raises `OutOfTimeError` if time runs out."""

    def __init__(self, problem: Problem, allowance: Allowance | None = None) -> None:
        check_size(problem)
        self._allowance, self._terms = allowance or Allowance(), 0
        self._allowance.check()
        self.problem, self.grid, self.scope, self.cp = problem, problem.grid, Scope(problem), cp_model.CpModel()
        self.people, self.chores = range(len(problem.people)), range(len(problem.chores))
        self.exact = True
        """False once a rule's numbers have had to be rounded."""
        self.memo: dict[object, Any] = {}
        """What several rules can share."""
        self.yes = self.cp.new_constant(1)
        eligible = self.grid.eligible
        self.holds = [{c: self.flag() for c in self.chores if eligible is None or eligible[c, p]} for p in self.people]
        self._earlier = [set(mine) for mine in self.scope.earlier]
        self._any: dict[tuple[int, ...], Any] = {}

    def grow(self, terms: int) -> None:
        """Every loop that adds to the model passes through here, so that none outlasts the time or the memory."""
        self._allowance.check()
        self._terms += terms
        if self._terms > MAX_BUILT:
            raise too_large(f"with these rules, {len(self.chores):,} chores for {len(self.people):,} people")

    def flag(self) -> Any:
        """Return a new true-or-false variable."""
        self.grow(1)
        return self.cp.new_bool_var("")

    def number(self, least: int, most: int, equal_to: Any = None) -> Any:
        """Return a new whole-number variable. Naming a sum in this way saves repeating it."""
        self.grow(1)
        variable = self.cp.new_int_var(least, most, "")
        if equal_to is not None:
            self.cp.add(variable == equal_to)
        return variable

    def held(self, person: int, chores: Iterable[int]) -> dict[int, Any]:
        """Return a flag for each of the chores that a person could hold, or did hold in an earlier rota."""
        mine, earlier, wanted = self.holds[person], self._earlier[person], list(chores)
        self.grow(len(wanted))
        return {c: mine.get(c, self.yes) for c in wanted if c in mine or c in earlier}

    def holds_any(self, person: int, chores: Iterable[int]) -> Any:
        """Return a flag that is true exactly if a person holds one of the chores."""
        flags = list(self.held(person, chores).values())
        if len(flags) < 2:
            return flags[0] if flags else ~self.yes
        if (key := tuple(flag.index for flag in flags)) not in self._any:
            self._any[key] = self.flag()
            self.cp.add_max_equality(self._any[key], flags)
        return self._any[key]

    def only_if(self, flags: Sequence[Any], inequality: Any = None) -> Any:
        """Return a flag that can be true only if all the flags are, and the inequality holds."""
        if len(flags) == 1 and inequality is None:
            return flags[0]
        self.grow(len(flags))
        found = self.flag()
        if flags:
            self.cp.add_bool_and(flags).only_enforce_if(found)
        if inequality is not None:
            self.cp.add(inequality).only_enforce_if(found)
        return found

    def unit_for(self, amounts: Iterable[Fraction], total: Fraction, room: int) -> Fraction:
        """Return a unit in which the amounts are whole and `total` fits in `room`, or failing that only the second."""
        distinct = set(amounts)
        unit = Fraction(math.gcd(*(a.numerator for a in distinct)) or 1, math.lcm(*(a.denominator for a in distinct)))
        if total <= unit * room:
            return unit
        self.exact = False
        return total / room
