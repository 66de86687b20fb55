"""What differs between two rotas, person by person."""

from dataclasses import dataclass

from evenrota.model.problem import Problem
from evenrota.model.rota import Rota


@dataclass(frozen=True)
class Change:
    """The ids of the chores that one person gives up and takes on, in time order."""

    person: str
    lost: tuple[str, ...]
    gained: tuple[str, ...]


def changes_between(problem: Problem, before: Rota, after: Rota) -> tuple[Change, ...]:
    """Return a change for each person affected. `before` may name chores and people that are gone."""

    def in_order(chores: set[str]) -> tuple[str, ...]:
        index, start = problem.chore_index, problem.columns.start
        return tuple(sorted(chores, key=lambda chore: (start[index[chore]] if chore in index else 2**62, chore)))

    found = []
    for name in dict.fromkeys((*problem.person_ids, *(person for _, person in before))):
        then, now = set(before.chores_of(name)), set(after.chores_of(name))
        if then != now:
            found.append(Change(name, in_order(then - now), in_order(now - then)))
    return tuple(found)


def say_change(problem: Problem, change: Change) -> list[str]:
    """Return a line for each chore that changes hands."""

    def named(chore: str) -> str:
        return problem.say(problem.chore_index[chore]) if chore in problem.chore_index else f'"{chore}" (cancelled)'

    return [*(f"gives up {named(c)}" for c in change.lost), *(f"takes on {named(c)}" for c in change.gained)]
