"""Each person's share of a rota, exactly, once their leave is taken off."""

import math
from collections.abc import Sequence
from datetime import UTC, timedelta
from fractions import Fraction

from evenrota.model.clock import Clock
from evenrota.model.entities import Person
from evenrota.model.errors import InputError


def shares_of(
    people: Sequence[Person], clock: Clock, first: int, last_start: int, last_end: int
) -> tuple[Fraction, ...]:
    """Return the shares in a rota whose chores start from `first` to `last_start`."""
    stated: dict[float, Fraction] = {}
    for person in people:
        if person.share not in stated:
            stated[person.share] = Fraction(person.share).limit_denominator(10_000)
            if not math.isclose(stated[person.share], person.share, rel_tol=1e-12):
                raise InputError(f"the share {person.share} has too many decimals. Round it.", person.where)
    shares = [stated[person.share] for person in people]
    for p, person in enumerate(people):
        if person.leave and first < last_end:
            shares[p] *= 1 - _covered(person.leave, clock, first, last_start, last_end)
    return tuple(shares)


def _covered(leave: Sequence[tuple[int, int]], clock: Clock, first: int, last_start: int, last: int) -> Fraction:
    """Return the part of the rota's days that some leave covers. A day is a day, also when the clocks change."""

    def wall(tick: int) -> int:
        return round(clock.local(tick).replace(tzinfo=UTC).timestamp()) if clock.is_calendar else tick

    if clock.is_calendar:
        first = clock.midnight(clock.local(first).date())
        last = clock.midnight(clock.local(last_start).date() + timedelta(days=1))
    covered, until = 0, first
    for start, end in sorted(leave):
        start, end = max(start, until), min(end, last)
        if start < end:
            covered, until = covered + wall(end) - wall(start), end
    return Fraction(covered, wall(last) - wall(first))
