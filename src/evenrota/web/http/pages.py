"""Turns templates and refusals into responses."""

from typing import Any

import segno
from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response

from evenrota.model.words import say_count
from evenrota.web.http.reach import reach_of
from evenrota.web.http.wording import in_page_words

_TEMPLATES = Environment(
    loader=ChoiceLoader([PackageLoader("evenrota.web"), PackageLoader("evenrota.writers.report")]),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def _qr_code(url: str) -> Markup:
    return Markup(segno.make_qr(url).svg_inline(omitsize=True, light="#fff", title="QR code of the link"))


_TEMPLATES.filters.update(worded=in_page_words, counted=say_count, qr_code=_qr_code, reach=reach_of)


def page(template: str, status: int = 200, **values: Any) -> Response:
    """Return a whole page."""
    return HTMLResponse(_TEMPLATES.get_template(template).render(values).encode("utf-8", "replace"), status)


def done(say: str = "", go: str = "", **more: object) -> Response:
    """Tell the page's script that a form was saved: what to say, and where to go if not to the same page."""
    return JSONResponse({"say": say, "go": go, **more})


def refusal(request: Request, status: int, message: str) -> Response:
    """Return a refusal: as a page for a visit, and as data for a form, which keeps what was typed."""
    if request.method in ("GET", "HEAD"):
        response = page("message.html", status, message=in_page_words(message))
    else:
        response = JSONResponse({"error": in_page_words(message).encode("utf-8", "replace").decode()}, status)
    if status in (429, 503):
        response.headers["Retry-After"] = "2"
    return response
