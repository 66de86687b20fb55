"""The calendars of a published rota. Their events are stored, so that each edition can follow the last."""

import json
import uuid
from collections.abc import Mapping
from datetime import UTC, datetime
from sqlite3 import Connection

from evenrota.model.rota import Rota
from evenrota.outcome.result import Result
from evenrota.web.storage.database import Database
from evenrota.web.storage.records import Plan, parsed, read_plan
from evenrota.writers.calendars.events import Event, events_of
from evenrota.writers.calendars.revisions import Edition

EVERYONE = ""
"""Stands for the common calendar, where a person's name stands for theirs."""

Calendars = Mapping[str, list[Event]]


def now() -> datetime:
    """Return the present moment."""
    return datetime.now(UTC).replace(microsecond=0)


def published(database: Database, plan: Plan, only: str | None = None) -> Calendars:
    """Return the calendars as people have them: all of them, or only one person's."""
    with database.reading() as sql:
        found = _read(sql, plan.id, only)
    if found is not None or not plan.published:
        return found or {}
    first = revised(plan, {}, _with_all_given_up(plan))  # It was published under schema 1, which stored no events.
    with database.transaction() as sql:
        if _read(sql, read_plan(sql, plan.id).id, EVERYONE) is None:
            store(sql, plan.id, first)
        return _read(sql, plan.id, only) or {}


def _with_all_given_up(plan: Plan) -> Result:
    assert plan.published
    swaps = [offer for offer in plan.offers if offer.state == "accepted"]
    held = [
        seat for offer in swaps for seat in ((offer.chore, offer.person), (offer.in_return, offer.other)) if seat[0]
    ]
    kept = Rota([*(plan.published.former or ()), *held])
    return Result(parsed(plan.published.problem), Rota(plan.published.draft.seats), kept=kept)


def revised(plan: Plan, before: Calendars, result: Result) -> Calendars:
    """Return every calendar as it would be if this rota were published."""
    problem, edition, calendars = result.problem, Edition(result.problem, now()), {}
    for name in dict.fromkeys([EVERYONE, *problem.person_ids, *before]):
        events = events_of(result, name or None, plan.uid_title) if problem.clock.kind == "dates" else []
        # No other rota shares an event, even one with the same title and chores.
        own = [event._replace(uid=str(uuid.uuid5(uuid.UUID(plan.uid), event.uid))) for event in events]
        calendars[name] = edition.revise(before.get(name, ()), own)
    return calendars


def store(sql: Connection, rota: int, calendars: Calendars, before: Calendars | None = None) -> None:
    """Save the calendars that differ from those before."""
    rows = [
        (rota, name, json.dumps([event._asdict() for event in events]))
        for name, events in calendars.items()
        if not before or before.get(name) != events
    ]
    sql.executemany("INSERT OR REPLACE INTO calendars VALUES (?, ?, ?)", rows)


def _read(sql: Connection, rota: int, only: str | None) -> Calendars | None:
    if not sql.execute("SELECT 1 FROM calendars WHERE rota = ?", (rota,)).fetchone():
        return None
    rows = sql.execute(
        "SELECT person, events FROM calendars WHERE rota = ? AND person = coalesce(?, person)", (rota, only)
    )
    return {name: [Event(**event) for event in json.loads(events)] for name, events in rows}
