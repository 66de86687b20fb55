"""The shape that needs no unfolding: one chore to a row."""

from evenrota.readers.shapes.shape import Fit, Page, Sighting, Unfolded


def look(page: Page) -> Sighting:
    """Any sheet may be a list. If it is not, the reader of lists says why."""
    return Sighting(Fit.POSSIBLE, "a list: one chore to a row", lambda: Unfolded(page.sheet))
