"""Compile the search in the background, so that the next rota does not wait for it."""

import os
import subprocess
import sys
import time
from contextlib import suppress

from evenrota.search.runtime.cache import cache_folder, has_code
from evenrota.solving.solve import solve
from evenrota.theory.generate import random_problem

_MARK = "begun"
"""The file that stands in the cache while it is being filled."""
_GIVEN_UP = 600
"""Seconds after which a compile that has left no code is taken to have failed."""
_started: list[subprocess.Popen[bytes]] = []
"""Kept so that Python does not warn of a process that is still running."""


def compile_in_background() -> None:
    """Start a process that fills the cache, unless it is full or being filled. That process may outlive this one."""
    folder = cache_folder()
    if folder is None or has_code(folder):
        return
    with suppress(OSError):  # The next rota that needs the code will then compile it.
        begun, quiet = folder / _MARK, subprocess.DEVNULL
        if begun.exists() and time.time() - begun.stat().st_mtime < _GIVEN_UP:
            return
        begun.touch()
        command = [sys.executable, "-P", "-m", __name__]
        _started.append(subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True))


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    solve(random_problem(120, 8, load=1.3), polish=0.2)  # Too large to interpret, and busy enough for the market.
    if folder := cache_folder():
        (folder / _MARK).unlink(missing_ok=True)
