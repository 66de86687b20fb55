"""Compile a kernel with Numba, through a cache whose faults cost only time."""

import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

import evenrota.search.runtime.reference  # noqa: F401 (importing it registers the type)
from evenrota.search.runtime.cache import load, save
from evenrota.search.runtime.linking import AsOneLibrary

_OPTIONS = {"_nrt": False, "error_model": "numpy"}
"""Kernels allocate nothing, so reference counts would only slow them down."""


def compiled(entry: Callable[..., Any], folder: Path | None, compiling: Callable[[float], None], *first: Any) -> Any:
    """Return a function compiled, having called it once with `first`.

    Unless the code is in `folder`, `compiling` is called with 0 before the compile and with 1 after it.
    """
    dispatcher = numba.njit(nogil=True, pipeline_class=AsOneLibrary, no_cfunc_wrapper=True, **_OPTIONS)(entry)
    if folder is not None:
        dispatcher._cache = _CheckedCache(folder, entry)

    class Announcer(event.Listener):
        def on_start(self, happening: Any) -> None:
            if happening.data["dispatcher"] is dispatcher:
                compiling(0)

        def on_end(self, happening: Any) -> None:
            if happening.data["dispatcher"] is dispatcher:
                compiling(1)

    with event.install_listener("numba:compile", Announcer()):
        dispatcher(*first)
    return dispatcher


class _CheckedCache(NullCache):
    """Numba's own cache has no checksum, so it runs damaged machine code. It also raises if it cannot write."""

    def __init__(self, folder: Path, entry: Callable[..., Any]) -> None:
        self._folder, self._name = folder, f"{entry.__module__}.{entry.__qualname__}"

    def _key(self, signature: Any, codegen: Any) -> str:
        return f"{self._name} {signature} {codegen.magic_tuple()} {numba.__version__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        data = load(self._folder, self._key(signature, context.codegen()))
        if data is None:
            return None
        try:
            return CompileResult._rebuild(context, *pickle.loads(data))
        except Exception:  # Whole, but made with other libraries. Compiling again replaces it.
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:  # Such code holds addresses in this process.
            save(self._folder, self._key(signature, result.codegen), serialize.dumps(result._reduce()))
