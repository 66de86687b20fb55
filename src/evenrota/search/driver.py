"""Run one stage of the search at a time, and hand rotas in and out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.search.circles import Circles
from evenrota.search.runtime.engine import Engine
from evenrota.search.runtime.record import read, write
from evenrota.search.settings import ROUND, Stage
from evenrota.search.state import ANNEAL, LOAD, Score, Shape, State

_PLAIN_MOVE = 12
"""A move without rules takes as long as counting this many totals, runs and gaps for each chore that it shifts."""


@dataclass(frozen=True)
class Progress:
    """How far `solve` has come. `stage` is compile, rules, cover, fairness, penalty, evenness, polish or exact."""

    stage: str
    fraction: float
    """Of the most work that this stage may take."""


class Driver:
    """Work is counted in moves, so that it does not depend on the machine."""

    def __init__(
        self, problem: Problem, state: Any, workers: int, stop: Callable[[], bool], report: Callable[[Progress], None]
    ) -> None:
        self._problem, self.workers, self.stop, self.report = problem, workers, stop, report
        self.layout = state
        """The packed arrays. Those that describe the problem are always up to date."""
        self._origin = state.chores["origin"]
        self.seats = len(state.slots)
        self.drag = 1 + self.seats // (300 * len(state.people))
        """A move shifts part of a list, so long lists slow it by this much."""
        personal = (1.5 * len(state.streaks) + len(state.spacings)) / len(state.people)
        self.rule_drag: float = 1 + (len(state.entries) / max(len(state.chores), 1) + personal) / _PLAIN_MOVE
        """And the rules by this much."""
        self._engine = Engine(state, lambda fraction: report(Progress("compile", fraction)))

    @property
    def state(self) -> State:
        """The state, whose records are packed or not as the engine is compiled or not."""
        return self._engine.state

    @property
    def shape(self) -> Shape:
        """What kind of problem it is."""
        shape: Shape = read(self.state.shape)
        return shape

    @property
    def best(self) -> Score:
        """The best rota's score, as the last stage saw it."""
        score: Score = read(self.state.best)
        return score.but()

    @property
    def edition(self) -> int:
        """A number that rises with each best rota."""
        return int(read(self.state.walk).edition)

    def cost(self, aim: int) -> int:
        """Return what the best rota pays toward an aim."""
        return int(self.state.best_aims[aim])

    def column(self, name: str, of: str = "people") -> Any:
        """Return one field of every record in an array of the state."""
        records = getattr(self.state, of)
        return np.array([getattr(one, name) for one in records]) if isinstance(records, list) else records[name].copy()

    def lists(self) -> list[Ints]:
        """Return each person's chores in the best rota so far, as the kernels number them."""
        best = zip(self.state.best_lists, self.state.best_counts, strict=True)
        return [np.array(mine[:count], np.int64) for mine, count in best]

    def rota(self) -> Rota:
        """Return the best rota so far."""
        lists = self.lists()
        holders = np.repeat(np.arange(len(lists)), list(map(len, lists)))
        return Rota.from_places(self._problem, self._origin[np.concatenate(lists)], holders)

    def adopt(self, rota: Rota) -> None:
        """Let the next stage start from a rota, which must be feasible and maximal."""
        chores, holders = rota.places(self._problem)
        chores = np.argsort(self._origin)[chores]
        order = np.lexsort((chores, holders))
        edges = np.searchsorted(holders[order], np.arange(len(self.state.people) + 1)).tolist()
        self.adopt_lists([chores[order[first:last]] for first, last in pairwise(edges)])

    def adopt_lists(self, lists: Sequence[Ints]) -> None:
        """The same, for chores as `lists` gives them."""
        state = self.state
        for person, (who, mine) in enumerate(zip(state.people, lists, strict=True)):
            state.best_lists[person][: len(mine)] = mine.tolist()
            write(who, dirty=True)
            state.best_counts[person], state.dirty[person] = len(mine), person
        write(state.walk, dirtied=len(state.people))

    def begin(self, stage: Stage, task: int = LOAD) -> None:
        """Take on a stage's settings, and by default go back to the best rota."""
        write(self.state.stage, **vars(stage))
        self._engine.advance(task)

    def run(
        self,
        name: str,
        stage: Stage,
        moves: int,
        *,
        fall: float = 1,
        seconds: float = math.inf,
        start: int = LOAD,
        task: int = ANNEAL,
        apart: float = 0,
    ) -> None:
        """Run a stage, while its heat falls to `fall` times what it was. Given `seconds`, it cools within them too.

        The first `apart` of it is done in circles, if the problem is large enough.
        """
        self.begin(stage.but(cooling=round(math.pow(fall, ROUND / max(moves, ROUND)), 10)), start)
        done, spent = 0, 0.0
        with Circles(self._engine, self.drag * self.rule_drag, self.workers, int(apart * moves)) as circles:
            while len(self._origin) and done < moves and spent < 1 and not (read(self.state.walk).done or self.stop()):
                self.report(Progress(name, max(done / moves, spent)))
                if circles.step and done + circles.step <= apart * moves and spent < apart:
                    step, taken = circles.step, circles.advance()
                else:
                    step = min(1 + self._engine.step // self.drag, moves - done)
                    sure = moves - done - step if stage.endless and seconds == math.inf else 0
                    taken = self._engine.advance(task, step, to_come=sure)
                done, spent = done + step, spent + taken / max(seconds, 1e-9)
                if spent > done / moves:
                    write(self.state.stage, heat=stage.heat * math.pow(fall, min(spent, 1)))
