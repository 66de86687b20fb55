"""Sheets that have the shape of preferences, but whose numbers may not be costs."""

import re
from collections.abc import Iterable

import numpy as np

from evenrota.model.arrays import Floats
from evenrota.model.errors import InputError
from evenrota.model.names import fold, quoted
from evenrota.readers.tables.table import Table

IN_WORDS = "write never wherever someone cannot come, and ok wherever they can"
_TEMPLATE = ["chore", "title", "when"]
"""How a template's header begins. A template may have been written with such costs in it."""


def check_ones_and_zeros(table: Table, column: int, label: str, codes: Iterable[Floats], notes: list[str]) -> None:
    """As costs, "0 cannot, 1 can" would give people exactly what they cannot do, so a header must say "cost".

    `column` holds a list's preferences, or names a grid's rows. `label` is the header that would settle it.
    """
    if re.search(r"\b(?:cost|dislike)s?\b", fold(table.header.at(column))) or not (count := _ones_and_zeros(codes)):
        return
    where = table.where(table.header, column)
    # One lone number is hardly a sheet of ticks.
    if count == 1 or table.header.cells[: len(_TEMPLATE)] == _TEMPLATE:
        notes.append(f"{where}: 0 and 1 were read as costs, with 0 the best. To say who can come, {IN_WORDS}.")
        return
    as_list = 'list them like [{"person": "Ana", "chore": "bar", "cost": 0}]'
    raise InputError(
        "every preference is 0 or 1, which could say who can come, or be costs with 0 the best. "
        f"If it says who can come, {IN_WORDS}. "
        f"If they are costs, {as_list if table.sheet.is_json else f'head this column {quoted(label)}'}.",
        where,
    )


def _ones_and_zeros(codes: Iterable[Floats]) -> int:
    """Return how many preferences are stated, or 0 if any is something else."""
    count = 0
    for own in codes:
        given = own[~np.isnan(own)]
        if not ((given == 0) | (given == 1)).all():
            return 0
        count += given.size
    return count
