"""The register of shapes, and the choice among those that fit a sheet."""

from evenrota.model.errors import InputError, did_you_mean
from evenrota.model.names import fold, quoted
from evenrota.model.options import option
from evenrota.model.reading import Reading, ShapeError
from evenrota.readers.shapes import lists, polls
from evenrota.readers.shapes.shape import Fit, Page, Shape, Unfolded

SHAPES = (Shape("list", lists.look), Shape("poll", polls.look))


def recognise(page: Page, asked: str | None = None) -> tuple[Reading, Unfolded]:
    """Return how a sheet is read, and its plain tables. `asked` names the shape, if the organiser has."""
    seen = {shape.name: sighting for shape in SHAPES if (sighting := shape.look(page))}
    readings = {name: Reading(name, sighting.sentence) for name, sighting in seen.items()}
    if asked is None:
        top = max(sighting.fit for sighting in seen.values())
        name, *tied = (name for name, sighting in seen.items() if sighting.fit == top)
        if tied and top > Fit.POSSIBLE:
            raise _question([readings[name] for name in (name, *tied)], page.sheet.name)
    elif (name := _known(asked)) not in seen:
        raise InputError(f"this cannot be read as {option('shape', name)}. Leave that out.", page.sheet.name)
    rivals = tuple(reading for other, reading in readings.items() if other != name)
    return Reading(name, seen[name].sentence, rivals), seen[name].unfold()


def _known(asked: str) -> str:
    names = [shape.name for shape in SHAPES]
    if fold(asked) not in names:
        raise InputError(
            f"{quoted(asked)} is not a shape.{did_you_mean(asked, names)} Use one of: {', '.join(names)}.",
            option("shape"),
        )
    return fold(asked)


def _question(readings: list[Reading], where: str) -> ShapeError:
    ways = "".join(f"\n  {option('shape', reading.shape)} for {reading.sentence}" for reading in readings)
    return ShapeError(f"this can be read in more than one way. Which is it? Add{ways}", where, readings)
