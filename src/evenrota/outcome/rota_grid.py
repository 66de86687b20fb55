"""The grid that organisers draw themselves, as plain data that any face can draw. The chores choose the view."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Literal, NamedTuple

import numpy as np

from evenrota.judge.lists import Lists
from evenrota.model.clock import Clock
from evenrota.model.entities import Chore
from evenrota.model.names import fold
from evenrota.model.problem import Problem
from evenrota.model.times.lengths import DAY, HOUR
from evenrota.outcome.kinds import MOST_ROLES, Kinds

OPEN, LEAVE = "OPEN", "leave"
_LEAST_FILLED = 0.35
"""Of a role's cells besides its first. A grid with fewer of them in use reads better as a list."""
_LONGEST_LIST = 40
_BUSY_DAY = 12
"""With this many chores a day and no roles, only a timeline shows who is where."""
_MOST_CELLS = 200_000
_MOST_TAGS = 3


class Role(NamedTuple):
    """A title at one time of day, which comes round on many days."""

    title: str
    detail: str
    """Its hours, and where it is."""
    code: str
    """A letter or two, to stand for it in a narrow cell."""


class Slot(NamedTuple):
    """A chore in a cell."""

    chore: str
    holders: tuple[str, ...]
    open: int
    role: int
    """Its place in the grid's `roles`, or -1."""


class Heading(NamedTuple):
    """The head of a column."""

    text: str
    detail: str = ""
    weekend: bool = False


class Cell(NamedTuple):
    """A place in the grid. It has no slot where nothing happens."""

    text: str = ""
    slots: tuple[Slot, ...] = ()


class Row(NamedTuple):
    """A date, a chore or a person. No two rows have the same labels."""

    labels: tuple[str, ...]
    cells: tuple[Cell, ...]
    person: str = ""


@dataclass(frozen=True)
class RotaGrid:
    """Each row has a label under each of `corner`, and then a cell under each of `columns`."""

    view: Literal["roles", "people", "list", "timeline"]
    """Dates against roles; people against days, with a last row for any open seats; or a row for each chore.
    "timeline" is such a list, but one that a face which can draw a timeline should replace by that."""
    corner: tuple[str, ...]
    columns: tuple[Heading, ...]
    rows: tuple[Row, ...]
    roles: tuple[Role, ...] = ()


def grid_of(lists: Lists) -> RotaGrid:
    """Lay a rota out."""
    problem, kinds = lists.problem, lists.problem.derived(Kinds)
    pattern = _Pattern(kinds) if kinds.has_days else None
    role_of = pattern.role_of if pattern and pattern.fits else [-1] * len(problem.chores)
    slots = [
        Slot(name, tuple(problem.person_ids[p] for p in lists.holders_of(c)), int(lists.open_seats[c]), role_of[c])
        for c, name in enumerate(problem.chore_ids)
    ]
    if not (pattern and pattern.fits):
        return _as_list(kinds, slots)
    return _people_by_day(pattern, slots) if pattern.is_shift_work else _dates_by_role(pattern, slots)


def say_holders(slot: Slot) -> str:
    """Return "Ana, Ben" or "Ana, OPEN"."""
    vacant = [OPEN if slot.open == 1 else f"{slot.open} {OPEN}"] * bool(slot.open)
    return ("; " if any("," in name for name in slot.holders) else ", ").join([*slot.holders, *vacant])


def say_key(grid: RotaGrid) -> list[tuple[str, str]]:
    """Return each code, with what it stands for."""
    return [(role.code, f"{role.title} {role.detail}") for role in grid.roles]


def say_times(clock: Clock, chore: Chore) -> str:
    """Return a chore's times without its first day: "09:00–17:00", "7 days" or "7 days from 09:00"."""
    begins = clock.say_time(chore.start)
    if not clock.is_calendar or chore.end - chore.start < DAY - HOUR:
        return f"{begins}–{clock.say_time(chore.end)}"
    length = clock.say_duty([(chore.start, chore.end)])
    return ("all day" if length == "1 day" else length) if begins == "00:00" else f"{length} from {begins}"


