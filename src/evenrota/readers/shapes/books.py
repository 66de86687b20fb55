"""Chooses the sheet that holds the chores, and reads it in its shape."""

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
from evenrota.readers.shapes.sights import is_legend, legend_of, sight_of


def unfold_file(page: Page, path: FilePath | None, files: Files) -> tuple[Reading, Unfolded]:
    """Return how a file is read, and its plain tables. `page` is the sheet that its titles and headers point to."""
    if path is not None:
        page = _chosen(_bound(page, lambda: files.spare_sheets(path)))
    reading, unfolded = recognise(page, page.shape)
    if path is not None:
        files.mark_used(path, [page.sheet.title, *unfolded.sheets])
    files.notes += unfolded.notes
    return replace(reading, source=str(path or "")), unfolded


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
    """Pass over a cover sheet, or one that only explains another's codes."""
    fit = max(sighting.fit for sighting in sightings(page).values())
    if fit is Fit.POSSIBLE and not (likely_columns(page.rows) or any(map(is_whole, page.rows[-1].cells))):
        fit = Fit.NONE  # Only headers, as on a month's sheet that is not yet begun.
    if fit > Fit.POSSIBLE or (fit is Fit.POSSIBLE and not is_legend(page)):
        return page
    for other in page.others():
        if max(sighting.fit for sighting in sightings(other).values()) > Fit.POSSIBLE:
            sight, legend = other.derived(sight_of), other.derived(legend_of)
            if fit is Fit.NONE or (
                sight and page in legend.pages and any(map(legend.hours_of, [*sight.values, *sight.labels]))
            ):
                return other
    return page
