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
def anyone(s: State) -> int:
    return s.circle[below(s, len(s.circle))]


@kernel
def other_than(s: State, person: int) -> int:
    """Return someone else, if there is anyone."""
    other = below(s, len(s.circle) - 1)
    return s.circle[min(other + 1, len(s.circle) - 1) if other >= s.places[person] else other]


@kernel
def next_after(s: State, person: int) -> int:
    place = s.places[person] + 1
    return s.circle[place if place < len(s.circle) else 0]
