"""A person's own pages. Nothing here reads a draft, or shows another person's answers or links."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from sqlite3 import Connection

from fastapi import APIRouter, Response

from evenrota.model.errors import InputError
from evenrota.model.names import tidy
from evenrota.outcome.explanation import explain
from evenrota.web.errors import Busy, Conflict, NoSuchLink
from evenrota.web.http.pages import done, page
from evenrota.web.planning import feeds, publishing
from evenrota.web.planning.questions import WORDS, on_file, questions_of
from evenrota.web.routes.context import Origin, Site, Text, TheSite, TheVisitor, Visitor, visitor
from evenrota.web.storage.records import Publication, parsed
from evenrota.writers.calendars import calendar_name
from evenrota.writers.calendars.ics import as_ics
from evenrota.writers.report import views

router = APIRouter()
_MOST_INLINE, _MOST_PERIODS, _MOST_CHOICES = 60, 500, 30
_JUDGING = threading.BoundedSemaphore(4)


@contextmanager
def _judging_swaps() -> Iterator[None]:
    """On a large rota this takes seconds, and must not take every thread from those who are saving answers."""
    if not _JUDGING.acquire(timeout=2):
        raise Busy("Many swaps are being checked just now. Try again in a moment.")
    try:
        yield
    finally:
        _JUDGING.release()


@lru_cache(8)
def _lists(published: Publication) -> dict[str, views.PersonList]:
    return {view.person: view for view in views.lists(publishing.result_of(published))}


@lru_cache(16)
def _problem(sql: Connection, rota: int, setup_version: int) -> str:
    """Fetching a large problem for every tap would take longer than saving the tap."""
    return str(sql.execute("SELECT problem FROM rotas WHERE id = ?", (rota,)).fetchone()[0])


def _answers_page(site: Site, who: Visitor, *, singly: bool) -> Response:
    plan, member = who
    if not plan.problem:
        return page("message.html", message="The organiser is still setting this rota up. Come back later.")
    with site.database.reading() as sql:
        marks = dict(sql.execute("SELECT topic, word FROM marks WHERE person = ?", (member.id,)))
    questions = questions_of(plan.problem)
    return page(
        "answers.html",
        title=plan.title,
        member=member,
        published=plan.published is not None,
        singly=singly,
        broad=[] if singly else questions.broad,
        single=questions.single if singly or len(questions.problem.chores) <= _MOST_INLINE else [],
        others=questions.others(marks),
        example=questions.example,
        zone=questions.problem.clock.zone,
        marks=marks,
        filed=on_file(questions.problem, member.name),
        words=WORDS,
        ruled=questions.ruled_out(marks, singly=True),
    )


@router.get("/me/{key}")
def show(who: TheVisitor, site: TheSite, origin: Origin) -> Response:
    """The person's list once there is one, and the questions until then."""
    plan, member = who
    if not plan.published or member.name not in _lists(plan.published):
        return _answers_page(site, who, singly=False)
    result = publishing.result_of(plan.published)
    mine = [offer for offer in plan.offers if member.name in (offer.person, offer.other) and offer.state != "withdrawn"]
    return page(
        "list.html",
        title=result.problem.title,
        member=member,
        view=_lists(plan.published)[member.name],
        why=explain(result, member.name).splitlines(),
        fair=result.verdict.promise,
        zone=result.problem.clock.zone,
        offers=[(offer, publishing.say_offer(result.problem, offer, member.name)) for offer in reversed(mine)],
        feed=f"{origin}/feed/{member.feed}/rota.ics" if result.problem.clock.kind == "dates" else "",
    )


@router.get("/me/{key}/answers")
def answers(who: TheVisitor, site: TheSite) -> Response:
    """The questions."""
    return _answers_page(site, who, singly=False)


@router.get("/me/{key}/chores")
def single_chores(who: TheVisitor, site: TheSite) -> Response:
    """A question for each chore, where they are too many for the first page."""
    return _answers_page(site, who, singly=True)


