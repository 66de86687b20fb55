"""The least penalty of the weighted rules: in a market where the rules suit one, and by annealing."""

import math

from evenrota.model.problem import Problem
from evenrota.rules.in_force import rules_of, step_of
from evenrota.search.layout.rules import penalty_scale
from evenrota.search.settings import ENDLESS, UNFAIR
from evenrota.search.stages import bargaining
from evenrota.search.stages.course import APART, HELD_COVER, Course

_HEAT, _LAST_HEAT = 0.2, 0.14
"""The annealing cools from the first, against the greatest weight, to the second, against the least."""
_QUICK = 16
"""A short try comes first if the whole has this many `effort`s of moves."""


def bargain(course: Course) -> bool:
    """Hold a market, and return whether its rota was taken."""
    return bargaining.for_penalty(course, course.problem.derived(_steps))


def lessen_penalty(course: Course, *, bargained: bool) -> None:
    """Anneal, or after a market only mend the details. Later stages then hold on to what was reached."""
    if not (steps := course.problem.derived(_steps)):
        return
    base, lightest = course.base, min(steps) / max(steps)
    base.penalty_weight, base.extra_weight = 1 / max(steps), 0.01 * lightest
    if not course.by_penalty and not course.wishes:
        bargained = bargain(course)
    moves = course.polish_moves((4 if course.by_penalty else 2) * (course.polish or 0.01))
    seconds = course.seconds_left() * (0.97 if course.by_penalty else 0.6)
    if course.by_penalty and seconds < math.inf:
        moves = ENDLESS
    stage = course.stage(heat=_HEAT, endless=False, goal_tier=UNFAIR, goal_penalty=0, aim=20, hope=0.5, suitors=1)
    stage.cover_weight, stage.solos = (HELD_COVER, stage.solos) if stage.fills else (0, 50)
    if bargained:
        stage.heat, moves = 2 * _LAST_HEAT * lightest, moves // 16
    fall = _LAST_HEAT * max(1e-4, lightest) / max(stage.heat, 2e-5)
    if not bargained and moves > _QUICK * course.effort():  # Most wishes can all be met, and that is soon found.
        course.driver.run("penalty", stage, 4 * course.effort(), fall=fall, seconds=seconds / _QUICK)
        seconds = min(seconds, course.seconds_left() * 0.97)
    course.driver.run("penalty", stage, moves, fall=fall, seconds=seconds, apart=APART * (not course.replanning))
    base.holds_penalty = True


def _steps(problem: Problem) -> list[float]:
    """Return what one step outside each weighted rule costs."""
    scale = penalty_scale(problem)
    return [float(rule.weight) * float(step_of(problem, rule)) * scale for rule in rules_of(problem) if rule.weight]
