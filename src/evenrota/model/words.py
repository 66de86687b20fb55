"""Counts, amounts and lists of names, as a reader wants them."""

from collections.abc import Sequence
from fractions import Fraction


def say_count(count: int, one: str, many: str = "") -> str:
    """Return "1 person" or "3 people"."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def say_cost(amount: Fraction | float) -> str:
    """Return 1,200 or 12.5 or 0.0004."""
    value = float(amount)
    return f"{value:.3g}" if 0 < abs(value) < 0.01 else f"{value:,.2f}".rstrip("0").rstrip(".")


def say_names(names: Sequence[str], most: int = 4, joint: str = "and") -> str:
    """Return "Ana, Ben and Cy", or "Ana, Ben, Cy and 12 others"."""
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} others"]
    return f" {joint} ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))