@router.post("/me/{key}/mark")
def mark(key: str, site: TheSite, topic: Text = "", when: Text = "", word: Text = "", was: Text = "") -> Response:
    """Save one answer, if the page showed the one that it replaces. Sending it twice does no harm."""
    topic = topic or f"when:{tidy(when)}"
    if word and word not in WORDS:
        raise InputError("That is not an answer. Choose Prefer, OK, Avoid or Can’t.")
    with site.database.reading() as sql:
        query = "SELECT people.id, rota, setup_version FROM people JOIN rotas ON rotas.id = rota WHERE people.key = ?"
        person, rota, version = sql.execute(query, (key,)).fetchone() or (None, 0, 0)
        problem = person and _problem(sql, rota, version)
    if not problem:
        raise NoSuchLink
    questions = questions_of(problem)
    if word:
        questions.target(topic)
    with site.database.transaction() as sql:
        if not sql.execute("UPDATE people SET answers = answers + 1 WHERE key = ?", (key,)).rowcount:
            raise NoSuchLink
        (now,) = sql.execute("SELECT word FROM marks WHERE person = ? AND topic = ?", (person, topic)).fetchone() or (
            "",
        )
        if now not in (was, word):
            raise Conflict(f"Your answer to this is already “{WORDS.get(now, 'none')}”, so this one was not saved.")
        if word:
            sql.execute("INSERT OR REPLACE INTO marks VALUES (?, ?, ?)", (person, topic, word))
        else:
            sql.execute("DELETE FROM marks WHERE person = ? AND topic = ?", (person, topic))
        periods = sql.execute("SELECT count(*) FROM marks WHERE person = ? AND topic GLOB 'when:*'", (person,))
        if periods.fetchone()[0] > _MOST_PERIODS:
            raise InputError(f"You have marked {_MOST_PERIODS} days and times, which is the limit. Clear one first.")
        marks = dict(sql.execute("SELECT topic, word FROM marks WHERE person = ?", (person,)))
    return done("Saved.", ruled=questions.ruled_out(marks, singly=len(questions.problem.chores) <= _MOST_INLINE))


@router.post("/me/{key}/done")
def finish(who: TheVisitor, site: TheSite) -> Response:
    """Count as having answered, even with nothing marked."""
    with site.database.transaction() as sql:
        sql.execute("UPDATE people SET answers = max(answers, 1) WHERE id = ?", (who.member.id,))
    return done("Thank you. The organiser can see that you have answered.")


@router.get("/me/{key}/swap")
def swap_choices(who: TheVisitor, chore: str = "") -> Response:
    """The ways to pass on one chore."""
    plan, member = who
    with _judging_swaps():
        found = publishing.choices(plan, member.name, chore)
    assert plan.published
    problem = publishing.result_of(plan.published).problem
    return page(
        "swap.html",
        title=problem.title,
        member=member,
        chore=chore,
        said=publishing.say_chore(problem, chore),
        choices=[(swap, swap.in_return and publishing.say_chore(problem, swap.in_return)) for swap in found],
        most=_MOST_CHOICES,
    )


@router.post("/me/{key}/swap")
def offer(who: TheVisitor, site: TheSite, chore: Text, other: Text, in_return: Text = "") -> Response:
    """Offer a swap."""
    with _judging_swaps():
        publishing.propose(site.database, who.plan, who.member.name, chore, other, in_return)
    return done(go=f"/me/{who.member.key}")


@router.post("/me/{key}/offers/{number}/accept")
def accept(who: TheVisitor, site: TheSite, number: int) -> Response:
    """Accept a swap."""
    with _judging_swaps():
        publishing.accept(site.database, who.plan.id, number, who.member.name)
    return done("Swapped. Both lists have changed.")


@router.post("/me/{key}/offers/{number}/refuse")
def refuse(who: TheVisitor, site: TheSite, number: int) -> Response:
    """Decline or withdraw a swap."""
    publishing.refuse(site.database, who.plan.id, number, who.member.name)
    return done("The offer is closed.")


@router.get("/feed/{key}/rota.ics")
def feed(key: str, site: TheSite) -> Response:
    """The person's published chores. This secret is handed to calendar services, so it opens nothing else."""
    plan, member = visitor(site, key, "feed")
    events = feeds.published(site.database, plan, member.name).get(member.name)
    if not plan.published or events is None:
        raise NoSuchLink
    name = calendar_name(parsed(plan.published.problem), member.name)
    return Response(as_ics(name, events), media_type="text/calendar")
