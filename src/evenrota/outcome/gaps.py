"""Open seats in words. Those with one cause are told once."""

from collections.abc import Sequence
from typing import NamedTuple

from evenrota.judge.open_seats import OpenSeat
from evenrota.model.names import quoted
from evenrota.model.problem import Problem
from evenrota.model.words import say_names
from evenrota.outcome.kinds import Kinds

MOST_PLACES = 4
_LONGEST_ROLE = 24
"""A longer title is a phrase, and needs quotes to stand in a sentence."""


class Gap(NamedTuple):
    """The open seats that have one cause."""

    seats: int
    chores: tuple[str, ...]
    """Their ids, in time order."""
    why: str
    mend: str
    fillable: bool
    """Whether someone could take them as the rota stands."""


def gaps_of(open_seats: Sequence[OpenSeat]) -> tuple[Gap, ...]:
    """Group open seats by cause, the largest group first."""
    groups: dict[object, list[OpenSeat]] = {}
    for seat in open_seats:
        groups.setdefault(seat.cause, []).append(seat)
    found = []
    for seats in groups.values():
        first = seats[0]
        why = first.why if all(seat.why == first.why for seat in seats) else first.cause.why
        mend = first.mend if len(seats) == 1 else first.cause.mend
        chores = tuple(seat.chore for seat in seats)
        found.append(Gap(sum(seat.seats for seat in seats), chores, why, mend, first.cause.fillable))
    return tuple(sorted(found, key=lambda gap: -gap.seats))


def say_where(problem: Problem, chores: Sequence[str], most: int = MOST_PLACES) -> str:
    """Return "Sound on Sun 14 Feb and Sun 7 Mar; Coffee on Sun 7 Mar"."""
    shown, whens = chores if len(chores) <= most else chores[: most - 1], dict[str, list[str]]()
    for name in shown:
        c = problem.chore_index[name]
        whens.setdefault(_called(problem, c), []).append(_say_when(problem, c))
    said = [f"{title} {_joined(times)}" for title, times in whens.items()]
    return "; ".join(said) + f"; and {len(chores) - len(shown):,} more" * (len(shown) < len(chores))


def say_chore(problem: Problem, chore: int) -> str:
    """Return "Sound on Sun 14 Feb"."""
    return f"{_called(problem, chore)} {_say_when(problem, chore)}"


def _say_when(problem: Problem, chore: int) -> str:
    """Return "on Sun 14 Feb", with the time too unless the chore's name comes round once a day."""
    clock, start = problem.clock, int(problem.columns.start[chore])
    if not (day := clock.say_day(start)):
        return f"at {clock.say_time(start)}"
    return f"on {day}" if problem.chores[chore].name in problem.derived(_once_a_day) else f"on {clock.say(start)}"


def _joined(whens: Sequence[str]) -> str:
    """Return "on Monday and Tuesday" for "on Monday" and "on Tuesday"."""
    return say_names([whens[0], *(when.partition(" ")[2] for when in whens[1:])], len(whens))


def _called(problem: Problem, chore: int) -> str:
    title = problem.chores[chore].title
    return title if 0 < len(title) <= _LONGEST_ROLE else quoted(problem.chores[chore].name)


def _once_a_day(problem: Problem) -> set[str]:
    days: dict[str, list[int]] = {}
    for chore, day in zip(problem.chores, problem.derived(Kinds).day.tolist(), strict=True):
        days.setdefault(chore.name, []).append(day)
    return {name for name, found in days.items() if len(set(found)) == len(found) > 1}
