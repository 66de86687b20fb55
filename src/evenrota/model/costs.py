"""Decimal costs become scaled integers here, once, so that all later arithmetic is exact."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from evenrota.model.arrays import Floats, Ints
from evenrota.model.entities import Person
from evenrota.model.errors import InputError, did_you_mean

WORDS = {"prefer": 0.5, "ok": 1.0, "avoid": 2.0}
"""What each word multiplies the effort by."""

Preference: TypeAlias = float | str
Preferences: TypeAlias = Mapping[str, Preference] | Sequence[Preference] | None
"""One person's costs or words: by chore id, or in chore order."""

MAX_TOTAL = 10**15
_SAFE_ROUNDING_DIGITS = 4
_BLOCK = 1 << 16


def is_numeric(value: object) -> bool:
    """Whether a value is a number, and not a truth value posing as one."""
    return isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)


def cost_rows(
    preferences: Sequence[Preferences], people: Sequence[Person], index: Mapping[str, int], effort: Floats
) -> Floats:
    """Return `costs[person, chore]`, with a single row if nobody states a preference."""
    if all(given is None or (isinstance(given, Mapping) and not given) for given in preferences):
        return effort[None, :]
    rows = np.tile(effort, (len(people), 1))
    efforts = effort.tolist()
    for row, given, person in zip(rows, preferences, people, strict=True):
        if given is None:
            continue
        if isinstance(given, Mapping):
            places = [_place(chore, index, person) for chore in given]
            values = list(given.values())
        elif len(given) == len(effort):
            places, values = list(range(len(effort))), list(given)
        else:
            raise InputError(
                f"there are {len(given)} costs for {len(effort)} chores. Give one for each chore.",
                person.where,
            )
        if not set(map(type, values)) <= {int, float}:
            values = [_cost(value, efforts[c], person) for c, value in zip(places, values, strict=True)]
        try:
            row[places] = values
        except OverflowError:
            raise too_large(person.where) from None
    return rows


def _place(chore: str, index: Mapping[str, int], person: Person) -> int:
    if chore not in index:
        raise InputError(
            f'there is a cost for "{chore}", which is not a chore.{did_you_mean(str(chore), index)} '
            "Correct the id or remove the cost.",
            person.where,
        )
    return index[chore]


def _cost(value: Any, effort: float, person: Person) -> Any:
    if is_numeric(value):
        return value
    if isinstance(value, str) and value in WORDS:
        return WORDS[value] * effort
    raise InputError(f"{value!r} is not a cost. Use a number, prefer, ok or avoid.", person.where)


def too_large(where: str) -> InputError:
    """Return the error for numbers whose sums could not be kept exact."""
    return InputError(
        "the costs are too large to add up exactly. Divide them all by the same number, or round them.", where
    )


def scale_costs(
    costs: NDArray[Any], need: Ints, extra: Floats, budget: int, where: Callable[[int, int], str]
) -> tuple[Ints, int, bool]:
    """Return `table[chore, person]` in whole numbers, its scale, and whether anything had to be rounded.

    The table has one column if everyone's costs are the same. `extra` holds further amounts that must
    fit the same scale, and no person's scaled total may pass `budget`.
    """
    if len(costs) > 1 and all(np.array_equal(costs[0], row) for row in costs[1:]):
        costs = costs[:1]
    if costs.size and not (costs.min() >= 0 and np.isfinite(costs.max())):
        person, chore = np.argwhere(~((costs >= 0) & np.isfinite(costs)))[0]
        raise InputError(f"the cost is {costs[person, chore]}. Use a finite number, 0 or more.", where(person, chore))
    largest = float(costs.max(initial=0))
    total = largest * float(need.sum()) + float(extra.sum())
    if total * 10**9 > budget:  # The quick bound might cost digits, so add up properly.
        with np.errstate(over="ignore"):
            weights = need.astype(np.float64)
            total = max((float(row @ weights) for row in costs), default=0) + float(extra.sum())
    most_digits = 15 if total < 1e-9 else math.floor(math.log10(budget / total)) if total <= budget else -1
    digits = 0
    for block in (extra, *(costs if costs.dtype.kind == "f" else ())):
        while digits <= most_digits and not _is_whole(block, 10**digits):
            digits += 1
    rounded = digits > most_digits
    # Rounding is harmless only far behind the point, as in 1/3. Anywhere else it could change a verdict.
    if rounded and most_digits < _SAFE_ROUNDING_DIGITS:
        if extra.max(initial=0) >= largest:
            raise too_large("history")
        person, chore = np.unravel_index(costs.argmax(), costs.shape)
        raise too_large(where(int(person), int(chore)))
    scale = 10 ** min(digits, most_digits)
    return _transposed(costs, scale, largest * scale < 2**31 - 1), scale, rounded


def _is_whole(values: NDArray[Any], scale: int) -> bool:
    """Whether that many decimals give every value back, to within the noise of binary fractions."""
    scaled = values.astype(np.float64) * scale
    whole = np.rint(scaled)
    if scale == 1 and values.max(initial=0) > 2**40:
        return bool((whole == scaled).all())
    noise = np.minimum(2 * float(np.finfo(values.dtype).eps) * scaled, 0.05)
    return bool((np.abs(whole - scaled) <= noise).all())


def _transposed(costs: NDArray[Any], scale: int, narrow: bool) -> Ints:
    """Copy in blocks, which keeps the work in cache and the temporaries small."""
    people, chores = costs.shape
    table = np.empty((chores, people), np.int32 if narrow else np.int64)
    step = max(64, _BLOCK // max(people, 1))
    for first in range(0, chores, step):
        block = costs[:, first : first + step].T
        if costs.dtype.kind == "f" or scale > 1:
            block = np.rint(block.astype(np.float64) * scale)
        table[first : first + step] = block
    return table


def plain_number(value: float) -> int | float:
    """Return 3 rather than 3.0, for files and messages."""
    return int(value) if float(value).is_integer() else float(value)
