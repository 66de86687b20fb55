"""The problem: chores, people, costs and rules, checked once and never changed."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evenrota.model import grid as build
from evenrota.model.arrays import Floats, Ints
from evenrota.model.clock import Clock
from evenrota.model.costs import MAX_TOTAL, Preferences, cost_rows, scale_costs
from evenrota.model.entities import MAX_TICK, Chore, PastRota, Person, Rules
from evenrota.model.errors import InputError
from evenrota.model.grid import NO_LIMIT, Grid
from evenrota.model.names import check_legible
from evenrota.model.problem_json import parts_from_dict, parts_to_dict

MAX_PEOPLE = 5_000
MAX_CELLS = 200_000_000
"""The most chores × people, and the most seats × people."""


def check_size(chores: int, people: int) -> None:
    """Refuse a problem too large to hold, before anything is allocated for it."""
    if people > MAX_PEOPLE:
        raise InputError(f"{people:,} people is past the limit of {MAX_PEOPLE:,}. Split them into groups.")
    if chores * people > MAX_CELLS:
        raise InputError(
            f"{chores:,} seats × {people:,} people is past the limit of {MAX_CELLS:,}. Plan a shorter period at a time."
        )


class _Numbered(Sequence[Chore]):
    """Chores that are only times, made when asked for."""

    def __init__(self, start: Ints, end: Ints) -> None:
        self.start, self.end = start, end

    def __len__(self) -> int:
        return len(self.start)

    @overload
    def __getitem__(self, place: int) -> Chore: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Chore]: ...
    def __getitem__(self, place: int | slice) -> Chore | Sequence[Chore]:
        if isinstance(place, slice):
            return tuple(self[c] for c in range(len(self))[place])
        return Chore(str(range(len(self))[place]), int(self.start[place]), int(self.end[place]))


class Problem:
    """Chores to share out among people. Make one with `read`, `from_dict` or `from_arrays`.

    >>> Problem.from_arrays([0, 1], [2, 3], [[1, 3], [2, 2]]).cost("0", "1")
    Fraction(3, 1)
    """

    chores: Sequence[Chore]
    people: tuple[Person, ...]
    chore_ids: tuple[str, ...]
    person_ids: tuple[str, ...]
    clock: Clock
    rules: Rules
    history: tuple[PastRota, ...]
    title: str
    notes: tuple[str, ...]
    """What a reader of the input should be told, such as rows that were skipped."""
    grid: Grid

    def __init__(
        self,
        chores: Sequence[Chore],
        people: Sequence[Person],
        costs: Sequence[Preferences] | NDArray[Any] = (),
        *,
        clock: Clock = Clock(),  # noqa: B008 (immutable)
        rules: Rules = Rules(),  # noqa: B008
        history: Sequence[PastRota] = (),
        title: str = "",
        notes: Sequence[str] = (),
    ) -> None:
        check_size(len(chores), len(people))
        numbered = isinstance(chores, _Numbered)
        vars(self).update(
            chores=chores if numbered else tuple(chores),
            people=tuple(people),
            chore_ids=tuple(map(str, range(len(chores)))) if numbered else _distinct_ids(chores, "id"),
            person_ids=_distinct_ids(people, "name"),
            clock=clock,
            rules=rules,
            history=tuple(history),
            title=title,
            notes=tuple(notes),
        )
        vars(self)["grid"] = self._build_grid(costs)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Problem cannot be changed. Make a new one from to_dict().")

    def __repr__(self) -> str:
        return f"<Problem: {len(self.chores)} chores, {len(self.people)} people>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.chore_ids, self.person_ids))

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Make a problem from its JSON form (docs/formats.md)."""
        return cls(**parts_from_dict(data))

    @classmethod
    def from_arrays(
        cls, start: ArrayLike, end: ArrayLike, costs: ArrayLike | None = None, *, people: int | None = None
    ) -> Self:
        """Make a problem from whole-number times and `costs[person, chore]`, with no object per cell.

        Chores and people are named "0", "1" and so on. With `people`, the costs may be one row that
        everyone shares, or be left out so that each chore costs its length.
        """
        first, last = _whole_times(start, "start"), _whole_times(end, "end")
        if len(first) != len(last):
            raise InputError(f"there are {len(first)} starts and {len(last)} ends. Give one of each per chore.")
        if (backward := np.flatnonzero(last <= first)).size:
            raise InputError("the end is not after the start. Correct one of them.", f"chore {backward[0]}")
        table = _numbers(last - first if costs is None else costs, "costs")
        if table.ndim == 1 and people is not None:
            table = table[None, :]
        elif table.ndim == 2 and people in (None, len(table)):
            people = len(table)
        if people is None or people < 0 or table.shape not in ((1, len(first)), (people, len(first))):
            raise InputError(
                f"costs has the shape {table.shape}. Give costs[person, chore] with {len(first)} columns, "
                "or say how many share the same costs with people=N."
            )
        check_size(len(first), people)
        return cls(_Numbered(first, last), [Person(str(p)) for p in range(people)], table)

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, which `from_dict` reads back."""
        return parts_to_dict(**self._parts())

    def cost(self, person: str, chore: str) -> Fraction:
        """Return what a chore costs a person, exactly."""
        column = self.person_index[person]
        cell = self.grid.costs[self.chore_index[chore], 0 if self.grid.identical else column]
        return Fraction(int(cell), self.grid.scale)

    def replace(self, **changes: Any) -> "Problem":
        """Return a copy with some of the constructor's arguments changed."""
        parts: dict[str, Any] = {**self._parts(), "notes": self.notes, **changes}
        return Problem(**parts)

    @cached_property
    def chore_index(self) -> Mapping[str, int]:
        """Each chore's place, by id."""
        return {name: c for c, name in enumerate(self.chore_ids)}

    @cached_property
    def person_index(self) -> Mapping[str, int]:
        """Each person's place, by id."""
        return {name: p for p, name in enumerate(self.person_ids)}

    def say(self, chore: int) -> str:
        """Return a chore as a message names it: `"Bar" (Sat 31 Jan 10:00–11:00)`."""
        found = self.chores[chore]
        return f'"{found.name}" ({self.clock.say_span(found.start, found.end)})'

    def _parts(self) -> dict[str, Any]:
        table = self.grid.costs.T
        parts = {name: getattr(self, name) for name in ("chores", "people", "clock", "rules", "history", "title")}
        return parts | {"costs": table if self.grid.scale == 1 else table / self.grid.scale}

    def _build_grid(self, costs: Sequence[Preferences] | NDArray[Any]) -> Grid:
        chores, people = self.chores, self.people
        detailed = () if isinstance(chores, _Numbered) else chores
        start, end, need, importance, frozen, effort = _columns(chores, self.clock)
        seats = np.minimum(need, max(len(people), 1))
        check_size(int(seats.sum()), len(people))
        if not isinstance(costs, np.ndarray):
            costs = cost_rows(costs, people, self.chore_index, effort)
        share, share_scale = build.whole_shares(people)
        # Envy is summed over all people, after multiplying by shares and by weights of up to 16.
        budget = min(MAX_TOTAL, NO_LIMIT // (16 * max(len(people), 1) * int(share.max(initial=1))))
        past_amounts = np.array([load for rota in self.history for row in rota.loads for load in row], float)
        table, scale, rounded = scale_costs(costs, need, past_amounts, budget, self._cell_name)
        if rounded:
            note = f"Costs were rounded to {len(str(scale)) - 1} decimals, so that they add up exactly."
            vars(self)["notes"] = (*self.notes, note)
        totals = np.broadcast_to(table.sum(axis=0, dtype=np.int64), len(people))
        daily = next((person for person in people if person.max_time_per_day is not None), None)
        if daily and chores and not self.clock.is_calendar:
            raise InputError("a limit per day needs chores with dates or times of day. Remove it.", daily.where)
        barred = any(person.never for person in people)
        pin_chore, pin_person = build.pins(detailed if people else (), self.person_index)
        return Grid(
            start=start,
            end=end,
            need=need,
            importance=importance,
            frozen=frozen,
            effort=effort,
            costs=table,
            scale=scale,
            cost_of_all=totals + (need[need > 1] - 1) @ table[need > 1],
            dislike_weight=np.where(totals > 0, float(effort.sum()) / np.maximum(totals, 1), 0.0),
            share=share,
            share_scale=share_scale,
            max_chores=_limits([person.max_chores for person in people]),
            max_time=_limits([person.max_time for person in people]),
            max_time_per_day=_limits([person.max_time_per_day for person in people]),
            has_limits=self.rules.max_unbroken is not None or any(person.has_limits for person in people),
            eligible=build.eligibility(detailed, people, self.chore_index if barred else {}, start, end),
            pin_chore=pin_chore,
            pin_person=pin_person,
            days=build.day_pieces(start, end, self.clock) if daily else None,
            past=build.past_totals(self.history, people, scale),
        )

    def _cell_name(self, person: int, chore: int) -> str:
        place = self.chores[chore].where
        return f'{place}, for "{self.person_ids[person]}"' if self.people else place


def _columns(chores: Sequence[Chore], clock: Clock) -> tuple[Ints, Ints, Ints, Floats, NDArray[np.bool_], Floats]:
    """Return start, end, need, importance, frozen and effort."""
    m = len(chores)
    if isinstance(chores, _Numbered):
        lengths = (chores.end - chores.start).astype(float)
        return chores.start, chores.end, np.ones(m, np.int64), np.ones(m), np.zeros(m, bool), lengths
    for chore in chores:
        if chore.effort is not None and chore.effort > MAX_TOTAL:
            raise InputError("the effort is too large to add up exactly. Use smaller numbers.", chore.where)
    return (
        np.array([chore.start for chore in chores], np.int64),
        np.array([chore.end for chore in chores], np.int64),
        np.array([chore.need for chore in chores], np.int64),
        np.array([chore.importance for chore in chores], float),
        np.array([chore.frozen for chore in chores], bool),
        np.array([chore.effort_on(clock) for chore in chores], float),
    )


def _limits(values: list[int | None]) -> Ints:
    return np.array([NO_LIMIT if value is None else value for value in values], np.int64)


def _distinct_ids(items: Sequence[Chore] | Sequence[Person], word: str) -> tuple[str, ...]:
    first: dict[str, Chore | Person] = {}
    for item in items:
        if item.id in first:
            earlier = f" ({first[item.id].origin})" if item.origin else ""
            raise InputError(f'the {word} "{item.id}" is used twice{earlier}. Change one of them.', item.where)
        first[item.id] = item
    check_legible(items, word)
    return tuple(first)


def _numbers(values: ArrayLike, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError("the rows differ in length. Give a number for each chore.", name) from None
    if array.dtype.kind not in "iufb":
        raise InputError("these are not all numbers that fit in 64 bits. Give plain numbers.", name)
    return array.astype(np.int8) if array.dtype.kind == "b" else array


def _whole_times(values: ArrayLike, name: str) -> Ints:
    array = _numbers(values, name)
    if array.ndim != 1 or not ((np.abs(array.astype(float)) < MAX_TICK) & (array == np.floor(array))).all():
        raise InputError(f"give one whole number per chore, below {MAX_TICK:.1e}.", name)
    return array.astype(np.int64)
