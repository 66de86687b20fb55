"""Keep compiled code between runs."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

_SOURCES = Path(__file__).parent.parent


@cache
def cache_folder() -> Path | None:
    """Return a private, writable folder for this exact source, wherever the package is installed.

    Numba notices changes only in the entry point's own file, so the name holds a digest of all the kernels.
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
