"""No state of the cache can stop a solve, and no way of compiling can free the state's arrays."""

import errno
import shutil
from pathlib import Path
from typing import NamedTuple

import numba
import numpy as np
import pytest
from numba.core.errors import NumbaError

from evenrota.search.runtime import cache
from evenrota.search.runtime.compiler import compiled
from evenrota.search.runtime.kernel import by_reference
from evenrota.search.runtime.reference import Reference


class Tiny(NamedTuple):
    counts: np.ndarray
    weights: np.ndarray


def tiny():
    return Tiny(np.array([20]), np.array([0.5]))


def add_one(state):
    by_reference(state).counts[0] += 1


def compiles(folder):
    """Run the function as a new process would, and return whether it had to be compiled."""
    state, announced = tiny(), []
    compiled(add_one, folder, announced.append, state)(state)
    assert state.counts[0] == 22
    assert announced in ([], [0, 1])
    return bool(announced)


def flip_a_bit(data):
    at = data.index(b"add_one") + 300
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[: len(data) // 2], flip_a_bit])
def test_a_damaged_cache_is_compiled_again_and_mended(damage, tmp_path):
    assert not cache.has_code(tmp_path)
    assert compiles(tmp_path) and cache.has_code(tmp_path) and not compiles(tmp_path)
    (file,) = tmp_path.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert compiles(tmp_path) and not compiles(tmp_path)


def test_a_whole_file_that_cannot_be_loaded_is_replaced(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("evenrota.search.runtime.compiler.save", lambda folder, key, _: cache.save(folder, key, b"?"))
        compiles(tmp_path)
    assert compiles(tmp_path) and not compiles(tmp_path)


def test_a_cache_that_cannot_be_written_costs_only_a_warning(tmp_path, monkeypatch, caplog):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    assert compiles(None) and compiles(tmp_path / "deleted")
    monkeypatch.setattr(Path, "write_bytes", full)
    assert compiles(tmp_path) and not list(tmp_path.iterdir())
    assert "No space left" in caplog.text


def test_a_change_in_any_folder_of_the_search_changes_the_cache(tmp_path, monkeypatch):
    sources = shutil.copytree(cache._SOURCES, tmp_path / "search")
    monkeypatch.setattr(cache, "_SOURCES", sources)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    before = cache.cache_folder.__wrapped__()
    (sources / "runtime" / "kernel.py").write_text("# changed")
    assert cache.cache_folder.__wrapped__() != before


def test_a_reference_cannot_be_taken_where_references_are_counted():
    with pytest.raises(NumbaError, match="runtime off"):
        numba.njit(add_one)(tiny())


def test_a_field_loaded_where_references_are_counted_is_not_released_twice():
    @numba.njit(_nrt=True)
    def counted(reference):
        return reference.counts[0]

    counted.compile((Reference(numba.typeof(tiny())),))
    # Numba cancels each count against its release, so an unmatched release would be left in the code.
    assert "call void @NRT_decref" not in counted.inspect_llvm(counted.signatures[0]).split("\ndefine")[1]
