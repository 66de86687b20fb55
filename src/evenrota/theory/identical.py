"""Theorem 4: identical additive costs on a path, by colouring a cycle plus n-cliques.

Chores are sorted by cost into blocks of n, the paper's cliques. If everyone holds one chore of each block, their
chore from each block costs no more than anyone's from the block before, which is EF1. Chores are named here by
their place on the path, and the zero-cost dummies that fill the last block come after its end.
"""

from collections.abc import Callable
from random import Random

import numpy as np

from evenrota.model.errors import EvenrotaError
from evenrota.theory.inputs import Amounts, Array, Bundle, Spans, bundles_of, check_agents, checked_costs
from evenrota.theory.intervals import Path

NOISE = 0.05
"""How often the search for three agents makes a random swap in place of the best."""
SWAPS_PER_CHORE = 200
_SWAPS_BETWEEN_LOOKS = 4096
"""A few hundredths of a second, so a small problem is finished even with no time allowed."""


class GaveUpError(EvenrotaError):
    """The search for three agents ended without a schedule, although one exists."""


def identical_path(
    spans: Spans, costs: Amounts, agents: int, *, seed: int = 0, stop: Callable[[], bool] = lambda: False
) -> tuple[Bundle, ...]:
    """Return an EF1 and complete schedule for three or more agents with the same additive costs on a path.

    From four agents on this takes O(m log m + n). For three no polynomial method is known: a seeded local search
    is used, which raises `GaveUpError` if it runs out of swaps or `stop` returns true.

    >>> [len(bundle) for bundle in identical_path([(c, c + 2) for c in range(8)], [5, 1, 4, 1, 3, 9, 2, 6], 4)]
    [2, 2, 2, 2]
    """
    check_agents(agents, 3)
    path = Path.of(spans)
    chores = len(path.chore)
    cheapest_first = np.argsort(checked_costs(costs, chores)[path.chore], kind="stable")
    dummies = np.arange(chores, chores + -chores % agents)
    blocks = np.concatenate([cheapest_first[::-1], dummies]).reshape(-1, agents)
    colour = _ThreeColouring(blocks, path.linked, Random(seed)).run(stop) if agents == 3 else _peel_colours(blocks)
    owner = np.empty(chores, np.int64)
    owner[path.chore] = colour[:chores]
    return bundles_of(owner, agents)


def _peel_colours(blocks: Array) -> Array:
    """Four-colour any four chores of each block, give one class to an agent, and go on with one agent fewer."""
    colour = np.empty(blocks.size, np.int64)
    four = blocks[:, :4].copy()
    for agent in range(4, blocks.shape[1]):
        taken = _four_colours(four) == 0
        colour[four[taken]] = agent
        four[taken] = blocks[:, agent]
    colour[four] = _four_colours(four)
    return colour


def _four_colours(four: Array) -> Array:
    """Colour rows of four places so that each row, and each two places that follow each other, differ.

    In path order the places form an even cycle, whose edges split into two matchings. One bit of the colour parts
    the ends of the first matching, and the other bit those of the second.
    """
    around = np.arange(four.size)
    on_cycle = np.empty_like(around)
    on_cycle[np.argsort(four, axis=None)] = around
    rows = on_cycle.reshape(-1, 4)
    first_bit = _two_colours(rows.reshape(-1, 2), around ^ 1)
    like_coloured = np.take_along_axis(rows, np.argsort(first_bit[rows], axis=1), axis=1)
    second_bit = _two_colours(like_coloured.reshape(-1, 2), np.roll(np.roll(around, -1)[around ^ 1], 1))
    colours: Array = (2 * first_bit + second_bit)[rows]
    return colours


def _two_colours(pairs: Array, matched: Array) -> Array:
    """Two-colour the union of two perfect matchings, which is a set of even cycles."""
    partner = np.empty_like(matched)
    partner[pairs] = pairs[:, ::-1]
    # Two edges on, a vertex has the same colour. Doubling that stride finds the least vertex of each colour class
    # of each cycle, and the class with the lesser one is coloured 1.
    stride, least = matched[partner], np.arange(len(matched))
    for _ in range(len(matched).bit_length()):
        least = np.minimum(least, least[stride])
        stride = stride[stride]
    colours: Array = (least < least[partner]).astype(np.int64)
    return colours


class _ThreeColouring:
    """Keep each block in three colours, and swap two of them wherever neighbours on the path clash."""

    def __init__(self, blocks: Array, linked: list[bool], random: Random) -> None:
        self.random = random
        # The spare False at the end also answers for the link before place 0.
        self.linked = bytes(linked) + bytes(blocks.size + 1 - len(linked))
        colour, mate = np.zeros(blocks.size + 1, np.uint8), np.empty(blocks.size, np.int32)
        colour[blocks], mate[blocks] = np.arange(3), np.roll(blocks, 1, axis=1)
        self.colour, self.mate = bytearray(colour.tobytes()), mate.data

    def run(self, stop: Callable[[], bool]) -> Array:
        colour, linked, random = self.colour, self.linked, self.random.random
        suspects = [place for place in range(len(self.mate)) if linked[place] and colour[place] == colour[place + 1]]
        swaps, most = 0, SWAPS_PER_CHORE * (len(self.mate) + 100)
        while suspects:
            pick = int(random() * len(suspects))
            suspects[pick], suspects[-1] = suspects[-1], suspects[pick]
            edge = suspects.pop()
            if colour[edge] != colour[edge + 1]:
                continue
            swaps += 1
            if swaps > most or (swaps % _SWAPS_BETWEEN_LOOKS == 0 and stop()):
                raise GaveUpError("The search for three agents gave up. Try another seed, or the exact solver.")
            a, b = self._swap_at(edge)
            colour[a], colour[b] = colour[b], colour[a]
            suspects += [e for e in (a - 1, a, b - 1, b) if linked[e] and colour[e] == colour[e + 1]]
        return np.frombuffer(colour, np.uint8)

    def _swap_at(self, edge: int) -> tuple[int, int]:
        mate = self.mate
        swaps = [(end, other) for end in (edge, edge + 1) for other in (mate[end], mate[mate[end]])]
        if self.random.random() < NOISE:
            return self.random.choice(swaps)
        return min(swaps, key=self._added_clashes)

    def _added_clashes(self, swap: tuple[int, int]) -> float:
        """Return the change in clashes, plus a random fraction that breaks ties."""
        colour, linked, change = self.colour, self.linked, self.random.random()
        for place, other in (swap, swap[::-1]):
            old, new = colour[place], colour[other]
            if linked[place - 1] and place - 1 != other:
                change += (colour[place - 1] == new) - (colour[place - 1] == old)
            if linked[place] and place + 1 != other:
                change += (colour[place + 1] == new) - (colour[place + 1] == old)
        return change
