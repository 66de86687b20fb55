"""The writers' files as downloads."""

import json
from collections.abc import Callable
from urllib.parse import quote

from fastapi import Response

from evenrota.model.problem import Problem
from evenrota.outcome.result import Result
from evenrota.web.errors import NoSuchLink
from evenrota.web.jobs.uploads import safe_name
from evenrota.web.planning.feeds import EVERYONE, Calendars
from evenrota.web.storage.records import Plan
from evenrota.writers import render, render_template
from evenrota.writers.calendars import calendar_name, zipped
from evenrota.writers.calendars.ics import as_ics
from evenrota.writers.file_names import file_stems

OF_ROTA = {
    "rota.html": "A page to print or send round",
    "rota.xlsx": "Workbook",
    "rota.txt": "Plain text",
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


def export(
    plan: Plan, problem: Problem, result: Result | None, name: str, calendars: Callable[[], Calendars]
) -> Response:
    """Return one of the files on offer."""
    stem, _, suffix = name.partition(".")
    if name not in offered(problem, result is not None):
        raise NoSuchLink
    if name == "problem.json":
        content = json.dumps(problem.to_dict(), indent=1).encode()
    elif stem == "preferences":
        content = render_template(problem, f".{suffix}")
    elif suffix == "ics":
        content = as_ics(calendar_name(problem, None), calendars()[EVERYONE])
    elif suffix == "zip":
        content = _each(problem, calendars())
    else:
        assert result
        content = render(result, f".{suffix}", organiser=stem == "organiser")
    return attachment(content, f"{plan.title} {name}")


def attachment(content: bytes, name: str) -> Response:
    """Return a file that a browser saves and never shows."""
    disposition = f"attachment; filename*=UTF-8''{quote(safe_name(name.replace('/', '-')), safe='')}"
    return Response(content, media_type="application/octet-stream", headers={"Content-Disposition": disposition})


def _each(problem: Problem, calendars: Calendars) -> bytes:
    """Someone who has left has a calendar for as long as it calls anything off."""
    stems = file_stems(
        [name for name, events in calendars.items() if name in problem.person_index or (name and events)]
    )
    return zipped(
        {f"{stem}.ics": as_ics(calendar_name(problem, name), calendars[name]) for name, stem in stems.items()}
    )
