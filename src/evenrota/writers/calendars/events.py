"""What a calendar says of a rota, as plain values."""

import json
import re
import uuid
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from evenrota.model.clock import EPOCH, Clock
from evenrota.model.entities import Chore
from evenrota.model.problem import Problem
from evenrota.model.words import say_count, say_names
from evenrota.outcome.result import Result
from evenrota.writers.wording import in_plain_words

GIVEN_UP, REMOVED = "No longer yours: ", "Called off: "
_NAMESPACE = uuid.UUID("6f1c2a0e-5b7d-4c39-9e84-3d2b7a61f0c5")
_COUNTER = re.compile(r"[^\W\d]?[-_ #]?\d*")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_PLACES = ("location", "room", "place", "venue", "where")


class Event(NamedTuple):
    """One chore in one calendar. Times are as iCalendar writes them. The web app stores these by their names."""

    uid: str
    chore: str
    title: str
    start: str
    end: str
    summary: str
    location: str = ""
    description: str = ""
    status: str = ""
    """CONFIRMED or CANCELLED. Other people's chores, in the common calendar, have none until they are called off."""
    sequence: int = 0
    revised: str = ""

    def called_off(self, why: str) -> "Event":
        """Return the event cancelled, since importing a calendar never deletes."""
        return self if self.is_off else self._replace(summary=why + self.title, description="", status="CANCELLED")

    @property
    def is_off(self) -> bool:
        """Whether it is cancelled."""
        return self.status == "CANCELLED"


def events_of(result: Result, person: str | None, rota: str) -> list[Event]:
    """Return one person's events, or with no person everyone's. `rota` is the name that goes into their UIDs."""
    problem = result.problem
    if person is None:
        return _common(result, rota)
    events = []
    for chore in _chores(problem, result.rota.chores_of(person)):
        others = [name for name in result.rota.holders_of(chore.id) if name != person]
        event = event_of(problem, chore, person, rota, [f"With: {', '.join(others)}"] * bool(others))
        events.append(event._replace(status="CONFIRMED"))
    lost = set(result.kept.chores_of(person) if result.kept else ()) - set(result.rota.chores_of(person))
    return events + [event_of(problem, chore, person, rota).called_off(GIVEN_UP) for chore in _chores(problem, lost)]


def _common(result: Result, rota: str) -> list[Event]:
    waiting, events = {seat.chore: seat for seat in result.open_seats}, []
    for chore in result.problem.chores:
        holders = result.rota.holders_of(chore.id)
        who, notes = [say_names(holders)], [f"Who: {', '.join(holders)}"] * bool(holders)
        if seat := waiting.get(chore.id):
            who.append("OPEN" if chore.need == 1 else f"{say_count(seat.seats, 'seat')} OPEN")
            notes.append(f"Open. {seat.why} {in_plain_words(seat.mend)}")
        event = event_of(result.problem, chore, None, rota, notes)
        events.append(
            event._replace(summary=as_text(f"{chore.name}: {', '.join(filter(None, who)) or 'nobody needed'}"))
        )
    return events


def _chores(problem: Problem, ids: Iterable[str]) -> list[Chore]:
    index = problem.chore_index
    return [problem.chores[c] for c in sorted({index[name] for name in ids if name in index})]


def event_of(problem: Problem, chore: Chore, person: str | None, rota: str, notes: Iterable[str] = ()) -> Event:
    """Return a chore's event."""
    tags = {tag.strip().casefold(): value for tag, value in chore.tags.items() if value}
    return Event(
        uid_of(rota, chore.id, chore.title, person),
        as_text(chore.id),
        as_text(chore.name),
        moment(problem.clock, chore.start),
        moment(problem.clock, chore.end),
        summary=as_text(chore.name),
        location=as_text(", ".join(dict.fromkeys(tags[tag] for tag in _PLACES if tag in tags))),
        description=as_text("\n".join([*notes, *(f"{tag}: {value}" for tag, value in chore.tags.items() if value)])),
    )


def uid_of(rota: str, chore: str, title: str, person: str | None) -> str:
    """Name an event by what survives a move or a change of hands. Changing this duplicates everyone's events.

    Any rota may have a chore "1", so where the rota has no name, the chore's title tells them apart. A personal
    calendar has events of its own, so that calling off one person's cannot remove another's in a shared diary.
    """
    anonymous = not rota and _COUNTER.fullmatch(chore)
    return str(uuid.uuid5(_NAMESPACE, json.dumps([rota, chore, title if anonymous else "", person])))


def as_text(text: str) -> str:
    """Return text without the control characters that a calendar cannot hold."""
    return _CONTROL.sub(" ", text.replace("\r\n", "\n"))


def moment(clock: Clock, tick: int) -> str:
    """UTC where the instant is known; otherwise a floating time, which reads the same in every zone."""
    return written(EPOCH + timedelta(seconds=int(tick)) if clock.is_zoned else clock.local(tick))


def written(time: datetime) -> str:
    """Return a floating time, or one in UTC, as iCalendar writes it. These sort as the times do."""
    return f"{time.year:04}{time:%m%dT%H%M%S}{'Z' if time.tzinfo else ''}"
