"""Property 1's generations, against a twin that removes them from a networkx graph."""

import networkx as nx
import pytest

from kplex.explain.fates import FateFinder
from kplex.explain.removal_order import RemovalOrder
from kplex.graph import Graph
from kplex.options import Options
from kplex.stepping.instance import Instance


def reduced(seed):
    shape = nx.powerlaw_cluster_graph(90, 5, 0.7, seed=seed)
    shape.add_edges_from((90 + i, 3 * i) for i in range(25))
    constraints = [{}, {}, {"avoiding": (0, 7)}, {"containing": (20,)}][seed % 4]
    options = Options(1 + seed % 3, **constraints)
    instance = Instance(Graph.from_edges(shape.edges), options, lambda: None)
    for lb in range(instance.first_lb, instance.first_lb + 3):
        instance.lists(lb)
    return shape, instance


def naive_generations(shape, instance):
    """For each round, its generations: each vertex with its neighbours. `shape` shrinks."""
    ordering, k = instance.ordering, instance.reduction.k
    shape.remove_nodes_from(instance.graph.labels[v] for v in ordering.order[ordering.allowed :])
    for done in instance.reduction.rounds:
        generations = []
        while failing := {v: degree for v, degree in shape.degree if degree <= done.lb - k}:
            generations.append(failing)
            shape.remove_nodes_from(failing)
        weak = [(u, v) for u, v in shape.edges if len({*shape[u]} & {*shape[v]}) <= done.lb - 2 * k]
        shape.remove_edges_from(weak)
        yield generations


@pytest.mark.parametrize("seed", range(12))
def test_generations_match_the_naive_twin(seed):
    shape, instance = reduced(seed)
    removals, labels = RemovalOrder(instance.reduction), instance.graph.labels
    for place, expected in enumerate(naive_generations(shape, instance)):
        cascade, start = removals.cascade(place), removals.tallies[place].gone
        assert cascade.generations == len(expected)
        for number, failing in enumerate(expected, 1):
            own = cascade.generation == number
            found = zip(cascade.vertices[own], cascade.neighbours[own], strict=True)
            assert {labels[v]: count for v, count in found} == failing
            if (earlier := cascade.edges_until(number - 1)) > 1:
                going = removals.vertices_going(0, start + earlier - 1)
                assert not {labels[v] for v in going} & {*failing}
        edges = instance.reduction.rounds[place].edges_with_vertices
        assert cascade.edges_until(cascade.generations) == edges
    assert {labels[v] for v in removals.vertices_left(removals.tallies[-1].gone)} == {*shape}


@pytest.mark.parametrize("seed", range(8))
def test_a_fate_tells_its_generation_and_what_it_had_by_then(seed):
    shape, instance = reduced(seed)
    fates = FateFinder(instance.reduction, max(instance.reduction.levels))
    for generations in naive_generations(shape, instance):
        for number, failing in enumerate(generations, 1):
            for vertex, neighbours in failing.items():
                fate = fates.of_vertex(vertex)
                assert fate.generation == number
                assert f"in generation {number}. It had {neighbours} " in fate.sentence
                assert f"at most {neighbours} + k" in fate.sentence
    assert all(fates.of_vertex(vertex).generation is None for vertex in shape)
