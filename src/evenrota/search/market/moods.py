"""A person's rules on runs of days, as the few states that planning must tell apart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from evenrota.search.books import PENALTY, Limit
from evenrota.search.market.tables import Mood


class _Run(NamedTuple):
    on: bool
    length: int
    excused: bool
    """It began on the first day, so it may be short."""


_START = _Run(False, 0, True)


def moods_of(
    runs: Sequence[tuple[bool, Limit]], unit: float, forbidden: float, *, daily: bool
) -> tuple[list[Mood], int, int]:
    """Return the moods with the first day's last, how many of them last, and the day by which the others are over.

    Without rules there is one mood, unless `daily` asks whether the day before was worked.
    """
    if not (runs or daily):
        return [Mood(on=False, after_on=0, after_off=0, cost_on=0, cost_off=0)], 1, 0
    limits = {kind: [limit for on, limit in runs if on == kind] for kind in (True, False)}
    least = {kind: max([1, *(limit.least for limit in limits[kind])]) for kind in limits}
    longest = {kind: max([least[kind], *(one.most for one in limits[kind] if one.most < math.inf)]) for kind in limits}

    def cost(limit: Limit, days: float) -> float:
        return max(0, days) * (limit.weight / unit if limit.over == PENALTY else forbidden)

    def after(run: _Run, on: bool) -> tuple[_Run, float]:
        goes_on = run.on == on or run == _START
        length = run.length + 1 if goes_on else 1
        short = 0 if goes_on or run.excused else sum(cost(one, one.least - run.length) for one in limits[run.on])
        long = sum(cost(one, min(1, length - one.most)) for one in limits[on])
        excused = goes_on and run.excused and length < least[on]
        return _Run(on, min(length, math.ceil(longest[on])), excused), short + long

    found = [_START]
    for run in found:
        found += [then for on in (True, False) if (then := after(run, on)[0]) not in found]
    found.sort(key=lambda run: (run.excused, run == _START))
    moods = []
    for run in found:
        (worked, cost_on), (rested, cost_off) = after(run, True), after(run, False)
        places = {"after_on": found.index(worked), "after_off": found.index(rested)}
        moods.append(Mood(on=run.on, cost_on=cost_on, cost_off=cost_off, **places))
    return moods, sum(not run.excused for run in found), math.ceil(max(least.values()))
