"""Run the kernels: compiled and cached, or as plain Python where that is sooner done than compiling."""

import hashlib
import os
import sys
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np

from evenrota.search import anneal
from evenrota.search.kernel import KERNELS
from evenrota.search.state import IDLE, State

Advance: TypeAlias = Callable[[State, int, int], None]

_WORTH_LOADING = 15_000
_WORTH_COMPILING = 400_000
"""Interpreted moves, in all, that take about as long as loading the cache, and as a user would wait."""

_lock = threading.Lock()
_compiled: Advance | None = None
_interpreted_moves = 0


def start(state: State, moves: int, announce: Callable[[], None]) -> tuple[State, Advance]:
    """Return the state in the form that the chosen engine needs, and that engine's `advance`."""
    global _compiled, _interpreted_moves
    with _lock:
        if _compiled is None:
            folder = _cache_folder()
            cached = folder is not None and any(folder.glob("*/*.nbc"))
            _interpreted_moves += moves
            if _interpreted_moves <= (_WORTH_LOADING if cached else _WORTH_COMPILING):
                return as_plain_python(state), anneal.advance
            _compiled = _compile(state, announce)
    return state, _compiled


def as_plain_python(state: State) -> State:
    """Return the state as lists and namespaces, which the interpreter reads far faster than arrays."""

    def plain(array: Any) -> Any:
        if array.dtype.names is None:
            return array.tolist()
        records = [
            SimpleNamespace(**dict(zip(array.dtype.names, row, strict=True))) for row in np.ravel(array).tolist()
        ]
        return records if array.ndim else records[0]

    return State(*map(plain, state))


@cache
def _cache_folder() -> Path | None:
    """Return a private, writable folder for this exact source, wherever the package is installed.

    Numba notices changes only in the entry point's own file, so the name holds a digest of all the kernels.
    """
    digest = hashlib.sha256(f"{sys.version} {np.__version__} {Path(__file__).parent}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    user = os.getuid() if hasattr(os, "getuid") else None
    homes = [os.environ.get(name) for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA")]
    homes.append(os.path.expanduser("~/.cache"))  # noqa: PTH111 (pathlib raises where there is no home)
    roots = [Path(home, "evenrota") for home in homes if home and Path(home).is_absolute()]
    for root in (*roots, Path(tempfile.gettempdir(), f"evenrota-{user}")):
        folder = root / digest.hexdigest()[:16]
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if user in (None, root.stat().st_uid):  # The cache is code, so never trust another user's.
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        except OSError:
            continue
    return None


def _compile(state: State, announce: Callable[[], None]) -> Advance:
    import numba
    from numba.core import event

    _register_kernels()
    folder, shared_folder = _cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        advance: Advance = numba.njit(cache=folder is not None, nogil=True, _nrt=False, error_model="numpy")(
            anneal.advance
        )
    finally:
        numba.config.CACHE_DIR = shared_folder

    class Announcer(event.Listener):
        def on_start(self, happening: Any) -> None:
            if happening.data["dispatcher"] is advance:
                announce()

        def on_end(self, happening: Any) -> None:
            """Say nothing: the next stage speaks for itself."""

    with event.install_listener("numba:compile", Announcer()):
        advance(state, IDLE, 0)
    return advance


@cache
def _register_kernels() -> None:
    from numba.extending import register_jitable

    import evenrota.search.reference  # noqa: F401 (importing it registers the type)

    # Kernels allocate nothing, so reference counts would only slow them down.
    options = {"_nrt": False, "error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    for function in KERNELS:
        register_jitable(**options)(function)
