"""Lemma 1: where agent 1's envy switches between adjacent schedules, one of them, or its swap, is EF1."""

from collections.abc import Iterable, Iterator

import numpy as np

from evenrota.model.errors import InputError
from evenrota.theory.inputs import Array, Bundle, Cost, Schedule

RED, BLUE, NONE = 0, 1, 2
"""The paper's colours: in the first bundle, in the second, or unassigned."""


def opposite(colour: int) -> int:
    """Return blue for red and red for blue."""
    return 1 - colour


class Recolouring:
    """A sequence of schedules, kept as the first and the changes at each step: O(m) in all, where a list is O(m²).

    Colours are indexed by place in an algorithm's own order, and `chore[place]` is the caller's number.
    """

    def __init__(self, chore: Array, first: Iterable[int]) -> None:
        self.chore = chore
        self.first = bytes(first)
        self.colour = bytearray(self.first)
        """The colours after the latest step."""
        self._places: list[int] = []
        self._colours = bytearray()
        self._changes_before = [0]

    @property
    def steps(self) -> int:
        """The number of schedules after the first."""
        return len(self._changes_before) - 1

    def step(self, *changes: tuple[int, int]) -> None:
        """Add the schedule that differs by these `(place, colour)` pairs, unless it is the same schedule."""
        for place, colour in changes:
            if self.colour[place] != colour:
                self.colour[place] = colour
                self._places.append(place)
                self._colours.append(colour)
        if len(self._places) > self._changes_before[-1]:
            self._changes_before.append(len(self._places))

    def advanced(self, colours: bytes, since: int, until: int) -> bytes:
        """Return the colours at step `until`, given those at step `since`."""
        later = bytearray(colours)
        for change in range(self._changes_before[since], self._changes_before[until]):
            later[self._places[change]] = self._colours[change]
        return bytes(later)

    def schedule(self, colours: bytes) -> Schedule:
        """Return the red and the blue bundle."""
        by_chore = np.empty(len(colours), np.uint8)
        by_chore[self.chore] = np.frombuffer(colours, np.uint8)
        red, blue = (frozenset(np.flatnonzero(by_chore == colour).tolist()) for colour in (RED, BLUE))
        return red, blue

    def __iter__(self) -> Iterator[Schedule]:
        colours = self.first
        yield self.schedule(colours)
        for step in range(self.steps):
            colours = self.advanced(colours, step, step + 1)
            yield self.schedule(colours)


def adjacent_ef1(x: Schedule, y: Schedule, cost_a: Cost, cost_b: Cost, *, goods: bool = False) -> Schedule:
    """Return whichever of two adjacent schedules, or their swaps, Lemma 1 shows to be EF1.

    Agent 1 must weakly prefer the first bundle in one schedule and the second bundle in the other. With `goods`,
    the two functions are monotone values and EF1 is meant for goods.

    >>> adjacent_ef1((frozenset({0, 1}), frozenset()), (frozenset({0}), frozenset({1})), len, len)
    (frozenset({0}), frozenset({1}))
    """
    if any(len(a - b) > 1 or len(b - a) > 1 for a, b in zip(x, y, strict=True)):
        raise InputError("the schedules are not adjacent: a bundle gains or loses more than one item.")
    for low, high in ((x, y), (y, x)):
        if cost_a(low[0]) >= cost_a(low[1]) and cost_a(high[0]) <= cost_a(high[1]):
            return _second_agent_chooses(_even_for_first_agent(low, high, cost_a), cost_b, goods)
    raise InputError("agent 1's envy does not switch: the same bundle is strictly better in both schedules.")


def bisect_to_ef1(sequence: Recolouring, cost_a: Cost, cost_b: Cost) -> Schedule:
    """Find where agent 1's envy switches, and apply Lemma 1 there, in at most 2⌈log₂ steps⌉ + 6 queries.

    The bundle that is costlier in the first schedule must be the cheaper in the last, as when the ends are swapped.
    """
    red, blue = sequence.schedule(sequence.first)
    heavy = RED if cost_a(red) >= cost_a(blue) else BLUE

    def heavy_first(colours: bytes) -> Schedule:
        bundles = sequence.schedule(colours)
        return bundles[heavy], bundles[opposite(heavy)]

    low, high, at_low = 0, sequence.steps, sequence.first
    while high - low > 1:
        middle = (low + high) // 2
        at_middle = sequence.advanced(at_low, low, middle)
        first, second = heavy_first(at_middle)
        if cost_a(first) >= cost_a(second):
            low, at_low = middle, at_middle
        else:
            high = middle
    even = _even_for_first_agent(heavy_first(at_low), heavy_first(sequence.advanced(at_low, low, high)), cost_a)
    return _second_agent_chooses(even, cost_b, goods=False)


def _even_for_first_agent(low: Schedule, high: Schedule, cost: Cost) -> Schedule:
    """Return a schedule in which either bundle is EF1 for agent 1, for chores and for goods alike.

    The first bundle weighs at least the second in `low`, and at most in `high`. If it outweighs the second even
    without its departing item, then in `high` it outweighs the second without its arriving item.
    """
    staying: Bundle = low[0] & high[0]
    return low if cost(staying) <= cost(low[1]) else high


def _second_agent_chooses(schedule: Schedule, cost: Cost, goods: bool) -> Schedule:
    first, second = schedule
    of_first, of_second = cost(first), cost(second)
    wants_first = of_first > of_second if goods else of_first < of_second
    return (second, first) if wants_first else schedule
