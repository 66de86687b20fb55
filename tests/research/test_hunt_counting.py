"""The hunt's shortcuts lose nothing: each is compared with the long way round."""

from itertools import permutations, product

import numpy as np
import pytest

import evenrota
from evenrota.research.hunt import exhaust as exhaustive
from evenrota.research.hunt import verify
from evenrota.research.hunt.brute import count_rotas
from evenrota.research.hunt.counting import Rotas
from evenrota.research.hunt.exhaust import Size, exhaust
from evenrota.research.hunt.graphs import Case, Graph, all_graphs, symmetries
from evenrota.research.hunt.settings import PROPERTIES, Settings
from evenrota.research.hunt.tally import Tally


def exhaust_whole(settings, size, graph):
    total, start, jobs = Tally(), 0, 0
    while start is not None:
        tally, start = exhaust(settings, size, graph, start)
        total.add(tally)
        jobs += 1
    return total, jobs


def test_there_is_one_graph_of_each_shape():
    """The known numbers of unlabelled interval graphs and of all graphs."""
    assert [len(all_graphs("interval", size)) for size in range(1, 7)] == [1, 2, 4, 10, 27, 92]
    assert [len(all_graphs("general", size)) for size in range(1, 7)] == [1, 2, 4, 11, 34, 156]


def test_symmetries_are_exactly_those_that_keep_the_edges():
    for graph in [*all_graphs("general", 5), Graph.path(5)]:
        edges = set(map(frozenset, graph.edges))
        keep = {to for to in permutations(range(5)) if {frozenset((to[a], to[b])) for a, b in edges} == edges}
        assert set(map(tuple, symmetries(graph).tolist())) == keep


@pytest.mark.parametrize("wanted", PROPERTIES)
def test_the_first_pass_counts_as_brute_force_does(wanted):
    random, settings = np.random.default_rng(0), Settings(wanted)
    for graph, people in product([*all_graphs("general", 4), *all_graphs("interval", 5)], (2, 3)):
        rotas, costs = Rotas.of(graph, people, settings), random.integers(0, 5, (1, people, len(graph)))
        assert (len(rotas), rotas.count_fair(costs)[0]) == count_rotas(Case(graph, costs[0].tolist()), settings)


def test_brute_force_counts_as_the_judge_does():
    case = Case(Graph((3, 4, 4, 4)), [[1, 3, 0, 4], [5, 1, 1, 2]])
    problem = case.problem()
    verdicts = [
        evenrota.check(problem, evenrota.Rota((str(c), str(p)) for c, p in enumerate(holders) if p < 2))
        for holders in product(range(3), repeat=4)
    ]
    maximal = [verdict.ef1 for verdict in verdicts if verdict.feasible and verdict.maximal]
    assert count_rotas(case, Settings()) == (len(maximal), sum(maximal)) and 0 < sum(maximal) < len(maximal)


@pytest.mark.parametrize(
    ("wanted", "people", "top"),
    [("ef1-maximal", 2, 3), ("efx-maximal", 2, 2), ("ef1-maximal", 3, 1), ("efx-maximal", 3, 1)],
)
def test_reduction_keeps_the_fewest_fair_rotas(wanted, people, top):
    """Leaving out easy rows and mirror images must not hide the hardest problem."""
    settings = Settings(wanted)
    every = np.indices([top + 1] * 4 * people).reshape(4 * people, -1).T.reshape(-1, people, 4)
    for graph in all_graphs("general", 4):
        tally, _ = exhaust_whole(settings, Size("general", people, 4, top, False), graph)
        assert tally.fewest == Rotas.of(graph, people, settings).count_fair(every).min()
        assert tally.fewest == count_rotas(tally.closest, settings)[1] and tally.counted < len(every)


def test_a_graph_done_in_parts_covers_the_same(monkeypatch):
    task = Settings(), Size("path", 3, 5, 2, False), Graph.path(5)
    whole, _ = exhaust_whole(*task)
    monkeypatch.setattr(exhaustive, "_WORDS_PER_JOB", 20_000)
    parts, jobs = exhaust_whole(*task)
    assert jobs > 2 and parts == whole and whole.graphs == 1


def test_the_fast_search_goes_first_and_the_exact_solver_takes_its_misses():
    case = Case(Graph.path(4), [[1, 3, 1, 3]] * 2)
    assert verify.settle(case, Settings()) == Tally(searched=1)
    assert verify.settle(case, Settings("ef1-complete")) == Tally(solved=1, fewest=0, closest=case)


def test_having_no_complete_rota_is_no_counterexample():
    triangle, settings = Graph((3, 3, 3)), Settings("ef1-complete")
    assert verify.settle(Case(triangle, [[1, 2, 3]] * 2), settings) == Tally(solved=1)
    assert exhaust(settings, Size("interval", 2, 3, 1, False), triangle, 0) == (Tally(graphs=1), None)


def test_running_out_of_time_is_neither_a_find_nor_a_pass(monkeypatch):
    monkeypatch.setattr(verify, "ask_exact", lambda *_: "out of time")
    case = Case(Graph.path(4), [[1, 1, 1, 4]] * 2)
    assert verify.settle(case, Settings("efx-maximal")) == Tally(undecided=[case])


def test_shrinking_drops_what_does_not_matter():
    settings = Settings("ef1-complete", "path", 2, 2)
    small = verify.shrink(Case(Graph.path(8), [[9, 40, 7, 55, 3, 61, 8, 47], [2, 90, 5, 70, 1, 33, 4, 80]]), settings)
    assert len(small.graph) == 3 and max(map(max, small.costs)) == 1
    assert count_rotas(small, settings) == (2, 0)


@pytest.mark.parametrize("graph", all_graphs("interval", 5)[::4])
def test_reduction_reaches_every_hardest_count_on_five_chores(graph):
    """With five chores there are enough hard rows for the orbits to matter."""
    settings = Settings()
    every = np.indices([2] * 15).reshape(15, -1).T.reshape(-1, 3, 5)
    tally, _ = exhaust_whole(settings, Size("interval", 3, 5, 1, False), graph)
    assert tally.fewest == Rotas.of(graph, 3, settings).count_fair(every).min()