def day_names(kinds: Kinds) -> dict[int, str]:
    """Return a different name for each day on which a chore starts, in order. It has a year only if it must."""
    scope, days = kinds.scope, np.unique(kinds.day).tolist()
    if not kinds.has_days or (kinds.problem.clock.kind == "day" and len(days) == 1):
        return dict.fromkeys(days, "")
    if kinds.problem.clock.kind == "dates":
        return {day: scope.say_day(day) + f" {scope.date(day).year}" * (scope.days > 365) for day in days}
    weekly = kinds.problem.clock.kind == "week" and scope.days > 7
    return {day: scope.say_day(day).capitalize() + f", week {day // 7 + 1}" * weekly for day in days}


class _Pattern:
    """The chores as roles that come round day after day."""

    def __init__(self, kinds: Kinds) -> None:
        self.kinds, self.problem, self.days = kinds, kinds.problem, day_names(kinds)
        chores, self.day = self.problem.chores, kinds.day.tolist()
        keys = [(fold(chore.title), say_times(self.problem.clock, chore)) for chore in chores]
        if len(set(zip(self.day, keys, strict=True))) < len(chores):  # The same post in several places.
            dated = _tags_set_by(self.day, chores)
            keys = [
                (title, " · ".join([times, *(v for tag, v in chore.tags.items() if v and tag not in dated)]))
                for (title, times), chore in zip(keys, chores, strict=True)
            ]
        first = {key: c for c, key in reversed(list(enumerate(keys)))}
        order = sorted(first, key=lambda key: (self.problem.clock.say_time(chores[first[key]].start), first[key]))
        place = {key: k for k, key in enumerate(order)}
        self.role_of = [place[key] for key in keys]
        self.fits = (
            len(order) <= MOST_ROLES
            and len(self.days) > 1
            and len(set(zip(self.day, keys, strict=True))) == len(chores)
            and len(chores) - len(order) >= len(order) * max(0.5, _LEAST_FILLED * (len(self.days) - 1))
        )
        if self.fits:
            self.day_tags = _tags_set_by(self.day, chores)
            own = [tag for tag in _tags_set_by(self.role_of, chores) if tag not in self.day_tags]
            heads = [chores[first[key]] for key in order]
            details = [
                " · ".join(dict.fromkeys(filter(None, [*key[1].split(" · "), *map(chore.tags.get, own)])))
                for key, chore in zip(order, heads, strict=True)
            ]
            titles = [chore.title or kinds.noun.title() for chore in heads]
            self.roles = tuple(map(Role, titles, details, _codes(titles)))

    @property
    def is_shift_work(self) -> bool:
        """Whether a crowd works on most days, so that each wants a row of their own to read along."""
        people, days = len(self.problem.people), len(self.days)
        daily = int(self.problem.columns.need.sum()) / days
        crowded = daily >= max(5, 0.3 * people, 1.5 * len(self.roles))
        return crowded and days >= max(7, 0.6 * self.kinds.scope.days) and 0 < people * days <= _MOST_CELLS


def _telling_tags(chores: Sequence[Chore]) -> list[str]:
    """Return the tags, but for those that only repeat the title or a head count."""
    crews = any(chore.need > 1 for chore in chores)
    told = (
        tag
        for chore in chores
        for tag, value in chore.tags.items()
        if value != chore.title and not (crews and value == str(chore.need))
    )
    return list(dict.fromkeys(told))


def _tags_set_by(groups: Sequence[int], chores: Sequence[Chore]) -> list[str]:
    """Return the tags that vary, but never within a group."""
    found = []
    for tag in _telling_tags(chores):
        values = [chore.tags.get(tag, "") for chore in chores]
        if len(set(values)) > 1 and len(set(zip(groups, values, strict=True))) == len(set(groups)):
            found.append(tag)
    return found[:_MOST_TAGS]


def _codes(titles: Sequence[str]) -> list[str]:
    """Return each title's initial, with more letters or a number where that is not enough."""
    letters = ["".join(filter(str.isalnum, title)) or "X" for title in titles]
    initials = Counter(word[:1].upper() for word in set(letters))
    stems = [word[: 1 if initials[word[:1].upper()] == 1 else 2].capitalize() for word in letters]
    shared, codes = Counter(stems), list[str]()
    for stem in stems:
        numbered = (code for k in count(1) if (code := f"{stem}{k}") not in (*stems, *codes))
        codes.append(stem if shared[stem] == 1 else next(numbered))
    return codes


