"""The home page, and the first step: the files and how they were read."""

import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePath
from sqlite3 import Connection
from typing import Annotated
from zoneinfo import available_timezones

from fastapi import APIRouter, Depends, Request, Response
from starlette.datastructures import FormData, UploadFile

from evenrota.judge.bounds import people_needed
from evenrota.model.errors import InputError
from evenrota.model.names import tidy
from evenrota.web.errors import Conflict
from evenrota.web.http.pages import done, page
from evenrota.web.jobs import uploads
from evenrota.web.jobs.uploads import File, Reading
from evenrota.web.planning.roster import enrol, today
from evenrota.web.routes.context import Number, Text, ThePlan, TheSite
from evenrota.web.storage.database import new_key
from evenrota.web.storage.records import advance, parsed, read_plan
from evenrota.writers.report import views

router = APIRouter()
_ROLES = ("chores", "people", "preferences", "history")
_TYPED = "typed chores"
_LONGEST_TITLE, _MOST_EDITED, _MOST_SHOWN = 120, 100_000, 200


async def _form(request: Request) -> FormData:
    return await request.form()


TheForm = Annotated[FormData, Depends(_form)]


def _sent_files(form: FormData) -> list[File]:
    return [
        File(role, uploads.safe_name(part.filename), part.file.read())
        for role in _ROLES
        for part in form.getlist(role)[: None if role == "history" else 1]
        if isinstance(part, UploadFile) and part.filename
    ]


def _editable(file: File) -> str:
    """Return a file's text, if it is short and plain enough to edit on the page."""
    with suppress(UnicodeDecodeError):
        if len(file.content) <= _MOST_EDITED and b"\0" not in file.content:
            return _lines(file.content.decode("utf-8-sig"))
    return ""


def _lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").strip("\n")


def _keep(sql: Connection, rota: int, files: Sequence[File], options: dict[str, str], reading: Reading) -> None:
    uploads.store(sql, rota, files, options, reading)
    if reading.problem:
        enrol(sql, rota, parsed(reading.problem).person_ids, revive=False)
        # Rules that were typed for the old chores may not fit the new ones. Then nothing is replaced.
        today(read_plan(sql, rota), {})


@router.get("/home/{key}")
def home(key: str, site: TheSite) -> Response:
    """Every rota, and the ways to start one."""
    with site.database.reading() as sql:
        rotas = sql.execute(
            "SELECT key, title, (SELECT count(key) FROM people WHERE rota = rotas.id), "
            "id IN (SELECT rota FROM publications) FROM rotas ORDER BY id DESC"
        ).fetchall()
    return page("home.html", key=key, rotas=rotas, examples=uploads.EXAMPLES)


@router.post("/home/{key}/new")
def create(site: TheSite, form: TheForm, typed: Text = "", example: Text = "") -> Response:
    """Start a rota. Files that cannot be read yet are kept, to be settled on its first page."""
    files = uploads.example_files(example) if example else _sent_files(form)
    if not any(file.role == "chores" for file in files):
        if not typed.strip():
            raise InputError("There are no chores yet. Choose a file, or type some in.")
        files.insert(0, File("chores", _TYPED, typed.encode()))
    reading, key = site.reader.read(files, {}), new_key()
    stated = parsed(reading.problem).title if reading.problem else ""
    named = "New rota" if files[0].name == _TYPED else PurePath(files[0].name).stem
    title = uploads.EXAMPLES[example][0] if example else tidy(stated or named)[:_LONGEST_TITLE]
    with site.database.transaction() as sql:
        added = sql.execute(
            "INSERT INTO rotas (key, uid, title, uid_title) VALUES (?, ?, ?, ?)", (key, str(uuid.uuid4()), title, title)
        )
        assert added.lastrowid
        _keep(sql, added.lastrowid, files, {}, reading)
    return done(go=f"/rota/{key}/chores")


@router.get("/rota/{key}/chores")
def show(plan: ThePlan, site: TheSite) -> Response:
    """How the files were read."""
    with site.database.reading() as sql:
        files = uploads.stored_files(sql, plan.id)
    problem = parsed(plan.problem) if plan.problem else None
    chores = sorted(problem.chores, key=lambda chore: chore.start) if problem else []
    return page(
        "chores.html",
        plan=plan,
        problem=problem,
        facts=[fact for fact in views.facts(problem) if fact != "0 people"] if problem else [],
        at_once=people_needed(problem) if problem else 0,
        chores=chores[:_MOST_SHOWN],
        files={role: [file.name for file in files if file.role == role] for role in _ROLES},
        text=next(_editable(file) for file in files if file.role == "chores"),
        zones=sorted(available_timezones()),
    )


@router.post("/rota/{key}/chores")
def settle(
    plan: ThePlan, site: TheSite, form: TheForm, version: Number, title: Text = "", typed: Text = ""
) -> Response:
    """Read the files again. A reading that works is never replaced by one that does not."""
    if version != plan.setup_version:
        raise Conflict
    with site.database.reading() as sql:
        before = uploads.stored_files(sql, plan.id)
    sent, old = _sent_files(form), next(file for file in before if file.role == "chores")
    if typed.strip() and _lines(typed) != _editable(old):
        if any(file.role == "chores" for file in sent):
            raise InputError("You have both edited the chores and chosen a new file. Reload the page, and do one.")
        sent.append(old._replace(content=typed.encode()))
    replaced = {file.role for file in sent} | {role for role in _ROLES[1:] if role in form.getlist("remove")}
    files = [*(file for file in before if file.role not in replaced), *sent]
    options = {name: value for name in uploads.OPTIONS if (value := str(form.get(name, "")).strip())}
    reading = site.reader.read(files, options)
    if reading.error and plan.problem:
        raise InputError(f"{reading.error} Nothing was changed.")
    with site.database.transaction() as sql:
        advance(sql, plan.id, "setup", version)
        sql.execute("UPDATE rotas SET title = ? WHERE id = ?", (tidy(title)[:_LONGEST_TITLE] or plan.title, plan.id))
        _keep(sql, plan.id, files, options, reading)
    return done("The chores still cannot be read." if reading.error else "Saved, and read again.")
