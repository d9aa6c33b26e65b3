from itertools import combinations

import networkx as nx

import naive
from kplex import Graph
from kplex.kplex_check import is_kplex, missed_in, missing_too_many


def test_every_subset_is_judged_as_the_naive_definition_does():
    G = nx.gnp_random_graph(7, 0.5, 1)
    graph, near = Graph.from_edges(G.edges, G), naive.adjacency(G, G.edges)
    for S in (S for size in range(8) for S in combinations(G, size)):
        for k in (1, 2, 3):
            assert is_kplex(graph, [graph.index_of(v) for v in S], k) == naive.is_kplex(near, S, k)
            misses = {v: len(missed_in(graph, v, S)) for v in S}
            assert missing_too_many(graph, S, k) == {v: n for v, n in misses.items() if n >= k}


def test_a_repeated_vertex_makes_no_kplex():
    assert not is_kplex(Graph.from_edges(["ab"]), [0, 0], 5)
