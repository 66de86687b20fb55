"""The two links that a whole group has: one to pick a name, and one to see the rota. Neither shows an answer."""

from collections.abc import Sequence

from fastapi import APIRouter, Response

from evenrota.web.errors import NoSuchLink
from evenrota.web.http.pages import done, page
from evenrota.web.planning import feeds, past, publishing
from evenrota.web.routes.context import Number, Site, TheSite, Visitor, member_of
from evenrota.web.storage import people
from evenrota.web.storage.records import Plan, parsed, read_plan
from evenrota.writers.report import tables, views
from evenrota.writers.report.timeline import timeline

router = APIRouter()


def _plans(site: Site, column: str, key: str) -> list[Plan]:
    with site.database.reading() as sql:
        query = f"SELECT rotas.id FROM rotas JOIN teams ON teams.id = team WHERE {column} = ? ORDER BY rotas.id"
        plans = [read_plan(sql, rota) for (rota,) in sql.execute(query, (key,)).fetchall()]
    if not plans:
        raise NoSuchLink
    return plans


def in_force(plans: Sequence[Plan]) -> list[Plan]:
    """Return the published periods that are not over, or else the last. Of those without dates, only the last is."""
    published = [(plan, parsed(plan.published.problem)) for plan in plans if plan.published]
    ahead = [plan for plan, problem in published[:-1] if problem.clock.kind == "dates" and not past.is_over(problem)]
    return [*ahead, *(plan for plan, _ in published[-1:])]


def whole_rota(plans: Sequence[Plan], period: int | None, path: str, who: Visitor | None = None) -> Response:
    """Return the page of a published period: by default the one that is running."""
    published = {plan.id: plan for plan in plans if plan.published}
    if not published:
        return page("message.html", message="The rota is not published yet. It will be here when it is.")
    plan = in_force(plans)[0] if period is None else published.get(period)
    if plan is None or not plan.published:
        raise NoSuchLink
    result = publishing.result_of(plan.published._replace(former=None))
    grid = tables.grid(result)
    return page(
        "view.html",
        path=path,
        who=who,
        shown=plan.id,
        periods=[(other.id, other.dates or other.title) for other in published.values()],
        title=result.problem.title,
        facts=views.facts(result.problem),
        names=sorted(result.problem.person_ids, key=str.casefold),
        grid=grid,
        timeline=None if grid else timeline(result),
        tally=tables.tally(result),
    )


@router.get("/view/{key}")
def view(key: str, site: TheSite, period: int | None = None) -> Response:
    """The published rota."""
    return whole_rota(_plans(site, "view_key", key), period, f"/view/{key}")


@router.get("/group/{key}")
def names(key: str, site: TheSite) -> Response:
    """The names of the latest period."""
    plan = _plans(site, "group_key", key)[-1]
    listed = sorted(((m.name, m.id, bool(m.claim)) for m in plan.members), key=lambda row: row[0].casefold())
    return page("group.html", key=key, title=plan.title, dates=plan.dates, names=listed)


@router.post("/group/{key}")
def pick(key: str, site: TheSite, person: Number) -> Response:
    """Hand a person's link to the first who picks their name."""
    member = member_of(_plans(site, "group_key", key)[-1], person)
    with site.database.transaction() as sql:
        people.claim(sql, member, feeds.now())
    return done(go=f"/me/{member.key}", remember=[f"/group/{key}", member.name])
