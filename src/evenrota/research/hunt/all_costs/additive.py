"""Settle one graph for all additive costs. Z3 works in exact fractions, but gives no proof that we can check."""

from fractions import Fraction
from math import lcm

import numpy as np
import z3

from evenrota.model.arrays import Ints
from evenrota.model.errors import EvenrotaError
from evenrota.research.hunt.all_costs.splits import Split, Splits, chores_in, remainders, seatings

_SPLITS_AT_ONCE = 3


def settle_additive(splits: Splits, kinds: int) -> Ints | None:
    """Return whole `costs[kind][chore]` under which no split is fair, or None if there are none."""
    context = z3.Context()
    solver = z3.SolverFor("QF_LRA", ctx=context)
    solver.set(ctrl_c=False)
    unknowns = [[z3.Real(f"cost {kind} {chore}", context) for chore in range(splits.chores)] for kind in range(kinds)]
    solver.add([cost >= 0 for row in unknowns for cost in row])
    stated: list[int] = []
    while (answer := solver.check()) == z3.sat:
        model = solver.model()
        costs = np.array([_whole([model.eval(cost, True).as_fraction() for cost in row]) for row in unknowns])
        fair = splits.fair(costs @ splits.members.T)
        if not len(fair):
            return costs
        for row in splits.most_promising(fair, stated, _SPLITS_AT_ONCE):
            stated.append(row)
            split = tuple(splits.rows[row].tolist())
            discontent = [_discontent(split, row_of_costs, splits.efx) for row_of_costs in unknowns]
            for seating in seatings(splits.people, kinds):
                solver.add(z3.Or([discontent[kind][place] for place, kind in enumerate(seating)]))
    if answer != z3.unsat:
        raise EvenrotaError(f"Z3 gave up: {solver.reason_unknown()}")
    return None


def _discontent(split: Split, costs: list[z3.ArithRef], efx: bool) -> list[z3.BoolRef]:
    """Return, for each bundle, when its holder has envy. Costs can be scaled, so any excess may be taken as 1."""
    context = costs[0].ctx

    def total(bundle: int) -> z3.ArithRef:
        return z3.Sum([z3.RealVal(0, context), *(costs[chore] for chore in chores_in(bundle))])

    def envy(own: int, other: int) -> z3.BoolRef:
        return (z3.Or if efx else z3.And)([total(rest) >= total(other) + 1 for rest in remainders(own)])

    return [
        z3.Or([z3.BoolVal(False, context), *(envy(own, other) for other in split if own and other != own)])
        for own in split
    ]


def _whole(row: list[Fraction]) -> list[int]:
    scale = lcm(*(cost.denominator for cost in row))
    return [int(cost * scale) for cost in row]