def _dates_by_role(pattern: _Pattern, slots: list[Slot]) -> RotaGrid:
    cells = {day: [Cell()] * len(pattern.roles) for day in pattern.days}
    labels = {}
    for day, slot, chore in zip(pattern.day, slots, pattern.problem.chores, strict=True):
        cells[day][slot.role] = Cell(say_holders(slot), (slot,))
        labels[day] = (pattern.days[day], *(chore.tags.get(tag, "") for tag in pattern.day_tags))
    when = "From" if pattern.kinds.lasts_days else "Date" if pattern.problem.clock.kind == "dates" else "Day"
    return RotaGrid(
        "roles",
        (when, *map(_capital, pattern.day_tags)),
        tuple(Heading(role.title, role.detail) for role in pattern.roles),
        tuple(Row(labels[day], tuple(cells[day])) for day in pattern.days),
        pattern.roles,
    )


def _people_by_day(pattern: _Pattern, slots: list[Slot]) -> RotaGrid:
    problem, scope, held = pattern.problem, pattern.kinds.scope, dict[tuple[str, int], list[Slot]]()
    for day, slot in sorted(zip(pattern.day, slots, strict=True), key=lambda pair: pair[1].role):
        for name in (*slot.holders, *[""] * bool(slot.open)):
            held.setdefault((name, day), []).append(slot)
    noons = {day: problem.clock.midnight(scope.date(day)) + DAY // 2 for day in pattern.days}

    def cell(name: str, day: int, leave: Iterable[tuple[int, int]] = ()) -> Cell:
        mine = held.get((name, day), [])
        codes = [pattern.roles[slot.role].code + f"×{slot.open}" * (not name and slot.open > 1) for slot in mine]
        away = not mine and any(start <= noons[day] < end for start, end in leave)
        return Cell(LEAVE if away else " ".join(codes), tuple(mine))

    rows = [Row((p.id,), tuple(cell(p.id, day, p.leave) for day in pattern.days), p.id) for p in problem.people]
    if any(slot.open for slot in slots):
        rows.append(Row((f"({OPEN.lower()})",), tuple(cell("", day) for day in pattern.days)))
    dated = problem.clock.kind != "day"
    columns = (Heading(name, weekend=dated and scope.date(day).weekday() >= 5) for day, name in pattern.days.items())
    return RotaGrid("people", ("Name",), tuple(columns), tuple(rows), pattern.roles)


def _as_list(kinds: Kinds, slots: list[Slot]) -> RotaGrid:
    problem, days = kinds.problem, day_names(kinds)
    chores = list(problem.chores)
    tags = _telling_tags(chores)[:_MOST_TAGS]
    fields = [
        ("Date" if problem.clock.kind == "dates" else "Day", [days[day] for day in kinds.day.tolist()]),
        ("Time", [say_times(problem.clock, chore) for chore in chores]),
        ("What", [chore.name for chore in chores]),
        *((_capital(tag), [chore.tags.get(tag, "") for chore in chores]) for tag in tags),
    ]
    fields = [(heading, values) for heading, values in fields if any(values) or heading == "What"]
    if len({tuple(fold(values[c]) for _, values in fields) for c in range(len(chores))}) < len(chores):
        fields.append(("Id", list(problem.chore_ids)))
    rows = (
        Row(tuple(values[c] for _, values in fields), (Cell(say_holders(slots[c]), (slots[c],)),))
        for c in _in_time_order(problem)
    )
    crowded = len(chores) > _LONGEST_LIST and len(chores) >= _BUSY_DAY * len(days)
    view: Literal["list", "timeline"] = "timeline" if crowded or not kinds.has_days else "list"
    return RotaGrid(view, tuple(heading for heading, _ in fields), (Heading("Who"),), tuple(rows))


def _in_time_order(problem: Problem) -> list[int]:
    return list(np.lexsort((problem.columns.end, problem.columns.start)).tolist())


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
