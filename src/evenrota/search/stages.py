"""The order of the search's stages, and how much work each gets. Work is counted in moves."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.search.layout import FULL_REGARD, STAKE, Kept, lay_out
from evenrota.search.runtime.engine import Engine
from evenrota.search.state import ANNEAL, BUILD, COVER, FAIR, LOAD, OPEN, PRICE_UNIT, UNFAIR, State

_ENDLESS = 2**62
_SMALL = 60
"""Up to this many seats, a search that lets the cover fall can find its way back."""

_DEFAULTS: dict[str, float] = {
    "scored": 1,
    "soft": 0,
    "cover_first": 1,
    "weighted": 0,
    "adaptive": 0,
    "aim": 90,
    "seizes": 10,
    "doubles": 8,
    "suitors": 2,
    "hope": 2,
    "pressure": 1,
    "heat": 0,
    "cooling": 1,
    "dislike_weight": 0,
    "cover_weight": 0,
    "goal_tier": FAIR,
    "goal_covered": 0,
    "goal_dislike": _ENDLESS,
    "patience": _ENDLESS,
}


@dataclass(frozen=True)
class Progress:
    """How far `solve` has come. `stage` is compile, cover, fairness, polish or exact."""

    stage: str
    fraction: float
    """Of the most work that this stage may take."""


class Search:
    """One run of the search. After each stage, `rota()` is the best so far, and is feasible and maximal.

    `bound` is a cover that no rota passes. Without rules the first pass finds it, and None will do.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        bound: int | None,
        seed: int,
        polish: float,
        keep: Kept | None = None,
        stop: Callable[[], bool] = lambda: False,
        report: Callable[[Progress], None] = lambda progress: None,
    ) -> None:
        self._problem, self._stop, self._report, self._replanning = problem, stop, report, keep is not None
        state, self._chores = lay_out(problem, bound, seed, keep)
        self._seats, self._people, self._polish = len(self._chores), len(problem.people), polish
        self._firm = int(self._replanning)
        self._drag = 1 + self._seats // (300 * self._people)  # A move shifts part of a list, so long lists slow it.
        state.run["change_weight"] = 1 / STAKE if self._replanning else 0
        self._to_price = state.people["to_price"]
        self._engine = Engine(state, lambda fraction: report(Progress("compile", fraction)))
        self._engine.advance(BUILD)
        self._bound: int = self._run["bound"]

    @property
    def _state(self) -> State:
        return self._engine.state

    @property
    def _run(self) -> Any:
        return self._engine.state.run

    def rota(self) -> Rota:
        """Return the best rota so far."""
        seats = self._state.seats
        holder = np.array([seat.best for seat in seats], np.int64) if isinstance(seats, list) else seats["best"]
        return Rota.from_places(self._problem, self._chores[holder != OPEN], holder[holder != OPEN])

    def adopt(self, rota: Rota) -> None:
        """Go on from another method's rota, which must be feasible and maximal."""
        holders: dict[int, list[int]] = {}
        for chore, person in rota.pairs(self._problem):
            holders.setdefault(chore, []).append(person)
        seats = list(zip(self._state.seats, self._chores.tolist(), strict=True))
        for seat, chore in seats:
            if seat["locked"]:
                holders[chore].remove(seat["keeper"])
        for k, (seat, chore) in enumerate(seats):
            seat["best"] = seat["keeper"] if seat["locked"] else holders[chore].pop() if holders.get(chore) else OPEN
            seat["dirty"], self._state.dirty[k] = 1, k
        self._run["dirtied"] = self._seats

    def cover(self) -> None:
        """Cover as many seats as it can, the important ones first."""
        for weighted, patience in ((0, 0.5), (1, 2), (0, 0.5)):
            if not self.is_fullest():
                # Under limits each move looks through the open seats, so many of them must mean fewer moves.
                effort = self._effort() // (
                    1 + self._run["has_limits"] * (self._seats - self._run["best_covered"]) // 100
                )
                self._stage(
                    "cover",
                    COVER,
                    6 * effort,
                    scored=0,
                    weighted=weighted,
                    goal_tier=UNFAIR,
                    goal_covered=self._most_wanted(),
                    patience=int(patience * effort),
                )

    def is_fullest(self) -> bool:
        """Whether the bound shows that no rota has a better cover."""
        return bool(self._run["best_covered"] >= self._most_wanted())

    def even_out(self) -> bool:
        """Seek EF1 without giving up cover, or else EF1 where possible. Return whether EF1 was reached."""
        effort, restricted = self._effort(), self._problem.grid.restricted
        for heat in (0.01, 0.1, 0.5):
            if heat > 0.01 and restricted and not self._firm:
                self._discount_the_absent()
                self._firm = 1
            self._stage(
                "fairness",
                ANNEAL,
                100 * effort,
                heat=heat,
                cooling=self._cooling(0.1, effort),
                dislike_weight=0.1 / PRICE_UNIT,
                pressure=8 if self._replanning else 1,
                patience=effort if self._seats <= _SMALL or not restricted else effort // 2,
            )
            if self._run["best_tier"] == FAIR:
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
        effort, sparing = self._effort(), self._seats > _SMALL and self._run["best_tier"] > UNFAIR
        floor = self._run["best_covered"] - max(2, self._seats // 50) if sparing else 0
        for cover_weight, heat in ((0.5, 0.3), (0, 0.1), (0.1, 0.2), (1, 0.7)):
            if self._run["best_tier"] < FAIR or self._run["best_covered"] < self._bound:
                self._stage(
                    "fairness",
                    ANNEAL,
                    8 * effort,
                    soft=1,
                    cover_first=0,
                    floor=floor,
                    aim=50,
                    seizes=40,
                    hope=1e6,
                    heat=heat if self._seats <= _SMALL else heat / 4,
                    cover_weight=cover_weight,
                    goal_covered=self._bound,
                    patience=2 * effort if self._seats <= _SMALL else effort // 4,
                )

    def lessen_changes(self) -> None:
        """Undo every change to the kept rota that the promise and the cover do not need."""
        for heat in (0.3, 0.2):
            self._polish_stage(4 * self._effort(), heat, 0.3)

    def polish(self) -> None:
        """Lower the dislike, without losing fairness or cover."""
        moves = int(self._polish * self._usual_polish())
        if not moves or (self._problem.grid.identical and self._run["best_covered"] == self._seats):
            return
        if self._run["best_tier"] < FAIR:  # The envy that is left ranks first, which makes moves slow and gains few.
            moves //= 8
        if self._replanning:  # Dislike only settles ties between equally few changes.
            self._polish_stage(moves // 4, 0.02, 0.05, dislike_weight=0.1 / PRICE_UNIT)
            return
        # A tightly packed rota needs heat to come unstuck. One with people to spare, or few moves to cool in, does not.
        thoroughness = math.sqrt(math.sqrt(min(1, moves / (10 * self._seats * self._people))))
        heat, weight = 0.6 * thoroughness / (1 + self._run["spare"] / 8), 1 / self._price_spread()
        moves //= 8 if self._problem.grid.identical else 1  # Only the choice of open seats is left to make.
        self._polish_stage(moves - moves // 10, heat, 0.12, dislike_weight=weight, cover_weight=4)
        self._polish_stage(moves // 10, heat * 0.12, 0.1, dislike_weight=weight, cover_weight=4)

    def _polish_stage(self, moves: int, heat: float, fall: float, **settings: float) -> None:
        gentle = {"aim": 25} if self._replanning else {"aim": 5, "hope": 0.3, "doubles": 3, "seizes": 15}
        self._stage(
            "polish",
            ANNEAL,
            moves,
            heat=heat,
            cooling=self._cooling(fall, moves),
            cover_first=0,
            adaptive=1,
            goal_dislike=-1,
            suitors=min(12, 1 + self._people // 4),
            **gentle,
            **settings,
        )

    def _stage(self, name: str, task: int, moves: int, **settings: float) -> None:
        run, done = self._run, 0
        for key, value in (_DEFAULTS | {"firm_tracked": self._firm} | settings).items():
            run[key] = value
        self._engine.advance(LOAD)
        while self._seats and done < moves and not self._run["done"] and not self._stop():
            self._report(Progress(name, done / moves))
            step = min(1 + self._engine.step // self._drag, moves - done)
            done += step
            self._engine.advance(task, step, to_come=moves - done if name == "polish" else 0)

    def _effort(self) -> int:
        """Return how many moves without progress show that a stage is stuck."""
        return min(500 * self._seats, 10_000 + 40 * self._seats, (200_000 + 2 * self._seats) // self._drag)

    def _is_far_from_ef1(self) -> bool:
        """Whether a large rota is fair where possible, with more envy left than further work could remove."""
        run = self._run
        return bool(self._seats > _SMALL and run["best_tier"] > UNFAIR and run["best_strain"] > 2 * self._people)

    def _most_wanted(self) -> int:
        """With levels of importance, the right count may still be the wrong seats."""
        return self._bound if self._run["levels"] == 1 else self._seats

    def _usual_polish(self) -> int:
        """Return the moves at `polish=1`: few enough to interpret when tiny, and a second or two when not."""
        ample = round(0.024 * self._seats**2.3 * math.sqrt(self._people)) * 1000
        return min(max(ample, 200 * self._seats), (250_000_000 // (self._people + 38) + 20 * self._seats) // self._drag)

    def _price_spread(self) -> float:
        """Return how much a price typically differs between the choices that a move has."""
        grid = self._problem.grid
        rows = grid.costs[:: max(1, len(grid.costs) // 256)]
        prices = np.rint(rows * self._to_price[: rows.shape[1]]).astype(np.int64)
        across = 0 if grid.identical else int(np.abs(prices - np.roll(prices, 1, axis=1)).sum()) / prices.size
        along = int(np.abs(prices - np.roll(prices, len(rows) // 2, axis=0)).sum()) / prices.size
        return max(across or along / 2, PRICE_UNIT / 1000)

    def _discount_the_absent(self) -> None:
        """Count envy for less toward those whom most people envy, so that it is not bought with envy among the rest."""
        self._run["scored"] = 1
        self._engine.advance(LOAD)
        reduced, share, loads = (np.asarray(a) for a in (self._state.reduced, self._state.share, self._state.loads))
        envied_by = (reduced * share[:, None] > loads * share).sum(axis=1)
        for person in np.flatnonzero(2 * envied_by >= self._people).tolist():
            self._state.people[person]["regard"] = FULL_REGARD // 16

    @staticmethod
    def _cooling(ratio: float, moves: int) -> float:
        """Return the factor for each round of 128 moves that multiplies the heat by `ratio` over `moves`."""
        return round(math.pow(ratio, 128 / max(moves, 128)), 10)
