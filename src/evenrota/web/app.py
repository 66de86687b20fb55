"""Puts the app together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files
from pathlib import Path

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from evenrota.model.errors import EvenrotaError
from evenrota.web.errors import NoSuchLink, Refusal
from evenrota.web.http.guard import Address, Guard
from evenrota.web.http.network import Network
from evenrota.web.http.pages import refusal
from evenrota.web.jobs.postman import Postman
from evenrota.web.jobs.solves import Solves
from evenrota.web.jobs.uploads import Reader
from evenrota.web.routes import (
    answers,
    chores,
    group,
    home,
    inviting,
    people,
    periods,
    personal,
    planning,
    rules,
    sharing,
)
from evenrota.web.routes.context import Site
from evenrota.web.storage.database import Database

_SCRIPTS = ("forms.js", "links.js", "marks.js", "rota.js", "rules.js", "sheet.js", "timeline.js")
_STATIC = {
    "report.css": ("evenrota.writers.report", "text/css"),
    "app.css": ("evenrota.web", "text/css"),
    "icon.svg": ("evenrota.web", "image/svg+xml"),
    **dict.fromkeys(_SCRIPTS, ("evenrota.web", "text/javascript")),
}
_assets = APIRouter()


@_assets.get("/static/{name}")
async def static(name: str) -> Response:
    """The styles and scripts, which are the same for everyone."""
    if name not in _STATIC:
        raise NoSuchLink
    package, kind = _STATIC[name]
    return Response((files(package) / "static" / name).read_bytes(), media_type=kind)


async def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return refusal(request, error.status_code, error.detail)
    if isinstance(error, EvenrotaError):
        return refusal(request, error.status if isinstance(error, Refusal) else 422, str(error))
    return refusal(request, 422, "A part of the form is missing or not valid. Reload the page, and try again.")


def create_app(folder: Path, address: Address) -> FastAPI:
    """Return the app for the data in a folder, which is made if need be."""
    database = Database(folder)
    postman = Postman(database, address.for_others)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        postman.start()
        yield
        site.network.close()
        site.solves.close()
        postman.close()
        database.close()

    app = FastAPI(openapi_url=None, redirect_slashes=False, lifespan=lifespan)
    site = app.state.site = Site(database, address, Reader(folder), Solves(database), Network(app, address))
    app.include_router(_assets)
    for part in (home, chores, people, rules, inviting, planning, sharing, periods, answers, personal, group):
        app.include_router(part.router)
    for kind in (EvenrotaError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refuse)
    app.add_middleware(Guard, database=database, address=address)
    return app
