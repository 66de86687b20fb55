"""A timetable: a grid whose cells are what happens, such as classes against rooms and times."""

from evenrota.model.names import tidy
from evenrota.readers.shapes.cells import content_of
from evenrota.readers.shapes.columns import as_grid
from evenrota.readers.shapes.frames import Frame
from evenrota.readers.shapes.labels import read_label
from evenrota.readers.shapes.shape import Fit, Page, Sighting
from evenrota.readers.shapes.sights import CLEAR, sight_of
from evenrota.readers.shapes.slots import Slot
from evenrota.readers.shapes.unfolding import Unfolding, unfold


def look(page: Page) -> Sighting | None:
    """See a timetable."""
    sight = page.derived(sight_of)
    if sight is None or not (sight.contents["words"] or sight.contents["other"]):
        return None
    if as_grid(sight) < Fit.SURE and page.shape is None:
        return None
    fits = sight.is_timetable and not sight.labels_are_people
    fit = Fit.POSSIBLE if not fits else Fit.SURE if sight.labels_are_duties > CLEAR else Fit.LIKELY
    return Sighting(
        fit,
        lambda: f"a timetable: {sight.describe('place')}, with a chore in each filled cell",
        lambda: unfold(page, look, _slots),
    )


def _slots(unfolding: Unfolding, frame: Frame) -> list[Slot]:
    slots = []
    for box, day in unfolding.dated_boxes(frame):
        if content_of(box.spot.text) not in ("blank", "none"):
            label = read_label(box.spot.text)
            timed = label.sure and label.when.end is not None
            hours = (label.when if timed else box.column.when.over(box.row.when)).hours
            details = {**box.row.words, **{"place" + " " * k: spot for k, spot in enumerate(box.column.words.values())}}
            slots.append(
                Slot(box.spot, day, hours, label.words if timed else tidy(box.spot.text), details=details, apart=True)
            )
    return slots
