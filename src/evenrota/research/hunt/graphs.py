"""Conflict graphs, one of each shape, and the problems that stand on them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations, permutations, product
from typing import Any, Self

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.model.problem import Problem


@dataclass(frozen=True)
class Graph:
    """Chore c runs from c to `ends[c]`, which gives every interval graph. `extra` pairs conflict as well."""

    ends: tuple[int, ...]
    extra: tuple[tuple[int, int], ...] = ()

    @classmethod
    def path(cls, chores: int) -> Self:
        """Return the graph where each chore overlaps the next."""
        return cls(tuple(range(2, chores + 2)))

    @classmethod
    def of_pairs(cls, chores: int, pairs: Iterable[tuple[int, int]]) -> Self:
        """Return the graph where no times overlap, and only these pairs conflict."""
        return cls(tuple(range(1, chores + 1)), tuple(sorted(pairs)))

    def __len__(self) -> int:
        return len(self.ends)

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        """Every pair in conflict, the earlier chore first."""
        return [(a, b) for a, b in combinations(range(len(self)), 2) if b < self.ends[a]] + list(self.extra)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """The chores in conflict with each chore."""
        return [[a + b - chore for a, b in self.edges if chore in (a, b)] for chore in range(len(self))]

    def without(self, chore: int) -> "Graph":
        """Return the graph of the other chores."""
        return Graph(
            tuple(end - (end > chore) for c, end in enumerate(self.ends) if c != chore),
            tuple((a - (a > chore), b - (b > chore)) for a, b in self.extra if chore not in (a, b)),
        )


@dataclass(frozen=True)
class Case:
    """A graph, and `costs[person][chore]`."""

    graph: Graph
    costs: list[list[int]]

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """Undo `dataclasses.asdict` and a trip through JSON."""
        graph = data["graph"]
        return cls(Graph(tuple(graph["ends"]), tuple((a, b) for a, b in graph["extra"])), data["costs"])

    def problem(self) -> Problem:
        """Return the times and costs. The graph's `extra` pairs are not in it."""
        return Problem.from_arrays(range(len(self.graph)), self.graph.ends, self.costs)


@cache
def all_graphs(family: str, chores: int) -> list[Graph]:
    """Return one graph of each shape, densest first because those have the fewest rotas.

    >>> len(all_graphs("interval", 4)), len(all_graphs("general", 4))
    (10, 11)
    """
    if family == "path" or chores == 1:
        return [Graph.path(chores) if family == "path" else Graph((1,))]
    shapes: dict[int, Graph] = {}
    for graph in _candidates(family, chores):
        shapes.setdefault(int(_relabelled(graph)[1].max()), graph)
    return sorted(shapes.values(), key=lambda graph: -len(graph.edges))


def symmetries(graph: Graph) -> Ints:
    """Return each permutation of the chores that leaves the graph as it is, one a row."""
    if graph == Graph.path(len(graph)):
        return np.array([range(len(graph)), range(len(graph))[::-1]])
    labels, codes = _relabelled(graph)
    found: Ints = np.argsort(labels[0])[labels[codes == codes[0]]]
    return found


def _candidates(family: str, chores: int) -> Iterator[Graph]:
    if family == "interval":
        yield from map(Graph, product(*(range(chore + 1, chores + 1) for chore in range(chores))))
        return
    last = chores - 1
    for smaller, joined in product(all_graphs(family, last), range(1 << last)):
        yield Graph.of_pairs(chores, [*smaller.extra, *((c, last) for c in range(last) if joined >> c & 1)])


def _relabelled(graph: Graph) -> tuple[Ints, Ints]:
    """Return each numbering that sorts the chores by their neighbours' degrees, and its edges as one number."""
    kinds = [sorted(len(graph.neighbours[other]) for other in near) for near in graph.neighbours]
    order = sorted(range(len(graph)), key=kinds.__getitem__)
    groups = tuple(sorted(kinds).index(kinds[chore]) for chore in order)
    labels = _shuffles_within(groups)[:, np.argsort(order)]
    ends = labels[:, np.array(graph.edges, np.int64).reshape(-1, 2)]
    high, low = ends.max(axis=2), ends.min(axis=2)
    return labels, (1 << (high * (high - 1) // 2 + low)).sum(axis=1)


@cache
def _shuffles_within(groups: tuple[int, ...]) -> Ints:
    blocks = (permutations(range(first, first + groups.count(first))) for first in sorted(set(groups)))
    return np.array([sum(choice, ()) for choice in product(*blocks)])
