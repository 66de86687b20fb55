"""Rules, said back in an organiser's words."""

from dataclasses import replace

from evenrota.model.forms import (
    ALL,
    Amount,
    Bounded,
    Crew,
    Even,
    Gap,
    Pair,
    Rule,
    Run,
    Selector,
    Tidy,
    Total,
    Unbroken,
    Usual,
)
from evenrota.model.problem import Problem
from evenrota.model.selection import DAYS, NIGHTS
from evenrota.model.words import say_cost, say_names
from evenrota.rules.catalogue import SWITCHES
from evenrota.rules.in_force import rules_of
from evenrota.rules.usual import stated_parts

_MOST_NAMES = 12


def say_chores(problem: Problem, selector: Selector, plural: bool = True) -> str:
    """Return what some chores are called: "shifts", "nights" or '"Sound" shifts'."""
    s = "s" * plural
    if selector.ids is not None:
        named = [problem.say(problem.chore_index[chore]) for chore in selector.ids[:3]]
        return f"shift{s} of {say_names([*named, *selector.ids[3:]], joint='or')}"
    if selector in (NIGHTS, DAYS):
        return f"night{s}" if selector == NIGHTS else f"day shift{s}"
    tags = {tag: say_names([f'"{value}"' for value in values], joint="or") for tag, values in selector.tags}
    title = tags.pop("title", "")
    more = [f"during {values}" if tag == "when" else f"with {tag} {values}" for tag, values in tags.items()]
    return " ".join(filter(None, (title, f"shift{s}", *more)))


def say_people(selector: Selector) -> str:
    """Return "everyone", "Ana and Ben" or "everyone with first aid"."""
    if selector.ids is not None:
        return say_names(selector.ids) or "nobody"
    return "everyone" + _skills(selector)


def say_amount(problem: Problem, of: str, chores: Selector, amount: Amount) -> str:
    """Return "3 nights", "48 h" or "2 weekends"."""
    if of == "chores":
        return f"{say_cost(amount)} {say_chores(problem, chores, amount != 1)}"
    if of == "minutes":
        measured = _length(problem, amount)
    else:
        measured = f"{say_cost(amount)} {'of effort' if of == 'effort' else of[:-1] if amount == 1 else of}"
    return measured if chores == ALL else f"{measured} of {say_chores(problem, chores)}"


def say_run(problem: Problem, rule: Run, length: Amount) -> str:
    """Return "3 nights in a row" or "2 days off in a row"."""
    days = f"{say_cost(length)} day{'s' * (length != 1)}"
    if rule.of == "days off":
        return f"{days} {'off' if rule.chores == ALL else 'without ' + say_chores(problem, rule.chores)} in a row"
    counted = "chores" if rule.chores == NIGHTS else "days"
    return f"{say_amount(problem, counted, rule.chores, length)} in a row"


def say_crew(rule: Crew, count: Amount) -> str:
    """Return "1 person with first aid"."""
    among = _skills(rule.people) if rule.people.ids is None else f" out of {say_people(rule.people)}"
    return f"{say_cost(count)} {'person' if count == 1 else 'people'}{among}"


def say_rule(problem: Problem, rule: Rule) -> str:
    """Return a rule as one sentence."""
    words = _sentence(problem, rule)
    cost = "" if rule.weight is None else f" (a wish, of weight {say_cost(rule.weight)})"
    return f"{words[0].upper()}{words[1:]}{cost}."


def say_rules(problem: Problem) -> list[str]:
    """Return every rule that was stated, with one sentence for all the people who share a rule."""
    usual = set(stated_parts(problem, problem.usual)) if problem.usual else set()
    sharing: dict[tuple[Rule, bool], list[str]] = {}
    for rule in rules_of(problem):
        if rule not in usual or rule in problem.rules:
            own = rule.people.ids if isinstance(rule, Total | Run | Gap | Tidy) else None
            sharing.setdefault((replace(rule, people=ALL), True) if own else (rule, False), []).extend(own or ())
    overlap = problem.limits.handover
    return [f"One person's shifts may overlap by up to {problem.clock.say_length(overlap)}."] * bool(overlap) + [
        say_rule(problem, replace(rule, people=Selector(ids=tuple(dict.fromkeys(ids)))) if shared else rule)
        for (rule, shared), ids in sharing.items()
    ]


