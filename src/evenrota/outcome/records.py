"""A result as plain rows, for a data frame or a notebook."""

from datetime import datetime
from typing import TypedDict

from evenrota.model import pictures
from evenrota.model.entities import Chore
from evenrota.outcome.findings import Findings


class Record(TypedDict):
    """One seat. Its `person` is None if it is open."""

    chore: str
    title: str
    start: int | datetime | str
    end: int | datetime | str
    person: str | None


def records_of(findings: Findings) -> list[Record]:
    """Return a row for each seat, in order of time."""
    clock = findings.problem.clock

    def when(tick: int) -> int | datetime | str:
        return tick if clock.kind == "numbers" else clock.local(tick) if clock.kind == "dates" else clock.say(tick)

    return [
        Record(chore=chore.id, title=chore.name, start=when(chore.start), end=when(chore.end), person=person)
        for chore, person in _seats(findings)
    ]


def picture_of(findings: Findings) -> str:
    """Return HTML: each person's chores over time, unless they are too many to draw, and the first seats."""
    problem, seats = findings.problem, _seats(findings)
    lists: dict[str | None, list[Chore]] = {person: [] for person in problem.person_ids}
    for chore, person in seats:
        lists.setdefault(person, []).append(chore)
    bands = [
        ("Open", pictures.UNHELD, held) if name is None else (name, pictures.COLOURS[p % len(pictures.COLOURS)], held)
        for p, (name, held) in enumerate(lists.items())
    ]
    rows = [
        (chore.name, problem.clock.say_span(chore.start, chore.end), person or "open")
        for chore, person in seats[: pictures.MOST_ROWS]
    ]
    return pictures.timeline(bands, problem.clock) + pictures.table(("Chore", "When", "Who"), rows, len(seats))


def _seats(findings: Findings) -> list[tuple[Chore, str | None]]:
    seats: list[tuple[Chore, str | None]] = []
    for chore in sorted(findings.problem.chores, key=lambda chore: (chore.start, chore.end)):
        holders = findings.rota.holders_of(chore.id)
        seats += [(chore, person) for person in (*holders, *[None] * (chore.need - len(holders)))]
    return seats
