"""The public checkers, lists and figures agree with the definitions, and refuse what they cannot read."""

from fractions import Fraction
from itertools import combinations, permutations, product
from random import Random
from xml.etree import ElementTree

import numpy as np
import pytest

import evenrota
from evenrota import theory
from evenrota.research.hunt.graphs import all_graphs
from tests.theory import definitions


def every_schedule(chores, agents):
    for owners in product(range(agents + 1), repeat=chores):
        yield tuple(frozenset(c for c in range(chores) if owners[c] == agent) for agent in range(agents))


@pytest.mark.parametrize("seed", range(8))
def test_the_checkers_and_the_list_agree_with_the_definitions(seed):
    random = Random(seed)
    chores, agents = random.randint(2, 5), random.randint(1, 3)
    spans = definitions.random_spans(random, chores)
    graph, costs = definitions.conflicts(spans), [definitions.monotone(random, chores) for _ in range(agents)]
    given = spans if seed % 2 else dict(enumerate(graph))
    maximal = []
    for bundles in every_schedule(chores, agents):
        feasible = definitions.feasible(graph, bundles)
        maximal += [bundles] * definitions.maximal(graph, bundles)
        assert theory.is_feasible(given, bundles) == feasible
        assert theory.is_maximal(given, bundles) == (bundles in maximal)
        assert theory.is_complete(given, bundles) == (feasible and sum(map(len, bundles)) == chores)
        for k in range(3):
            assert theory.is_efk(bundles, costs, k) == definitions.envy_free_up_to(k, bundles, costs)
    listed = list(theory.maximal_schedules(given, agents))
    assert len(listed) == len(maximal) and set(listed) == set(maximal)


def test_the_checkers_agree_with_the_judge_on_additive_costs():
    costs = np.array([[0, 3, 1, 2, 2], [2, 2, 0, 5, 1]])
    problem = evenrota.Problem.from_arrays(range(5), range(1, 6), costs)
    seen = set()
    for bundles in every_schedule(5, 2):
        verdict = evenrota.check(problem, evenrota.Rota.from_bundles(problem, bundles))
        answers = tuple(check(bundles, costs) for check in (theory.is_ef, theory.is_efx, theory.is_ef1))
        assert answers == (verdict.ef, verdict.efx, verdict.ef1)
        seen.add(answers)
    assert len(seen) == 4


def test_a_chore_held_twice_is_infeasible_and_decimals_add_up_exactly():
    assert not theory.is_feasible([(0, 1)], [{0}, {0}])
    assert theory.is_ef([{0, 1}, {2}], [0.1, 0.2, 0.3])
    assert theory.is_ef([[0, 1], [2]], [Fraction(1, 3), Fraction(1, 3), Fraction(2, 3)])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.is_maximal([(0, 1)], [{1}]), "1 is not a chore. Use numbers from 0 to 0"),
        (lambda: theory.is_feasible([(0, 1)], [0]), "a set of chores for each agent"),
        (lambda: theory.is_ef1([{0}, {2}], [1, 1]), "2 is not a chore"),
        (lambda: theory.is_ef1([{0}, {1}], [len]), "1 for 2 bundles"),
        (lambda: theory.is_ef1([{0}, {1}], [-1, -2]), "without their sign"),
        (lambda: theory.is_ef1([{0}, {1}], {0: 5, 1: 1}), "a row of numbers"),
        (lambda: theory.is_efk([{0}], len, -1), "0 or more"),
        (lambda: theory.maximal_schedules([(0, 1)], 0), "1 or more"),
        (lambda: theory.draw([(0, 1)], [{0}, set()]), "a set of chores for each agent"),
        (lambda: theory.draw([(0, 1)]).save("figure.png"), "End the name in .svg"),
    ],
)
def test_bad_arguments_are_refused_with_a_remedy(call, message):
    with pytest.raises(evenrota.InputError, match=message):
        call()


def shape(graph):
    edges = [(a, b) for a, near in enumerate(graph) for b in near if a < b]
    return min(sorted(sorted((names[a], names[b])) for a, b in edges) for names in permutations(range(len(graph))))


def test_each_interval_graph_comes_once():
    """The counts are those of OEIS A005975, and the shapes those that trying every order of ends gives."""
    assert [sum(1 for _ in theory.interval_graphs(chores)) for chores in (0, 8)] == [1, 1807]
    ours = sorted(shape(definitions.conflicts(spans)) for spans in theory.interval_graphs(5))
    assert ours == sorted(shape(graph.neighbours) for graph in all_graphs("interval", 5))


def test_a_random_monotone_cost_is_monotone_and_not_additive():
    cost = theory.random_monotone_cost(5)
    bundles = [frozenset(bundle) for size in range(6) for bundle in combinations(range(5), size)]
    assert all(cost(part) <= cost(whole) for part, whole in product(bundles, repeat=2) if part <= whole)
    assert any(cost(bundle) != sum(cost({chore}) for chore in bundle) for bundle in bundles)


def test_a_figure_colours_each_bundle_and_outlines_what_changed(tmp_path):
    theory.draw(definitions.path(3), [[{0, 2}, {1}], [{1}, {2}]]).save(tmp_path / "figure.svg")
    bars = {}
    for title, box, _ in ElementTree.parse(tmp_path / "figure.svg").findall("{*}g"):
        bars.setdefault(title.text, []).append(box.attrib)
    assert {"0 R", "1 B", "2 R", "0", "1 R", "2 B"} <= bars.keys()
    assert bars["0 R"][0]["fill"] == bars["1 R"][0]["fill"] != bars["1 B"][0]["fill"]
    assert bars["0 R"][0]["y"] == bars["2 R"][0]["y"] != bars["1 B"][0]["y"]
    assert "stroke" in bars["0"][0] and "stroke" not in bars["0 R"][0]
