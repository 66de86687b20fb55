"""Settle a problem that the first pass cannot, and shrink a counterexample."""

from collections.abc import Iterator

import numpy as np

from evenrota.research.hunt.counting import Rotas
from evenrota.research.hunt.graphs import Case, Graph
from evenrota.research.hunt.settings import Settings
from evenrota.research.hunt.tally import Tally

_EXACT_SECONDS = 20


def ask_exact(case: Case, settings: Settings) -> str:
    """Return the exact solver's answer: found, impossible or out of time."""
    from evenrota.exact import find_rota

    answer = find_rota(
        case.problem(),
        fairness="efx" if settings.efx else "ef1",
        efficiency="complete" if settings.complete else "maximal",
        conflicts=case.graph.extra,
        time_limit=_EXACT_SECONDS,
    )
    return str(answer.status)


def settle(case: Case, settings: Settings) -> Tally:
    """Look for one fair rota: by the fast search where it applies, and by the exact solver on a miss."""
    from evenrota.solving.solve import solve

    if not settings.efx and not case.graph.extra:
        verdict = solve(case.problem(), "search", "coverage" if settings.complete else "fairness", polish=0).verdict
        if verdict.ef1 and verdict.maximal and (verdict.complete or not settings.complete):
            return Tally(searched=1)
    status = ask_exact(case, settings)
    if status == "impossible" and settings.complete:
        # Without costs every rota is fair, so this asks whether fairness was the obstacle.
        costless = ask_exact(Case(case.graph, [[0] * len(case.graph)] * len(case.costs)), settings)
        if costless == "impossible":
            return Tally(solved=1)
        status = status if costless == "found" else costless
    if status == "out of time":
        return Tally(undecided=[case])
    return Tally(solved=1, fewest=0, closest=case) if status == "impossible" else Tally(solved=1)


def shrink(case: Case, settings: Settings) -> Case:
    """Return a counterexample, still within the settings, that no single step makes simpler."""
    while simpler := next((near for near in _simpler(case, settings) if _has_no_fair_rota(near, settings)), None):
        case = simpler
    return case


def _has_no_fair_rota(case: Case, settings: Settings) -> bool:
    rotas = Rotas.of(case.graph, len(case.costs), settings)
    if rotas is None:
        return settle(case, settings).fewest == 0
    return len(rotas) > 0 and not rotas.count_fair(np.array([case.costs]))[0]


def _simpler(case: Case, settings: Settings) -> Iterator[Case]:
    graph, costs = case.graph, np.array(case.costs)
    people, chores = costs.shape
    for chore in range(chores):
        smaller = Graph.path(chores - 1) if settings.graphs == "path" else graph.without(chore)
        yield Case(smaller, np.delete(costs, chore, axis=1).tolist())
    if people > settings.fewest_people:
        yield from (Case(graph, np.delete(costs, person, axis=0).tolist()) for person in range(people))
    for pair in graph.extra:
        yield Case(Graph.of_pairs(chores, set(graph.extra) - {pair}), case.costs)
    identical = (costs == costs[0]).all()
    if not identical:
        yield from (Case(graph, [row] * people) for row in case.costs)
    for who in [slice(None)] if identical else [slice(person, person + 1) for person in range(people)]:
        for lower in _lower_rows(costs[who][0].tolist()):
            changed = costs.copy()
            changed[who] = lower
            yield Case(graph, changed.tolist())


def _lower_rows(row: list[int]) -> Iterator[list[int]]:
    top = max(row)
    yield from ([round(cost * new_top / top) for cost in row] for new_top in range(1, top))
    yield from ([*row[:chore], lower, *row[chore + 1 :]] for chore, cost in enumerate(row) for lower in range(cost))
