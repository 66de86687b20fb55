"""Run the market: let prices settle while people hold lists in part, then raise loyalty until each holds one."""

import itertools
import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from evenrota.model.arrays import Ints
from evenrota.search.driver import Progress
from evenrota.search.market.tables import BID, TRADE
from evenrota.search.market.trading import deal
from evenrota.search.runtime.engine import always_compiled
from evenrota.search.runtime.record import write
from evenrota.search.state import IDLE

_FIRST_BIDS = 100
"""Each auction gets twice the bids of the last."""
_SETTLING = 0.4
"""The part of the first auction that has no loyalty. Later ones start from its prices, and need half of that."""
_OPENING = 12
"""How many times stiffer prices are at first, so that they soon reach their level."""
_LOYALTY = 0.02, 0.3
"""From and to, against the stiffness. Most people decide near a tenth."""
_CLOSING, _URGE = 0.5, 3000
"""In this last part of its time, an auction should see everyone decide. Loyalty grows so much faster while they lag."""
_LOTS = 6
"""People bid in this many lots for each worker, so that one who starts late or runs slowly takes fewer."""
_LEANING = 0.007
"""The size of the tastes that settle ties, against the stiffness."""
_ROUNDS, _PACE, _CAUTION = 30, 0.03, 0.05
"""See `Terms`. Trading is cheap beside bidding, so there is much of it, in small steps."""


class Auctions:
    """The rota does not depend on the number of workers, since bids are made at the same prices in any order."""

    def __init__(
        self, market: Any, stiffness: float, seed: int, stop: Callable[[], bool], report: Callable[[Progress], None]
    ) -> None:
        self._market, self._stiffness, self._stop, self._report = market, stiffness, stop, report
        self._chance = np.random.default_rng(abs(seed))
        self._deal = always_compiled(deal, lambda part: report(Progress("compile", part)), market, IDLE, 0, 0, 1)
        self._floor = float(np.minimum(market.steps["toll"], 0).sum())
        write(market.terms, rounds=_ROUNDS, pace=_PACE, caution=_CAUTION)

    def best_lists(self) -> list[Ints]:
        """Return everyone's chores in the best rota so far."""
        market = self._market
        return [mine[:length] for mine, length in zip(market.best_lists, market.best_lengths.tolist(), strict=True)]

    def hold(self, stage: str, longest: int, bids: float, seconds: float) -> None:
        """Hold auctions, of up to `longest` bids each, until everyone has bid `bids` times or the seconds are spent."""
        began, done = time.monotonic(), 0
        with ThreadPoolExecutor(max(1, len(self._market.mine) - 1)) as pool:
            for number in itertools.count():
                length = min(_FIRST_BIDS << min(number, 20), longest)
                length = length if 2 * length < bids - done else math.ceil(bids - done)  # Leave no stump.
                for made in self._auction(pool, length, began + seconds, first=not number):
                    spent = (time.monotonic() - began) / max(seconds, 1e-9)
                    self._report(Progress(stage, min(1, max((done + made) / bids, spent))))
                    if self._stop() or spent >= 1 or self._market.terms["best_cost"] <= self._floor + 1e-6:
                        return
                if (done := done + length) >= bids:
                    return

    def _auction(self, pool: ThreadPoolExecutor, length: int, deadline: float, *, first: bool) -> Iterator[int]:
        """Yield after each round of bids. An auction that would take much of the time left is fitted to all of it."""
        market, began, settling = self._market, time.monotonic(), _SETTLING if first else _SETTLING / 2
        market.leanings[:] = (self._chance.random(market.leanings.shape) - 0.5) * (3.5 * _LEANING * self._stiffness)
        timed, part, urged = False, 0.0, 0.0
        for made in itertools.count(1):
            opening = _OPENING ** max(0, 1 - part / settling) if first else 1
            rise = (part - settling) / (1 - settling)
            loyalty = _LOYALTY[0] * (_LOYALTY[1] / _LOYALTY[0]) ** rise * _URGE**urged if rise > 0 else 0
            self._bid_and_trade(pool, round(opening, 6), round(loyalty, 6))
            yield made
            undecided = market.terms["undecided"] / len(market.bidders)
            if part > 1.3 or (rise > 0.3 and not undecided):
                return
            spent = (time.monotonic() - began) / (deadline - began)
            timed = timed or (made >= 5 and spent * length / made > 0.4)
            before, part = part, max(part, spent * 1.05) if timed else made / length
            urged += (part - before) * (timed and undecided > (1 - part) / _CLOSING)

    def _bid_and_trade(self, pool: ThreadPoolExecutor, opening: float, loyalty: float) -> None:
        market, workers = self._market, len(self._market.mine)
        write(market.terms, stiffness=self._stiffness * opening, loyalty=self._stiffness * loyalty)
        lots = _LOTS * workers if workers > 1 else 1
        waiting = iter(range(lots))

        def bid(worker: int) -> None:
            for lot in waiting:
                self._deal(market, BID, worker, lot, lots)

        others = [pool.submit(bid, worker) for worker in range(1, workers)]
        bid(0)
        for other in others:
            if not other.cancel():  # One that has not yet woken has nothing left to do.
                other.result()
        self._deal(market, TRADE, 0, 0, 1)
