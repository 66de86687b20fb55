"""Run the kernels: compiled and cached, or as plain Python where that is sooner done than compiling."""

import threading
import time
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np

from evenrota.search import anneal
from evenrota.search.runtime.cache import cache_folder, has_code
from evenrota.search.state import IDLE, State

Advance: TypeAlias = Callable[[State, int, int], None]

_WORTH_LOADING = 0.5
_WORTH_COMPILING = 8.0
"""Seconds of interpreting, in one process, after which loading the cache is quicker, and so is compiling."""

_SMALL = 100
"""A program that may solve many problems compiles at once for one with this many seats."""

_one_solve = False
_lock = threading.Lock()
_compiled: Advance | None = None
_interpreted_seconds = 0.0


def expect_one_solve() -> None:
    """Say that this process ends after one problem, so that loading compiled code must pay for itself on that one."""
    global _one_solve
    _one_solve = True


class _Record(SimpleNamespace):
    """A record for the interpreter. Like NumPy's, it can also be indexed by name."""

    __getitem__ = SimpleNamespace.__getattribute__
    __setitem__ = SimpleNamespace.__setattr__


class Engine:
    """Holds the state and advances it. It may change over to compiled code at any step: the rota is the same."""

    def __init__(self, state: State, compiling: Callable[[float], None]) -> None:
        self._arrays, self._compiling = state, compiling
        seats, people = len(state.seats), len(state.people)
        first_pass = (seats * (60 + people) + 3 * people**2) * 1e-6
        self._advance = self._compiled_if_worth(first_pass)
        self.state = state if self._advance else State(*map(_as_plain_python, state))
        self.step = max(2_000, 2_000_000 // (people + 20)) if self._advance else 256
        """The moves that take a few hundredths of a second."""

    def advance(self, task: int, moves: int = 0, to_come: int = 0) -> None:
        """Do a task, or some moves of it. `to_come` is how many more are sure to follow."""
        global _interpreted_seconds
        if self._advance:
            self._advance(self.state, task, moves)
            return
        began = time.process_time()
        anneal.advance(self.state, task, moves)
        spent = time.process_time() - began
        _interpreted_seconds += spent
        if moves and not self.state.run.done and (compiled := self._compiled_if_worth(spent * to_come / moves)):
            for array, plain in zip(self._arrays, self.state, strict=True):
                _copy_back(plain, array)
            self.state, self._advance, self.step = self._arrays, compiled, 20_000

    def _compiled_if_worth(self, seconds_ahead: float) -> Advance | None:
        global _compiled
        with _lock:
            if _compiled is None:
                folder = cache_folder()
                cached = has_code(folder)
                slow = _interpreted_seconds + seconds_ahead > (_WORTH_LOADING if cached else _WORTH_COMPILING)
                if slow or (not _one_solve and (cached or len(self._arrays.seats) >= _SMALL)):
                    from evenrota.search.runtime.compiler import compiled

                    _compiled = compiled(anneal.advance, folder, self._compiling, self._arrays, IDLE, 0)
            return _compiled


def _as_plain_python(array: Any) -> Any:
    """Return lists and namespaces, which the interpreter reads far faster than arrays."""
    if array.dtype.names is None:
        return array.tolist()
    records = [_Record(**dict(zip(array.dtype.names, row, strict=True))) for row in np.ravel(array).tolist()]
    return records if array.ndim else records[0]


def _copy_back(plain: Any, array: Any) -> None:
    for name in array.dtype.names or ():
        array[name] = [record[name] for record in plain] if array.ndim else plain[name]
    if array.dtype.names is None and array.flags.writeable and array.size:
        array[...] = plain
