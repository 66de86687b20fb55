"""Anneal on several cores: people part into circles, each changes its own lists, and the lists are put together.

A circle works on a copy of the whole rota, in which the others stand still. The empty seats are dealt out among the
circles, so their lists always fit together. Envy and the shared rules may then be worse than any circle saw, so only
the joined rota can become the best. People are then parted anew.
"""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cached_property
from typing import Any

import numpy as np

from evenrota.search.books import NONE
from evenrota.search.layout import untouched
from evenrota.search.runtime.engine import Engine
from evenrota.search.runtime.record import read, write
from evenrota.search.settings import ROUND
from evenrota.search.state import ANNEAL, GATHER, REVIEW

_MOST_CIRCLES, _CIRCLE = 8, 25
"""There are 2, 4 or 8 circles, of at least so many people. The cores do not come into it, so neither into the rota."""
_TWO_FROM, _TWO_RULED_FROM = 24, 12
"""But there are two from this many people. Under rules most good moves concern two people, so fewer will do."""
_MOVES, _MOVES_PER_SEAT, _MOST_MOVES = 12_000, 2, 50_000
"""What a circle does between meetings. With less the meetings take the time, and with more people mix too slowly."""
_FEWEST_MEETINGS = 8

_CARRIED = "heat", "pressure", "evening", "penalty_weight"
"""The settings that change as a stage runs."""

_RECORDS = "stage", "walk", "now", "move"
_ARRAYS = "chores", "people", "slots", "open", "covered", "dirty", "tally", "payers"
_ENVY = "loads", "reduced", "envy", "firm_pairs", "firm"
_SCRATCH = "best_covered", "saved_envy", "places", "plan", "log", "journal", "touched"
"""These, and the lists, are all that a move writes to. The rest of the state is shared."""


class Circles(AbstractContextManager["Circles"]):
    """The circles of one stage. `step` is their moves from one meeting to the next, or 0 if they are not worth it."""

    def __init__(self, engine: Engine, drag: float, workers: int, moves: int) -> None:
        self._engine, state = engine, engine.state
        self._count = _count_for(len(state.people), ruled=read(state.shape).ruled)
        each = min(max(_MOVES, _MOVES_PER_SEAT * len(state.slots)), _MOST_MOVES)
        self._moves = ROUND * math.ceil(each / drag / ROUND)
        self.step = self._count * self._moves * (moves >= _FEWEST_MEETINGS * self._count * self._moves)
        self._copies: list[Any] = []
        self._pool = ThreadPoolExecutor(workers)

    @cached_property
    def _chance(self) -> np.random.RandomState:
        return np.random.RandomState(int(self._state.walk["random"]))  # Its stream is the same in every NumPy.

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown()

    def advance(self) -> float:
        """Make `step` moves, and return the seconds taken."""
        advance = self._engine.compiled()
        began, state, chance = time.monotonic(), self._state, self._chance
        self._copies = self._copies or [_copy_of(state) for _ in range(self._count)]
        circles = np.array_split(chance.permutation(len(state.people)).astype(np.int64), self._count)
        owners = chance.randint(self._count, size=len(state.chores))
        seeds = chance.randint(1, 2**31 - 1, size=self._count + 1).tolist()

        def work(number: int) -> Any:
            mine = self._parted(self._copies[number], circles[number], owners == number)
            write(mine.walk, random=seeds[number])
            advance(mine, ANNEAL, self._moves)
            return mine

        parts = list(self._pool.map(work, range(self._count)))
        for part in parts:
            counts = np.ascontiguousarray(part.people["count"])
            advance(state._replace(circle=part.circle, best_lists=part.lists, best_counts=counts), GATHER, 0)
            state.payers["fine"][part.circle] = part.payers["fine"][part.circle]
        # A circle presses ever harder on what only another can mend, so the least pressure is the true one.
        state.payers["fine"][-1] = min(part.payers["fine"][-1] for part in parts)
        write(state.stage, **{name: min(part.stage[name] for part in parts) for name in _CARRIED})
        write(state.walk, random=seeds[-1], moves=state.walk["moves"] + self.step, cursor=parts[0].walk["cursor"])
        advance(state, REVIEW, 0)
        return time.monotonic() - began

    @property
    def _state(self) -> Any:
        return self._engine.state

    def _parted(self, copy: Any, circle: Any, owned: Any) -> Any:
        """Return a copy brought up to date, in which one circle may move and take the empty seats of some chores."""
        state = self._state
        for name in _ARRAYS + _ENVY * bool(state.stage["scored"]):  # As bytes, since records copy field by field.
            getattr(copy, name).view(np.uint8)[:] = getattr(state, name).view(np.uint8)
        longest = state.people["count"].max()
        copy.lists[:, :longest] = state.lists[:, :longest]
        copy.chores["room"] = np.where(owned, state.chores["room"], state.chores["held"])
        copy.best_covered[:], copy.places[:] = state.covered, NONE
        copy.places[circle] = np.arange(len(circle))
        copy = copy._replace(circle=circle, **{name: getattr(state, name).copy() for name in _RECORDS})
        write(copy.stage, records=False, cooling=round(float(state.stage["cooling"]) ** self._count, 10))
        return copy


def _count_for(people: int, *, ruled: bool) -> int:
    if people < (_TWO_RULED_FROM if ruled else _TWO_FROM):
        return 0
    return min(_MOST_CIRCLES, 1 << max(1, (people // _CIRCLE).bit_length() - 1))


def _copy_of(state: Any) -> Any:
    arrays = {name: np.zeros_like(getattr(state, name)) for name in _ARRAYS + _ENVY + _SCRATCH}
    return state._replace(lists=untouched(*state.lists.shape), **arrays)
