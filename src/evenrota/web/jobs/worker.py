"""The process that reads uploads or solves: one request on its input, lines of JSON on its output."""

import json
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from evenrota.model.errors import EvenrotaError, InputError

READING_MEMORY = 2 * 2**30
SOLVING_SECONDS = 300


def _say(**message: Any) -> None:
    print(json.dumps(message), flush=True)


def _end_with_server() -> None:
    """Watch the input pipe. The server holds its other end, so it closes however the server dies.

    The pipe first stops being standard input. NumPy's libraries inspect that as they load, and on Windows this
    waits behind any read that is pending on it (numpy/numpy#24290, python/cpython#78961).
    """
    pipe = os.dup(0)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        while os.read(pipe, 4096):
            pass
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _read(files: dict[str, list[str]], options: dict[str, str]) -> None:
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # A stricter limit is already set.
            resource.setrlimit(resource.RLIMIT_DATA, (READING_MEMORY, READING_MEMORY))
    from evenrota.web.jobs.reading import read

    _say(done=read(files, options))


def _solve(
    problem: dict[str, Any], keep: list[tuple[str, str]] | None, since: int | str | None, priority: str, polish: float
) -> None:
    from evenrota.model.problem import Problem
    from evenrota.model.rota import Rota
    from evenrota.search.runtime.engine import expect_one_solve
    from evenrota.solving.solve import solve

    expect_one_solve()
    result = solve(
        Problem.from_dict(problem),
        priority=priority,
        polish=polish,
        time_limit=SOLVING_SECONDS,
        keep=None if keep is None else Rota(keep),
        keep_from=since,
        progress=lambda progress: _say(stage=progress.stage, fraction=progress.fraction),
    )
    _say(done={"seats": list(result.rota), "stopped": result.stopped})


def main() -> None:
    """Do one job."""
    line = sys.stdin.readline()
    if not line.endswith("\n"):
        return
    request = json.loads(line)
    _end_with_server()
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        if "read" in request:
            _read(**request["read"])
        else:
            _solve(**request["solve"])
    except EvenrotaError as error:
        # In a solve, the place is an index into JSON that the organiser never saw.
        _say(error=error.what if isinstance(error, InputError) and "solve" in request else str(error))
    except MemoryError:
        _say(error="This needs more memory than is allowed here. Take a shorter period.")


if __name__ == "__main__":
    main()
