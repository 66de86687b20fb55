"""Count in the tally, and charge the aims, in a way that can be undone."""

from evenrota.search.books import AIMS, EXCEEDED, PENALTY, SHORT, SPREAD, Limit
from evenrota.search.runtime.kernel import kernel
from evenrota.search.settings import DEAREST, GRAVITY
from evenrota.search.state import State


@kernel
def add(s: State, cell: int, amount: int) -> int:
    """Add to a cell, and return what it held before."""
    at, before = s.move.journaled, s.tally[cell]
    s.journal[at], s.journal[at + 1] = cell, before
    s.move.journaled = at + 2
    s.tally[cell] = before + amount
    return before


@kernel
def charge(s: State, payer: int, aim: int, amount: int) -> None:
    if not amount:
        return
    add(s, aim, amount)
    stage = s.stage
    if aim > SHORT:
        weight = (
            stage.penalty_weight if aim == PENALTY else stage.spread_weight if aim == SPREAD else stage.comfort_weight
        )
        s.move.charged += amount * weight
        return
    grave = amount * GRAVITY if aim == EXCEEDED else amount
    add(s, AIMS + payer, grave)
    s.move.charged += grave * s.payers[payer].fine
    if amount > 0:
        s.move.worsened |= 1 << aim


@kernel
def whole(cost: float) -> int:
    """Return a cost as a whole number, which is above 0 if the cost is."""
    return max(1, int(min(cost, DEAREST) + 0.5)) if cost > 0 else 0


@kernel
def outside(limit: Limit, distance: float) -> int:
    """Return what it costs to lie that far outside a limit."""
    return whole(distance * (limit.weight + distance * limit.curve)) if distance > 0 else 0
