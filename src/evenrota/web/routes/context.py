"""What a route is handed: the running site, and the rota or person that its link stands for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from fastapi import Depends, Form, Request

from evenrota.model.errors import InputError
from evenrota.web.errors import NoSuchLink
from evenrota.web.http.guard import Address
from evenrota.web.jobs.solves import Solves
from evenrota.web.jobs.uploads import Reader
from evenrota.web.planning.roster import Today, today
from evenrota.web.storage.database import Database
from evenrota.web.storage.records import Member, Plan, read_marks, read_plan


@dataclass(frozen=True)
class Site:
    """What lives as long as the server."""

    database: Database
    address: Address
    reader: Reader
    solves: Solves

    def marks(self, plan: Plan) -> Mapping[int, Mapping[str, str]]:
        """Return everyone's answers."""
        with self.database.reading() as sql:
            return read_marks(sql, plan.id)

    def today(self, plan: Plan) -> Today:
        """Return the problem with every answer so far."""
        if not plan.problem:
            raise InputError("The chores have not been read yet. Settle that first, under Chores.")
        return today(plan, self.marks(plan))


class Visitor(NamedTuple):
    """The holder of a person's link."""

    plan: Plan
    member: Member


async def _site(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


TheSite = Annotated[Site, Depends(_site)]


async def _origin(request: Request, site: TheSite) -> str:
    return site.address.public_url or f"http://{request.headers['host']}"


def _plan(key: str, site: TheSite) -> Plan:
    with site.database.reading() as sql:
        for (rota,) in sql.execute("SELECT id FROM rotas WHERE key = ?", (key,)).fetchall():
            return read_plan(sql, rota)
    raise NoSuchLink


def visitor(site: Site, key: str, column: str = "key") -> Visitor:
    """Return the person whose link, or whose feed, this is."""
    with site.database.reading() as sql:
        for rota, person in sql.execute(f"SELECT rota, id FROM people WHERE {column} = ?", (key,)).fetchall():
            plan = read_plan(sql, rota)
            return Visitor(plan, next(member for member in plan.members if member.id == person))
    raise NoSuchLink


def _visitor(key: str, site: TheSite) -> Visitor:
    return visitor(site, key)


Origin = Annotated[str, Depends(_origin)]
ThePlan = Annotated[Plan, Depends(_plan)]
TheVisitor = Annotated[Visitor, Depends(_visitor)]
Text = Annotated[str, Form()]
Number = Annotated[int, Form(ge=0, lt=2**62)]
