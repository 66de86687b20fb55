"""What evenness can still mean where rules or absences keep some people from the common level."""

import numpy as np

from evenrota.model.arrays import Flags
from evenrota.search.driver import Driver
from evenrota.search.kernels.even import SLACK
from evenrota.search.runtime.record import write


def hold_the_unreachable(driver: Driver) -> None:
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
