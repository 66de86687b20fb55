"""The search's own random numbers, which are the same compiled or not."""

from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import State


@kernel
def below(s: State, count: int) -> int:
    """Return a random number under `count` (xorshift32)."""
    x = s.walk.random
    x ^= (x << 13) & 0xFFFFFFFF
    x ^= x >> 17
    x ^= (x << 5) & 0xFFFFFFFF
    s.walk.random = x
    return (x * count) >> 32


@kernel
def happens(s: State, percent: int) -> bool:
    return percent > 0 and below(s, 100) < percent


@kernel
def other_than(s: State, person: int) -> int:
    """Return someone else, if there is anyone."""
    other = below(s, s.shape.people - 1)
    return min(other + 1, s.shape.people - 1) if other >= person else other


@kernel
def next_after(s: State, person: int) -> int:
    return person + 1 if person + 1 < s.shape.people else 0
