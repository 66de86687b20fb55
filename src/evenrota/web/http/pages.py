"""Turns templates and refusals into responses."""

import re
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response

from evenrota.judge.open_seats import say_count

_FIELDS = {
    "columns": "Columns",
    "dates dmy": "Date order: Day first",
    "dates mdy": "Date order: Month first",
    "dates": "Date order",
    "date": "Date of the table",
    "timezone": "Time zone",
    "duration": "Usual length",
    "between": "First day” and “Last day",
    "where": "Only chores with",
    "people": "People",
    "preferences": "Preferences",
    "history": "Earlier rotas",
    "rest": "Rest between chores",
    "max-unbroken": "Longest stretch",
    "min-break": "Shortest break",
    "from": "Leave alone before",
    "keep": "Replan",
    "priority coverage": "Cover first",
    "priority fairness": "Fairness first",
}
_FLAG = re.compile(rf"(?<![\w-])--({'|'.join(_FIELDS)})(?![\w-])")


def in_page_words(message: str) -> str:
    """Return a message with the name of a field wherever it names a flag of the command line."""
    worded = _FLAG.sub(lambda flag: f"“{_FIELDS[flag[1]]}”", message)
    return re.sub(r"^(?:a|an|the|there|this|none) ", lambda word: word[0].capitalize(), worded)


_TEMPLATES = Environment(
    loader=ChoiceLoader([PackageLoader("evenrota.web"), PackageLoader("evenrota.writers.report")]),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(worded=in_page_words, counted=say_count)


def page(template: str, status: int = 200, **values: Any) -> Response:
    """Return a whole page."""
    return HTMLResponse(_TEMPLATES.get_template(template).render(values).encode("utf-8", "replace"), status)


def done(say: str = "", go: str = "") -> Response:
    """Tell the page's script that a form was saved: what to say, and where to go if not to the same page."""
    return JSONResponse({"say": say, "go": go})


def refusal(request: Request, status: int, message: str) -> Response:
    """Return a refusal: as a page for a visit, and as data for a form, which keeps what was typed."""
    if request.method in ("GET", "HEAD"):
        response = page("message.html", status, message=in_page_words(message))
    else:
        response = JSONResponse({"error": in_page_words(message).encode("utf-8", "replace").decode()}, status)
    if status in (429, 503):
        response.headers["Retry-After"] = "2"
    return response
