"""What a stated number means, exactly."""

import math
from fractions import Fraction
from functools import lru_cache

_SURE_DIGITS = 13
"""A float with this few digits is the decimal that someone typed, and not the nearest float to something else."""
_SIMPLE = 10_000
"""The largest denominator of a fraction that a float is taken to stand for."""


@lru_cache(maxsize=1 << 16)
def exact(number: float | Fraction) -> Fraction:
    """Return the decimal that a number is written as, or the simple fraction that its endless decimals stand for.

    >>> exact(0.1), exact(100 / 3), exact(0.1 + 0.2)
    (Fraction(1, 10), Fraction(100, 3), Fraction(3, 10))
    """
    if isinstance(number, int | Fraction):
        return Fraction(number)
    number = float(number)
    if number.is_integer() or float(f"{number:.{_SURE_DIGITS}g}") == number:
        return Fraction(repr(number))
    noise = 2 * math.ulp(number)
    # Near a large number, fractions with large denominators lie so close together that one would fit by chance.
    simple = Fraction(number).limit_denominator(max(1, int(min(_SIMPLE, 0.01 / math.sqrt(noise)))))
    if abs(float(simple) - number) <= noise:
        return simple
    shorter = f"{number:.14g}"
    return Fraction(shorter if abs(float(shorter) - number) <= noise else repr(number))


def plain_number(value: float | Fraction) -> int | float:
    """Return 3 rather than 3.0, for files and messages."""
    return int(value) if float(value).is_integer() else float(value)
