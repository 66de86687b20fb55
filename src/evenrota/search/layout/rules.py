"""Price each rule and usual wish, and hand it to the layout of its form."""

import math
from typing import Any

import numpy as np

from evenrota.model.forms import Crew, Even, Gap, Pair, Rule, Run, Tidy, Total, Unbroken
from evenrota.model.problem import Problem
from evenrota.rules.in_force import is_rest, rest_for_all, rules_of, step_of
from evenrota.rules.usual import Wish
from evenrota.search.books import COMFORT, EXCEEDED, PENALTY, SPREAD, Account, Balance, Limit
from evenrota.search.layout.counters import Counters
from evenrota.search.layout.dues import add_dues
from evenrota.search.layout.keeper import Keeper, Priced
from evenrota.search.layout.sequences import Sequences
from evenrota.search.settings import PRICE_UNIT, STEP
from evenrota.search.state import BLOCKED

_BURST = 3
"""A long run counts as spread, this many times over, so that evenness is not bought with one."""


def penalty_scale(problem: Problem) -> float:
    """Return the whole number that a penalty of 1 becomes. It keeps ordinary weights and seconds exact."""
    heaviest = max((float(rule.weight or 0) for rule in rules_of(problem)), default=0)
    return 60 * 10.0 ** (6 - math.floor(math.log10(heaviest))) if heaviest else 1.0


def lay_out_rules(
    keeper: Keeper, wishes: list[Wish], chores: Any, people: Any
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the state's arrays for rules, and the facts for its shape, both by name."""
    problem, limits = keeper.problem, list[Limit]()
    counters, sequences, scale = Counters(keeper, limits), Sequences(keeper, limits), penalty_scale(problem)
    stated = [rule for rule in rules_of(problem) if not is_rest(rule) and rule.weight != 0]
    for rule in stated:
        weight = STEP / float(step_of(problem, rule)) if rule.weight is None else float(rule.weight) * scale
        _add(Priced(rule, EXCEEDED if rule.hard else PENALTY, weight), counters, sequences)
    for wish in wishes:
        if isinstance(wish.rule, Even):
            add_dues(keeper, counters, wish.rule, wish.strength)
        else:
            aim, times = (SPREAD, _BURST) if wish.part == "runs" and wish.core else (COMFORT, 1)
            _add(Priced(wish.rule, aim, times * wish.strength * PRICE_UNIT, wish.tapers), counters, sequences)
    entries, chore_of, teams = counters.close()
    chores["first_entry"] = np.searchsorted(chore_of, np.arange(len(chores)))
    chores["last_entry"] = np.searchsorted(chore_of, np.arange(len(chores)), side="right")
    arrays = sequences.close(people) | {
        "entries": entries,
        "teams": teams,
        "accounts": Account.rows(counters.accounts),
        "limits": Limit.rows(limits),
        "balances": Balance.rows(counters.balances),
    }
    unbroken = next((rule for rule in stated if isinstance(rule, Unbroken)), None)
    _reach_back(keeper, people)
    hard: list[Rule] = [rule for rule in stated if rule.hard]
    return arrays, {
        "ruled": bool(stated or wishes),
        "limited": counters.limited or unbroken is not None,
        "tangled": any(not isinstance(rule, Total | Unbroken) for rule in hard),
        "linked": any(isinstance(rule, Pair | Even) for rule in hard),
        "longest_stretch": problem.limits.max_unbroken or 0,
        "shortest_break": problem.limits.min_break,
        "stretch_weight": STEP / float(step_of(problem, unbroken)) / problem.clock.ticks_per_unit if unbroken else 0.0,
    }


def _add(priced: Priced, counters: Counters, sequences: Sequences) -> None:
    match rule := priced.rule:
        case Total():
            counters.add_total(priced, rule)
        case Crew():
            counters.add_crew(priced, rule)
        case Pair():
            counters.add_pair(priced, rule)
        case Even():
            counters.add_even(priced, rule)
        case Run():
            sequences.add_run(priced, rule)
        case Gap():
            sequences.add_gap(priced, rule)
        case Tidy():
            sequences.add_tidy(priced, rule)
        case _:
            assert isinstance(rule, Unbroken), "A form without a layout would be ignored."


def _reach_back(keeper: Keeper, people: Any) -> None:
    """Block what comes too soon after an earlier rota, and note each person's last unbroken stretch of it."""
    problem = keeper.problem
    for person, earlier in enumerate(keeper.scope.earlier if problem.history else ()):
        begin = finish = people["past_finish"][person]
        for start, end in zip(keeper.scope.start[earlier].tolist(), keeper.scope.end[earlier].tolist(), strict=True):
            begin, finish = start if start - finish >= problem.limits.min_break else begin, max(finish, end)
        people["past_start"][person], people["past_finish"][person] = begin, finish
        if (soon := problem.columns.start < finish + rest_for_all(problem)).any():
            keeper.own_rights()[soon, person] |= BLOCKED
