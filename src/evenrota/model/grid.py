"""A problem as arrays: the form that the judge and the methods read."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from evenrota.model.arrays import Flags, Floats, Ints, read_only
from evenrota.model.clock import Clock
from evenrota.model.entities import Chore, PastRota, Person
from evenrota.model.errors import InputError, did_you_mean

NO_LIMIT = 2**62
MAX_DAY_PIECES = 5_000_000


class DayPieces(NamedTuple):
    """Chores cut at local midnights, in chore order. Days are numbered without gaps."""

    chore: Ints
    day: Ints
    length: Ints


class Past(NamedTuple):
    """Totals over the past rotas that i and j were both in, each indexed `[i, j]` and in i's costs."""

    own: Ints
    other: Ints
    worst: Ints


@dataclass(frozen=True, eq=False)
class Grid:
    """Read-only arrays by chore and by person. Costs and shares are scaled to whole numbers."""

    start: Ints
    end: Ints
    need: Ints
    importance: Floats
    frozen: Flags
    effort: Floats
    costs: Ints
    """`[chore, person]`, or a single column if everyone's costs are the same."""
    scale: int
    cost_of_all: Ints
    """What all the seats would cost each person."""
    dislike_weight: Floats
    """What turns a person's scaled cost into dislike."""
    share: Ints
    share_scale: Fraction
    """What a scaled share is multiplied by to give the share as stated."""
    max_chores: Ints
    max_time: Ints
    max_time_per_day: Ints
    has_limits: bool
    eligible: Flags | None
    """`[chore, person]`, or None if everyone may take everything."""
    pin_chore: Ints
    pin_person: Ints
    days: DayPieces | None
    past: Past | None

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                read_only(value)

    @property
    def identical(self) -> bool:
        """Whether everyone has the same costs."""
        return bool(self.costs.shape[1] == 1)

    @property
    def restricted(self) -> bool:
        """Whether eligibility, pins or limits make people other than interchangeable."""
        return self.eligible is not None or self.has_limits or len(self.pin_chore) > 0

    def cost_to(self, chore: Ints, person: Ints | int) -> Ints:
        """Return what each chore costs the person beside it."""
        return np.asarray(self.costs[chore, 0 if self.identical else person], np.int64)


def whole_shares(people: Sequence[Person]) -> tuple[Ints, Fraction]:
    """Return the smallest whole numbers in the ratio of the shares, and the share that 1 stands for."""
    exact = {}
    for person in people:
        if person.share not in exact:
            exact[person.share] = Fraction(person.share).limit_denominator(10_000)
            if not math.isclose(exact[person.share], person.share, rel_tol=1e-12):
                raise InputError(f"the share {person.share} has too many decimals. Round it.", person.where)
    common = math.lcm(*(share.denominator for share in exact.values()))
    unit = Fraction(math.gcd(*(int(share * common) for share in exact.values())) or 1, common)
    whole = {stated: int(share / unit) for stated, share in exact.items()}
    if max(whole.values(), default=1) > 10**7:
        raise InputError("the shares are too finely divided. Round them to two decimals.", "people")
    return np.array([whole[person.share] for person in people], np.int64), unit


def eligibility(
    chores: Sequence[Chore], people: Sequence[Person], index: Mapping[str, int], start: Ints, end: Ints
) -> Flags | None:
    """Return who may take what. Pass no chores if none of them asks for a skill or is frozen."""
    asking: dict[str, list[int]] = {}
    for c, chore in enumerate(chores):
        for skill in chore.skills:
            asking.setdefault(skill.casefold(), []).append(c)
    frozen = [c for c, chore in enumerate(chores) if chore.frozen]
    if not (asking or frozen or any(person.never or person.unavailable for person in people)):
        return None
    by_skill = {skill: np.array(places) for skill, places in asking.items()}
    eligible = np.ones((len(people), len(start)), bool)
    for row, person in zip(eligible, people, strict=True):
        for skill in by_skill.keys() - {skill.casefold() for skill in person.skills}:
            row[by_skill[skill]] = False
        for away, back in person.unavailable:
            row[(start < back) & (away < end)] = False
        for name in person.never:
            if name not in index:
                raise InputError(
                    f'never names "{name}", which is not a chore.{did_you_mean(name, index)} Correct the id.',
                    person.where,
                )
            row[index[name]] = False
    eligible[:, frozen] = False
    place = {person.id: p for p, person in enumerate(people)}
    for c in frozen:
        eligible[[place[name] for name in chores[c].pinned if name in place], c] = True
    return None if eligible.all() else np.ascontiguousarray(eligible.T)


def pins(chores: Sequence[Chore], place: Mapping[str, int]) -> tuple[Ints, Ints]:
    """Return the chore and the person of each pin."""
    found = []
    for c, chore in enumerate(chores):
        for name in chore.pinned:
            if name not in place:
                raise InputError(
                    f'"{name}" is pinned but is not one of the people.{did_you_mean(name, place)} '
                    "Add them to the people, or correct the name.",
                    chore.where,
                )
            found.append((c, place[name]))
    chore_of, person_of = np.array(found, np.int64).reshape(-1, 2).T
    return chore_of, person_of


def day_pieces(start: Ints, end: Ints, clock: Clock) -> DayPieces:
    """Cut every chore at the local midnights that it spans."""
    if int(((end - start) // 86400).sum()) > MAX_DAY_PIECES:
        raise InputError("the chores span too many days for a limit per day. Check their end dates.")
    numbers: dict[int, int] = {}
    pieces = []
    for c, (now, finish) in enumerate(zip(start.tolist(), end.tolist(), strict=True)):
        day = clock.local(now).date()
        while now < finish:
            day += timedelta(days=1)
            until = min(finish, max(now, clock.midnight(day)))
            pieces.append((c, numbers.setdefault(day.toordinal(), len(numbers)), until - now))
            now = until
    return DayPieces(*np.array(pieces, np.int64).reshape(-1, 3).T.copy())


def past_totals(history: Sequence[PastRota], people: Sequence[Person], scale: int) -> Past | None:
    """Add up the past. A load carried at another share is restated at today's."""
    if not history:
        return None
    n = len(people)
    place = {person.id: p for p, person in enumerate(people)}
    past = Past(*(np.zeros((n, n), np.int64) for _ in range(3)))
    for rota in history:
        then = [k for k, name in enumerate(rota.people) if name in place]
        if not then:
            continue
        now = [place[rota.people[k]] for k in then]
        restate = np.array([people[p].share / rota.shares[k] for k, p in zip(then, now, strict=True)]) * scale
        loads = np.broadcast_to(np.array(rota.loads, float), (len(rota.people),) * 2)[np.ix_(then, then)]
        loads = np.rint(loads * restate).astype(np.int64)
        worst = np.ceil(np.array(rota.worst, float)[then] * restate - 1e-6).astype(np.int64)
        pairs = np.ix_(now, now)
        past.own[pairs] += loads.diagonal()[:, None]
        past.other[pairs] += loads
        past.worst[pairs] = np.maximum(past.worst[pairs], worst[:, None])
    return past
