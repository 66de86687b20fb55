"""The published rota, and what people have changed in it."""

import json
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from sqlite3 import Connection

from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.outcome.result import Result
from evenrota.web.errors import Conflict
from evenrota.web.planning import feeds, past
from evenrota.web.planning.drafts import standing
from evenrota.web.storage import outbox
from evenrota.web.storage.database import Database
from evenrota.web.storage.records import Draft, Offer, Plan, Publication, Seat, advance, as_seats, parsed, read_plan


@lru_cache(8)
def result_of(published: Publication) -> Result:
    """Return the published rota, judged by the problem that it was published with."""
    former = None if published.former is None else Rota(published.former)
    return Result(parsed(published.problem), Rota(published.draft.seats), kept=former)


def publish(database: Database, plan: Plan, draft: Draft, result: Result, mail: Iterable[outbox.Letter]) -> None:
    """Replace what people see and post the news, unless anything has changed since `plan` was read."""
    problem, before = json.dumps(result.problem.to_dict()), plan.published
    seats = as_seats(result.rota)
    pins = standing(result.problem, draft.pins)
    former = before and (before.former if set(before.draft.seats) == set(seats) else before.draft.seats)
    calendars = feeds.revised(plan, feeds.published(database, plan), result)
    with database.transaction() as sql:
        advance(sql, plan.id, "draft", plan.draft_version)
        now = read_plan(sql, plan.id)
        if now.published != before or now.setup_version != plan.setup_version:
            raise Conflict
        sql.execute(
            "INSERT OR REPLACE INTO publications VALUES (?, ?, ?, ?, ?)",
            (
                plan.id,
                version_of(plan) + 1,
                replace(draft, seats=seats, pins=pins).to_json(),
                json.dumps(former),
                problem,
            ),
        )
        feeds.store(sql, plan.id, calendars)
        past.remember(sql, plan.id, past.once_published(past.choices(now, result.problem), result.problem, draft.since))
        sql.execute("DELETE FROM drafts WHERE rota = ?", (plan.id,))
        sql.execute("DELETE FROM offers WHERE rota = ? AND state != 'open'", (plan.id,))
        _lapse(sql, now.offers, seats)
        outbox.post(sql, mail)


def version_of(plan: Plan) -> int:
    """Return a number that rises with each publication and each swap."""
    return plan.published.version if plan.published else 0


def _handed(offer: Offer) -> list[tuple[Seat, Seat]]:
    """Each seat that a swap changes: before and after."""
    there = ((offer.chore, offer.person), (offer.chore, offer.other))
    return [there, ((offer.in_return, offer.other), (offer.in_return, offer.person))] if offer.in_return else [there]


def accepted(plan: Plan) -> list[Offer]:
    """Return what people have changed since the last publication, in order."""
    return sorted((offer for offer in plan.offers if offer.state == "accepted"), key=lambda offer: offer.accepted_in)


def _lost(plan: Plan, problem: Problem, seats: Iterable[Seat]) -> set[Seat]:
    """The published seats that are not among these. One whose chore or person is gone could not be kept anyway."""
    return set(standing(problem, plan.published.draft.seats if plan.published else ())) - set(seats)


def undone_swaps(plan: Plan, problem: Problem, seats: Iterable[Seat]) -> list[Offer]:
    """Return the swaps since the last publication that publishing these seats would undo."""
    lost = _lost(plan, problem, seats)
    return [offer for offer in accepted(plan) if any(after in lost for _, after in _handed(offer))]


def with_swaps(plan: Plan, problem: Problem, draft: Draft) -> Draft:
    """Return the draft with each swapped chore held as it is in the published rota."""
    assert plan.published
    lost = _lost(plan, problem, draft.seats)
    chores = {after[0] for offer in accepted(plan) for _, after in _handed(offer) if after in lost}
    agreed = [seat for seat in plan.published.draft.seats if seat[0] in chores]

    def others(seats: Iterable[Seat]) -> tuple[Seat, ...]:
        return tuple(seat for seat in seats if seat[0] not in chores)

    return replace(
        draft, seats=(*others(draft.seats), *agreed), pins=others(draft.pins), moved=(*others(draft.moved), *agreed)
    )


def is_possible(offer: Offer, seats: set[Seat]) -> bool:
    """Whether both people still hold what they would hand over."""
    return all(before in seats and after not in seats for before, after in _handed(offer))


def _lapse(sql: Connection, offers: Iterable[Offer], seats: Iterable[Seat]) -> None:
    held = set(seats)
    lapsed = [(offer.id,) for offer in offers if not is_possible(offer, held)]
    sql.executemany("UPDATE offers SET state = 'lapsed' WHERE id = ? AND state = 'open'", lapsed)


def amend(sql: Connection, plan: Plan, number: int, seats: tuple[Seat, ...], taken: Iterable[Seat] = ()) -> None:
    """Carry out an offer in the published rota. A seat that was `taken` stays with its taker in the next solve."""
    assert plan.published
    draft, version = plan.published.draft, plan.published.version + 1
    draft = replace(draft, seats=seats, moved=tuple({*draft.moved, *taken} & set(seats)))
    sql.execute("UPDATE publications SET version = ?, draft = ? WHERE rota = ?", (version, draft.to_json(), plan.id))
    sql.execute("UPDATE offers SET state = 'accepted', accepted_in = ? WHERE id = ?", (version, number))
    _lapse(sql, plan.offers, seats)
    if plan.draft is None:  # The organiser is looking at the published rota, which has just changed.
        advance(sql, plan.id, "draft", plan.draft_version)


def say_chore(problem: Problem, chore: str) -> str:
    """Return a chore's title and time, or its id if it is gone."""
    return problem.say(problem.chore_index[chore]) if chore in problem.chore_index else f'"{chore}"'


def say_offer(problem: Problem, offer: Offer, reader: str = "") -> str:
    """Return a swap, or a seat taken or given up, in a sentence, with "you" for the reader."""

    def takes(name: str, chore: str) -> str:
        return f"{'You take' if name == reader else f'{name} takes'} {say_chore(problem, chore)}"

    if not offer.other:
        who = "You" if offer.person == reader else offer.person
        return f"{who} gave up {say_chore(problem, offer.chore)}."
    if not offer.person:
        return f"{'You' if offer.other == reader else offer.other} took {say_chore(problem, offer.chore)}."
    first = f"{takes(offer.other, offer.chore)} from {'you' if offer.person == reader else offer.person}."
    return f"{first} {takes(offer.person, offer.in_return)} in return." if offer.in_return else first
