"""What a shape is: something that looks at a sheet, says how well it fits, and can unfold it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from evenrota.readers.files.sheets import Sheet
from evenrota.readers.tables.headers import Chosen
from evenrota.readers.tables.table import Row, filled_rows
from evenrota.readers.times.timing import TimeOptions


class Fit(IntEnum):
    """How well a shape fits. The best is read; if two are best, the organiser is asked."""

    POSSIBLE = 1
    """Read only if it is asked for, or nothing else fits."""
    LIKELY = 2
    SURE = 3
    UNMISTAKABLE = 4
    """The sheet bears marks that no other shape has, as a poll's export does."""


@dataclass(frozen=True)
class Page:
    """A sheet to recognise, with what the organiser has said about it."""

    sheet: Sheet
    options: TimeOptions = field(default_factory=TimeOptions)
    chosen: Chosen = field(default_factory=dict)

    @cached_property
    def rows(self) -> list[Row]:
        """The rows that hold anything."""
        return filled_rows(self.sheet)


@dataclass(frozen=True)
class Unfolded:
    """A sheet as plain tables. `PlainTable` makes one that remembers where each cell came from."""

    chores: Sheet
    people: Sheet | None = None
    """Used unless the people are given otherwise."""
    preferences: Sheet | None = None
    """Likewise."""
    holders: Sequence[tuple[str, ...]] = ()
    """Who holds each row of `chores`, if the sheet is a rota too."""
    notes: Sequence[str] = ()


class Sighting(NamedTuple):
    """What a shape sees in a sheet. Looking must be quick and raise nothing: errors belong to `unfold`."""

    fit: Fit
    sentence: str
    unfold: Callable[[], Unfolded]


class Shape(NamedTuple):
    """A row of the register in `recognition`."""

    name: str
    look: Callable[[Page], Sighting | None]


def best(sightings: Iterable[Sighting | None]) -> Sighting | None:
    """Return the first of those that fit best."""
    return max(filter(None, sightings), key=lambda sighting: sighting.fit, default=None)
