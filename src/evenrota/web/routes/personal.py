"""A person's list, swaps and calendar. Nothing here reads a draft, or shows another person's answers or links."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Annotated, NamedTuple

from fastapi import APIRouter, Depends, Response

from evenrota.outcome.explanation import explain
from evenrota.outcome.kinds import Kinds
from evenrota.web.errors import Busy, NoSuchLink
from evenrota.web.http.pages import done, page
from evenrota.web.planning import feeds, past, publishing, seats, swaps
from evenrota.web.routes.answers import answers_page
from evenrota.web.routes.context import Origin, Site, Text, TheSite, TheVisits, Visitor, in_period, visits
from evenrota.web.routes.group import in_force, whole_rota
from evenrota.web.storage import people
from evenrota.web.storage.records import Offer, Publication, parsed
from evenrota.writers.calendars import calendar_name
from evenrota.writers.calendars.ics import as_ics
from evenrota.writers.report import views

router = APIRouter()
_MOST_CHOICES, _MOST_OPEN = 8, 50
_JUDGING = threading.BoundedSemaphore(4)


class Part(NamedTuple):
    """A person's part in one published period."""

    who: Visitor
    view: views.PersonList
    started: set[str]
    open_seats: list[tuple[str, str, str]]
    """Each one's chore, title and time."""
    offers: list[tuple[Offer, str]]
    why: list[str]
    fair: bool


def _on_duty(found: TheVisits, period: int | None = None) -> Visitor:
    """By default, the latest period that is published."""
    return in_period([who for who in found if who.plan.published] or found, period)


OnDuty = Annotated[Visitor, Depends(_on_duty)]


@contextmanager
def _judging() -> Iterator[None]:
    """On a large rota this takes seconds, and must not take every thread from those who are saving answers."""
    if not _JUDGING.acquire(timeout=2):
        raise Busy("Many swaps are being checked just now. Try again in a moment.")
    try:
        yield
    finally:
        _JUDGING.release()


def _changed(site: Site, who: Visitor, say: str = "") -> Response:
    """Answer a change to a person's list: on the same page with something to say, or else back at the list."""
    with site.database.transaction() as sql:
        people.note_use(sql, who.member.key)
    return done(say, go="" if say else f"/me/{who.member.key}")


@lru_cache(8)
def _lists(published: Publication) -> dict[str, views.PersonList]:
    return {view.person: view for view in views.lists(publishing.result_of(published))}


def _part(who: Visitor, published: Publication) -> Part:
    result, name = publishing.result_of(published), who.member.name
    problem = result.problem
    waiting = (problem.chores[problem.chore_index[chore]] for chore in seats.open_to(who.plan, name)[:_MOST_OPEN])
    mine = [offer for offer in who.plan.offers if name in (offer.person, offer.other) and offer.state != "withdrawn"]
    return Part(
        who,
        _lists(published)[name],
        past.started(problem),
        [(chore.id, chore.name, problem.clock.say_span(chore.start, chore.end)) for chore in waiting],
        [(offer, publishing.say_offer(problem, offer, name)) for offer in reversed(mine)],
        re.sub(r" \(EF[^)]*\)", "", explain(result, name)).splitlines(),
        result.verdict.promise,
    )


@router.get("/me/{key}")
def show(found: TheVisits, site: TheSite, origin: Origin) -> Response:
    """The person's list in each period that is not over, and the questions until there is one."""
    listed = [who for who in found if who.plan.published and who.member.name in _lists(who.plan.published)]
    shown = {plan.id for plan in in_force([who.plan for who in listed])}
    parts = [_part(who, who.plan.published) for who in listed if who.plan.published and who.plan.id in shown]
    if not parts:
        return answers_page(site, found[-1], found, singly=False)
    assert listed[-1].plan.published
    problem, latest = parsed(listed[-1].plan.published.problem), found[-1]
    return page(
        "list.html",
        who=listed[-1],
        periods=found,
        title=problem.title,
        noun=problem.derived(Kinds).noun,
        parts=parts,
        asking=latest if not latest.plan.published and latest.plan.problem and not latest.member.answers else None,
        zone=problem.clock.zone,
        mail=site.has_mail(),
        feed=f"{origin}/feed/{latest.member.feed}/rota.ics" if problem.clock.kind == "dates" else "",
    )


@router.get("/me/{key}/rota")
def everyone(key: str, found: TheVisits, period: int | None = None) -> Response:
    """The published rota, with the person's own name marked."""
    return whole_rota([who.plan for who in found], period, f"/me/{key}/rota", found[-1])


@router.get("/me/{key}/swap")
def swap_choices(who: OnDuty, found: TheVisits, chore: str = "") -> Response:
    """The ways to pass on one chore."""
    plan, member = who
    with _judging():
        choices, kept = swaps.choices(plan, member.name, chore), seats.why_not_give_up(plan, member.name, chore)
    assert plan.published
    problem = parsed(plan.published.problem)
    started = past.started(problem)
    return page(
        "swap.html",
        who=who,
        periods=found,
        title=problem.title,
        noun=problem.derived(Kinds).noun,
        chore=chore,
        said=publishing.say_chore(problem, chore),
        choices=[
            (swap, swap.in_return and publishing.say_chore(problem, swap.in_return))
            for swap in choices
            if chore in started or swap.in_return not in started
        ],
        most=_MOST_CHOICES,
        kept=kept,
    )


@router.post("/me/{key}/swap")
def offer(who: OnDuty, site: TheSite, origin: Origin, chore: Text, other: Text, in_return: Text = "") -> Response:
    """Offer a swap."""
    with _judging():
        swaps.propose(site.database, who.plan, who.member.name, chore, other, in_return, origin)
    return _changed(site, who)


def _of_offer(found: list[Visitor], number: int) -> Visitor:
    return in_period([who for who in found if any(offer.id == number for offer in who.plan.offers)], None)


@router.post("/me/{key}/offers/{number}/accept")
def accept(found: TheVisits, site: TheSite, origin: Origin, number: int) -> Response:
    """Accept a swap."""
    who = _of_offer(found, number)
    with _judging():
        swaps.accept(site.database, who.plan.id, number, who.member.name, origin)
    return _changed(site, who, "Swapped. Both lists have changed.")


@router.post("/me/{key}/offers/{number}/refuse")
def refuse(found: TheVisits, site: TheSite, number: int) -> Response:
    """Decline or withdraw a swap."""
    who = _of_offer(found, number)
    swaps.refuse(site.database, who.plan.id, number, who.member.name)
    return _changed(site, who, "The offer is closed.")


@router.post("/me/{key}/take")
def take(who: OnDuty, site: TheSite, chore: Text) -> Response:
    """Take an open seat."""
    with _judging():
        seats.take(site.database, who.plan, who.member, chore)
    return _changed(site, who, "It is yours. Thank you!")


@router.post("/me/{key}/give-up")
def give_up(who: OnDuty, site: TheSite, chore: Text) -> Response:
    """Leave a seat open."""
    with _judging():
        seats.give_up(site.database, who.plan, who.member, chore)
    return _changed(site, who)


@router.get("/feed/{key}/rota.ics")
def feed(key: str, site: TheSite) -> Response:
    """The person's published chores in every period. Calendar services get this secret, so it opens nothing else."""
    events, name = [], ""
    for plan, member in visits(site, key, "feed"):
        own = feeds.published(site.database, plan, member.name).get(member.name)
        if plan.published and own is not None:
            events += own
            name = calendar_name(parsed(plan.published.problem), member.name)
    if not name:
        raise NoSuchLink
    return Response(as_ics(name, events), media_type="text/calendar")
