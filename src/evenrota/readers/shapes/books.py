"""Chooses the sheet that holds the chores, and reads it in its shape."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from evenrota.model.errors import InputError
from evenrota.model.reading import Reading
from evenrota.model.times.lengths import is_whole
from evenrota.readers.chores.contents import likely_columns
from evenrota.readers.files.sheets import Sheet
from evenrota.readers.files.sources import FilePath, Files
from evenrota.readers.shapes.recognition import recognise, sightings
from evenrota.readers.shapes.shape import Fit, Page, Unfolded
from evenrota.readers.shapes.sights import CLEAR, is_dated, is_legend, legend_of, sight_of
from evenrota.readers.tables.headers import CHORES, assign_roles
from evenrota.readers.tables.table import HEADER_WITHIN

_ROTA = re.compile(
    r"(?i)^(?!.*\b(?:request|change|preference|availab))"
    r".*\b(?:rota|roster|schedule|chores|shifts|duties|dienstplan|planning|rooster|turni|turnos|escala)\b"
)


def unfold_file(page: Page, path: FilePath | None, files: Files) -> tuple[Reading, Unfolded]:
    """Return how a file is read, and its plain tables. `page` is the sheet that its titles and headers point to."""
    first = page.sheet.title
    if path is not None:
        page = page_of_chores(page, path, files)
    reading, unfolded = recognise(page, page.shape)
    if path is not None:
        files.mark_used(path, [page.sheet.title, *unfolded.sheets], instead_of=first)
    files.notes += unfolded.notes
    return replace(reading, source=str(path or "")), unfolded


def page_of_chores(first: Page, path: FilePath, files: Files) -> Page:
    """Return the sheet of a file that holds its chores."""
    return _chosen(_bound(first, lambda: files.spare_sheets(path)))


def _bound(first: Page, spare: Callable[[], Sequence[Sheet]]) -> Page:
    """Return a page that can turn to the others of its workbook, which are opened only then."""

    @cache
    def pages() -> list[Page]:
        return [page, *filter(_is_filled, (replace(page, sheet=sheet) for sheet in spare()))]

    page = replace(first, book=pages)
    return page


def _is_filled(page: Page) -> bool:
    try:
        return bool(page.rows)
    except InputError:
        return False


def _chosen(page: Page) -> Page:
    """Pass over a cover sheet, one that only explains another's codes, and a grid beside the one titled "Rota"."""
    fit = _fit(page)
    if fit is Fit.POSSIBLE and not (likely_columns(page.rows) or _has_plain_times(page)):
        fit = Fit.NONE  # Only headers, as on a month's sheet that is not yet begun, or a sheet of statistics.
    if fit is Fit.POSSIBLE and not is_legend(page):
        return page
    grids = [other for other in page.others() if _fit(other) > Fit.POSSIBLE and _has_days(other)]
    titled = [other for other in grids if _ROTA.search(other.sheet.title)]
    if fit > Fit.POSSIBLE:
        rivals = (other for other in titled if _has_names(other) or not _has_names(page))
        return page if _ROTA.search(page.sheet.title) else next(rivals, page)
    return next((other for other in (*titled, *grids) if fit is Fit.NONE or _explains(page, other)), page)


def _fit(page: Page) -> Fit:
    return max(sighting.fit for sighting in sightings(page).values())


def _has_plain_times(page: Page) -> bool:
    """Whether a list gives its chores' starts and lengths as bare numbers."""
    headers = (assign_roles(row.cells, CHORES, page.chosen) for row in page.rows[:HEADER_WITHIN])
    has_lengths = page.options.duration is not None or any(roles.keys() & {"end", "duration"} for roles in headers)
    return has_lengths and any(map(is_whole, page.rows[-1].cells))


def _has_days(page: Page) -> bool:
    sight = page.derived(sight_of)
    return bool(sight and (is_dated(sight.frame) or sight.frame.blocks[0].title.kind))


def _has_names(page: Page) -> bool:
    """Whether a sheet is plainly a rota that has been filled in."""
    sight = page.derived(sight_of)
    return bool(sight and (sight.cells_are_people > CLEAR or (sight.labels_are_people > CLEAR and sight.values)))


def _explains(page: Page, grid: Page) -> bool:
    sight, legend = grid.derived(sight_of), grid.derived(legend_of)
    return bool(sight and page in legend.pages and any(map(legend.hours_of, [*sight.values, *sight.labels])))
