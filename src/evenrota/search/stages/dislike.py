"""The last aim: the least dislike, together with the usual comforts. When replanning, the fewest changes."""

import math

import numpy as np

from evenrota.search.settings import PRICE_UNIT, Stage
from evenrota.search.stages import bargaining
from evenrota.search.stages.course import APART, HELD_COVER, Course
from evenrota.search.stages.evenness import recentre
from evenrota.search.stages.promise import TIE_BREAK
from evenrota.search.state import RESUME

_HEAT = 0.6
"""Against the usual difference between two prices. A tightly packed rota needs this much to come unstuck."""
_COOLING = (0.9, 1, 0.12), (0.1, 0.12, 0.1)
"""A part of the moves, the heat that it starts at, and its fall. The second part starts again from the best rota."""
_COMFORT_HEAT = 0.25
"""Where the usual comforts begin to freeze."""
_LOOSE, _FIRM = 0.3, 1.5
"""The weight of even hours beside dislike: first loose, so that chores can change hands, and then firm."""
_LIGHT_FINE = 0.3
"""Two people who serve together can change their date only by parting for a while, so that must be cheap."""
_GENTLY = 1.01, 0.998
"""A broken rule takes thousands of moves to mend. Quicker pressures overshoot meanwhile, and wreck the comforts."""
_CHANGE_HEATS = 0.3, 0.2


def lessen_changes(course: Course) -> None:
    """Give back to its earlier holder whatever can be."""
    for heat in _CHANGE_HEATS:
        course.driver.run("polish", _polishing(course, heat), 4 * course.effort(), fall=0.3)


def lessen_dislike(course: Course) -> None:
    """Anneal for as long as the polish asks."""
    driver, moves, same = course.driver, course.polish_moves(course.polish), course.driver.shape.identical
    if not moves or (same and driver.best.covered == driver.seats and not course.wishes):
        return
    if not course.wishes and (same or driver.best.tier < course.fairest):
        moves //= 8  # Only the open seats are left to choose, or envy ranks first and leaves little to gain.
    if course.replanning:  # Dislike only settles ties between equally few changes.
        driver.run("polish", _polishing(course, 0.02, TIE_BREAK), moves // 4, fall=0.05)
        return
    # A rota with people to spare, or with few moves to cool in, does better with less heat.
    thoroughness = math.sqrt(math.sqrt(min(1, moves / (10 * course.seats * course.people))))
    heat, spread = _HEAT * thoroughness / (1 + driver.shape.spare / 8), _price_spread(course)
    if course.wishes:
        _make_comfortable(course, moves, max(0 if same else heat * spread / PRICE_UNIT, _COMFORT_HEAT * thoroughness))
        return
    bargained = bargaining.for_dislike(course, moves, spread)
    for part, start, fall in _COOLING[bargained:]:
        stage, seconds = _polishing(course, heat * start, 1 / spread), 0.9 * course.seconds_left()
        driver.run("polish", stage, int(moves * part), fall=fall, seconds=seconds, apart=APART)


def _make_comfortable(course: Course, moves: int, heat: float) -> None:
    """Anneal with no eye on envy, which is quick and moves freely. Then press the rota back to what was reached."""
    driver, left = course.driver, course.seconds_left
    stage = _polishing(course, heat, 1 / PRICE_UNIT).but(doubles=40, aim=10)
    recentre(driver)
    driver.begin(stage)
    edition = driver.edition
    free = stage.but(scored=False, evens=False, records=False, adaptive=False, evening=0)
    free.fine = _LIGHT_FINE if course.is_tangled else free.fine
    driver.run("polish", free, moves // 2, fall=0.25, seconds=0.4 * left(), start=RESUME, apart=1)
    stage.spread_weight = _FIRM / PRICE_UNIT
    pressed = stage.but(heat=heat * 0.25, pressure=0.1, evening=0.1)
    driver.run("polish", pressed, moves // 3, fall=0.25, seconds=0.6 * left(), start=RESUME, apart=APART)
    if course.can_stray() and driver.edition == edition:  # It found no way back.
        driver.run("polish", course.walled(stage), moves // 2, fall=0.07, seconds=0.6 * left(), apart=APART)
    recentre(driver)
    driver.run("polish", stage.but(heat=heat * 0.07), moves // 6, fall=0.1, seconds=0.9 * left(), apart=APART)


def _polishing(course: Course, heat: float, weight: float = 0) -> Stage:
    stage = course.stage(heat=heat, dislike_weight=weight, comfort_weight=weight, spread_weight=_LOOSE * weight, aim=25)
    stage.suitors = min(12, 1 + course.people // 4)
    if course.replanning:
        return stage
    if course.can_stray():
        stage.rise, stage.fall = _GENTLY
    stage.aim, stage.hope, stage.doubles, stage.seizes, stage.cover_weight = 5, 0.3, 10, 15, HELD_COVER
    return stage


def _price_spread(course: Course) -> float:
    """Return how much a price typically differs between the choices that a move has."""
    grid = course.problem.grid
    rows = grid.costs[:: max(1, len(grid.costs) // 256)]
    prices = np.rint(rows * course.driver.layout.to_price[: rows.shape[1]]).astype(np.int64)
    across = 0 if grid.identical else int(np.abs(prices - np.roll(prices, 1, axis=1)).sum()) / prices.size
    along = int(np.abs(prices - np.roll(prices, len(rows) // 2, axis=0)).sum()) / prices.size
    return max(across or along / 2, PRICE_UNIT / 1000)
