"""Every interval graph of a given size, once each."""

from collections.abc import Iterator
from itertools import combinations

from evenrota.theory.inputs import check_count

Layout = tuple[tuple[int, int], ...]
"""Sorted spans whose moments are the maximal cliques: each is the first of some chore, and the last of some."""


def interval_graphs(chores: int) -> Iterator[list[tuple[int, int]]]:
    """Yield spans for every interval graph of so many chores, one for each shape, in a fixed order.

    >>> [sum(1 for _ in interval_graphs(chores)) for chores in range(1, 8)]
    [1, 2, 4, 10, 27, 92, 369]
    >>> list(interval_graphs(2))
    [[(0, 1), (0, 1)], [(0, 1), (1, 2)]]
    """
    check_count(chores, 0, "chores")
    to_come: set[Layout] = set()
    for layout in _layouts(chores, 0, (), ()):
        if layout not in to_come:
            yield list(layout)
            to_come.update(_same_graph(layout))
        to_come.remove(layout)


def _layouts(chores: int, moment: int, running: tuple[int, ...], ended: Layout) -> Iterator[Layout]:
    """Yield each way to go on with so many more chores. `running` has the starts of those that have not ended."""
    if not chores and not running:
        yield tuple(sorted(ended))
    for new in range(chores, 0, -1):
        starts = running + (moment,) * new
        for count in range(len(starts) if new == chores else 1, len(starts) + 1):
            for ending in sorted(set(combinations(starts, count))):
                staying = list(starts)
                for start in ending:
                    staying.remove(start)
                spans = tuple((start, moment + 1) for start in ending)
                yield from _layouts(chores - new, moment + 1, tuple(staying), ended + spans)


def _same_graph(layout: Layout) -> Iterator[Layout]:
    """Yield the layouts of the same graph: the orders of its cliques in which each chore's cliques are consecutive."""
    moments = range(max((end for _, end in layout), default=0))
    long = [span for span in layout if span[1] - span[0] > 1]
    # A clique is known by its long chores and by how many others it has. Two that agree in both are interchangeable.
    cliques = [
        (frozenset(c for c, (start, end) in enumerate(long) if start <= t < end), layout.count((t, t + 1)))
        for t in moments
    ]
    for order in _consecutive_orders(cliques, frozenset()):
        spans = [(t, t + 1) for t, (_, short) in enumerate(order) for _ in range(short)]
        for chore, (start, end) in enumerate(long):
            first = next(t for t, (members, _) in enumerate(order) if chore in members)
            spans.append((first, first + end - start))
        yield tuple(sorted(spans))


_Clique = tuple[frozenset[int], int]


def _consecutive_orders(cliques: list[_Clique], last: frozenset[int]) -> Iterator[list[_Clique]]:
    if not cliques:
        yield []
    unfinished = last & frozenset().union(*(members for members, _ in cliques))
    for clique in set(cliques):
        if unfinished <= clique[0]:
            others = list(cliques)
            others.remove(clique)
            yield from ([clique, *order] for order in _consecutive_orders(others, clique[0]))
