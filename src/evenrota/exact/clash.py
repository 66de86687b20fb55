"""Which few hard rules cannot hold together."""

from collections.abc import Iterator, Sequence

from evenrota.exact.forms import FORMS
from evenrota.exact.inquiry import Inquiry
from evenrota.exact.limits import OutOfTimeError, TooLargeError
from evenrota.exact.rotas import BareModel
from evenrota.model.forms import Rule
from evenrota.model.problem import Problem
from evenrota.rules.in_force import rules_of

_CORE_WORK = 1.0
"""In CP-SAT's deterministic seconds. It counts badly under assumptions, so a core is only a short cut."""
_FEW = 10
"""If time runs out, a clash that may not be minimal is still worth naming up to this size."""


def find_clash(problem: Problem, inquiry: Inquiry) -> tuple[Rule, ...]:
    """Return hard rules that no rota keeps, none of which can be left out. All of them must be proved to clash.

    Eligibility, pins and overlaps are taken as given.
    """
    rules = list(dict.fromkeys(rule for rule in rules_of(problem) if rule.hard))
    try:
        rules = _core(problem, inquiry, rules)
        for fewer in _shrink(problem, inquiry, rules):
            rules = fewer
    except (OutOfTimeError, TooLargeError):
        return tuple(rules) if len(rules) <= _FEW else ()
    return tuple(rules)


def _core(problem: Problem, inquiry: Inquiry, rules: list[Rule]) -> list[Rule]:
    """Return the rules that CP-SAT's own proof used."""
    model = BareModel(problem, inquiry.allowance)
    switches = [model.flag() for _ in rules]
    for rule, switch in zip(rules, switches, strict=True):
        FORMS[rule.form](rule, model, switch=switch).build()
    model.cp.add_assumptions(switches)
    try:
        used = inquiry.core(model, _CORE_WORK)
    except OutOfTimeError:
        return rules
    return [rule for rule, switch in zip(rules, switches, strict=True) if switch.index in used] or rules


def _shrink(problem: Problem, inquiry: Inquiry, rules: list[Rule]) -> Iterator[list[Rule]]:
    """Yield ever smaller clashes. Rules are left out in blocks, and at last one at a time."""
    size = len(rules)
    while size > 1:
        size, first = (size + 1) // 2, 0
        while first < len(rules):
            rest = rules[:first] + rules[first + size :]
            if rest and not _can_hold(problem, inquiry, rest):
                yield (rules := rest)
            else:
                first += size


def _can_hold(problem: Problem, inquiry: Inquiry, rules: Sequence[Rule]) -> bool:
    model = BareModel(problem, inquiry.allowance)
    for rule in rules:
        FORMS[rule.form](rule, model).build()
    return inquiry.run(model)[0] is not None
