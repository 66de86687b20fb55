"""Hold a market, for the least penalty, the most cover or the least dislike, where the rules suit one."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.search.books import PENALTY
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
_MARKET_TIME, _TIME_ON_TRIAL = 0.95, 0.4
"""The part of a time limit that the market gets: less where its rota may prove unfair."""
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
    spread = max(steps) / min(steps)
    seconds = (_MARKET_TIME if course.by_penalty else _TIME_ON_TRIAL) * course.seconds_left()
    bids = _BIDS * course.polish if seconds == math.inf else math.inf
    tariff = Tariff(unit=min(steps), forbidden=_FORBIDDEN * spread)
    effort = _Effort(_STIFFNESS * math.sqrt(spread), _LONGEST_AUCTION, bids, seconds)
    if course.by_penalty:
        return _hold(course, "penalty", course.driver.layout, tariff, effort)
    return _try(course, "penalty", tariff, effort, lambda: course.driver.cost(PENALTY))


def for_rules(course: Course) -> None:
    """Mend hard rules that a descent has not. Each person plans a legal list at once, where annealing takes long."""
    driver = course.driver
    if course.is_tangled and not course.keeps_rules():
        lists = driver.lists()
        if _fill(course, "rules") and not course.keeps_rules():
            _go_back(course, lists)


def for_cover(course: Course) -> None:
    """Fill the seats that take changes to many lists at once."""
    driver = course.driver
    if not (course.is_tangled or promise.is_fullest(course)):
        lists, covered = driver.lists(), driver.best.covered
        if _fill(course, "cover") and not (course.keeps_rules() and driver.best.covered > covered):
            _go_back(course, lists)


def _fill(course: Course, stage: str) -> bool:
    """Hold one short auction for the most seats. Only the hard rules are set out, as cover comes first."""
    problem = course.problem
    worth = course.polish and _WORTH_COVERING[0] <= course.seats * course.people <= _WORTH_COVERING[1]
    if not worth or course.driver.shape.levels > 1:
        return False
    bare = lay_out(problem.replace(rules=[rule for rule in problem.rules if rule.hard]), None, course.seed, None, [])
    tariff = Tariff(unit=_COVER_UNIT, forbidden=_FORBIDDEN * _SEAT, seat=_SEAT, dislike=True)
    effort = _Effort(_COVER_STIFFNESS, _SHORT_AUCTION, _SHORT_AUCTION, course.seconds_left() / 3)
    return _hold(course, stage, bare, tariff, effort)


def for_dislike(course: Course, moves: int, spread: float) -> bool:
    """Spend about as long as some moves would take, and return whether the market's rota was taken."""
    before, shape = course.driver.best, course.driver.shape
    bids = min(_MOST_BIDS, _PLANNED_PER_MOVE * moves // (course.seats * course.people))
    plain = not (course.problem.rules or shape.identical or shape.levels > 1)
    if not plain or 2 * bids < _SHORT_AUCTION or shape.spare > _BUSY * course.people or before.tier < course.fairest:
        return False
    seat = _SEAT if bids >= 2 * _SHORT_AUCTION else 2 * _SEAT
    tariff = Tariff(unit=PRICE_UNIT, forbidden=_FORBIDDEN * seat, seat=seat, dislike=True)
    stiffness = _DISLIKE_STIFFNESS * spread / PRICE_UNIT
    effort = _Effort(stiffness, _SHORT_AUCTION, max(bids, _SHORT_AUCTION), course.seconds_left() / 2)
    return _try(course, "polish", tariff, effort, lambda: course.driver.best.dislike)


def _try(course: Course, stage: str, tariff: Tariff, effort: _Effort, cost: Callable[[], int]) -> bool:
    """Hold auctions, and keep their rota if it costs less and is as fair and as full.

    The market knows nothing of envy, but often leaves so little that a short descent removes it.
    """
    driver = course.driver
    lists, before, paid = driver.lists(), driver.best, cost()
    if not _hold(course, stage, driver.layout, tariff, effort):
        return False
    if driver.best.covered >= before.covered and course.keeps_rules():
        driver.run(stage, promise.descent(course), course.effort())
        now = driver.best
        if now.tier >= before.tier and (now.covered, -cost()) > (before.covered, -paid):
            return True
    _go_back(course, lists)
    return False


def _hold(course: Course, stage: str, layout: Any, tariff: Tariff, effort: _Effort) -> bool:
    """Hold auctions, and return whether their rota is now the best. Small problems do as well without."""
    driver = course.driver
    if course.is_small or course.replanning or not effort.seconds or driver.stop():
        return False
    try:
        market = Stalls(layout, tariff).market(driver.lists(), driver.workers)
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
