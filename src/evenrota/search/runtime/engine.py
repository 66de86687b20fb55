"""Run the kernels: compiled and cached, or as plain Python where that is sooner done than compiling."""

import math
import threading
import time
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from evenrota.search.kernels import anneal
from evenrota.search.runtime.cache import cache_folder, has_code
from evenrota.search.runtime.record import pack_into, unpacked
from evenrota.search.state import IDLE, State

Advance: TypeAlias = Callable[[State, int, int], None]

_WORTH_LOADING = 0.5
_WORTH_COMPILING = 15.0
"""Seconds of interpreting, in one process, after which loading the cache is quicker, and so is compiling."""

_PLAIN_MOVE, _RULED_MOVE = 50e-6, 150e-6
"""The seconds that an interpreted move counts as. A slow or busy machine compiles slowly too, so no clock is read."""
_RULED_SEATS = 20
"""Under rules, a move takes longer in proportion to the seats beyond this many."""

_SMALL = 100
"""A program that may solve many problems compiles at once for one with this many seats."""

_one_solve = False
_lock = threading.Lock()
_compiled: Any = None
_others: dict[Callable[..., None], Any] = {}
_by_layout: dict[Any, Callable[..., None]] = {}
_interpreted_seconds = 0.0


def expect_one_solve() -> None:
    """Say that this process ends after one problem, so that loading compiled code must pay for itself on that one."""
    global _one_solve
    _one_solve = True


def always_compiled(entry: Callable[..., None], compiling: Callable[[float], None], *first: Any) -> Callable[..., None]:
    """Return a function compiled for arguments like `first`, with which it is called once. It frees the interpreter."""
    from evenrota.search.runtime.compiler import compiled

    with _lock:
        if entry not in _others:
            _others[entry] = compiled(entry, cache_folder(), compiling, *first)
        return _for_types_of(_others[entry], *first)


class Engine:
    """Holds the state and advances it. It may change over to compiled code at any step: the rota is the same."""

    def __init__(self, state: State, compiling: Callable[[float], None]) -> None:
        self._arrays, self._compiling = state, compiling
        seats, people = len(state.slots), len(state.people)
        first_pass = (seats * (60 + people) + 3 * people**2 + 5 * len(state.entries) + len(state.journal) // 100) * 1e-6
        self._advance = self._compiled_if_worth(first_pass)
        self.state = state if self._advance else State(*map(unpacked, state))
        self.step = max(2_000, 2_000_000 // (people + 20)) if self._advance else 256
        """The moves that take a few hundredths of a second."""

    def advance(self, task: int, moves: int = 0, to_come: int = 0) -> float:
        """Do a task, or some moves of it, and return the seconds taken. `to_come` more moves are sure to follow."""
        global _interpreted_seconds
        began, moved = time.monotonic(), 0 if self._advance else self.state.walk.moves
        (self._advance or anneal.advance)(self.state, task, moves)
        seconds = time.monotonic() - began
        if not self._advance:
            seats, ruled = len(self.state.slots), self.state.shape.ruled
            least = _RULED_MOVE if ruled else _PLAIN_MOVE
            each = least * max(1, ruled * seats / _RULED_SEATS)
            _interpreted_seconds += each * (self.state.walk.moves - moved) + least * seats * (not moves)
            if moves and not self.state.walk.done:
                self._change_over(each * to_come)
        return seconds

    def compiled(self) -> Advance:
        """Change over to compiled code, and return it. It frees the interpreter."""
        self._change_over(math.inf)
        assert self._advance
        return self._advance

    def _change_over(self, seconds_ahead: float) -> None:
        if not self._advance and (compiled := self._compiled_if_worth(seconds_ahead)):
            for array, plain in zip(self._arrays, self.state, strict=True):
                pack_into(array, plain)
            self.state, self._advance, self.step = self._arrays, compiled, 20_000

    def _compiled_if_worth(self, seconds_ahead: float) -> Advance | None:
        global _compiled
        with _lock:
            if _compiled is None:
                folder = cache_folder()
                cached = has_code(folder)
                slow = _interpreted_seconds + seconds_ahead > (_WORTH_LOADING if cached else _WORTH_COMPILING)
                if slow or (not _one_solve and (cached or len(self._arrays.slots) >= _SMALL)):
                    from evenrota.search.runtime.compiler import compiled

                    _compiled = compiled(anneal.advance, folder, self._compiling, self._arrays, IDLE, 0)
            return None if _compiled is None else _for_types_of(_compiled, self._arrays, IDLE, 0)


def _for_types_of(dispatcher: Any, arrays: Any, *numbers: Any) -> Callable[..., None]:
    """Return the machine code itself. Numba takes 10 ms to work out the arrays' types, so it is asked only once."""
    layouts = ((a.dtype, a.ndim, a.flags.c_contiguous, a.flags.writeable) for a in map(np.asarray, arrays))
    key = (dispatcher, *layouts, *map(type, numbers))
    if key not in _by_layout:
        _by_layout[key] = dispatcher.compile(tuple(map(dispatcher.typeof_pyval, (arrays, *numbers))))
    return _by_layout[key]
