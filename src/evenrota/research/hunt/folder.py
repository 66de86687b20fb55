"""The state folder: held by one hunt at a time, and whole after any crash."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from evenrota.model.errors import InputError
from evenrota.model.options import option
from evenrota.research.hunt.graphs import Case
from evenrota.research.hunt.settings import Settings
from evenrota.research.hunt.state import FORMAT, State
from evenrota.writers.atomic import replace_file

STATE, FIND = "state.json", "counterexample.json"


@contextmanager
def held(folder: Path) -> Iterator[None]:
    """Make the folder and keep other hunts out. SQLite's lock is portable, and ends when its process does."""
    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(closing(sqlite3.connect(folder / "lock", timeout=0))).execute("BEGIN EXCLUSIVE")
        except (OSError, sqlite3.Error) as error:
            busy = getattr(error, "sqlite_errorname", "") == "SQLITE_BUSY"
            what = "another hunt is using it" if busy else "it is not a folder that can be written"
            raise InputError(f"{what}. Give another {option('state')}.", str(folder)) from None
        yield


def load(folder: Path, settings: Settings) -> State:
    """Return the folder's state, or a new one if it has none."""
    path = folder / STATE
    if not path.exists():
        return State(settings)
    try:
        data = json.loads(path.read_bytes())
        state = State.from_dict(data) if data["format"] == FORMAT else None
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise InputError(
            f"this cannot be read as the state of a hunt. Give another {option('state')}.", str(path)
        ) from None
    if state is None:
        raise InputError(
            f"this has format {data['format']}, and this version reads {FORMAT}. "
            f"Upgrade, or give another {option('state')}.",
            str(path),
        )
    if state.settings != settings:
        raise InputError(
            f"this hunt was started with {state.settings.as_flags()}. Repeat those, or give another {option('state')}.",
            str(folder),
        )
    return state


def save(folder: Path, state: State) -> None:
    """Write the state, and the counterexample if there is one."""
    if state.find:
        replace_file(folder / FIND, json.dumps(_as_problem(state.find), indent=2).encode() + b"\n")
    replace_file(folder / STATE, json.dumps(state.to_dict()).encode() + b"\n")


def _as_problem(case: Case) -> dict[str, Any]:
    data = case.problem().to_dict()
    if case.graph.extra:
        for chore, others in zip(data["chores"], case.graph.neighbours, strict=True):
            chore["tags"] = {"conflicts": " ".join(map(str, sorted(others)))}
    return data
