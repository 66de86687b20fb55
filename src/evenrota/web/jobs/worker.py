"""The process that reads uploads or solves: one request on its input, lines of JSON on its output."""

import json
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from evenrota.model.errors import EvenrotaError, InputError

MOST_CHORES = 10_000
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
    from evenrota.model.names import fold, split_list
    from evenrota.readers import load

    first, last = options.pop("first", ""), options.pop("last", "")
    if bool(first) != bool(last):
        raise InputError('Give both "First day" and "Last day", or neither.')
    paths = {role: [Path(name) for name in names] for role, names in files.items()}
    settings: dict[str, Any] = options | {
        "between": (first, last) if first else None,
        "where": [part.strip() for part in options.get("where", "").splitlines() if part.strip()] or None,
        "history": paths.get("history", ()),
        "follow_links": False,
    }
    chores, people, preferences = (
        paths[role][0] if role in paths else None for role in ("chores", "people", "preferences")
    )
    assert chores is not None
    problem = load(chores, people, preferences, **settings)
    pinned = {fold(name): name for chore in problem.chores for pin in chore.pinned for name in split_list(pin)}
    if pinned and not problem.people:
        problem = load(chores, list(pinned.values()), preferences, **settings)
    if not problem.chores:
        raise InputError("there are no chores in it. Add some, or take a longer period.", str(chores))
    if len(problem.chores) > MOST_CHORES:
        raise InputError(
            f'{len(problem.chores):,} chores is past the limit of {MOST_CHORES:,} here. Give a "First day" and a '
            '"Last day".',
            str(chores),
        )
    _say(done={"problem": problem.to_dict(), "notes": problem.notes})


def _solve(problem: dict[str, Any], keep: list[tuple[str, str]] | None, since: int | str | None, priority: str) -> None:
    from evenrota.model.problem import Problem
    from evenrota.model.rota import Rota
    from evenrota.search.runtime.engine import expect_one_solve
    from evenrota.solving.solve import solve

    expect_one_solve()
    result = solve(
        Problem.from_dict(problem),
        priority=priority,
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
