"""The published rota, and the swaps that people make in it."""

import json
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from sqlite3 import Connection

from evenrota.model.errors import InputError
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.outcome.result import Result
from evenrota.solving.swapping import Swap, swaps
from evenrota.web.errors import Conflict, NoSuchLink
from evenrota.web.planning import feeds, past
from evenrota.web.planning.drafts import standing
from evenrota.web.storage.database import Database
from evenrota.web.storage.records import Draft, Offer, Plan, Publication, Seat, advance, as_seats, parsed, read_plan

MOST_OPEN_OFFERS, JUDGING_SECONDS = 20, 20
_ATTEMPTS = 5


@lru_cache(8)
def result_of(published: Publication) -> Result:
    """Return the published rota, judged by the problem that it was published with."""
    former = None if published.former is None else Rota(published.former)
    return Result(parsed(published.problem), Rota(published.draft.seats), kept=former)


def publish(database: Database, plan: Plan, draft: Draft, result: Result) -> None:
    """Replace what people see, unless anything has changed since `plan` was read."""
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


def version_of(plan: Plan) -> int:
    """Return a number that rises with each publication and each swap."""
    return plan.published.version if plan.published else 0


def _handed(offer: Offer) -> list[tuple[Seat, Seat]]:
    """Each seat that a swap changes: before and after."""
    there = ((offer.chore, offer.person), (offer.chore, offer.other))
    return [there, ((offer.in_return, offer.other), (offer.in_return, offer.person))] if offer.in_return else [there]


def _accepted(plan: Plan) -> list[Offer]:
    return sorted((offer for offer in plan.offers if offer.state == "accepted"), key=lambda offer: offer.accepted_in)


def _lost(plan: Plan, problem: Problem, seats: Iterable[Seat]) -> set[Seat]:
    """The published seats that are not among these. One whose chore or person is gone could not be kept anyway."""
    return set(standing(problem, plan.published.draft.seats if plan.published else ())) - set(seats)


def undone_swaps(plan: Plan, problem: Problem, seats: Iterable[Seat]) -> list[Offer]:
    """Return the swaps since the last publication that publishing these seats would undo."""
    lost = _lost(plan, problem, seats)
    return [offer for offer in _accepted(plan) if any(after in lost for _, after in _handed(offer))]


def with_swaps(plan: Plan, problem: Problem, draft: Draft) -> Draft:
    """Return the draft with each swapped chore held as it is in the published rota."""
    assert plan.published
    lost = _lost(plan, problem, draft.seats)
    chores = {after[0] for offer in _accepted(plan) for _, after in _handed(offer) if after in lost}
    agreed = [seat for seat in plan.published.draft.seats if seat[0] in chores]

    def others(seats: Iterable[Seat]) -> tuple[Seat, ...]:
        return tuple(seat for seat in seats if seat[0] not in chores)

    return replace(
        draft, seats=(*others(draft.seats), *agreed), pins=others(draft.pins), moved=(*others(draft.moved), *agreed)
    )


def _swaps(published: Publication, person: str, chore: str, other: str | None = None) -> Iterator[Swap]:
    """Give up rather than cut the list short, since which swaps come first depends on other people's costs."""
    deadline = time.monotonic() + JUDGING_SECONDS
    for swap in swaps(result_of(published), person, chore, other=other):
        yield swap
        if time.monotonic() >= deadline:
            raise InputError("This rota is too large to check every swap here. Ask the organiser to move the chore.")


def choices(plan: Plan, person: str, chore: str) -> list[Swap]:
    """Return every swap of a chore that keeps the promise, the best for that person first.

    The solver's own order, or any first few in that order, would tell of other people's costs.
    """
    problem, present = result_of(_holding(plan, person, chore)).problem, {member.name for member in plan.members}

    def order(swap: Swap) -> tuple[object, ...]:
        return -swap.relief, swap.other, problem.chore_index.get(swap.in_return or "", -1)

    assert plan.published
    return sorted((swap for swap in _swaps(plan.published, person, chore) if swap.other in present), key=order)


def _holding(plan: Plan, person: str, chore: str) -> Publication:
    if not plan.published or (chore, person) not in plan.published.draft.seats:
        raise Conflict("That chore is not on your list.")
    return plan.published


def _judged(plan: Plan, offer: Offer) -> Swap | None:
    """Return the swap, if it can be made in the rota as it is now and keeps the promise."""
    if not plan.published or not _is_possible(offer, set(plan.published.draft.seats)):
        return None
    found = _swaps(plan.published, offer.person, offer.chore, offer.other)
    return next((swap for swap in found if (swap.in_return or "") == offer.in_return), None)


def _is_possible(offer: Offer, seats: set[Seat]) -> bool:
    return all(before in seats and after not in seats for before, after in _handed(offer))


