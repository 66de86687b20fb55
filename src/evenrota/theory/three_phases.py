"""Theorem 3: the appendix's three phases, which keep every schedule maximal on any interval graph.

Chores are named by rank in order of finish. `marked[i]` is the paper's jᵢ, counted from 0, and the unmarked chores
between it and the next marked chore are its group.
"""

import math
from collections.abc import Iterator
from itertools import accumulate

from evenrota.theory.adjacent import BLUE, NONE, RED, Recolouring, bisect_to_ef1, opposite
from evenrota.theory.colouring import alternating, marked_chores
from evenrota.theory.inputs import Cost, Schedule, Spans
from evenrota.theory.intervals import Timeline


def three_phase_sequence(spans: Spans) -> Iterator[Schedule]:
    """Yield Lemma 6's maximal, adjacent schedules for any intervals. The last is the first, swapped.

    >>> [(sorted(a), sorted(b)) for a, b in three_phase_sequence([(0, 2), (1, 3)])]
    [([0], [1]), ([1], [0])]
    """
    return iter(_three_phases(spans))


def two_agent_ef1(spans: Spans, cost_a: Cost, cost_b: Cost) -> Schedule:
    """Return an EF1 and maximal schedule for two agents with monotone costs on any intervals (Theorem 3).

    Each cost is a function of a frozenset of chore indices, and is called O(log m) times.

    >>> def cost(bundle):
    ...     return sum([1, 3, 1, 3][chore] for chore in bundle)
    >>> [sorted(bundle) for bundle in two_agent_ef1([(0, 2), (1, 3), (2, 4), (3, 5)], cost, cost)]
    [[0, 3], [1]]
    """
    return bisect_to_ef1(_three_phases(spans), cost_a, cost_b)


def _three_phases(spans: Spans) -> Recolouring:
    line = Timeline.of(spans)
    marked = marked_chores(line)
    sequence = Recolouring(line.chore, alternating(marked, len(line.chore)))  # Phase 1.
    _PhaseTwo(line, marked, sequence).run()
    _phase_three(line, sequence)
    return sequence


class _PhaseTwo:
    """Recolour from right to left until every unassigned chore is supported."""

    def __init__(self, line: Timeline, marked: list[int], sequence: Recolouring) -> None:
        self.line, self.marked, self.sequence, self.colour = line, marked, sequence, sequence.colour
        self.next_start = [math.inf, math.inf]
        """For red and for blue, when the first such chore after the current group starts."""

    def run(self) -> None:
        group_end = len(self.colour)
        for i in range(len(self.marked) - 1, 0, -1):
            group = range(group_end - 1, self.marked[i], -1)  # The latest to finish comes first.
            if unsupported := [j for j in group if not self._supported(j, i)]:
                self._reassign(i, group, unsupported)
            group_end = self.marked[i]
            for rank in (*group, group_end):
                if self.colour[rank] != NONE:
                    self.next_start[self.colour[rank]] = self.line.start[rank]

    def _reassign(self, i: int, group: range, unsupported: list[int]) -> None:
        overlap, step = self.line.overlap, self.sequence.step
        this, previous, j = self.marked[i], self.marked[i - 1], unsupported[0]
        this_colour, previous_colour = self.colour[this], self.colour[previous]
        if overlap(previous, this):  # Case (1).
            step((j, previous_colour), (previous, NONE))
        elif i < 2 or not overlap(self.marked[i - 2], previous):  # Case (2)(a).
            step((j, previous_colour), (previous, this_colour))
        elif clear := [j for j in unsupported if not self._later_colours(j)]:  # Case (2)(b)(i).
            step((clear[0], this_colour), (this, previous_colour))
        else:  # Case (2)(b)(ii).
            step((this, previous_colour))
            special = [j for j in group if self._earlier_overlaps(j, i) == 3 and not self._later_colours(j)]
            if special:  # The special scenario, which is adjacent only as a step of its own.
                step((special[0], self.colour[self.marked[i - 2]]), (self.marked[i - 2], NONE))

    def _supported(self, j: int, i: int) -> bool:
        """Whether a chore of group i meets condition 1, 2 or 3 of the definition."""
        later = self._later_colours(j)
        return self._earlier_overlaps(j, i) >= 3 or opposite(self.colour[self.marked[i]]) in later or len(later) == 2

    def _later_colours(self, j: int) -> list[int]:
        """Return the colours of the assigned chores that overlap j and finish later: at most one of each."""
        return [colour for colour in (RED, BLUE) if self.next_start[colour] < self.line.end[j]]

    def _earlier_overlaps(self, j: int, i: int) -> int:
        """Count, up to four, the assigned chores that overlap j and finish earlier. So far they are all marked."""
        count = 0
        while i >= 0 and count < 4 and self.line.overlap(self.marked[i], j):
            count += self.colour[self.marked[i]] != NONE
            i -= 1
        return count


def _phase_three(line: Timeline, sequence: Recolouring) -> None:
    """Give the first unsettled chore its target colour and the second a feasible one, until all are settled."""
    colour, ranks = sequence.colour, range(len(line.chore))
    target = [source if source == NONE else opposite(source) for source in sequence.first]
    # All before the second unsettled chore are settled, and all after it are as phase 2 left them.
    busy_until, free_until = [], []
    for side in (RED, BLUE):
        ends = (line.end[rank] if target[rank] == side else -math.inf for rank in ranks)
        starts = (line.start[rank] if colour[rank] == side else math.inf for rank in reversed(ranks))
        busy_until.append(list(accumulate(ends, max, initial=-math.inf)))
        free_until.append(list(accumulate(starts, min, initial=math.inf))[::-1])

    def feasible_colour(rank: int) -> int:
        for side in (BLUE, RED) if colour[rank] == BLUE else (RED, BLUE):
            if busy_until[side][rank] <= line.start[rank] and line.end[rank] <= free_until[side][rank + 1]:
                return side
        return NONE

    unsettled = [rank for rank in ranks if colour[rank] != target[rank]]
    for place, first in enumerate(unsettled):
        if colour[first] != target[first]:  # The step before may have settled it.
            second = [(rank, feasible_colour(rank)) for rank in unsettled[place + 1 : place + 2]]
            sequence.step((first, target[first]), *second)
