"""A rota as one self-contained web page (docs/report.md)."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from evenrota.outcome.result import Result
from evenrota.writers.report import tables, views
from evenrota.writers.report.heat_map import heat_map
from evenrota.writers.report.timeline import timeline

__all__ = ["render"]

_TEMPLATES = Environment(
    loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)


def render(result: Result, *, organiser: bool = False) -> bytes:
    """Return the page. Only with `organiser` does it hold anyone's costs."""
    style, script = _static("report.css"), _static("report.js")
    grid = tables.grid(result)
    page = _TEMPLATES.get_template("report/page.html").render(
        organiser=organiser,
        style=style,
        script=script,
        policy=f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; "
        "img-src data:; base-uri 'none'; form-action 'none'",
        title=result.problem.title or "Rota",
        facts=views.facts(result.problem, chores=not grid),
        verdict=views.verdict(result, organiser=organiser),
        grid=grid,
        tally=tables.tally(result, organiser=organiser),
        timeline=None if grid else timeline(result),
        loads=views.loads(result, organiser=organiser),
        heat_map=heat_map(result, organiser=organiser),
        open_seats=views.open_seats(result),
        changes=views.changes(result),
        lists=views.lists(result, organiser=organiser),
    )
    return page.encode("utf-8", "replace")


def _static(name: str) -> Markup:
    """Return one of the package's own files, which alone may enter the page unescaped."""
    return Markup((files(__name__) / "static" / name).read_text(encoding="utf-8"))


def _hash(source: str) -> str:
    return f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'"
