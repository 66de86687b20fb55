"""Rotas without names. A bundle is a bit mask of chores, and a split is one bundle for each person, in no order."""

from collections.abc import Sequence
from functools import cache
from itertools import permutations

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.research.hunt.graphs import Graph

Split = tuple[int, ...]
Conflicts = Sequence[int]
"""For each chore, the mask of those that it conflicts with."""


def conflicts_of(graph: Graph) -> list[int]:
    """Return the graph as masks."""
    return [sum(1 << other for other in others) for others in graph.neighbours]


@cache
def chores_in(bundle: int) -> tuple[int, ...]:
    """Return the chores of a mask."""
    return tuple(chore for chore in range(bundle.bit_length()) if bundle >> chore & 1)


def remainders(bundle: int) -> list[int]:
    """Return the bundle without each of its chores in turn."""
    return [bundle ^ 1 << chore for chore in chores_in(bundle)]


def list_splits(conflicts: Conflicts, people: int, complete: bool, without: int | None = None) -> Ints:
    """Return every maximal split, or every complete one, a row each. `without` takes a chore out of the graph.

    >>> list_splits([0b010, 0b101, 0b010], 2, complete=True).tolist()
    [[5, 2]]
    """
    chores = [chore for chore in range(len(conflicts)) if chore != without]
    splits = np.zeros((1, people), np.int64)
    for chore in chores:
        may_stay_open = not complete and conflicts[chore].bit_count() >= people
        grown = [splits] if may_stay_open else []
        for place in range(people):
            fits = splits[:, place] & conflicts[chore] == 0
            if place:  # Bundles are begun in order, so each split comes once.
                fits &= splits[:, place - 1] != 0
            grown.append(splits[fits])
            grown[-1][:, place] |= 1 << chore
        splits = np.concatenate(grown)
    for chore in chores:
        splits = splits[(splits & 1 << chore).any(axis=1) | (splits & conflicts[chore]).all(axis=1)]
    return splits


def is_maximal(split: Split, conflicts: Conflicts) -> bool:
    """Return whether no bundle has a conflict, and each open chore conflicts with every bundle."""
    held = sum(split)
    return not any(conflicts[chore] & bundle for bundle in split for chore in chores_in(bundle)) and all(
        near & bundle for chore, near in enumerate(conflicts) if not held >> chore & 1 for bundle in split
    )


@cache
def seatings(people: int, kinds: int) -> list[tuple[int, ...]]:
    """Return each way to say whose costs go with each bundle. `kinds` is 1 if all have the same costs."""
    return [(0,) * people] if kinds == 1 else list(permutations(range(people)))


class Splits:
    """The splits of one graph, and every set of chores that lies within one of their bundles."""

    def __init__(self, rows: Ints, chores: int, efx: bool) -> None:
        self.rows, self.chores, self.efx = rows, chores, efx
        self.people = rows.shape[1]
        sets = np.unique(rows)
        for chore in range(chores):
            sets = np.union1d(sets, sets & ~(1 << chore))
        self.sets: Ints = sets
        self._bundles = np.searchsorted(sets, rows)
        bits = 1 << np.arange(chores)
        self._remainders = np.searchsorted(sets, sets[:, None] & ~bits)
        self.members = sets[:, None] & bits != 0
        """Whether each set has each chore."""
        self._mates = (rows[:, :, None] * self.members[self._bundles]).sum(axis=1)
        sizes = np.bitwise_count(rows).astype(np.int64)
        self._lopsidedness = (sizes**2).sum(axis=1) + 2 * (chores - sizes.sum(axis=1))

    def fair(self, costs: Ints) -> Ints:
        """Return the rows that some seating makes fair. `costs` has a monotone row over `sets` for each kind."""
        dropped = costs[:, self._remainders]
        own = np.where(self.members, dropped, 0).max(axis=2) if self.efx else dropped.min(axis=2)
        content = own[:, self._bundles] <= costs[:, self._bundles].min(axis=2, keepdims=True)
        seated = content[np.array(seatings(self.people, len(costs))), :, np.arange(self.people)]
        return np.flatnonzero(seated.all(axis=1).any(axis=0))

    def most_promising(self, candidates: Ints, chosen: list[int], count: int) -> list[int]:
        """Return the candidates that are most even and most like the chosen rows.

        Few bundles make a short proof, and few pairs of chores held together make it fit many other graphs.
        """
        together = np.bitwise_or.reduce(self._mates[chosen], axis=0)
        new_pairs = np.bitwise_count(self._mates[candidates] & ~together).sum(axis=1, dtype=np.int64)
        new_bundles = np.isin(self.rows[candidates], self.rows[chosen], invert=True).sum(axis=1)
        order = np.argsort(self._lopsidedness[candidates] + new_pairs + new_bundles, kind="stable")
        best: list[int] = candidates[order[:count]].tolist()
        return best
