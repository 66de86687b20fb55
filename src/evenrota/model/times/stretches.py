"""Sets of time, as lists of half-open spans."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence

from evenrota.model.times.horizon import Span


def merged(spans: Iterable[Span]) -> list[Span]:
    """Return the same time as rising spans that do not touch."""
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(found[-1][1], end)
        else:
            found.append((start, end))
    return found


def without(spans: Iterable[Span], holes: Iterable[Span]) -> list[Span]:
    """Return what is left of some time.

    >>> without([(0, 10), (20, 30)], [(2, 4), (8, 22)])
    [(0, 2), (4, 8), (22, 30)]
    """
    left, gaps = [], merged(holes)
    for start, end in merged(spans):
        place = bisect_right(gaps, start, key=lambda gap: gap[1])
        while place < len(gaps) and gaps[place][0] < end:
            left.append((start, gaps[place][0]))
            start, place = gaps[place][1], place + 1
        left.append((start, end))
    return [(start, end) for start, end in left if start < end]


def within(spans: Sequence[Span], bounds: Iterable[Span]) -> list[Span]:
    """Return the time that both have."""
    return without(spans, without(spans, bounds))


def starting_within(spans: Iterable[Span], bounds: Iterable[Span]) -> list[Span]:
    """Return the spans that start within the bounds, whole: Friday's night runs on into Saturday."""
    edges = [edge for span in merged(bounds) for edge in span]
    return [span for span in spans if bisect_right(edges, span[0]) % 2]
