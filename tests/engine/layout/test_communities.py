import networkx as nx
import pytest

from kplex.graph import Graph
from kplex.layout.communities import find_communities


def test_cliques_in_a_ring_are_the_communities():
    graph = Graph.from_edges(nx.ring_of_cliques(5, 8).edges)
    found = find_communities(graph)
    assert found.sizes.tolist() == [8] * 5
    assert len({(v // 8, c) for v, c in zip(graph.labels, found.of_vertex, strict=True)}) == 5
    assert found.of_vertex[found.hubs].tolist() == [0, 1, 2, 3, 4]
    assert {len(graph.neighbours(hub)) for hub in found.hubs} == {8}


@pytest.mark.parametrize("count", [0, 3])
def test_a_vertex_without_edges_is_a_community(count):
    assert find_communities(Graph.from_edges([], range(count))).sizes.tolist() == [1] * count
