"""Stretches of work without a break."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

from evenrota.exact.forms.base import OVER, Form
from evenrota.model.forms import Unbroken


class UnbrokenForm(Form[Unbroken]):
    """Each chore is padded by just under a break, so that a stretch becomes one gapless piece of time.

    Time is cut into slots, and no window as long as a forbidden stretch may be all busy.
    """

    def build(self) -> None:
        scope, seats, unit = self.scope, self.seats, self.scope.clock.ticks_per_unit
        pause = int(self.rule.shortest_break * unit)
        spans = {c: (int(scope.start[c]), int(scope.end[c]) + pause - 1) for c in self.chosen}
        edges, length = sorted({t for span in spans.values() for t in span}), int(self.rule.most * unit) + pause
        self._slots = {
            c: range(bisect_left(edges, start), bisect_left(edges, end)) for c, (start, end) in spans.items()
        }
        self._during: list[list[int]] = [[] for _ in edges]
        for c, slots in self._slots.items():
            seats.grow(len(slots))
            for slot in slots:
                self._during[slot].append(c)
        idle = [0, *accumulate(not chores for chores in self._during)]
        firsts = sorted({slots.start for slots in self._slots.values()})
        windows = (range(first, bisect_left(edges, edges[first] + length)) for first in firsts)
        self._windows = [window for window in windows if idle[window.start] == idle[window.stop]]
        self._busy: dict[tuple[int, int], Any] = {}
        self._spent: dict[int, set[int]] = {}
        for person in self.people:
            self._limit(person)

    def barring(self, person: int, chore: int) -> Iterable[Any]:
        if chore in self._spent[person]:
            yield self.seats.yes
        slots = self._slots[chore]
        for window in self._windows:
            self.seats.grow(0)
            if window.start < slots.stop and slots.start < window.stop:
                yield self.seats.only_if([self._is_busy(person, slot) for slot in window if slot not in slots])

    def _limit(self, person: int) -> None:
        """A stretch that history alone makes too long is not this rota's doing, but nothing may be added to it."""
        earlier = (c for c in self.scope.earlier[person] if c in self._slots)
        worked, until = {slot for c in earlier for slot in self._slots[c]}, -1
        for window in self._windows:
            if worked.issuperset(window):
                until = window.stop
            else:
                self.never(OVER, [self._is_busy(person, slot) for slot in window])
        while until in worked:
            until += 1
        self._spent[person] = {c for c in self.today if self._slots[c].start <= until}
        for held in self.seats.held(person, sorted(self._spent[person])).values():
            self.never(OVER, [held])

    def _is_busy(self, person: int, slot: int) -> Any:
        if (person, slot) not in self._busy:
            self._busy[person, slot] = self.seats.holds_any(person, self._during[slot])
        return self._busy[person, slot]
