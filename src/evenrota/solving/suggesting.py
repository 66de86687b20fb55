"""The few hand-overs and swaps that do a rota most good. No search is compiled, and the judge passes each one."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import islice, product
from typing import Any

import numpy as np

from evenrota.judge.faults import MOST_NAMED, basic_faults
from evenrota.judge.lists import Lists
from evenrota.judge.ruling import check_of
from evenrota.model.forms import Even, Rule, Selector
from evenrota.model.rota import Rota
from evenrota.outcome.balance import long_runs, uneven_mix
from evenrota.outcome.moves import Move, say_effect, say_moves
from evenrota.outcome.result import Result
from evenrota.rules.usual import wishes_of
from evenrota.solving.harm import NOBODY, Harm, Trade

_LEAST_GAIN = 0.2
"""In the units of `Harm`. A change that gains less is not worth anyone's trouble."""
_STRONG = 1
"""A usual rule of this strength, such as a night's rest, gives way only to a hard rule or an open seat."""
_CHOICE = 3
"""Of this many changes that the judge passes, the best is taken."""
_MOST_TRIES = 60
"""For each suggestion, how many trades are held against the rules of their two people."""
_WORK, _FEWEST_VERDICTS = 60_000, 8
"""How many seats the judge may look at in all, unless that allows fewer verdicts than this."""


@dataclass(frozen=True)
class Suggestion:
    """One hand-over or swap. It is made after those that were suggested before it."""

    moves: tuple[Move, ...]
    words: str
    effect: str
    result: Result = field(repr=False, compare=False)
    """The rota after it, judged."""

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form."""
        return {"moves": [move._asdict() for move in self.moves], "words": self.words, "effect": self.effect}

    def __str__(self) -> str:
        return f"{self.words} {self.effect}".strip()


def suggestions(result: Result, most: int = 5) -> list[Suggestion]:
    """Return a few changes that mend faults, fill seats and even a rota out, in the order in which to make them.

    None breaks a rule, makes a fair rota unfair or an even one uneven, or touches a seat twice. They end when nothing
    is left to mend, or when no single change that helps is found.

    >>> from evenrota import Problem, Rota
    >>> lopsided = Result(Problem.from_arrays([0, 2], [2, 4], people=2), Rota({"0": "0", "1": "0"}))
    >>> suggestions(lopsided)[-1].result
    <Result: 2 of 2 seats, maximal, EF>
    """
    problem, found, settled = result.problem, list[Suggestion](), set[tuple[int, int]]()
    size = len(result.rota) + 30 * (len(problem.people) + sum(len(check.people) for check in result.ruling.checks) // 3)
    verdicts = max(_WORK // (size + 1), _FEWEST_VERDICTS)
    while len(found) < most and verdicts > 0 and problem.people and _needs_mending(result):
        harm, passed = Harm(result), list[tuple[float, Trade, Result]]()
        nearby = _Nearby(harm)
        for trade in islice(harm.trades(settled), _MOST_TRIES):
            rota = _traded(result, trade)
            if (discomfort := nearby.price(trade, Lists(problem, rota))) is None:
                continue
            after, verdicts = Result(problem, rota), verdicts - 1
            if _is_no_worse(after, result) and (gain := harm.total - Harm(after).total - discomfort) >= _LEAST_GAIN:
                passed.append((gain, trade, after))
            if len(passed) == _CHOICE or verdicts <= 0 or (passed and verdicts < _CHOICE * (most - len(found))):
                break
        if not passed:
            break
        _, trade, after = max(passed, key=lambda option: option[0])
        moves = tuple(_moves(result, trade))
        found.append(Suggestion(moves, say_moves(problem, moves), say_effect(result, after, moves), after))
        result, settled = after, settled | {(trade.chore, trade.taker), (trade.in_return, trade.giver)}
    return found


def _needs_mending(result: Result) -> bool:
    lists = result.ruling.lists
    return not (result.verdict.promise and result.verdict.even) or any(uneven_mix(lists)) or bool(long_runs(lists))


def _moves(result: Result, trade: Trade) -> Iterator[Move]:
    problem = result.problem
    giver, taker = (None if p == NOBODY else problem.person_ids[p] for p in (trade.giver, trade.taker))
    yield Move(problem.chore_ids[trade.chore], giver, taker)
    if trade.in_return != NOBODY:
        yield Move(problem.chore_ids[trade.in_return], taker, giver)


def _traded(result: Result, trade: Trade) -> Rota:
    lists = result.ruling.lists
    chore, person = np.append(lists.chore, trade.chore), np.append(lists.person, NOBODY)
    for c, giver, taker in ((trade.chore, trade.giver, trade.taker), (trade.in_return, trade.taker, trade.giver)):
        person[np.flatnonzero((chore == c) & (person == giver))[:1]] = taker
    return Rota.from_places(result.problem, chore[person != NOBODY], person[person != NOBODY])


def _is_no_worse(after: Result, before: Result) -> bool:
    """Whether the judge finds no new fault. Only to mend a fault or fill a seat may fairness or evenness be lost."""
    new, old = after.verdict, before.verdict
    broken, was_broken = (set(basic_faults(result.ruling.lists)) for result in (after, before))
    at_fault, were = ({(f.kind, f.people) for f in v.faults if f.kind != "fillable"} for v in (new, old))
    if not broken <= was_broken or (len(old.faults) < MOST_NAMED and not at_fault <= were):
        return False
    if any(now > then for now, then in zip(new.distance, old.distance, strict=True)):
        return False
    if broken < was_broken or new.distance != old.distance or new.covered > old.covered:
        return True
    kept = ("covered", "maximal", "ef1", "ef1_where_possible", "even")
    return new.penalty <= old.penalty and all(getattr(new, name) >= getattr(old, name) for name in kept)


class _Nearby:
    """Holds a trade against the rules of its two people alone, which is far quicker than a verdict."""

    def __init__(self, harm: Harm) -> None:
        self._checks, self._is_urgent = harm.result.ruling.checks, not harm.result.verdict.rules_kept
        self._wishes = [wish for wish in wishes_of(harm.problem) if not (isinstance(wish.rule, Even) or wish.tapers)]
        self._now = cache(partial(_outside, harm.lists))

    def price(self, trade: Trade, after: Lists) -> float | None:
        """Return what a trade costs in the usual comforts, or None if a rule forbids it."""
        two = [p for p in (trade.taker, trade.giver) if p != NOBODY]
        each = [Selector(ids=(after.problem.person_ids[p],)) for p in two]
        for check in self._checks:
            among = [one for p, one in zip(two, each, strict=True) if p in check.people] if check.rule.hard else []
            shared = check.rule.form in ("crew", "pair", "even")
            rules = [check.rule] * bool(among) if shared else [replace(check.rule, people=one) for one in among]
            if any(_outside(after, rule) > self._now(rule) for rule in rules):
                return None
        price = 0.0
        for wish, one in product(self._wishes, each):
            rule = replace(wish.rule, people=one)
            more = _outside(after, rule) - self._now(rule)
            if more > 0 and wish.strength >= _STRONG and not (self._is_urgent or trade.giver == NOBODY):
                return None
            price += wish.strength * more
        return price


def _outside(lists: Lists, rule: Rule) -> float:
    return float(sum(breach.units for breach in check_of(rule, lists).breaches()))
