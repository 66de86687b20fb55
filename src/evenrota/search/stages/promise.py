"""The first aims: the hard rules, the cover and the promise. Each stage ends as soon as its aim is reached."""

import numpy as np

from evenrota.search.runtime.record import write
from evenrota.search.settings import FULL_REGARD, PRICE_UNIT, UNFAIR, WHERE_POSSIBLE, Stage
from evenrota.search.stages.course import Course
from evenrota.search.state import COVER

_MENDING = (0.05, 1), (0.2, 1), (0.3, 1.002), (0.12, 1), (0.4, 1.01), (0.25, 1)
"""Heat, and how fast the fines of whoever stays outside rise. Different rules yield to different pairs.

The first is a descent, since in a long rota any heat breaks rules in one place as fast as they are mended in another.
"""
_COVERING = (False, 0.5), (True, 2), (False, 0.5)
"""Whether open seats grow heavier, and patience. Weights get out of traps, and then plain steps finish."""
_FEW_SEATS = 5
_HURRY = 5
"""A rota that is wanted quickly gets this many times less work where it is stuck: on the last seats, and last envy."""
_COVERING_HEATS = 0.15, 0.3
_FAIRNESS_HEATS = 0.01, 0.1, 0.5
"""Nearly every problem is settled by the first, which is a descent."""
_GIVING_UP = (0.5, 0.3), (0, 0.1), (0.1, 0.2), (1, 0.7)
"""What a seat is worth beside a chore's envy, and heat."""
QUENCH = 0.1
"""What the heat falls to, in each `effort` of moves, in a stage that stops when it is stuck."""
TIE_BREAK = 0.1 / PRICE_UNIT
"""A weight at which dislike only chooses between moves that are as good for the aim."""


def mend(course: Course, *, heated: bool) -> None:
    """Come nearer to the hard rules, whatever that costs in cover: by the descent, or by the tries after it."""
    effort = 4 * course.effort() + 100 * course.seats
    for heat, rise in _MENDING[1:] if heated else _MENDING[:1]:
        if not course.keeps_rules():
            stage = course.stage(scored=False, soft=True, heat=heat, fine=1, least_fine=1, fine_rise=rise, aim=100)
            stage.cover_weight, stage.solos = (0.2, 40) if stage.fills else (0, 80)
            stage.fine_fall, stage.change_weight = 1 / rise, stage.change_weight / 10
            stage.patience = effort if heated else effort // 4
            course.driver.run("rules", stage, 30 * effort)


def is_fullest(course: Course) -> bool:
    """Whether the bound shows that no rota has a better cover."""
    return course.driver.best.covered >= _most_wanted(course)


def cover(course: Course) -> None:
    """Cover as many seats as it can, the important ones first."""
    if is_fullest(course):
        return
    effort, seeking = course.effort(), course.stage(scored=False, goal_covered=_most_wanted(course))
    effort //= _HURRY if course.is_hurried else 1
    for weighted, patience in _COVERING:
        # Where the bound can be reached, the first stage comes very near it.
        if weighted and course.is_hurried and course.driver.shape.bound - course.driver.best.covered > _FEW_SEATS:
            break
        if not is_fullest(course):
            stage = seeking.but(fine=Stage.fine, fine_rise=1, weighted=weighted, patience=int(patience * effort))
            course.driver.run("cover", stage, 6 * effort, task=COVER)
    for heat in _COVERING_HEATS if course.is_tangled else ():
        if not is_fullest(course):  # Some seats can be reached only by breaking a rule on the way.
            stage = seeking.but(soft=True, heat=heat, cover_weight=1, seizes=30, solos=30, aim=50)
            stage.change_weight /= 10
            course.driver.run("cover", stage, 6 * effort, fall=0.4)


def even_out(course: Course) -> bool:
    """Seek EF1 without giving up cover, or else EF1 where possible. Return whether the promise is reached."""
    effort = course.effort()
    for heat in _FAIRNESS_HEATS:
        if heat > _FAIRNESS_HEATS[0] and course.excusable and not course.base.firm_tracked:
            _discount_the_absent(course)
            course.base.firm_tracked = True
        stage = course.stage(heat=heat, dislike_weight=TIE_BREAK, goal_tier=course.fairest)
        stage.pressure = 8 if course.replanning else 1  # Envy must outweigh several changes.
        if course.is_tangled:  # One move can lessen envy toward everyone, so a small fine would stop nothing.
            stage.fine = Stage.fine if heat == _FAIRNESS_HEATS[0] else stage.fine * course.people
        stage.patience = effort if course.is_small or not course.excusable else effort // 2
        if course.is_hurried and course.excusable:
            stage.patience //= _HURRY
        stage.goal_tier = WHERE_POSSIBLE if course.is_hurried else stage.goal_tier
        course.driver.run("fairness", stage, 100 * effort, fall=QUENCH**100)
        if course.driver.best.tier >= course.fairest:
            return True
        if _is_far_from_ef1(course) or _is_enough(course):
            break
    return False


def descent(course: Course) -> Stage:
    """Return a stage that removes envy at the least cost in dislike, and ends when it has."""
    return course.stage(heat=_FAIRNESS_HEATS[0], dislike_weight=TIE_BREAK, goal_tier=course.fairest, endless=False)


def give_up_cover(course: Course) -> None:
    """Seek a fairer tier at a lower cover, and then win back what cover it can.

    On a large problem that is already fair where possible, more than a few seats is too high a price.
    """
    if _is_far_from_ef1(course):
        return
    driver, effort, small = course.driver, course.effort(), course.is_small
    floor = driver.best.covered - max(2, course.seats // 50) if not small and driver.best.tier > UNFAIR else 0
    for cover_weight, heat in _GIVING_UP:
        if driver.best.tier < course.fairest or (driver.best.covered < driver.shape.bound and not course.is_hurried):
            stage = course.stage(soft=True, cover_first=False, floor=floor, aim=50, seizes=40, hope=1e6)
            stage.heat, stage.cover_weight = heat if small else heat / 4, cover_weight
            stage.goal_tier, stage.goal_covered = course.fairest, driver.shape.bound
            stage.patience = 2 * effort if small else effort // 4
            driver.run("fairness", stage, 8 * effort)
        if _is_enough(course):
            return


def _most_wanted(course: Course) -> int:
    """With levels of importance, the right count may still be the wrong seats."""
    shape = course.driver.shape
    return shape.bound if shape.levels == 1 else course.driver.seats


def _is_enough(course: Course) -> bool:
    """Whether a rota that is wanted quickly keeps the promise, so that EF1 in full is worth no further tries."""
    return course.is_hurried and course.driver.best.tier > UNFAIR


def _is_far_from_ef1(course: Course) -> bool:
    """Whether a large rota is fair where possible, with more envy left than further work could remove."""
    best = course.driver.best
    return not course.is_small and best.tier > UNFAIR and best.strain > 2 * course.people


def _discount_the_absent(course: Course) -> None:
    """Count envy for less toward those whom most people envy, so that it is not bought with envy among the rest."""
    course.driver.begin(course.base)
    state = course.driver.state
    reduced, share, loads = (np.asarray(a) for a in (state.reduced, state.share, state.loads))
    envied_by = (reduced * share[:, None] > loads * share).sum(axis=1)
    for person in np.flatnonzero(2 * envied_by >= course.people).tolist():
        write(state.people[person], regard=FULL_REGARD // 16)
