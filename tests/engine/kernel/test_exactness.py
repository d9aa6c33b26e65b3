import csv
import random

import networkx as nx
import pytest

import naive
from kplex import max_kplex, read_graph
from kplex.options import BOUNDS, FAST_RULES


def assert_optimal(near, k, expected, **options):
    result = max_kplex(naive.graph_of(near), k, **options)
    assert (result.size, result.optimal) == (expected, True), (near, k, options)
    assert naive.is_kplex(near, result.vertices, k)


@pytest.mark.parametrize("batch", range(4))
def test_equal_to_brute_force_for_each_bound(batch):
    for seed in range(batch, 2000, 4):
        near, k = naive.random_adjacency(seed, 13), 1 + seed // 4 % 6
        expected = naive.best_size(near, k)
        for bound in BOUNDS:
            for inprocessing in (True, False):
                assert_optimal(
                    near, k, expected, bound=bound, rules="paper", inprocessing=inprocessing
                )
            assert_optimal(near, k, expected, bound=bound, inprocessing=seed % 2 == 0)


@pytest.mark.parametrize("rule", FAST_RULES)
def test_each_fast_rule_alone_and_all_but_it(rule):
    for seed in range(250):
        near, k = naive.random_adjacency(seed, 15, 9), FAST_RULES[rule].ks[0] + seed % 5
        expected = naive.best_size(near, k)
        assert_optimal(near, k, expected, without=set(FAST_RULES) - {rule})
        assert_optimal(near, k, expected, without=rule)


@pytest.mark.parametrize("n", [70, 140, 300, 600])
def test_bitsets_of_several_words(n):
    # At k = 2 and density about 1 / √n, a root vertex keeps most of the graph as candidates.
    near = naive.adjacency(range(n), nx.gnp_random_graph(n, 2.2 / n**0.5, n).edges)
    inner = {v: {u for u in near[v] if u < v} for v in near}
    two_hops = {v: {w for u in inner[v] for w in near[u] if w < v} | inner[v] for v in near}
    expected = max(naive.best_size(near, 2, [v], two_hops[v]) for v in near) if n < 200 else None
    sizes = {
        max_kplex(naive.graph_of(near), 2, bound=bound, rules=rules).size
        for bound in BOUNDS
        for rules in ("paper", "fast")
    }
    assert len(sizes) == 1 and expected in (None, *sizes)


@pytest.mark.parametrize("parts", [24, 50, 100, 200])
def test_dense_graphs_of_every_width(parts):
    # The complement of disjoint triangles: a k-plex takes min(k, 3) from each.
    G = nx.complete_multipartite_graph(*[3] * parts)
    assert max_kplex(G, 1, bound="col", rules="paper").size == parts
    assert max_kplex(G, 2, bound="col").size == 2 * parts


def test_sparse_unions_whose_optimum_may_be_disconnected():
    disconnected = 0
    for seed in range(300):
        rng = random.Random(seed)
        shapes = [nx.cycle_graph, nx.path_graph, nx.complete_graph, nx.wheel_graph]
        G = nx.disjoint_union_all(rng.choice(shapes)(rng.randint(3, 5)) for _ in range(3))
        G.add_edges_from(rng.sample(list(G), 2) for _ in range(rng.randint(0, 3)))
        near, k = naive.adjacency(G, G.edges), rng.randint(3, 8)
        result = max_kplex(G, k, without=["warm-start"])
        assert result.size == naive.best_size(near, k), seed
        disconnected += not nx.is_connected(G.subgraph(result.vertices))
    assert disconnected > 50


def test_the_reach_rule_agrees_with_the_paper_on_larger_sparse_graphs():
    for seed in range(120):
        G = nx.random_regular_graph(3, 30, seed) if seed % 2 else nx.gnm_random_graph(34, 46, seed)
        k = 3 + seed // 2 % 4
        assert max_kplex(G, k).size == max_kplex(G, k, rules="paper").size, seed


@pytest.mark.parametrize(
    ("G", "k", "size"),
    [
        (nx.cycle_graph(20_000), 4, 5),
        (nx.cycle_graph(20_000), 9, 10),
        (nx.grid_2d_graph(100, 100), 6, 8),
        (nx.triangular_lattice_graph(40, 80), 6, 8),
    ],
)
def test_rings_and_meshes_take_a_linear_number_of_nodes(G, k, size):
    result = max_kplex(G, k, node_limit=100 * len(G))
    assert (result.size, result.optimal) == (size, True)


@pytest.mark.parametrize("rules", ["paper", "fast"])
@pytest.mark.parametrize(
    ("G", "k", "size"),
    [
        (nx.empty_graph(0), 1, 0),
        (nx.empty_graph(1), 1, 1),
        (nx.empty_graph(9), 4, 4),
        (nx.path_graph(5), 5, 5),
        (nx.path_graph(5), 10**30, 5),
        (nx.complete_graph(70), 1, 70),
    ],
)
def test_degenerate_cases(G, k, size, rules):
    result = max_kplex(G, k, rules=rules)
    assert (result.size, result.optimal) == (size, True)


def known_answers(test_data):
    with open(test_data / "graphs" / "answers.tsv") as rows:
        return [
            (r["graph"], int(r["k"]), int(r["size"])) for r in csv.DictReader(rows, delimiter="\t")
        ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rules", "node_limit", "least"), [("paper", 10**6, 80), ("fast", 10**8, 120)]
)
def test_known_answers(test_data, rules, node_limit, least):
    proven = 0
    for name, k, size in known_answers(test_data):
        graph = read_graph(test_data / "graphs" / f"{name}.clq.gz")
        result = max_kplex(graph, k, rules=rules, node_limit=node_limit)
        assert result.size <= size <= result.upper_bound, (name, k)
        proven += result.optimal
    assert proven >= least
