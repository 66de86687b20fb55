"""Even effort, and then no envy at all."""

import numpy as np

from evenrota.model.arrays import Flags
from evenrota.search.books import SPREAD
from evenrota.search.driver import Driver
from evenrota.search.kernels.even import SLACK
from evenrota.search.runtime.record import write
from evenrota.search.settings import FAIR, PRICE_UNIT, UNFAIR
from evenrota.search.stages.course import HELD_COVER, Course
from evenrota.search.stages.promise import QUENCH, TIE_BREAK

_LEVELLING_HEATS = 0.01, 0.1
_ENVY_HEAT = 0.03
_MORE_HEATS = 0.3, 0.1, 0.6, 0.2
"""A small rota has few ways to be even or free of envy, so it gets more tries. They are quick."""


def level(course: Course) -> None:
    """Make effort even. Whoever cannot be brought level is then held as near as they came."""
    driver, course.base.evens = course.driver, True
    recentre(driver)
    stage = course.stage(ranks_spread=True, endless=False, goal_tier=UNFAIR, spread_weight=1 / PRICE_UNIT, aim=50)
    stage.evening, stage.doubles, stage.patience, stage.cover_weight = 1, 50, course.effort(), HELD_COVER
    stage.comfort_weight = stage.dislike_weight = TIE_BREAK / 5
    course.base.evening = 1
    first, *later = _LEVELLING_HEATS + _MORE_HEATS * course.is_small
    tries = [stage.but(heat=first), *(stage.but(heat=heat, seizes=40) for heat in later)]
    for attempt in [*map(course.walled, tries[: 2 * course.can_stray()]), *tries]:
        driver.run("evenness", attempt, 20 * course.effort(), fall=QUENCH**10)
        if not driver.best.uneven:
            return
    driver.begin(stage)
    _hold_the_unreachable(driver)


def recentre(driver: Driver) -> None:
    """Scale everyone's due of effort to what is covered, so that open seats do not make long chores look better.

    The next stage must start from the best rota.
    """
    dues = np.flatnonzero((driver.layout.limits["under"] == SPREAD) & (driver.layout.limits["curve"] > 0))
    owed = driver.column("most", of="limits")[dues]
    held = int(driver.layout.chores["effort"][np.concatenate(driver.lists())].sum())
    for limit, due in zip(dues.tolist(), (owed * held / max(1, round(owed.sum()))).tolist(), strict=True):
        write(driver.state.limits[limit], least=due, most=due)


def lessen_envy(course: Course) -> None:
    """Seek no envy at all, or else EF1 in full. Whichever is reached is then kept."""
    driver, before = course.driver, course.driver.lists()
    driver.begin(course.base)
    if driver.best.tier == UNFAIR:
        return
    for strict in (True, False) if _seeks_no_envy(course) else (False,):
        held = course.stage(strict=strict, firm_tracked=course.replanning, strain_weight=1, ranks_envy=True)
        stage = held.but(fairest=UNFAIR, endless=False, adaptive=False, evening=4, doubles=50, aim=70)
        stage.dislike_weight = stage.spread_weight = TIE_BREAK
        stage.patience, stage.cover_weight = course.effort(), HELD_COVER
        tries = [stage.but(heat=_ENVY_HEAT)]
        tries += [stage.but(heat=heat, seizes=30, evening=1) for heat in _MORE_HEATS * course.is_small]
        for attempt in [*map(course.walled, tries[: course.can_stray()]), *tries]:
            driver.run("fairness", attempt, 20 * course.effort(), fall=QUENCH**10)
            if driver.best.tier == FAIR:
                course.base = held.but(fairest=FAIR)
                return
        driver.adopt_lists(before)


def _seeks_no_envy(course: Course) -> bool:
    """With the same costs for all, no envy means exactly equal loads per share, which must be whole numbers."""
    grid, driver = course.problem.grid, course.driver
    if not course.wishes or course.replanning:
        return False
    if not grid.identical or driver.best.covered < driver.seats:
        return True
    units = int(grid.cost_of_all[0]) // max(1, int(np.gcd.reduce(grid.costs[:, 0])))
    return units % max(1, int(grid.share.sum())) == 0


def _hold_the_unreachable(driver: Driver) -> None:
    """Level only the largest group that is even as the rota stands. The rest may come nearer to it, but not leave."""
    state, per_share = driver.state, driver.column("per_share")
    each, counted = driver.column("effort") * per_share, per_share > 0
    efforts = driver.column("effort", of="chores")
    lists = zip(state.lists, driver.column("count").tolist(), strict=True)
    lightest = np.array([efforts[mine[:count]].min() if count else 0 for mine, count in lists])
    slack = np.maximum(SLACK * each[counted].mean(), lightest * per_share)

    def level_with(lowest: float) -> Flags:
        return np.asarray(counted & (each >= lowest) & (each <= (lowest + slack) * (1 + 1e-12)))

    lowest = max(np.unique(each[counted]).tolist(), key=lambda amount: int(level_with(amount).sum()))
    group = level_with(lowest)
    for person in np.flatnonzero(counted & ~group).tolist():
        floor, ceiling = min(each[person], lowest), max(each[person], each[group].max())
        write(state.people[person], levelled=False, floor=float(floor), ceiling=float(ceiling))
