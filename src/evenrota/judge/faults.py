"""Is the rota feasible, and is it maximal? Each failure names who and which chores."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from evenrota.judge.limits import breaches, has_room
from evenrota.judge.lists import Lists
from evenrota.model.arrays import Flags, Ints
from evenrota.model.problem import Problem

MOST_NAMED = 100
"""How many faults against feasibility, and how many against maximality, a verdict names."""


@dataclass(frozen=True)
class Fault:
    """A broken rule, or an open seat that someone could take."""

    kind: str
    """One of overlap, rest, ineligible, overfull, pin, limit and fillable."""
    people: tuple[str, ...]
    chores: tuple[str, ...]
    message: str

    def __str__(self) -> str:
        return self.message


def _fault(problem: Problem, kind: str, people: Iterable[int], chores: Iterable[int], message: str) -> Fault:
    return Fault(
        kind, tuple(problem.person_ids[p] for p in people), tuple(problem.chore_ids[c] for c in chores), message
    )


def broken_rules(lists: Lists) -> tuple[Fault, ...]:
    """Return what makes the rota infeasible."""
    kinds = (_clashes, _overfull, _ineligible, _lost_pins, _past_limits)
    return tuple(islice((fault for find in kinds for fault in find(lists)), MOST_NAMED))


def _clashes(lists: Lists) -> Iterator[Fault]:
    problem, grid, rest = lists.problem, lists.grid, lists.problem.rules.rest
    start, end = grid.start[lists.chore], grid.end[lists.chore]
    # In start order, a list with any clash has one between neighbours.
    close = (lists.person[1:] == lists.person[:-1]) & (start[1:] < end[:-1] + rest)
    for person in dict.fromkeys(lists.person[1:][close].tolist()):
        name, (latest, *later) = problem.person_ids[person], lists.of(person).tolist()
        for chore in later:
            gap = int(grid.start[chore] - grid.end[latest])
            if gap < rest:
                both = f"{problem.say(latest)} and {problem.say(chore)}"
                if chore == latest:
                    kind, words = "overlap", f"{name} is down twice for {problem.say(chore)}."
                elif gap < 0:
                    kind, words = "overlap", f"{name} holds {both}, which overlap."
                else:
                    kind, words = "rest", f"{name} has less than {problem.clock.say_length(rest)} between {both}."
                yield _fault(problem, kind, [person], [latest, chore], words)
            latest = chore if grid.end[chore] >= grid.end[latest] else latest


def _overfull(lists: Lists) -> Iterator[Fault]:
    problem = lists.problem
    for chore in np.flatnonzero(lists.holders > lists.grid.need).tolist():
        people = lists.person[lists.chore == chore]
        names = ", ".join(problem.person_ids[p] for p in people)
        words = f"{problem.say(chore)} needs {lists.grid.need[chore]} but has {len(people)}: {names}."
        yield _fault(problem, "overfull", people, [chore], words)


def why_ineligible(problem: Problem, chore: int, person: int) -> str:
    """Return the rule that keeps a person from a chore, as words that follow their name."""
    task, who = problem.chores[chore], problem.people[person]
    has = {skill.casefold() for skill in who.skills}
    if task.frozen:
        return "did not hold it when it was frozen"
    if lacks := [skill for skill in task.skills if skill.casefold() not in has]:
        return f"lacks the skill {', '.join(lacks)}"
    if any(away < task.end and task.start < back for away, back in who.unavailable):
        return "is unavailable then"
    return "cannot take it"


def _ineligible(lists: Lists) -> Iterator[Fault]:
    problem, eligible = lists.problem, lists.grid.eligible
    for k in () if eligible is None else np.flatnonzero(~eligible[lists.chore, lists.person]):
        chore, person = int(lists.chore[k]), int(lists.person[k])
        words = f"{problem.person_ids[person]} holds {problem.say(chore)} but {why_ineligible(problem, chore, person)}."
        yield _fault(problem, "ineligible", [person], [chore], words)


def _lost_pins(lists: Lists) -> Iterator[Fault]:
    problem, grid, n = lists.problem, lists.grid, len(lists.count)
    if not len(grid.pin_chore):
        return
    lost = ~np.isin(grid.pin_chore * n + grid.pin_person, lists.chore * n + lists.person)
    for chore, person in zip(grid.pin_chore[lost], grid.pin_person[lost], strict=True):
        words = f"{problem.person_ids[person]} is pinned to {problem.say(chore)} but does not hold it."
        yield _fault(problem, "pin", [person], [chore], words)


def _past_limits(lists: Lists) -> Iterator[Fault]:
    problem = lists.problem
    for person in range(len(lists.count)) if lists.grid.has_limits else ():
        for words, chores in breaches(lists, person):
            named = ", ".join(problem.say(chore) for chore in chores[:3]) + (" and more" if len(chores) > 3 else "")
            yield _fault(problem, "limit", [person], chores, f"{problem.person_ids[person]} {words}: {named}.")


def could_take(lists: Lists, person: int, chores: Ints) -> Flags:
    """Return which of the chores could each be added to a person's list without breaking a rule."""
    able = lists.is_free(person, chores)
    if lists.grid.eligible is not None:
        able &= lists.grid.eligible[chores, person]
    return able & has_room(lists, person, chores) if able.any() else able


def fillable_seats(lists: Lists) -> tuple[Fault, ...]:
    """Return open seats that someone could take: what makes the rota less than maximal."""
    problem, faults = lists.problem, list[Fault]()
    waiting = np.flatnonzero(lists.open_seats)
    if len(waiting):
        waiting = waiting[_fits_some_gap(lists, waiting)]
    for person in np.argsort(lists.own, kind="stable").tolist() if len(waiting) else ():
        able = could_take(lists, person, waiting)
        for chore in waiting[able][: MOST_NAMED - len(faults)]:
            words = f"{problem.say(chore)} has an open seat, and {problem.person_ids[person]} could take it."
            faults.append(_fault(problem, "fillable", [person], [chore], words))
        waiting = waiting[~able]
        if not len(waiting) or len(faults) == MOST_NAMED:
            break
    return tuple(faults)


def _fits_some_gap(lists: Lists, chores: Ints) -> Flags:
    """Rule out, for everyone at once, the chores that fit between nobody's chores."""
    grid, rest, forever = lists.grid, lists.problem.rules.rest, 2**62
    start, last = grid.start[lists.chore], lists.bounds[1:][lists.count > 0] - 1
    opens = grid.end[lists.chore] + rest
    closes = np.append(start[1:], forever)[: len(start)]
    closes[last] = forever
    before_first = np.where(lists.count > 0, lists.per_person(np.minimum, start), forever).max(initial=-forever)
    order = np.argsort(opens)
    furthest = np.maximum.accumulate(np.append(before_first, closes[order]))
    return furthest[np.searchsorted(opens[order], grid.start[chores], side="right")] >= grid.end[chores] + rest
