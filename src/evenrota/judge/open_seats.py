"""Why each open seat is open, and what would mend it. Nobody is named, so the words can be passed round."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from evenrota.judge.bounds import at_once
from evenrota.judge.ruling import Ruling
from evenrota.judge.shortages import shortages
from evenrota.model.arrays import Ints
from evenrota.model.forms import ALL, Rule, Selector
from evenrota.model.problem import Problem
from evenrota.model.words import say_count
from evenrota.rules.in_force import rest_for_all, rules_of
from evenrota.rules.sentences import say_rule

_OBSTACLES = ("without the skill", "unavailable", "busy then", "at a limit", "free to take it")
_MOST_RULES = 2
_STAND_INS = {"pair": ("one person", "another"), "crew": ("certain people",), "even": ("certain people",)}


class Cause(NamedTuple):
    """Why seats are open, in words that name no time and so hold for many chores."""

    why: str
    mend: str
    fillable: bool = False


@dataclass(frozen=True)
class OpenSeat:
    """The seats of one chore that nobody holds."""

    chore: str
    seats: int
    why: str
    mend: str
    cause: Cause = field(repr=False, compare=False)


def open_seats(ruling: Ruling) -> tuple[OpenSeat, ...]:
    """Return the chores with open seats, in time order."""
    lists, problem, columns = ruling.lists, ruling.lists.problem, ruling.lists.columns
    waiting = np.flatnonzero(lists.open_seats)
    waiting = waiting[np.argsort(columns.start[waiting], kind="stable")]
    if not len(waiting):
        return ()
    skills = [frozenset(skill.casefold() for skill in chore.skills) for chore in problem.chores]
    obstacles, in_the_way = _count_obstacles(ruling, waiting, skills), _rules_in_the_way(ruling, waiting)
    times = np.unique(columns.start)
    demand: dict[frozenset[str], Ints] = {}
    found = []
    for c, counts in zip(waiting.tolist(), obstacles.tolist(), strict=True):
        if skills[c] not in demand:
            rivals = columns.need * np.array([skills[c] <= asked for asked in skills])
            demand[skills[c]] = at_once(columns.start, columns.end + ruling.rest, rivals, times)
        first, last = np.searchsorted(times, (columns.start[c], columns.end[c] + ruling.rest))
        peak = first + int(demand[skills[c]][first:last].argmax())
        seats = int(lists.open_seats[c])
        why, mend, cause = _explain(problem, c, seats, counts, int(demand[skills[c]][peak]), int(times[peak]))
        if c in in_the_way and not counts[-1]:
            rules = [words for words, _ in in_the_way[c].most_common(_MOST_RULES)]
            counted = [short.why for short in problem.derived(shortages) if c in short.chores]
            why = " ".join([why, "In the way:", *rules, *counted])
            cause = cause._replace(why=f"{cause.why} In the way: {rules[0]}")
        found.append(OpenSeat(problem.chore_ids[c], seats, why, mend, cause))
    return tuple(found)


def say_unnamed(problem: Problem, rule: Rule) -> str:
    """Return a rule as a sentence that does not tell whose it is."""
    if rule.people.ids is None:
        return say_rule(problem, rule)
    if rule.form in _STAND_INS:
        return say_rule(problem, replace(rule, people=Selector(ids=_STAND_INS[rule.form])))
    bound = len(problem.derived(_bound_by).get(replace(rule, people=ALL), rule.people.ids))
    who = "someone" if bound == 1 else f"each of {bound:,} people"
    return say_rule(problem, replace(rule, people=ALL if bound == len(problem.people) > 1 else Selector(ids=(who,))))


def _bound_by(problem: Problem) -> dict[Rule, set[str]]:
    """Return everyone who is named for each rule, whether together or one by one."""
    found: dict[Rule, set[str]] = {}
    for rule in rules_of(problem):
        if rule.people.ids and rule.form not in _STAND_INS:
            found.setdefault(replace(rule, people=ALL), set()).update(rule.people.ids)
    return found


def _rules_in_the_way(ruling: Ruling, waiting: Ints) -> dict[int, Counter[str]]:
    """Return, for each chore, how many people who are otherwise free each rule keeps from it."""
    lists, found = ruling.lists, dict[int, Counter[str]]()
    for p in range(len(lists.problem.people)) if ruling.checks else ():
        free = waiting[lists.rights.eligible(p)[waiting] & lists.is_free(p, waiting, ruling.rest)]
        for rule, barred in ruling.barring(p, free) if len(free) else ():
            words = say_unnamed(lists.problem, rule)
            for chore in free[barred].tolist():
                found.setdefault(chore, Counter())[words] += 1
    return found


def _count_obstacles(ruling: Ruling, waiting: Ints, skills: list[frozenset[str]]) -> Ints:
    """Return `[chore, obstacle]`: how many people each obstacle is the first to stop."""
    lists, counts = ruling.lists, np.zeros((len(waiting), len(_OBSTACLES)), np.int64)
    kinds: dict[frozenset[str], int] = {}
    kind_of = np.array([kinds.setdefault(skills[c], len(kinds)) for c in waiting.tolist()])
    for p, person in enumerate(lists.problem.people):
        has = {skill.casefold() for skill in person.skills}
        eligible = lists.rights.eligible(p)[waiting]
        skilled = np.array([asked <= has for asked in kinds])[kind_of]
        stopped = [~skilled, ~eligible, ~lists.is_free(p, waiting, ruling.rest), ~ruling.could_take(p, waiting)]
        counts[np.arange(len(waiting)), np.select(stopped, range(4), 4)] += 1
    return counts


def _explain(problem: Problem, c: int, seats: int, counts: list[int], demand: int, when: int) -> tuple[str, str, Cause]:
    """Return why these seats are open, what would mend that, and the same in general."""
    chore, clock = problem.chores[c], problem.clock
    _, away, busy, limited, free = counts
    skilled = f" with {' and '.join(chore.skills)}" if chore.skills else ""
    longest, able = problem.limits.max_unbroken, busy + limited + free
    raise_limit = ", or raise a limit." if limited else "."
    span = clock.say_span(chore.start, chore.end)
    find = f"Find {say_count(seats, 'more person', 'more people')}{skilled} for {span}{raise_limit}"
    find_more = f"Find more people{skilled}{raise_limit}"
    if chore.frozen:
        cause = Cause("That was open when the earlier part of the rota was frozen.", "Replan from before it starts.")
        return cause.why, cause.mend, cause
    if free:
        cause = Cause("Someone is free to take each.", "Give them out, or solve again.", fillable=True)
        to = "them" if free == 1 else "one of them"
        return f"{say_count(free, 'person', 'people')} could take it.", f"Give it to {to}, or solve again.", cause
    if longest is not None and chore.end - chore.start > longest:
        cause = Cause(f"That is longer than the limit of {clock.say_length(longest)} without a break.", "Split it up.")
        return cause.why, cause.mend, cause
    if not able:
        everyone = {1: f"The only person{skilled} is", 2: f"Both people{skilled} are"}.get(away)
        why = (
            f"{everyone or f'All {away:,} people{skilled} are'} unavailable." if away else f"There is nobody{skilled}."
        )
        return why, find, Cause(why, find_more)
    if demand > able:
        needing, rest = (
            f" needing{skilled[5:]}" if skilled else "",
            " (rest included)" if rest_for_all(problem) > 0 else "",
        )
        why = (
            f"{say_count(demand, 'seat')}{needing} at once{rest} {'on' if clock.say_day(when) else 'at'} "
            f"{clock.say(when)}, and only {say_count(able, 'person', 'people')}{skilled}{' available' if away else ''}."
        )
        return why, find, Cause(f"There are more seats{needing} at once{rest} than people to take them.", find_more)
    parts = ", ".join(f"{count} {words}" for count, words in zip(counts, _OBSTACLES, strict=True) if count)
    general = f"Everyone{skilled} who is available is busy then{' or at a limit' * bool(limited)}."
    return f"Of {say_count(sum(counts), 'person', 'people')}: {parts}.", find, Cause(general, find_more)
