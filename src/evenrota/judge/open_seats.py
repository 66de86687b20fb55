"""Why each open seat is open, and what would mend it. Nobody is named, so the words can be passed round."""

from dataclasses import dataclass

import numpy as np

from evenrota.judge.bounds import at_once
from evenrota.judge.ruling import Ruling
from evenrota.model.arrays import Ints
from evenrota.model.problem import Problem
from evenrota.model.words import say_count
from evenrota.rules.in_force import rest_for_all

_OBSTACLES = ("without the skill", "unavailable", "busy then", "at a limit", "free to take it")


@dataclass(frozen=True)
class OpenSeat:
    """The seats of one chore that nobody holds."""

    chore: str
    seats: int
    why: str
    mend: str


def open_seats(ruling: Ruling) -> tuple[OpenSeat, ...]:
    """Return the chores with open seats, in time order."""
    lists, problem, columns = ruling.lists, ruling.lists.problem, ruling.lists.columns
    waiting = np.flatnonzero(lists.open_seats)
    waiting = waiting[np.argsort(columns.start[waiting], kind="stable")]
    if not len(waiting):
        return ()
    skills = [frozenset(skill.casefold() for skill in chore.skills) for chore in problem.chores]
    obstacles = _count_obstacles(ruling, waiting, skills)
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
        words = _explain(problem, c, seats, counts, int(demand[skills[c]][peak]), int(times[peak]))
        found.append(OpenSeat(problem.chore_ids[c], seats, *words))
    return tuple(found)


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


def _explain(problem: Problem, c: int, seats: int, counts: list[int], demand: int, when: int) -> tuple[str, str]:
    chore, clock = problem.chores[c], problem.clock
    unskilled, away, busy, limited, free = counts
    skilled = f" with {' and '.join(chore.skills)}" if chore.skills else ""
    more = (
        f"Find {say_count(seats, 'more person', 'more people')}{skilled} for {clock.say_span(chore.start, chore.end)}"
    )
    longest, able = problem.limits.max_unbroken, busy + limited + free
    if chore.frozen:
        return "It was open when the earlier part of the rota was frozen.", "Replan from before it starts."
    if free:
        return f"{say_count(free, 'person', 'people')} could take it.", "Give it to one of them, or solve again."
    if longest is not None and chore.end - chore.start > longest:
        return f"It is longer than the limit of {clock.say_length(longest)} without a break.", "Split it in two."
    if not able:
        return (f"Nobody{skilled} is available then." if away else f"There is nobody{skilled}."), f"{more}."
    raise_limit = ", or raise a limit." if limited else "."
    if demand > able:
        return (
            f"{say_count(demand, 'seat')}{' needing' + skilled[5:] if skilled else ''} at once"
            f"{' (rest included)' if rest_for_all(problem) else ''} "
            f"{'on' if clock.say_day(when) else 'at'} {clock.say(when)}, and only "
            f"{say_count(able, 'person', 'people')}{skilled}{' available' if away else ''}.",
            more + raise_limit,
        )
    parts = ", ".join(f"{count} {words}" for count, words in zip(counts, _OBSTACLES, strict=True) if count)
    return f"Of {say_count(unskilled + away + able, 'person', 'people')}: {parts}.", more + raise_limit
