"""The least penalty of the weighted rules: in a market where the rules suit one, and by annealing."""

import math

import numpy as np

from evenrota.model.problem import Problem
from evenrota.rules.in_force import rules_of, step_of
from evenrota.search.layout.rules import penalty_scale
from evenrota.search.market.auction import Auctions
from evenrota.search.market.stalls import Stalls
from evenrota.search.market.totals import UnplannableError
from evenrota.search.settings import ENDLESS, UNFAIR
from evenrota.search.stages.course import HELD_COVER, Course

_FORBIDDEN = 20
"""In the market, a step outside a hard rule costs this many of the dearest weighted one."""
_STIFFNESS = 0.3
"""Of the market's prices, against the geometric mean of the least and the greatest weight."""
_BIDS = 400
"""By each person, at `polish=1` with no time limit."""
_MARKET_TIME = 0.95
"""The part of a time limit that the market gets."""
_HEAT, _LAST_HEAT = 0.2, 0.14
"""The annealing cools from the first, against the greatest weight, to the second, against the least."""


def bargain(course: Course, seed: int, workers: int) -> bool:
    """Hold the market's auctions, and return whether their rota was taken. Small problems do as well without."""
    steps, driver = _steps(course.problem), course.driver
    if not (steps and course.polish and course.seconds_left()) or course.is_small or course.replanning:
        return False
    spread = max(steps) / min(steps)
    try:
        market = Stalls(driver.layout, min(steps), _FORBIDDEN * spread).market(driver.lists(), workers)
    except UnplannableError:
        return False
    auctions = Auctions(market, _STIFFNESS * math.sqrt(spread), seed, driver.stop, driver.report)
    seconds = _MARKET_TIME * course.seconds_left()
    auctions.hold("penalty", _BIDS * course.polish if seconds == math.inf else math.inf, seconds)
    lists = auctions.best_lists()
    if (np.bincount(np.concatenate(lists), minlength=len(market.prices)) > driver.layout.chores["room"]).any():
        return False
    driver.adopt_lists(lists)
    driver.begin(course.base)
    return True


def lessen_penalty(course: Course, *, bargained: bool) -> None:
    """Anneal, or after a market only mend the details. Later stages then hold on to what was reached."""
    if not (steps := _steps(course.problem)):
        return
    base, lightest = course.base, min(steps) / max(steps)
    base.penalty_weight, base.extra_weight = 1 / max(steps), 0.01 * lightest
    moves = course.polish_moves(4 * (course.polish or 0.01))
    seconds = course.seconds_left() * (0.97 if course.by_penalty else 0.6)
    if course.by_penalty and seconds < math.inf:
        moves = ENDLESS
    stage = course.stage(heat=_HEAT, endless=False, goal_tier=UNFAIR, goal_penalty=0, aim=20, hope=0.5, suitors=1)
    stage.cover_weight, stage.solos = (HELD_COVER, stage.solos) if stage.fills else (0, 50)
    if bargained:
        stage.heat, moves = 2 * _LAST_HEAT * lightest, moves // 16
    course.driver.run(
        "penalty", stage, moves, fall=_LAST_HEAT * max(1e-4, lightest) / max(stage.heat, 2e-5), seconds=seconds
    )
    base.holds_penalty = True


def _steps(problem: Problem) -> list[float]:
    """Return what one step outside each weighted rule costs."""
    scale = penalty_scale(problem)
    return [float(rule.weight * step_of(problem, rule)) * scale for rule in rules_of(problem) if rule.weight]
