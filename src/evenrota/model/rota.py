"""A rota: who holds which chore."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from evenrota.model.arrays import Ints, read_only
from evenrota.model.errors import InputError, did_you_mean
from evenrota.model.problem import Problem


class Assignment(NamedTuple):
    """One seat, held."""

    chore: str
    person: str


class Rota:
    """Assignments by id. A rota makes no claim: `check` says whether it is feasible or fair.

    >>> Rota([("bar", "Ana"), ("door", "Ana")]).chores_of("Ana")
    ('bar', 'door')
    """

    def __init__(self, assignments: Iterable[tuple[str, str]] = ()) -> None:
        chores: dict[str, int] = {}
        people: dict[str, int] = {}
        places = [
            (chores.setdefault(str(chore), len(chores)), people.setdefault(str(person), len(people)))
            for chore, person in assignments
        ]
        self._chore_ids, self._person_ids = tuple(chores), tuple(people)
        self._chore: Ints
        self._person: Ints
        self._chore, self._person = read_only(np.array(places, np.int64).reshape(-1, 2)).T

    @classmethod
    def from_places(cls, problem: Problem, chore: Ints, person: Ints) -> Self:
        """Make a rota from the places of chores and people in a problem, with no object per seat."""
        rota = cls.__new__(cls)
        rota._chore_ids, rota._person_ids = problem.chore_ids, problem.person_ids
        order = np.argsort(chore * len(problem.people) + person, kind="stable")
        rota._chore, rota._person = read_only(chore[order]), read_only(person[order])
        return rota

    @classmethod
    def from_bundles(cls, problem: Problem, bundles: Iterable[Iterable[int]]) -> Self:
        """Make a rota from each person's chore indices, in the order of the people."""
        pairs = [(chore, person) for person, bundle in enumerate(bundles) for chore in bundle]
        return cls.from_places(problem, *np.array(pairs, np.int64).reshape(-1, 2).T)

    def places(self, problem: Problem) -> tuple[Ints, Ints]:
        """Return each assignment's chore and person as places in a problem."""
        if self._chore_ids is problem.chore_ids and self._person_ids is problem.person_ids:
            return self._chore, self._person
        return (
            _translate(self._chore, self._chore_ids, problem.chore_index, "chores"),
            _translate(self._person, self._person_ids, problem.person_index, "people"),
        )

    def pairs(self, problem: Problem) -> list[tuple[int, int]]:
        """Return `places` as one (chore, person) for each assignment."""
        chores, people = self.places(problem)
        return list(zip(chores.tolist(), people.tolist(), strict=True))

    def chores_of(self, person: str) -> tuple[str, ...]:
        """Return the ids of the chores that a person holds."""
        return self._by_person.get(person, ())

    def holders_of(self, chore: str) -> tuple[str, ...]:
        """Return the people who hold a chore."""
        return self._by_chore.get(chore, ())

    @cached_property
    def _by_person(self) -> Mapping[str, tuple[str, ...]]:
        return _grouped((person, chore) for chore, person in self)

    @cached_property
    def _by_chore(self) -> Mapping[str, tuple[str, ...]]:
        return _grouped(self)

    def __iter__(self) -> Iterator[Assignment]:
        for chore, person in zip(self._chore.tolist(), self._person.tolist(), strict=True):
            yield Assignment(self._chore_ids[chore], self._person_ids[person])

    def __len__(self) -> int:
        return len(self._chore)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rota) and sorted(self) == sorted(other)

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __repr__(self) -> str:
        return f"Rota({[tuple(pair) for pair in self]})" if len(self) <= 12 else f"<Rota: {len(self)} seats held>"


def _grouped(pairs: Iterable[tuple[str, str]]) -> Mapping[str, tuple[str, ...]]:
    groups: dict[str, list[str]] = {}
    for key, value in pairs:
        groups.setdefault(key, []).append(value)
    return {key: tuple(values) for key, values in groups.items()}


def _translate(places: Ints, ids: tuple[str, ...], index: Mapping[str, int], kind: str) -> Ints:
    translated = np.array([index.get(name, -1) for name in ids], np.int64)[places]
    if (unknown := np.flatnonzero(translated < 0)).size:
        name = ids[places[unknown[0]]]
        raise InputError(
            f'"{name}" is not one of the {kind}.{did_you_mean(name, index)} Correct it, or add it to the {kind}.',
            "the rota",
        )
    return translated
