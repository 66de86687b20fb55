"""Each notion of envy-freeness, as constraints. Both sides are multiplied by both shares."""

from collections.abc import Collection, Mapping
from itertools import permutations
from typing import Any

from evenrota.exact.rotas import RotaModel
from evenrota.exact.seats import weighted


def require_fair(model: RotaModel, notion: str, excused: Collection[int] = ()) -> None:
    """Require ef, efx, ef1 or ef1_where_possible of every pair. Toward the `excused`, where possible is enough."""
    share, past = model.grid.share.tolist(), model.grid.past
    own = [_named(model, model.load(i, i), i) for i in model.people]
    aside = [_set_aside(model, notion, i) for i in model.people]
    where_possible = notion == "ef1_where_possible" or bool(excused)
    needed = [{c: model.needed(c, i) for c in model.holds[i] if where_possible} for i in model.people]
    for i, j in permutations([p for p in model.people if share[p]], 2):
        mine, worst, theirs = own[i], aside[i], own[j] if model.grid.identical else model.load(i, j)
        if notion == "ef1_where_possible" or j in excused:
            movable = _could_have_taken(model, i, j, needed[i])
            mine, worst = weighted((flag, model.cost[i][c]) for c, flag in movable.items()), _one_of(model, i, movable)
        if past is None or not notion.startswith("ef1"):
            model.cp.add((mine - worst) * share[j] <= theirs * share[i])
            continue
        gap, now = past.where_possible if notion == "ef1_where_possible" or j in excused else past.plain, model.flag()
        model.cp.add((mine - worst) * share[j] + int(gap.whole[i, j]) <= theirs * share[i]).only_enforce_if(now)
        model.cp.add(mine * share[j] + int(gap.less_worst[i, j]) <= theirs * share[i]).only_enforce_if(~now)


def _named(model: RotaModel, amount: Any, person: int) -> Any:
    """Return one variable equal to a sum of a person's costs, so that the sum is not repeated for each pair."""
    return model.number(0, sum(model.cost[person]), amount)


def _set_aside(model: RotaModel, notion: str, person: int) -> Any:
    if notion == "ef1":
        return _named(model, _one_of(model, person, model.holds[person]), person)
    if notion == "efx":
        least = model.cp.new_int_var(0, max(model.cost[person], default=0), "")
        for c, held in model.holds[person].items():
            model.cp.add(least <= model.cost[person][c]).only_enforce_if(held)
        return least
    return 0


def _one_of(model: RotaModel, person: int, flags: Mapping[int, Any]) -> Any:
    """Return the cost of at most one chore, of the solver's choice, among those whose flag is true."""
    chosen = {c: model.flag() for c in flags}
    model.cp.add_at_most_one(chosen.values())
    for c, flag in flags.items():
        model.cp.add_implication(chosen[c], flag)
    return weighted((flag, model.cost[person][c]) for c, flag in chosen.items())


def _could_have_taken(model: RotaModel, i: int, j: int, needed: Mapping[int, list[Any]]) -> dict[int, Any]:
    """Return a flag for each chore that must be true if i holds it, could spare it, and j could have taken it."""
    movable = {}
    for c, held in model.holds[i].items():
        if c in model.holds[j] and (c, i) not in model.pins:
            excuses = [*model.no_room(c, j), *needed[c]]
            movable[c] = model.flag() if excuses else held
            if excuses:
                model.cp.add_bool_or([movable[c], ~held, *excuses])
    return movable
