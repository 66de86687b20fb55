"""Theorems 1 and 2: two agents swap the colours of an alternating row of chores, from left to right."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from evenrota.theory.adjacent import NONE, Recolouring, bisect_to_ef1, opposite
from evenrota.theory.inputs import Array, Bundle, Cost, Schedule, Spans
from evenrota.theory.intervals import Path, Timeline


def path_sequence(spans: Spans) -> Iterator[Schedule]:
    """Yield Lemma 2's maximal, adjacent schedules for a path or disjoint paths. The last is the first, swapped.

    >>> [(sorted(red), sorted(blue)) for red, blue in path_sequence([(0, 2), (1, 3), (2, 4)])]
    [([0, 2], [1]), ([2], [0]), ([1], [0, 2])]
    """
    return iter(_along_path(spans))


def two_agent_path(spans: Spans, cost_a: Cost, cost_b: Cost) -> Schedule:
    """Return an EF1 and maximal schedule for two agents with monotone costs on a path (Theorem 1).

    >>> two_agent_path([(0, 2), (1, 3), (2, 4)], len, len)
    (frozenset({2}), frozenset({0}))
    """
    return bisect_to_ef1(_along_path(spans), cost_a, cost_b)


def ef2_sequence(spans: Spans) -> Iterator[Schedule]:
    """Yield Lemma 3's adjacent schedules, each at most one chore short of maximal. The last is the first, swapped.

    >>> [(sorted(a), sorted(b)) for a, b in ef2_sequence([(0, 2), (1, 3)])]
    [([0], [1]), ([1], [0])]
    """
    return iter(_along_marked(Timeline.of(spans)))


def two_agent_ef2(spans: Spans, cost_a: Cost, cost_b: Cost) -> Schedule:
    """Return an EF2 and maximal schedule for two agents with monotone costs on any intervals (Theorem 2).

    >>> two_agent_ef2([(0, 2), (1, 3), (2, 4)], len, len)
    (frozenset({2}), frozenset({0}))
    """
    line = Timeline.of(spans)
    first, second = bisect_to_ef1(_along_marked(line), cost_a, cost_b)
    # The schedule is EF1, and at most one of these two calls adds a chore.
    first = _made_maximal(line, first, second)
    return first, _made_maximal(line, second, first)


def marked_chores(line: Timeline) -> list[int]:
    """Return the ranks j₁, j₂, … of the chores that overlap at most one marked chore that finishes earlier."""
    marked: list[int] = []
    for rank in range(len(line.chore)):
        if len(marked) < 2 or not line.overlap(marked[-2], rank):
            marked.append(rank)
    return marked


def alternating(row: Sequence[int], chores: int) -> bytearray:
    """Return the source schedule: red and blue in turn along the row, and the other chores unassigned."""
    colours = bytearray([NONE]) * chores
    for h, place in enumerate(row):
        colours[place] = h % 2
    return colours


def _along_path(spans: Spans) -> Recolouring:
    path = Path.of(spans)
    return _swap_along(path.chore, range(len(path.chore)), path.linked)


def _along_marked(line: Timeline) -> Recolouring:
    marked = marked_chores(line)
    return _swap_along(line.chore, marked, [line.overlap(*pair) for pair in pairwise(marked)])


def _swap_along(chore: Array, row: Sequence[int], linked: Sequence[bool]) -> Recolouring:
    """In schedule i, the row has its target colours before place i and its source colours after it."""
    sequence = Recolouring(chore, alternating(row, len(chore)))
    for i in range(1, len(row)):
        source = i % 2
        overlaps_next = i + 1 < len(row) and linked[i]
        colour = opposite(source) if not overlaps_next else NONE if linked[i - 1] else source
        sequence.step((row[i - 1], source), (row[i], colour))
    if len(row) == 1:  # The paper's single schedule cannot be its own swap.
        sequence.step((row[0], opposite(sequence.first[row[0]])))
    return sequence


def _made_maximal(line: Timeline, bundle: Bundle, other: Bundle) -> Bundle:
    own, taken = (np.isin(line.chore, list(chores)) for chores in (bundle, other))
    ranks = line.extended(np.flatnonzero(own).tolist(), np.flatnonzero(~own & ~taken).tolist())
    return frozenset(line.chore[ranks].tolist())
