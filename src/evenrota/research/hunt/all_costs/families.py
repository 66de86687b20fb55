"""Carry a proof over to another graph. It speaks only of its splits, so it holds wherever those are all maximal."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.research.hunt.all_costs.splits import Split, chores_in, is_maximal

Family = tuple[Split, ...]
"""Splits of which one can be handed out fairly, whatever the monotone costs."""


class _Pattern(NamedTuple):
    """What a family asks of a graph. Its chores are numbered in the order in which they are placed."""

    family: Family
    mates: Ints
    """For each chore, those that share a bundle with it somewhere."""
    blocks: Ints
    """Rows of an open chore and a bundle that must conflict with it, in the order in which they can be tested."""
    first_block: Ints
    """Where the rows begin that can be tested once each chore is placed."""


def fits(family: Family, conflicts: Ints) -> bool:
    """Return whether the chores can be renamed so that each split of the family is maximal in this graph."""
    pattern = _pattern(family, len(conflicts))
    names = _compiled()(conflicts, pattern.mates, pattern.blocks, pattern.first_block).tolist()
    # The search is only a guide: what it returns is held to the definition.
    return sorted(names) == list(range(len(conflicts))) and all(
        is_maximal(split, conflicts.tolist()) for split in _renamed(pattern.family, names)
    )


def _renamed(family: Family, names: list[int]) -> Family:
    return tuple(tuple(sum(1 << names[chore] for chore in chores_in(bundle)) for bundle in split) for split in family)


def _mates(family: Family, chores: int) -> list[int]:
    mates = [0] * chores
    for bundle in {bundle for split in family for bundle in split}:
        for chore in chores_in(bundle):
            mates[chore] |= bundle
    return mates


@lru_cache(50_000)
def _pattern(family: Family, chores: int) -> _Pattern:
    mates = _mates(family, chores)
    names, placed = [0] * chores, 0
    for name in range(chores):  # The most constrained chore goes next, so a misfit shows early.
        waiting = (chore for chore in range(chores) if not placed >> chore & 1)
        *_, chore = max(((mates[chore] & placed).bit_count(), mates[chore].bit_count(), chore) for chore in waiting)
        names[chore] = name
        placed |= 1 << chore
    family = _renamed(family, names)
    blocks = {(chore, bundle) for split in family for chore in chores_in(placed - sum(split)) for bundle in split}
    timed = sorted((max(chore, bundle.bit_length() - 1), chore, bundle) for chore, bundle in blocks)
    table = np.array(timed, np.int64).reshape(-1, 3)
    first_block = np.searchsorted(table[:, 0], np.arange(chores + 1))
    return _Pattern(family, np.array(_mates(family, chores)), table[:, 1:].copy(), first_block)


@cache
def _compiled() -> Any:
    import numba

    return numba.njit(nogil=True)(_place)


def _place(conflicts: Ints, mates: Ints, blocks: Ints, first_block: Ints) -> Ints:
    """Return the graph's chore for each of the pattern's, by backtracking, or −1 throughout."""
    chores = len(conflicts)
    names = np.full(chores, -1)
    chore = 0
    while 0 <= chore < chores:
        barred = 0
        for earlier in range(chore):
            barred |= 1 << names[earlier]
            if mates[chore] >> earlier & 1:
                barred |= conflicts[names[earlier]]
        names[chore] += 1
        while barred >> names[chore] & 1:
            names[chore] += 1
        if names[chore] == chores:
            names[chore] = -1
            chore -= 1
            continue
        for row in range(first_block[chore], first_block[chore + 1]):
            bundle = 0
            for member in range(chore + 1):
                bundle |= (blocks[row, 1] >> member & 1) << names[member]
            if not conflicts[names[blocks[row, 0]]] & bundle:
                break
        else:
            chore += 1
    return names
