"""How a message names the option that would mend something, so that each face can word it for itself.

The library writes an option as Python takes it, in backticks: `dates="dmy"`, or `timezone` with no value. The
command line turns that into a flag, and the web app into the label of a field.
"""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

_MENTION = re.compile(r'`([a-z_]+)(?:=(True|\d+|"[^`]*"|\("[^`]*"\)))?`')


class Option(NamedTuple):
    """An argument of the library, with the values that a message suggests for it."""

    name: str
    values: tuple[str, ...] = ()


Wording: TypeAlias = Callable[[Option], str]


def option(name: str, *values: str | int | bool) -> str:
    """Return the mention of an option, to put in a message.

    >>> print(option("dates", "dmy"), option("timezone"), option("between", "2026-01-01", "2026-01-31"))
    `dates="dmy"` `timezone` `between=("2026-01-01", "2026-01-31")`
    """
    shown = ", ".join(f'"{value.replace("`", "")}"' if isinstance(value, str) else str(value) for value in values)
    return f"`{name}={f'({shown})' if len(values) > 1 else shown}`" if values else f"`{name}`"


def options_in(text: str) -> tuple[Option, ...]:
    """Return the options that a message mentions."""
    return tuple(map(_mentioned, _MENTION.finditer(text)))


def reword(text: str, wording: Wording) -> str:
    """Return a message with each option in a face's own words."""
    return _MENTION.sub(lambda mention: wording(_mentioned(mention)), text)


def _mentioned(mention: re.Match[str]) -> Option:
    name, given = mention.groups()
    if given in (None, "True"):
        return Option(name)
    return Option(name, tuple(given[2:-2].split('", "')) if given[0] == "(" else (given.strip('"'),))