def say_usual(usual: Usual) -> list[str]:
    """Return each of the usual rules, after the name that switches it."""
    states = dict.fromkeys(usual.without, "off") | dict.fromkeys(usual.insist, "hard")
    states |= {part: f"weight {say_cost(weight)}" for part, weight in usual.weights}
    return [
        f"{switch.sentence} ({switch.name}: {states.get(switch.part, 'on')})." for switch in SWITCHES if switch.part
    ]


def _subject(problem: Problem, selector: Selector) -> tuple[str, str]:
    """Return some people and their verb. Most of a team is named by those who are left out."""
    if selector.ids is None:
        return say_people(selector), "has"
    ids = set(selector.ids)
    count, left_out = len(ids), len(problem.people) - len(ids)
    if count > 2 and left_out < count and left_out <= _MOST_NAMES:
        others = say_names([name for name in problem.person_ids if name not in ids], _MOST_NAMES)
        return f"everyone but {others}" if others else "everyone", "has"
    return say_names(selector.ids, _MOST_NAMES) or "nobody", "each have" if count > 1 else "has"


def _sentence(problem: Problem, rule: Rule) -> str:
    who, verb = _subject(problem, rule.people)
    has, scope = f"{who} {verb}", say_chores(problem, rule.chores)
    match rule:
        case Total(of="days", per=int(days), least=None, most=1) if days > 1:
            turns = "turns" if rule.chores == ALL else scope
            return f"{has} {turns} at least {days} days apart"
        case Total(of="chores", least=None, most=0):
            return f"{has} no {scope}"
        case Total(of="weekends", least=None, most=0) if rule.chores == ALL:
            return f"{has} no weekends"
        case Total():
            window = {"rota": "in all", "day": "a day", "week": "a week", "month": "a month"}
            per = window.get(str(rule.per), f"in any {rule.per} days")
            last = say_amount(problem, rule.of, rule.chores, _last_bound(rule))
            return f"{has} {_bounds(problem, rule, rule.of)} {last} {per}"
        case Run():
            return f"{has} {_bounds(problem, rule)} {say_run(problem, rule, _last_bound(rule))}"
        case Gap():
            after, before = (say_chores(problem, side, False) for side in (rule.after, rule.before))
            ends = scope if rule.after == rule.before == ALL else f"a {after} and any later {before}"
            place = f", where the {rule.between} changes" if rule.between else ""
            return f"{has} at least {_length(problem, rule.least)} between {ends}{place}"
        case Crew():
            people = say_crew(rule, _last_bound(rule))
            return f"every {say_chores(problem, rule.chores, False)} has {_bounds(problem, rule)} {people}"
        case Pair():
            shared = scope if rule.on == "chore" else "days" if rule.chores == ALL else f"days of {scope}"
            if (rule.keep, rule.on, rule.chores) == ("apart", "chore", ALL):
                return f"{who} never share a shift"
            return f"{who} {'always' if rule.keep == 'together' else 'never'} have the same {shared}"
        case Even():
            within = say_amount(problem, rule.of, rule.chores, rule.within)
            return f"{'the lists of ' + who if rule.people != ALL else 'lists'} differ by at most {within}, per share"
        case Tidy():
            avoided = f"few changes of {rule.between}" if rule.between else "little waiting"
            return f"{has} {avoided} between a day's {scope}"
        case Unbroken():
            long_enough = rule.shortest_break * problem.clock.ticks_per_unit > 1
            pause = f" of {_length(problem, rule.shortest_break)}" if long_enough else ""
            return f"nobody works more than {_length(problem, rule.most)} without a break{pause}"
    raise TypeError(rule)


def _skills(selector: Selector) -> str:
    return "".join(f" with {say_names(values, joint='or')}" for _, values in selector.tags)


def _length(problem: Problem, minutes: Amount) -> str:
    ticks = minutes * problem.clock.ticks_per_unit
    return problem.clock.say_length(round(ticks)) if problem.clock.is_calendar else say_cost(ticks)


def _last_bound(rule: Bounded) -> Amount:
    return rule.most if rule.most is not None else rule.least or 0


def _bounds(problem: Problem, rule: Bounded, of: str = "") -> str:
    """Return the words that go before the last bound."""
    if rule.least is None or rule.most is None:
        return "at most" if rule.least is None else "at least"
    least = _length(problem, rule.least) if of == "minutes" else say_cost(rule.least)
    return "exactly" if rule.least == rule.most else f"from {least} to"
