"""Everything that the kernels read and write. Seats are numbered in order of their start."""

from typing import Any, NamedTuple

import numpy as np

OPEN = -1
BARRED, ALLOWED, KEPT = 0, 1, 2
UNFAIR, WHERE_POSSIBLE, FAIR = 0, 1, 2
IDLE, BUILD, LOAD, COVER, ANNEAL = 0, 1, 2, 3, 4
LONGEST_CHAIN = 48
PRICE_UNIT = 1 << 20
"""The price (dislike, as a whole number) of an average chore."""


def _record(whole: str, real: str = "") -> np.dtype[Any]:
    fields = [(name, np.int64) for name in whole.split()] + [(name, np.float64) for name in real.split()]
    return np.dtype(fields)


SEAT = _record(
    "start end holder chore "  # `end` includes the rest that follows.
    "locked cost price level "  # Cost and price are to the holder. A higher level is more important.
    "length first_piece last_piece "  # Its part of `pieces`.
    "best dirty open_at "  # Its holder in the best rota; whether it is in `dirty`; its place in `open`.
    "weight left_by left_at "  # How long it has stood open, and who was last ejected from it and when.
    "reach "  # The first seat that starts after it ends. Negative if the first pass leaves it out.
    "keeper stake"  # Who held it in the rota to keep, and the cost of changing that.
)
PERSON = _record(
    "count worked max_chores max_time max_daily "
    "own worst stale saved_own saved_worst touched "  # `stale`: their worst chore has just left.
    "regard busy_until",  # `regard` weighs envy toward them.
    "to_price per_chore burden",  # Cost to price; excess to average chores; the first pass's load.
)
PIECE = _record("day length")
CHANGE = _record("seat source target")
RUN = _record(
    # The problem.
    "seats people levels bound identical wide has_rights has_limits has_past max_unbroken min_break overloaded "
    # The rota as it stands.
    "covered worth dislike changes opened logged touched dirtied chained "
    # The best so far.
    "best_tier best_covered best_dislike best_changes best_at "
    # The stage.
    "random moves cursor done scored firm_tracked cover_first soft weighted adaptive aim seizes "
    "doubles suitors "
    "goal_tier goal_covered goal_dislike patience floor",
    "strain firm best_strain best_firm heat cooling pressure dislike_weight change_weight cover_weight "
    "greed mean_share hope milestone spare",
)


class State(NamedTuple):
    """NumPy arrays when compiled; lists and namespaces when not."""

    run: Any
    seats: Any
    people: Any
    lists: Any
    """`[person][k]`: their seats, rising."""
    costs: Any
    wide_costs: Any
    """`[chore][person]`. One of the two tables is empty, so that one compiled version serves both widths."""
    rights: Any
    """`[chore][person]`: BARRED, ALLOWED or KEPT."""
    pieces: Any
    daily: Any
    """`[person][day]`: time worked."""
    share: Any
    reduced: Any
    """Each person's own cost without their worst chore."""
    loads: Any
    """`[j][i]`: what j's list would cost i. A row is contiguous, so that moving a chore vectorises."""
    past_gap: Any
    past_worst: Any
    envy: Any
    """Each person's EF1 excess, summed over the others."""
    saved_envy: Any
    firm_pairs: Any
    firm: Any
    """The excess that EF1 where possible does not excuse: `[j][i]`, and summed for each i."""
    covered: Any
    best_covered: Any
    """Seats held, by level."""
    open: Any
    dirty: Any
    """The seats that have moved since the best rota was recorded."""
    log: Any
    """The changes of the move being tried."""
    touched: Any
    chain: Any
    by_rank: Any
    depth: Any
    """For the first pass: the seats, most deserving first, and how many are taken at each start."""
    noise: Any
    """Quantiles of the exponential distribution. A table gives the same values on every machine."""