def _lapse(sql: Connection, offers: Iterable[Offer], seats: Iterable[Seat]) -> None:
    held = set(seats)
    lapsed = [(offer.id,) for offer in offers if not _is_possible(offer, held)]
    sql.executemany("UPDATE offers SET state = 'lapsed' WHERE id = ? AND state = 'open'", lapsed)


def propose(database: Database, plan: Plan, person: str, chore: str, other: str, in_return: str) -> None:
    """Put a swap to the other person."""
    _holding(plan, person, chore)
    offer = Offer(0, person, chore, other, in_return, "open", 0)
    if other not in {member.name for member in plan.members} or not _judged(plan, offer):
        raise Conflict("That swap does not keep the rota fair as it stands now.")
    with database.transaction() as sql:
        waiting = [o._replace(id=0) for o in read_plan(sql, plan.id).offers if (o.person, o.state) == (person, "open")]
        if offer in waiting:
            return
        if len(waiting) >= MOST_OPEN_OFFERS:
            raise InputError(f"You have {MOST_OPEN_OFFERS} offers waiting. Withdraw one first.")
        sql.execute("DELETE FROM offers WHERE rota = ? AND person = ? AND state = 'withdrawn'", (plan.id, person))
        sql.execute(
            "INSERT INTO offers (rota, person, chore, other, in_return) VALUES (?, ?, ?, ?, ?)",
            (plan.id, person, chore, other, in_return),
        )


def _open_offer(plan: Plan, number: int, person: str, *, as_maker_too: bool) -> Offer:
    for offer in plan.offers:
        if offer.id == number and (offer.other == person or (as_maker_too and offer.person == person)):
            if offer.state != "open":
                raise Conflict(
                    f"This offer is no longer open: it has {'been ' * (offer.state != 'lapsed')}{offer.state}."
                )
            return offer
    raise NoSuchLink


def refuse(database: Database, rota: int, number: int, person: str) -> None:
    """Decline an offer, or withdraw one's own."""
    with database.transaction() as sql:
        offer = _open_offer(read_plan(sql, rota), number, person, as_maker_too=True)
        sql.execute(
            "UPDATE offers SET state = ? WHERE id = ?", ("declined" if person == offer.other else "withdrawn", number)
        )


def accept(database: Database, rota: int, number: int, person: str) -> None:
    """Judge a swap again and make it. Judging holds no lock, so it is repeated if the rota has moved meanwhile."""
    for _ in range(_ATTEMPTS):
        with database.reading() as sql:
            plan = read_plan(sql, rota)
        swap = _judged(plan, _open_offer(plan, number, person, as_maker_too=False))
        before = after = feeds.published(database, plan)
        if swap and plan.published:
            after = feeds.revised(plan, before, Result(parsed(plan.published.problem), swap.rota))
        with database.transaction() as sql:
            now = read_plan(sql, rota)
            _open_offer(now, number, person, as_maker_too=False)
            if version_of(now) != version_of(plan):
                continue
            if swap:
                feeds.store(sql, rota, after, before)
                return _make(sql, now, number, as_seats(swap.rota))
            sql.execute("UPDATE offers SET state = 'lapsed' WHERE id = ?", (number,))
        raise Conflict("The rota has changed since this was offered, and the swap would no longer keep it fair.")
    raise Conflict("Other swaps are being made just now, so nothing was saved.")


def _make(sql: Connection, plan: Plan, number: int, seats: tuple[Seat, ...]) -> None:
    assert plan.published
    draft, version = plan.published.draft, plan.published.version + 1
    draft = replace(draft, seats=seats, moved=tuple(set(draft.moved) & set(seats)))
    sql.execute("UPDATE publications SET version = ?, draft = ? WHERE rota = ?", (version, draft.to_json(), plan.id))
    sql.execute("UPDATE offers SET state = 'accepted', accepted_in = ? WHERE id = ?", (version, number))
    _lapse(sql, plan.offers, seats)
    if plan.draft is None:  # The organiser is looking at the published rota, which has just changed.
        advance(sql, plan.id, "draft", plan.draft_version)


def say_chore(problem: Problem, chore: str) -> str:
    """Return a chore's title and time, or its id if it is gone."""
    return problem.say(problem.chore_index[chore]) if chore in problem.chore_index else f'"{chore}"'


def say_offer(problem: Problem, offer: Offer, reader: str = "") -> str:
    """Return a swap in a sentence, with "you" for the reader."""

    def takes(name: str, chore: str) -> str:
        return f"{'You take' if name == reader else f'{name} takes'} {say_chore(problem, chore)}"

    first = f"{takes(offer.other, offer.chore)} from {'you' if offer.person == reader else offer.person}."
    return f"{first} {takes(offer.person, offer.in_return)} in return." if offer.in_return else first
