"""Keep compiled code between runs."""

import hashlib
import logging
import os
import sys
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

_SOURCES = Path(__file__).parent.parent
_CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def cache_folder() -> Path | None:
    """Return a private, writable folder for this exact source, wherever the package is installed.

    Its name holds a digest of the whole search, so that changed code never meets an old compile.
    """
    digest = hashlib.sha256(f"{sys.version} {np.__version__} {_SOURCES}".encode())
    for source in sorted(_SOURCES.rglob("*.py")):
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


def has_code(folder: Path | None) -> bool:
    """Whether a folder seems to hold compiled code. Only `load` can be sure."""
    try:
        return folder is not None and any(folder.glob("*.code"))
    except OSError:
        return False


def load(folder: Path, key: str) -> bytes | None:
    """Return what was saved under a key, or None if it is missing, unreadable or damaged."""
    try:
        stored = _path(folder, key).read_bytes()
    except OSError:
        return None
    checksum, data = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return data if checksum == _checksum(key, data) else None


def save(folder: Path, key: str, data: bytes) -> None:
    """Save in one step, so that processes can share a folder. A failure is only a warning."""
    try:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            draft = Path(scratch, "draft")
            draft.write_bytes(_checksum(key, data) + data)
            draft.replace(_path(folder, key))
    except OSError as error:
        logging.getLogger("evenrota").warning(
            "The compiled search could not be saved in %s (%s), so the next run will compile it again. "
            "Delete that folder, or set NUMBA_CACHE_DIR to one with room.",
            folder,
            error.strerror,
        )


def _path(folder: Path, key: str) -> Path:
    return folder / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.code"


def _checksum(key: str, data: bytes) -> bytes:
    return hashlib.sha256(key.encode() + data).digest()
