"""One period after another: what the next takes over from the last, and the history that it is judged with."""

import json
import re
import uuid
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from sqlite3 import Connection

from dateutil.relativedelta import relativedelta

from evenrota.model.errors import InputError
from evenrota.model.history import PastRota
from evenrota.model.names import split_list
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.model.times.horizon import Horizon
from evenrota.model.times.periods import parse_period
from evenrota.outcome.ledger import as_past
from evenrota.web.planning.patterns import days_of
from evenrota.web.storage.database import Database, new_key
from evenrota.web.storage.records import Member, Plan, Publication, parsed, read_marks, read_publication

_DAY = timedelta(days=1)


def begin(sql: Connection, title: str, team: int | None = None) -> int:
    """Add a rota with nothing in it, to a team or as the first of a new one, and return its id."""
    if team is None:
        team = sql.execute("INSERT INTO teams (group_key, view_key) VALUES (?, ?)", (new_key(), new_key())).lastrowid
    added = sql.execute(
        "INSERT INTO rotas (key, uid, title, uid_title, team) VALUES (?, ?, ?, ?, ?)",
        (new_key(), str(uuid.uuid4()), title, title, team),
    )
    assert added.lastrowid
    return added.lastrowid


def history(database: Database, plan: Plan) -> list[PastRota]:
    """Return the team's earlier periods as they stand published, so that a late swap in one still counts."""
    with database.reading() as sql:
        earlier = [read_publication(sql, period.id) for period in plan.periods if period.id < plan.id]
    return [_as_past(published) for published in earlier if published]


@lru_cache(32)
def _as_past(published: Publication) -> PastRota:
    return as_past(parsed(published.problem), Rota(published.draft.seats))


def days_covered(plan: Plan) -> tuple[date, date] | None:
    """Return a period's first and last day: as they were given, or else those of its chores."""
    problem = parsed(plan.problem)
    if problem.clock.kind != "dates":
        return None
    with suppress(KeyError, ValueError):
        return date.fromisoformat(plan.options["first"]), date.fromisoformat(plan.options["last"])
    return days_of(problem)


def say_dates(problem: Problem) -> str:
    """Return "3 Jan – 28 Mar 2027", or nothing for chores without dates."""
    if problem.clock.kind != "dates":
        return ""
    first, last = days_of(problem)
    until = f"{last.day} {last:%b %Y}"
    return until if first == last else f"{first.day} {first:%b}{f' {first.year}' * (first.year != last.year)} – {until}"


def following(first: date, last: date) -> tuple[date, date]:
    """Return the next period of the same length: in months if this is whole months, and otherwise in weeks."""
    if first.day == (last + _DAY).day == 1 and (last - first).days != 27:  # February can be four weeks.
        return last + _DAY, last + _DAY + relativedelta(last + _DAY, first) - _DAY
    weeks = timedelta(weeks=(last - first).days // 7 + 1)
    return first + weeks, last + weeks


def carry_over(sql: Connection, plan: Plan, rota: int) -> None:
    """Give a new period the last one's rules, people and links, and the answers that are not about its dates."""
    sql.execute(
        "UPDATE rotas SET rules = ?, rulebook = ?, reading = ? WHERE id = ?",
        (json.dumps(plan.rules), json.dumps(plan.rulebook), json.dumps(plan.reading), rota),
    )
    problem, marks = parsed(plan.problem), read_marks(sql, plan.id)
    horizon = Horizon.of(problem.chores, problem.clock, plan.options.get("dates"))
    for member in plan.everyone:  # The removed too, or a file that names them would bring them back.
        added = sql.execute(
            "INSERT INTO people (rota, rules, name, key, feed, email, claim, gave_email) "
            "SELECT ?, ?, name, key, feed, email, claim, gave_email FROM people WHERE id = ?",
            (rota, json.dumps(_standing_rules(member, horizon)), member.id),
        )
        given_up = {f"chore:{offer.chore}" for offer in plan.offers if (offer.person, offer.other) == (member.name, "")}
        standing = {
            topic: word
            for topic, word in marks.get(member.id, {}).items()
            if _stands(topic, horizon) and topic not in given_up
        }
        sql.executemany("INSERT INTO marks VALUES (?, ?, ?)", [(added.lastrowid, *mark) for mark in standing.items()])


def _stands(topic: str, horizon: Horizon) -> bool:
    kind, _, value = topic.partition(":")
    return horizon.clock.kind != "dates" or not (kind == "chore" or (kind == "when" and _is_spent(value, horizon)))


def _standing_rules(member: Member, horizon: Horizon) -> dict[str, str]:
    """An absence such as "14 Feb" must not come round again a year later."""
    away = split_list(member.rules.get("unavailable", ""))
    left = [part for part in away if horizon.clock.kind != "dates" or not _is_spent(part, horizon)]
    return member.rules if len(left) == len(away) else member.rules | {"unavailable": "; ".join(left)}


def _is_spent(text: str, horizon: Horizon) -> bool:
    """Whether some days end, by their date, within the period."""
    with suppress(InputError):
        period = parse_period(text, True) if re.search(r"\d", text) else None
        if period and period.last.date:
            return horizon.day(period.last) <= horizon.clock.local(horizon.end - 1).date()
    return False
