"""Try every problem of one size, up to symmetry."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations_with_replacement, islice, product

import numpy as np
from numpy.typing import NDArray

from evenrota.model.arrays import Ints
from evenrota.research.hunt.counting import Rotas
from evenrota.research.hunt.graphs import Case, Graph, all_graphs, symmetries
from evenrota.research.hunt.settings import FAMILIES, Settings
from evenrota.research.hunt.tally import Tally

Bits = NDArray[np.uint64]

_MOST_CHORES = {"path": 12, "interval": 8, "general": 7}
_TOP_COSTS = (1, 2, 3, 5)
_MOST_CELLS = 3e8
"""Rows of costs × rotas in one table, which bounds a worker's memory."""
_WORDS_PER_JOB = 400_000_000
_WORDS_PER_CALL = 5_000
"""What a NumPy call costs before it has done anything, in words compared."""


@dataclass(frozen=True)
class Size:
    """Every graph of a family on so many chores, with every cost from 0 to `top`."""

    family: str
    people: int
    chores: int
    top: int
    identical: bool

    @property
    def name(self) -> str:
        """The key of this size in a saved state."""
        return f"{self.family} {self.people} {self.chores} {self.top} {'identical' if self.identical else 'any'}"

    @property
    def graphs(self) -> list[Graph]:
        """One graph of each shape."""
        return all_graphs(self.family, self.chores)

    def cells(self) -> int:
        """Return about how many rows of costs × rotas the largest graph has."""
        choices = max(2, self.people - (self.family == "path"))
        return int(((self.top + 1) * choices) ** self.chores)

    def work(self) -> int:
        """Return a guess at the words compared, which only decides the order of the sizes."""
        # In graphs as large as the largest: most have far fewer rotas and hard rows.
        graphs = 1 if self.family == "path" else math.factorial(self.chores) // 60 + 2
        rows = (self.top + 1) ** self.chores
        # As measured: each chore beyond one a person makes about seven times as many hard rows.
        hard = 0 if self.identical else min(rows // 2, 5 * 7 ** (self.chores - self.people - 1))
        calls = math.comb(hard + self.people - 2, self.people - 1)
        words = math.comb(hard + self.people - 1, self.people) * (self.cells() // rows // 64 + 1)
        return int(graphs * (10 * self.cells() + words + _WORDS_PER_CALL * calls))


@cache
def sizes(settings: Settings) -> list[Size]:
    """Return the sizes to exhaust, the quickest first."""
    every = (
        Size(family, people, chores, top, identical)
        for family, people, top, identical in product(
            FAMILIES[settings.graphs], settings.people, _TOP_COSTS, (True, False)
        )
        for chores in range(people + 1, min(settings.chores, _MOST_CHORES[family]) + 1)
    )
    return sorted((size for size in every if size.cells() <= _MOST_CELLS), key=Size.work)


def exhaust(settings: Settings, size: Size, graph: Graph, start: int) -> tuple[Tally, int | None]:
    """Do a bounded part of one graph. Return what it covered, and the next `start` unless the graph is done."""
    rotas = Rotas.of(graph, size.people, settings, math.inf)
    if not rotas:  # No complete rota at all says nothing about fairness.
        return Tally(graphs=1), None
    if size.identical:
        return _identical(rotas, size, graph), None
    rows, content, leaders = _hard_rows(settings, size, graph)
    tally, words = Tally(), 0
    for place, chosen in enumerate(islice(_all_but_last(leaders, len(rows), size.people), start, None), start):
        if words > _WORDS_PER_JOB:
            return tally, place
        so_far = np.bitwise_and.reduce(content[range(len(chosen)), chosen])
        last = content[-1, chosen[-1] :]
        counts = np.bitwise_count(last & so_far).sum(axis=1, dtype=np.int32)
        tally.counted += len(counts)
        words += last.size + _WORDS_PER_CALL
        if tally.fewest is None or counts.min() < tally.fewest:
            tally.note(int(counts.min()), Case(graph, rows[[*chosen, chosen[-1] + int(counts.argmin())]].tolist()))
    tally.graphs = 1
    return tally, None


def _all_but_last(leaders: list[int], rows: int, people: int) -> Iterator[tuple[int, ...]]:
    """People are interchangeable, so their rows rise; a symmetry of the graph makes the first row a leader."""
    for first in leaders:
        for others in combinations_with_replacement(range(first, rows), people - 2):
            yield first, *others


def _all_rows(size: Size) -> Ints:
    return np.indices([size.top + 1] * size.chores).reshape(size.chores, -1).T


def _batches(rows: Ints) -> list[Ints]:
    return np.array_split(rows, len(rows) // 256 + 1)


def _identical(rotas: Rotas, size: Size, graph: Graph) -> Tally:
    rows = _all_rows(size)
    counts = np.concatenate([np.logical_and.reduce(list(rotas.content(some))).sum(axis=0) for some in _batches(rows)])
    closest = Case(graph, [rows[counts.argmin()].tolist()] * size.people)
    return Tally(graphs=1, counted=len(rows), fewest=int(counts.min()), closest=closest)


@lru_cache(maxsize=16)
def _hard_rows(settings: Settings, size: Size, graph: Graph) -> tuple[Ints, Bits, list[int]]:
    """Return the rows of costs that matter, `[person, row]` the rotas that content them, and each orbit's first row.

    A row that is content wherever another row is cannot lower the number of fair rotas, so it is left out.
    """
    rotas, rows = Rotas.of(graph, size.people, settings, math.inf), _all_rows(size)
    assert rotas
    sets = np.concatenate([_packed(next(rotas.content(some))) for some in _batches(rows)])
    whole = sets.view(f"V{sets[0].nbytes}").ravel()
    _, example, kind = np.unique(whole, return_index=True, return_inverse=True)
    hard = rows[example[_minimal(sets[example])]]
    place_values = (size.top + 1) ** np.arange(size.chores)[::-1]
    orbit = kind[hard @ place_values[symmetries(graph)].T].min(axis=1)
    hard = hard[np.argsort(orbit, kind="stable")]
    leaders = np.unique(np.sort(orbit), return_index=True)[1].tolist()
    content = [np.stack([_packed(table) for table in rotas.content(some)]) for some in _batches(hard)]
    return hard, np.concatenate(content, axis=1), leaders


def _packed(table: NDArray[np.bool_]) -> Bits:
    """Return each column as a row of 64-bit words."""
    padded = np.pad(table.T, ((0, 0), (0, -len(table) % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1)).view(np.uint64)


def _minimal(sets: Bits) -> list[int]:
    """Return the places of the sets that contain no other."""
    left, kept = np.argsort(np.bitwise_count(sets).sum(axis=1), kind="stable"), []
    while len(left):
        kept.append(int(left[0]))
        smallest = sets[left[0]]
        # A few words rule out most, at a fraction of the price.
        step = len(smallest) // 4 + 1
        likely = np.flatnonzero(~(smallest[::step] & ~sets[left, ::step]).any(axis=1))
        left = np.delete(left, likely[~(smallest & ~sets[left[likely]]).any(axis=1)])
    return kept
