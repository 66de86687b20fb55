"""The writers' files as downloads."""

import io
import json
import uuid
import zipfile
from urllib.parse import quote

from fastapi import Response
from icalendar import Calendar

from evenrota.model.problem import Problem
from evenrota.outcome.result import Result
from evenrota.web.errors import NoSuchLink
from evenrota.web.jobs.uploads import safe_name
from evenrota.web.storage.records import Plan
from evenrota.writers import render, render_template

OF_ROTA = {
    "rota.html": "A page to print or send round",
    "rota.xlsx": "Workbook",
    "rota.csv": "Table, with commas",
    "rota.tsv": "Table, with tabs",
    "rota.ics": "One calendar with everyone",
    "calendars.zip": "A calendar for each person",
    "organiser.html": "The page, with everyone’s costs",
    "organiser.xlsx": "The workbook, with everyone’s costs",
    "rota.json": "The result, to count in a later rota",
}
OF_PROBLEM = {
    "problem.json": "The whole problem, with every answer",
    "preferences.xlsx": "A workbook for collecting preferences",
    "preferences.csv": "A table for collecting preferences",
}
PRIVATE = ("organiser.html", "organiser.xlsx", "rota.json", "problem.json", "preferences.xlsx", "preferences.csv")


def offered(problem: Problem, with_rota: bool) -> dict[str, str]:
    """Return the files that can be made. A calendar needs real dates."""
    files = (OF_ROTA if with_rota else {}) | OF_PROBLEM
    files = {name: what for name, what in files.items() if problem.people or not name.startswith("preferences")}
    return {n: what for n, what in files.items() if problem.clock.kind == "dates" or not n.endswith((".ics", ".zip"))}


def export(plan: Plan, problem: Problem, result: Result | None, name: str) -> Response:
    """Return one of the files on offer."""
    stem, _, suffix = name.partition(".")
    if name not in offered(problem, result is not None):
        raise NoSuchLink
    if name == "problem.json":
        content = json.dumps(problem.to_dict(), indent=1).encode()
    elif stem == "preferences":
        content = render_template(problem, f".{suffix}")
    else:
        assert result
        content = render(result, f".{suffix}", organiser=stem == "organiser")
        content = own_uids(content, plan) if suffix == "ics" else _each(content, plan) if suffix == "zip" else content
    return attachment(content, f"{plan.title} {name}")


def attachment(content: bytes, name: str) -> Response:
    """Return a file that a browser saves and never shows."""
    disposition = f"attachment; filename*=UTF-8''{quote(safe_name(name.replace('/', '-')), safe='')}"
    return Response(content, media_type="application/octet-stream", headers={"Content-Disposition": disposition})


def own_uids(ics: bytes, plan: Plan) -> bytes:
    """Return a calendar whose events no other rota shares, even one with the same title and chores."""
    calendar = Calendar.from_ical(ics)
    for event in calendar.walk("VEVENT"):
        event.add("UID", str(uuid.uuid5(uuid.UUID(plan.uid), str(event.pop("UID")))))
    return bytes(calendar.to_ical())


def _each(calendars: bytes, plan: Plan) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(calendars)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, own_uids(old.read(name), plan))
    return out.getvalue()
