"""Files out. Each format renders a `Result` to bytes, and `write` puts them in place atomically."""

from collections.abc import Callable
from importlib import import_module
from os import PathLike
from pathlib import Path

from evenrota.model.errors import InputError
from evenrota.outcome.result import Result
from evenrota.writers.atomic import check_writable, replace_file

__all__ = ["write"]

_MODULES = {".csv": "table", ".json": "as_json"}


def check_output(path: Path) -> None:
    """Refuse an output that could not be written, before any time is spent on the rota."""
    if path.suffix.lower() not in _MODULES:
        raise InputError(f"the name does not say which format to write. End it in {', '.join(_MODULES)}.", str(path))
    check_writable(path)


def write(result: Result, path: str | PathLike[str]) -> None:
    """Write a rota in the format that the path's extension names. On failure, an existing file is untouched."""
    path = Path(path)
    check_output(path)
    render: Callable[[Result], bytes] = import_module(f"{__name__}.{_MODULES[path.suffix.lower()]}").render
    replace_file(path, render(result))
