"""The order of the search's stages, and how much work each gets."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.rules.in_force import rules_of, step_of
from evenrota.rules.usual import wishes_of
from evenrota.search.books import EXCEEDED, SHORT
from evenrota.search.driver import Driver, Progress
from evenrota.search.layout import Kept, lay_out
from evenrota.search.layout.rules import penalty_scale
from evenrota.search.levels import hold_the_unreachable
from evenrota.search.runtime.record import write
from evenrota.search.settings import ENDLESS, FAIR, FULL_REGARD, PRICE_UNIT, STAKE, UNFAIR, WHERE_POSSIBLE, Stage
from evenrota.search.state import BUILD, COVER, RESUME, TRIM

__all__ = ["Progress", "Search"]

_SMALL = 60
"""Up to this many seats, a search that lets the cover fall can find its way back."""


class Search:
    """One run of the search. After each stage, `rota()` is the best so far, and exceeds no hard rule that it can keep.

    `bound` is a cover that no rota passes. Without rules the first pass finds it, and None will do.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        bound: int | None,
        seed: int,
        polish: float,
        by_penalty: bool = False,
        keep: Kept | None = None,
        stop: Callable[[], bool] = lambda: False,
        seconds_left: Callable[[], float] = lambda: math.inf,
        report: Callable[[Progress], None] = lambda progress: None,
    ) -> None:
        self._problem, self._polish, self._seconds_left = problem, polish, seconds_left
        self._wishes = wishes_of(problem) if polish and not by_penalty else []
        state = lay_out(problem, bound, seed, keep, self._wishes)
        self._excusable, self._replanning = bool(state.firm_pairs.size), keep is not None
        self._driver = driver = Driver(problem, state, stop, report)
        self._seats, self._people = (
            max(driver.seats, len(problem.chores) * driver.shape.has_extras),
            len(problem.people),
        )
        self._fairest = WHERE_POSSIBLE if problem.rules and self._excusable else FAIR
        self._base = self._plain_stage(by_penalty)
        """What every stage starts from. Each aim that has been reached adds what holds on to it."""
        driver.begin(replace(self._base, scored=False), BUILD)
        self._shape = driver.shape

    def rota(self) -> Rota:
        """Return the best rota so far."""
        if self._shape.has_extras and not self._base.fills:
            self._driver.begin(self._base, TRIM)
        return self._driver.rota()

    def adopt(self, rota: Rota) -> None:
        """Go on from another method's rota, which must be feasible and maximal."""
        self._driver.adopt(rota)
        self._driver.begin(self._base)

    def keeps_rules(self) -> bool:
        """Whether the best rota keeps every hard rule."""
        return not (self._driver.cost(EXCEEDED) or self._driver.cost(SHORT))

    def is_fullest(self) -> bool:
        """Whether the bound shows that no rota has a better cover."""
        return self._driver.best.covered >= self._most_wanted()

    def mend(self) -> None:
        """Come as near to the hard rules as it can, whatever that costs in cover."""
        effort = 4 * self._effort() + 100 * self._seats
        for heat, rise in ((0.2, 1), (0.3, 1.002), (0.12, 1), (0.4, 1.01), (0.25, 1)):
            if not self.keeps_rules():
                stage = self._stage(scored=False, soft=True, heat=heat, fine=1, least_fine=1, fine_rise=rise, aim=100)
                stage.cover_weight, stage.solos = (0.2, 40) if stage.fills else (0, 80)
                stage.fine_fall, stage.patience, stage.change_weight = 1 / rise, effort, stage.change_weight / 10
                self._driver.run("rules", stage, 30 * effort)

    def cover(self) -> None:
        """Cover as many seats as it can, the important ones first."""
        effort = self._effort()
        seeking = self._stage(scored=False, goal_covered=self._most_wanted(), fine=Stage.fine, fine_rise=1)
        for weighted, patience in ((False, 0.5), (True, 2), (False, 0.5)):
            if not self.is_fullest():
                stage = replace(seeking, weighted=weighted, patience=int(patience * effort))
                self._driver.run("cover", stage, 6 * effort, task=COVER)
        for heat in (0.15, 0.3) if self._is_tangled() else ():
            if not self.is_fullest():  # Some seats can be reached only by breaking a rule on the way.
                stage = self._stage(
                    scored=False, goal_covered=self._most_wanted(), soft=True, heat=heat, cover_weight=1
                )
                stage.seizes, stage.solos, stage.aim, stage.change_weight = 30, 30, 50, stage.change_weight / 10
                self._driver.run("cover", stage, 6 * effort, fall=0.4)

    def even_out(self) -> bool:
        """Seek EF1 without giving up cover, or else EF1 where possible. Return whether the promise is reached."""
        effort = self._effort()
        for heat in (0.01, 0.1, 0.5):
            if heat > 0.01 and self._excusable and not self._base.firm_tracked:
                self._discount_the_absent()
                self._base.firm_tracked = True
            stage = self._stage(heat=heat, dislike_weight=0.1 / PRICE_UNIT, pressure=8 if self._replanning else 1)
            stage.patience = effort if self._seats <= _SMALL or not self._excusable else effort // 2
            stage.goal_tier = self._fairest
            self._driver.run("fairness", stage, 100 * effort, fall=0.1**100)
            if self._driver.best.tier >= self._fairest:
                return True
            if self._is_far_from_ef1():
                break
        return False

    def give_up_cover(self) -> None:
        """Seek a fairer tier at a lower cover, and then win back what cover it can.

        On a large problem that is already fair where possible, more than a few seats is too high a price.
        """
        if self._is_far_from_ef1():
            return
        effort, small, best = self._effort(), self._seats <= _SMALL, self._driver.best
        floor = best.covered - max(2, self._seats // 50) if not small and best.tier > UNFAIR else 0
        for cover_weight, heat in ((0.5, 0.3), (0, 0.1), (0.1, 0.2), (1, 0.7)):
            if self._driver.best.tier < self._fairest or self._driver.best.covered < self._shape.bound:
                stage = self._stage(soft=True, cover_first=False, floor=floor, aim=50, seizes=40, hope=1e6)
                stage.heat, stage.cover_weight = heat if small else heat / 4, cover_weight
                stage.goal_tier, stage.goal_covered = self._fairest, self._shape.bound
                stage.patience = 2 * effort if small else effort // 4
                self._driver.run("fairness", stage, 8 * effort)

    def improve(self) -> None:
        """Work on the lesser aims in their order, without losing fairness or cover."""
        self._base = replace(self._base, cover_first=False, adaptive=True, endless=True)
        if self._problem.rules and self._base.scored:
            self._base = replace(self._base, firm_tracked=self._excusable, ranks_envy=False)
            self._base.strain_weight = 0 if self._excusable else 1
        for heat in (0.3, 0.2) if self._replanning else ():
            self._driver.run("polish", self._polishing(heat), 4 * self._effort(), fall=0.3)
        self._lessen_penalty()
        if self._base.scored and self._polish:
            if any(wish.part == "effort" for wish in self._wishes):
                self._level()
            if self._problem.rules:
                self._lessen_envy()
            self._lessen_dislike()

    def _lessen_penalty(self) -> None:
        problem, scale = self._problem, penalty_scale(self._problem)
        steps = [float(rule.weight * step_of(problem, rule)) * scale for rule in rules_of(problem) if rule.weight]
        if not steps:
            return
        low, high = min(steps), max(steps)
        self._base.penalty_weight, self._base.extra_weight = 1 / high, 0.01 * low / high
        moves = int((self._polish or 0.05) * 4 * self._usual_polish())
        seconds = self._seconds_left() * (0.6 if self._base.scored else 0.97)
        if not self._base.scored and seconds < math.inf:
            moves = ENDLESS
        stage = self._stage(heat=0.2, endless=False, goal_tier=UNFAIR, goal_penalty=0, aim=20, hope=0.5)
        stage.cover_weight, stage.suitors = 4 * stage.fills, 1
        stage.solos = max(stage.solos, 0 if stage.fills else 50)
        self._driver.run("penalty", stage, moves, fall=max(1e-4, low / high) * 0.7, seconds=seconds)
        self._base.holds_penalty = True

    def _level(self) -> None:
        """Make effort even. Whoever cannot be brought level is then held as near as they came."""
        self._base.evens = True
        stage = self._stage(ranks_spread=True, endless=False, goal_tier=UNFAIR, spread_weight=1 / PRICE_UNIT, aim=50)
        stage.evening, stage.doubles, stage.patience, stage.cover_weight = 1, 50, self._effort(), 4
        stage.comfort_weight = stage.dislike_weight = 0.02 / PRICE_UNIT
        for heat in (0.01, 0.1):
            self._driver.run("evenness", replace(stage, heat=heat), 20 * self._effort(), fall=0.1**10)
            if not self._driver.best.uneven:
                break
        else:
            self._driver.begin(stage)
            hold_the_unreachable(self._driver)
        self._base.evening = 1

    def _lessen_envy(self) -> None:
        """Seek no envy at all, or else EF1 in full. Whichever is reached is then kept."""
        before = self._driver.rota()
        self._driver.begin(self._base)
        if self._driver.best.tier == UNFAIR:
            return
        for strict in (True, False) if self._seeks_no_envy() else (False,):
            held = replace(self._base, strict=strict, firm_tracked=self._replanning, strain_weight=1, ranks_envy=True)
            stage = replace(held, fairest=UNFAIR, endless=False, adaptive=False, evening=4, doubles=50, aim=70)
            stage.dislike_weight, stage.patience, stage.cover_weight = 0.1 / PRICE_UNIT, self._effort(), 4
            stage.spread_weight = 0.1 / PRICE_UNIT
            for heat in (0.02, 0.1, 0.3) if self._seats <= _SMALL else (0.03,):
                self._driver.run("fairness", replace(stage, heat=heat), 20 * self._effort(), fall=0.1**10)
                if self._driver.best.tier == FAIR:
                    self._base = replace(held, fairest=FAIR)
                    return
            self._driver.adopt(before)

    def _lessen_dislike(self) -> None:
        """Lower the dislike, together with the usual comforts."""
        moves, best, same = int(self._polish * self._usual_polish()), self._driver.best, self._shape.identical
        if not moves or (same and best.covered == self._driver.seats and not self._wishes):
            return
        if not self._wishes and (same or best.tier < self._fairest):
            moves //= 8  # Only the open seats are left to choose, or envy ranks first and leaves little to gain.
        if self._replanning:  # Dislike only settles ties between equally few changes.
            self._driver.run("polish", self._polishing(0.02, 0.1 / PRICE_UNIT), moves // 4, fall=0.05)
            return
        # A tightly packed rota needs heat to come unstuck. One with people to spare, or few moves to cool in, does not.
        thoroughness = math.sqrt(math.sqrt(min(1, moves / (10 * self._seats * self._people))))
        heat, weight = 0.6 * thoroughness / (1 + self._shape.spare / 8), 1 / self._price_spread()
        if self._wishes:
            self._make_comfortable(moves, max(heat / weight / PRICE_UNIT * (not same), 0.25 * thoroughness))
            return
        for part, start, fall in ((0.9, 1, 0.12), (0.1, 0.12, 0.1)):
            stage, seconds = self._polishing(heat * start, weight), self._seconds_left() * max(part, 1 - part)
            self._driver.run("polish", stage, int(moves * part), fall=fall, seconds=seconds)

    def _make_comfortable(self, moves: int, heat: float) -> None:
        """Anneal with no eye on envy, which is quick and moves freely. Then press the rota back to what was reached."""
        driver, stage = self._driver, self._polishing(heat, 1 / PRICE_UNIT)
        stage.doubles, stage.aim = 40, 10
        driver.begin(stage)
        free = replace(stage, scored=False, evens=False, records=False, adaptive=False, evening=0)
        driver.run("polish", free, moves // 2, fall=0.25, seconds=0.4 * self._seconds_left(), start=RESUME)
        pressed = replace(stage, heat=heat * 0.25, pressure=0.1, evening=0.1)
        driver.run("polish", pressed, moves // 3, fall=0.25, seconds=0.6 * self._seconds_left(), start=RESUME)
        driver.run("polish", replace(stage, heat=heat * 0.07), moves // 6, fall=0.1, seconds=0.9 * self._seconds_left())

    def _plain_stage(self, by_penalty: bool) -> Stage:
        """Return the settings that suit the problem's rules, before any aim is chosen."""
        shape, state = self._driver.shape, self._driver.state
        stage = Stage(scored=not by_penalty, fills=not by_penalty, fairest=self._fairest)
        stage.firm_tracked, stage.change_weight = self._replanning, 1 / STAKE if self._replanning else 0
        if self._problem.rules:
            stage.blocks, stage.follows = (
                50 if len(state.tracks) or len(state.tidiness) else 10,
                30 * bool(len(state.tidiness)),
            )
            stage.solos = 15 if shape.has_extras or self._is_tangled() else 0
            stage.tidy_hope = 2 * bool(len(state.tidiness) or len(state.spacings) or shape.longest_stretch)
        if self._is_tangled():
            rate = min(0.05, 0.2 / self._people)
            stage.fine, stage.least_fine, stage.fine_rise = 2, 0.05, 1 + rate
            stage.fine_fall = 1 - rate * min(0.2, 1 / self._people)
        return stage

    def _is_tangled(self) -> bool:
        """Whether hard rules are of a kind that must be broken at a price, to get from one good rota to another."""
        shape = self._driver.shape
        return shape.tangled or any(rule.hard and getattr(rule, "least", 0) for rule in self._problem.rules)

    def _stage(self, **settings: Any) -> Stage:
        return replace(self._base, **settings)

    def _polishing(self, heat: float, weight: float = 0) -> Stage:
        stage = self._stage(heat=heat, dislike_weight=weight, comfort_weight=weight, spread_weight=0.3 * weight, aim=25)
        stage.suitors = min(12, 1 + self._people // 4)
        if not self._replanning:
            stage.aim, stage.hope, stage.doubles, stage.seizes, stage.cover_weight = 5, 0.3, 10, 15, 4
        return stage

    def _effort(self) -> int:
        """Return how many moves without progress show that a stage is stuck."""
        return min(500 * self._seats, 10_000 + 40 * self._seats, (200_000 + 2 * self._seats) // self._driver.drag)

    def _is_far_from_ef1(self) -> bool:
        """Whether a large rota is fair where possible, with more envy left than further work could remove."""
        best = self._driver.best
        return self._seats > _SMALL and best.tier > UNFAIR and best.strain > 2 * self._people

    def _seeks_no_envy(self) -> bool:
        """With the same costs for all, no envy means exactly equal loads per share, which must be whole numbers."""
        grid = self._problem.grid
        if not self._wishes or self._replanning:
            return False
        if not grid.identical or self._driver.best.covered < self._driver.seats:
            return True
        return (
            int(grid.cost_of_all[0]) // max(1, int(np.gcd.reduce(grid.costs[:, 0]))) % max(1, int(grid.share.sum()))
            == 0
        )

    def _most_wanted(self) -> int:
        """With levels of importance, the right count may still be the wrong seats."""
        return self._shape.bound if self._shape.levels == 1 else self._driver.seats

    def _usual_polish(self) -> int:
        """Return the moves at `polish=1`: few enough to interpret when tiny, and a second or two when not."""
        ample = round(0.024 * self._seats**2.3 * math.sqrt(self._people)) * 1000
        most = (250_000_000 // (self._people + 38) + 20 * self._seats) // self._driver.drag
        return min(max(ample, 200 * self._seats), most)

    def _price_spread(self) -> float:
        """Return how much a price typically differs between the choices that a move has."""
        grid = self._problem.grid
        rows = grid.costs[:: max(1, len(grid.costs) // 256)]
        prices = np.rint(rows * self._driver.column("to_price")[: rows.shape[1]]).astype(np.int64)
        across = 0 if grid.identical else int(np.abs(prices - np.roll(prices, 1, axis=1)).sum()) / prices.size
        along = int(np.abs(prices - np.roll(prices, len(rows) // 2, axis=0)).sum()) / prices.size
        return max(across or along / 2, PRICE_UNIT / 1000)

    def _discount_the_absent(self) -> None:
        """Count envy for less toward those whom most people envy, so that it is not bought with envy among the rest."""
        self._driver.begin(self._base)
        state = self._driver.state
        reduced, share, loads = (np.asarray(a) for a in (state.reduced, state.share, state.loads))
        envied_by = (reduced * share[:, None] > loads * share).sum(axis=1)
        for person in np.flatnonzero(2 * envied_by >= self._people).tolist():
            write(state.people[person], regard=FULL_REGARD // 16)
