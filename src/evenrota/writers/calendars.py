"""A rota as iCalendar (RFC 5545): one calendar for all, or one for each person."""

import io
import json
import re
import uuid
import zipfile
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path

from icalendar import Calendar, Event, Timezone, TimezoneStandard, vText

from evenrota.judge.open_seats import say_count
from evenrota.model.clock import EPOCH, Clock
from evenrota.model.entities import Chore
from evenrota.model.errors import InputError, did_you_mean
from evenrota.model.problem import Problem
from evenrota.outcome.result import Result
from evenrota.outcome.summary import say_names
from evenrota.writers import EACH_PERSON
from evenrota.writers.atomic import check_writable
from evenrota.writers.file_names import file_stems

_PRODUCT = "-//Evenrota//Evenrota//EN"
_NAMESPACE = uuid.UUID("6f1c2a0e-5b7d-4c39-9e84-3d2b7a61f0c5")
_FIRST_REVISION = datetime(2025, 1, 1, tzinfo=UTC)
_COUNTER = re.compile(r"[^\W\d]?[-_ #]?\d*")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_PLACES = ("location", "room", "place", "venue", "where")


def render(result: Result) -> bytes:
    """Return everyone's calendar: an event for each chore, which names its holders and its open seats."""
    problem, now = result.problem, _now()
    waiting = {seat.chore: seat for seat in result.open_seats}
    events = []
    for chore in _in_time_order(problem, problem.chore_ids):
        holders = result.rota.holders_of(chore.id)
        who, notes = [say_names(holders)], [f"Who: {', '.join(holders)}"] * bool(holders)
        if seat := waiting.get(chore.id):
            who.append("OPEN" if chore.need == 1 else f"{say_count(seat.seats, 'seat')} OPEN")
            notes.append(f"Open. {seat.why} {seat.mend}")
        event = _event(problem, chore, None, f"{chore.name}: {', '.join(filter(None, who))}", notes, now)
        event.add("transp", "TRANSPARENT")  # Other people's chores do not make the reader busy.
        events.append(event)
    return _calendar(problem.title or "Rota", events)


def render_person(result: Result, person: str) -> bytes:
    """Return one person's calendar."""
    problem = result.problem
    if person not in problem.person_index:
        raise InputError(f'"{person}" is not one of the people.{did_you_mean(person, problem.person_ids)}')
    return _calendar(f"{problem.title or 'Rota'}: {person}", _own_events(result, person))


def render_zip(result: Result) -> bytes:
    """Return each person's calendar, in one archive."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for person, stem in file_stems(result.problem.person_ids).items():
            archive.writestr(f"{stem}.ics", render_person(result, person))
    return out.getvalue()


def calendar_files(result: Result, pattern: Path) -> dict[Path, bytes]:
    """Return each person's calendar, by the path that it goes to."""
    return {path: render_person(result, person) for person, path in calendar_paths(result.problem, pattern).items()}


def calendar_paths(problem: Problem, pattern: Path) -> dict[str, Path]:
    """Return each person's path. Nobody typed these, and Ana.ics may be Ana's own diary, so only ours are replaced."""
    stems = file_stems(problem.person_ids)
    paths = {person: pattern.with_name(pattern.name.replace(EACH_PERSON, stem)) for person, stem in stems.items()}
    for path in paths.values():
        check_writable(path, new_folder=True)
        if path.exists() and not _is_ours(path):
            raise InputError("Evenrota did not write this file, so will not replace it. Use another folder.", str(path))
    return paths


def _is_ours(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return _PRODUCT.encode() in file.read(200)
    except OSError:
        return False


def _own_events(result: Result, person: str) -> Iterator[Event]:
    problem, now = result.problem, _now()
    held = set(result.rota.chores_of(person))
    before = (
        {chore for chore in result.kept.chores_of(person) if chore in problem.chore_index} if result.kept else set()
    )
    for chore in _in_time_order(problem, held | before):
        if chore.id in held:
            others = [name for name in result.rota.holders_of(chore.id) if name != person]
            event = _event(problem, chore, person, chore.name, [f"With: {', '.join(others)}"] * bool(others), now)
        else:  # Importing never deletes, so a chore that was given up has to be called off.
            event = _event(problem, chore, person, f"No longer yours: {chore.name}", [], now)
        event.add("status", "CONFIRMED" if chore.id in held else "CANCELLED")
        yield event


def _in_time_order(problem: Problem, ids: Iterable[str]) -> list[Chore]:
    places = sorted(problem.chore_index[name] for name in ids)
    return sorted((problem.chores[c] for c in places), key=lambda chore: (chore.start, chore.end))


def _event(problem: Problem, chore: Chore, person: str | None, summary: str, notes: list[str], now: datetime) -> Event:
    event = Event()
    event.add("uid", _uid(problem, chore, person))
    event.add("dtstamp", now)
    event.add("last-modified", now)
    # A calendar takes an update only if SEQUENCE has risen. Nothing is remembered between runs, but time rises.
    event.add("sequence", max(0, (now - _FIRST_REVISION) // timedelta(seconds=1)))
    event.add("dtstart", _moment(problem.clock, chore.start))
    event.add("dtend", _moment(problem.clock, chore.end))
    event.add("summary", _Text(summary))
    tags = {tag.strip().casefold(): value for tag, value in chore.tags.items() if value}
    if place := ", ".join(dict.fromkeys(tags[tag] for tag in _PLACES if tag in tags)):
        event.add("location", _Text(place))
    if lines := [*notes, *(f"{tag}: {value}" for tag, value in chore.tags.items() if value)]:
        event.add("description", _Text("\n".join(lines)))
    return event


def _uid(problem: Problem, chore: Chore, person: str | None) -> str:
    """Name an event by what survives a move or a change of hands. Changing this duplicates everyone's events.

    Any rota may have a chore "1", so where the rota has no title, the chore's own tells them apart. A personal
    calendar has events of its own, so that calling off one person's cannot remove another's in a shared diary.
    """
    anonymous = not problem.title and _COUNTER.fullmatch(chore.id)
    return str(uuid.uuid5(_NAMESPACE, json.dumps([problem.title, chore.id, chore.title if anonymous else "", person])))


def _now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def _moment(clock: Clock, tick: int) -> datetime:
    """UTC where the instant is known; otherwise a floating time, which reads the same in every zone."""
    return EPOCH + timedelta(seconds=tick) if clock.is_zoned else clock.local(tick)


class _Text(vText):
    """Text escaped as in RFC 5545, 3.3.11. The library would turn the "\\N" of a user's "A\\North" into a new line."""

    def to_ical(self) -> bytes:
        plain = _CONTROL.sub(" ", str(self).replace("\r\n", "\n"))
        return re.sub(r"[\\;,]", r"\\\g<0>", plain).replace("\n", "\\n").encode()


def _calendar(name: str, events: Iterable[Event]) -> bytes:
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", _PRODUCT)
    calendar.add("name", _Text(name))
    calendar.add("x-wr-calname", _Text(name))
    for event in events:
        calendar.add_component(event)
    if not calendar.subcomponents:  # RFC 5545, 3.6, asks for at least one component. This one shows nothing.
        calendar.add_component(_utc_zone())
    return bytes(calendar.to_ical())


def _utc_zone() -> Timezone:
    zone, rule = Timezone(), TimezoneStandard()
    zone.add("tzid", "UTC")
    rule.add("dtstart", EPOCH.replace(tzinfo=None))
    rule.add("tzoffsetfrom", timedelta())
    rule.add("tzoffsetto", timedelta())
    zone.add_component(rule)
    return zone
