"""Hold a market, for the least penalty, the most cover or the least dislike, where the rules suit one."""

import math
from typing import Any, NamedTuple

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.search.layout import lay_out
from evenrota.search.market.auction import Auctions
from evenrota.search.market.stalls import Stalls, Tariff
from evenrota.search.market.totals import UnplannableError
from evenrota.search.runtime.record import read
from evenrota.search.settings import PRICE_UNIT
from evenrota.search.stages import promise
from evenrota.search.stages.course import Course
from evenrota.search.state import LOAD, PINNED, TRIM

_FORBIDDEN = 20
"""In the market, a step outside a hard rule costs this many of the dearest weighted one."""
_STIFFNESS = 0.3
"""Of the market's prices, against the geometric mean of the least and the greatest weight."""
_BIDS = 400
"""By each person, at `polish=1` with no time limit."""
_MARKET_TIME = 0.95
"""The part of a time limit that the market gets."""
_LONGEST_AUCTION = 1600
"""In bids. Past this, another try is worth more than a longer one."""

_SEAT = 8
"""An open seat, in average chores' dislike. More slows the prices, but makes one auction surer to fill every seat."""
_DISLIKE_STIFFNESS = 0.7
"""Against the usual difference between two prices."""
_SHORT_AUCTION, _MOST_BIDS = 200, 4000
"""With fewer than the first, prices do not settle. Lists without rules are soon found, so many short auctions win."""
_PLANNED_PER_MOVE = 3
"""A person weighs this many chores in the time that the annealing takes for a move."""
_BUSY = 0.25
"""With more than this part of the people free at a time, the annealing does as well."""
_COVER_UNIT, _COVER_STIFFNESS = 4 * PRICE_UNIT, 0.5
"""Where only cover is sought, dislike still counts a little, so that people do not all want the same list."""
_WORTH_COVERING = 2_000, 250_000
"""In seats × people. Below these the cover stage misses little, and above them an auction takes too long."""


class _Effort(NamedTuple):
    stiffness: float
    longest: int
    bids: float
    seconds: float


def for_penalty(course: Course, steps: list[float]) -> bool:
    """Return whether the market's rota was taken. `steps` is what one step outside each weighted rule costs."""
    if not (steps and course.polish):
        return False
    spread, seconds = max(steps) / min(steps), _MARKET_TIME * course.seconds_left()
    bids = _BIDS * course.polish if seconds == math.inf else math.inf
    tariff = Tariff(unit=min(steps), forbidden=_FORBIDDEN * spread)
    effort = _Effort(_STIFFNESS * math.sqrt(spread), _LONGEST_AUCTION, bids, seconds)
    return _hold(course, "penalty", course.driver.layout, tariff, effort)


def for_cover(course: Course) -> None:
    """Fill the seats that take changes to many lists at once. Only the hard rules are set out, as cover comes first."""
    driver, problem = course.driver, course.problem
    worth = course.polish and _WORTH_COVERING[0] <= course.seats * course.people <= _WORTH_COVERING[1]
    if not worth or course.is_tangled or driver.shape.levels > 1 or promise.is_fullest(course):
        return
    bare = lay_out(problem.replace(rules=[rule for rule in problem.rules if rule.hard]), None, course.seed, None, [])
    lists, covered = driver.lists(), driver.best.covered
    tariff = Tariff(unit=_COVER_UNIT, forbidden=_FORBIDDEN * _SEAT, seat=_SEAT, dislike=True)
    effort = _Effort(_COVER_STIFFNESS, _SHORT_AUCTION, _SHORT_AUCTION, course.seconds_left() / 3)
    if _hold(course, "cover", bare, tariff, effort) and not (course.keeps_rules() and driver.best.covered > covered):
        _go_back(course, lists)


def for_dislike(course: Course, moves: int, spread: float) -> bool:
    """Spend about as long as some moves would take, and return whether that gave a rota as fair and as full.

    The market knows nothing of envy, but little is left once everyone has what they mind least.
    """
    driver, shape = course.driver, course.driver.shape
    bids = min(_MOST_BIDS, _PLANNED_PER_MOVE * moves // (course.seats * course.people))
    plain = not (course.problem.rules or shape.identical or shape.levels > 1)
    lists, before = driver.lists(), driver.best
    if not plain or 2 * bids < _SHORT_AUCTION or shape.spare > _BUSY * course.people or before.tier < course.fairest:
        return False
    seat = _SEAT if bids >= 2 * _SHORT_AUCTION else 2 * _SEAT
    tariff = Tariff(unit=PRICE_UNIT, forbidden=_FORBIDDEN * seat, seat=seat, dislike=True)
    stiffness = _DISLIKE_STIFFNESS * spread / PRICE_UNIT
    effort = _Effort(stiffness, _SHORT_AUCTION, max(bids, _SHORT_AUCTION), course.seconds_left() / 2)
    if not _hold(course, "polish", driver.layout, tariff, effort):
        return False
    if driver.best.covered >= before.covered and course.keeps_rules():
        driver.run("polish", promise.descent(course), course.effort())
        now = driver.best
        if now.tier >= before.tier and (now.covered, -now.dislike) > (before.covered, -before.dislike):
            return True
    _go_back(course, lists)
    return False


def _hold(course: Course, stage: str, layout: Any, tariff: Tariff, effort: _Effort) -> bool:
    """Hold auctions, and return whether their rota is now the best. Small problems do as well without."""
    driver = course.driver
    if course.is_small or course.replanning or not effort.seconds or driver.stop():
        return False
    try:
        market = Stalls(layout, tariff).market(driver.lists(), course.workers)
    except UnplannableError:
        return False
    auctions = Auctions(market, effort.stiffness, course.seed, driver.stop, driver.report)
    auctions.hold(stage, effort.longest, effort.bids, effort.seconds)
    if (lists := _within_room(layout, auctions.best_lists())) is None:
        return False
    driver.adopt_lists(lists)
    driver.begin(course.base, TRIM if course.base.fills else LOAD)
    return True


def _go_back(course: Course, lists: list[Ints]) -> None:
    course.driver.adopt_lists(lists)
    course.driver.begin(course.base)


def _within_room(layout: Any, lists: list[Ints]) -> list[Ints] | None:
    """Drop each chore's unpinned holders beyond its room. Return None if someone has let go of a pin."""
    chores, kept = layout.chores, []
    pinned = np.zeros((len(chores), len(lists)), bool)
    if read(layout.shape).has_rights:
        pinned = layout.rights[chores["origin"]] & PINNED > 0
    room = chores["room"] - pinned.sum(axis=1)
    for person, mine in enumerate(lists):
        fixed = pinned[mine, person]
        if fixed.sum() < pinned[:, person].sum():
            return None
        kept.append(mine[fixed | (room[mine] > 0)])
        room[mine] -= ~fixed
    return kept
