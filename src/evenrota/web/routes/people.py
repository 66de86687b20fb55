"""The second step: who takes part, their rules and their links."""

import csv
import io
import json
from collections.abc import Mapping
from dataclasses import replace
from urllib.parse import urlsplit

from fastapi import APIRouter, Response

from evenrota.model.errors import InputError
from evenrota.model.names import fold, quoted, split_list, tidy
from evenrota.web.errors import NoSuchLink
from evenrota.web.http.downloads import attachment
from evenrota.web.http.pages import done, page
from evenrota.web.planning import roster
from evenrota.web.planning.questions import on_file
from evenrota.web.routes.chores import TheForm
from evenrota.web.routes.context import Number, Origin, Text, ThePlan, TheSite
from evenrota.web.storage.database import new_key
from evenrota.web.storage.records import Member, Plan, advance, parsed, read_plan

router = APIRouter()
_LONGEST_RULE = 2000


def _member(plan: Plan, person: int) -> Member:
    for member in plan.members:
        if member.id == person:
            return member
    raise NoSuchLink


def _typed(form: TheForm, filed: Mapping[str, str]) -> dict[str, str]:
    """Keep only what differs from the files, so that a new file still has its say on the rest."""
    cells = {rule: tidy(str(form[rule])) for rule in filed if rule in form}
    if any(len(text) > _LONGEST_RULE for text in cells.values()):
        raise InputError(f"A rule may have {_LONGEST_RULE:,} characters. Put longer ones in a file of people.")
    return {rule: text for rule, text in cells.items() if text != filed[rule]}


@router.get("/rota/{key}/people")
def show(plan: ThePlan, site: TheSite, origin: Origin) -> Response:
    """Everyone, with their link and whether they have answered."""
    (problem, notes), filed = site.today(plan), roster.filed_people(plan)
    base = parsed(plan.problem)
    had = {skill.casefold() for person in problem.people for skill in person.skills}
    asked = {skill.casefold(): skill for chore in problem.chores for skill in chore.skills}
    return page(
        "people.html",
        plan=plan,
        origin=origin,
        local=urlsplit(origin).hostname in ("localhost", "127.0.0.1", "::1"),
        notes=notes,
        clock=problem.clock,
        filed=filed,
        stated={member.id for member in plan.members if on_file(base, member.name)},
        cells={m.id: roster.person_cells(filed[m.id], problem.clock) | m.rules for m in plan.members},
        shared=roster.shared_cells(base) | plan.rules,
        person_rules=roster.PERSON_RULES,
        shared_rules=roster.SHARED_RULES,
        missing=[skill for key, skill in asked.items() if key not in had],
    )


@router.get("/rota/{key}/links.csv")
def links(plan: ThePlan, origin: Origin) -> Response:
    """Everyone's link, for a mail merge."""
    out = io.StringIO()
    # A spreadsheet would run a name that begins like a formula.
    rows = [("'" * m.name.startswith(tuple("=+-@\t\r")) + m.name, f"{origin}/me/{m.key}") for m in plan.members]
    csv.writer(out).writerows([("Name", "Link"), *rows])
    return attachment(out.getvalue().encode("utf-8-sig"), f"{plan.title} links.csv")


@router.post("/rota/{key}/people")
def add(plan: ThePlan, site: TheSite, version: Number, names: Text = "") -> Response:
    """Add names: one a line, or on one line with commas."""
    lines = names.strip().splitlines()
    given = [name for name in map(tidy, split_list(lines[0]) if len(lines) == 1 else lines) if name]
    if not given:
        raise InputError("There are no names. Type or paste them, one a line.")
    seen = {fold(member.name) for member in plan.members}
    for name in given:
        if fold(name) in seen:
            raise InputError(f"{quoted(name)} would be on the list twice. Remove one, or add an initial.")
        seen.add(fold(name))
    with site.database.transaction() as sql:
        advance(sql, plan.id, "setup", version)
        roster.enrol(sql, plan.id, given, revive=True)
        if plan.problem:
            roster.today(read_plan(sql, plan.id), {})  # Someone who returns brings their old rules.
    return done(f"Added {len(given)}. Send each person their link.")


@router.post("/rota/{key}/rules")
def set_shared_rules(plan: ThePlan, site: TheSite, form: TheForm, version: Number) -> Response:
    """Set the rules for everyone."""
    site.today(plan)
    rules = _typed(form, roster.shared_cells(parsed(plan.problem)))
    site.today(replace(plan, rules=rules))
    with site.database.transaction() as sql:
        advance(sql, plan.id, "setup", version)
        sql.execute("UPDATE rotas SET rules = ? WHERE id = ?", (json.dumps(rules), plan.id))
    return done("Saved the rules.")


@router.post("/rota/{key}/people/{person}")
def set_rules(plan: ThePlan, site: TheSite, form: TheForm, person: int, version: Number) -> Response:
    """Set one person's share, skills and limits."""
    member, clock = _member(plan, person), site.today(plan).problem.clock
    member = member._replace(rules=_typed(form, roster.person_cells(roster.filed_people(plan)[person], clock)))
    site.today(replace(plan, everyone=[member if other.id == person else other for other in plan.everyone]))
    with site.database.transaction() as sql:
        advance(sql, plan.id, "setup", version)
        sql.execute("UPDATE people SET rules = ? WHERE id = ?", (json.dumps(member.rules), person))
    return done(f"Saved {member.name}’s rules.")


@router.post("/rota/{key}/people/{person}/link")
def renew(plan: ThePlan, site: TheSite, person: int) -> Response:
    """Revoke a person's link, and their feed, which that link showed."""
    member = _member(plan, person)
    with site.database.transaction() as sql:
        sql.execute("UPDATE people SET key = ?, feed = ? WHERE id = ? AND key NOT NULL", (new_key(), new_key(), person))
    return done(f"{member.name} has a new link. The old one no longer works.")


@router.post("/rota/{key}/people/{person}/remove")
def remove(plan: ThePlan, site: TheSite, person: int, version: Number) -> Response:
    """Take someone off the list. Their answers wait, in case the name is added again."""
    name = _member(plan, person).name
    with site.database.transaction() as sql:
        advance(sql, plan.id, "setup", version)
        sql.execute("UPDATE people SET key = NULL, feed = NULL WHERE id = ?", (person,))
        sql.execute(
            "UPDATE offers SET state = 'lapsed' WHERE rota = ? AND state = 'open' AND ? IN (person, other)",
            (plan.id, name),
        )
    return done(f"Removed {name}." + " Replan under Rota to share out their chores." * bool(plan.working))
