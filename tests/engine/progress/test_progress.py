import itertools
import math

import networkx as nx
import pytest

import naive
from kplex import Cancelled, Search, max_kplex, read_graph, solve
from kplex.parallel import threads as threaded
from kplex.progress import tracker, tree_size, upper_bound
from kplex.progress.lb_prediction import LbPredictor
from kplex.stepping import cursor


def eager(monkeypatch):
    """The progress tracker takes a turn at every chance."""
    monkeypatch.setattr(tracker, "_FREE_SECONDS", -100.0)
    monkeypatch.setattr(tracker, "_LONGEST_TURN", 0.002)


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_the_bound_holds_and_never_rises_at_any_node(monkeypatch, rules):
    monkeypatch.setattr(tracker, "_AMPLE_PROBES", 1)
    monkeypatch.setattr(upper_bound, "_NODES_FOR_A_LONG_STEP", 5)
    falls = 0
    for seed in range(120):
        near, k = naive.random_adjacency(seed, 14, 10), 1 + seed % 4
        monkeypatch.setattr(upper_bound, "_MOST_COLOURED", 8 if seed % 5 == 0 else 100)
        search = Search(naive.graph_of(near), k, rules=rules, inprocessing=seed % 3 > 0)
        bounds = [search.upper_bound]
        while not search.finished:
            search.run(1)
            bounds.append(search.upper_bound)
        assert bounds == sorted(bounds, reverse=True)
        assert bounds[-1] == naive.best_size(near, k)
        falls += bounds[0] > bounds[-1]
    assert falls > 5


@pytest.mark.parametrize("threads", [1, 3])
def test_the_bound_holds_while_threads_search_and_when_they_stop(monkeypatch, threads):
    cases = [(nx.gnp_random_graph(45, 0.4 + s % 4 / 10, s), 2 + s % 2) for s in range(12)]
    cases = [(G, k, max_kplex(G, k, threads=1).size) for G, k in cases]
    eager(monkeypatch)
    monkeypatch.setattr(solve, "_SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr(threaded, "SLICE_SECONDS", 1e-5)
    monkeypatch.setattr(cursor, "_FIRST_EFFORT", 500)
    for number, (G, k, best) in enumerate(cases):
        bounds = []

        def progress(now, bounds=bounds, most=5 + 3 * number):
            bounds.append(now.upper_bound)
            if len(bounds) > most:
                raise Cancelled

        bounds.append(
            max_kplex(G, k, rules="paper", threads=threads, progress=progress).upper_bound
        )
        assert bounds == sorted(bounds, reverse=True) and bounds[-1] >= best


def test_a_colouring_caps_the_bound(monkeypatch):
    monkeypatch.setattr(upper_bound.UpperBound, "tighten", lambda self: iter(()))
    G = nx.complete_multipartite_graph(*[12] * 5)
    G.remove_edges_from(nx.gnp_random_graph(60, 0.1, 1).edges)
    assert max_kplex(G, 2, rules="paper", node_limit=1).upper_bound <= 2 * 5


def test_hamming(test_data):
    graph = read_graph(test_data / "graphs" / "hamming8-4.clq.gz")
    assert 16 <= max_kplex(graph, 2, node_limit=1000).upper_bound <= 64


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_probes_average_to_the_true_size(monkeypatch, rules):
    monkeypatch.setattr(tree_size, "_COUNTED_NODES", 5)
    monkeypatch.setattr(tree_size, "_MOST_PROBES", 500)
    G = nx.gnp_random_graph(40, 0.6, 3)
    G.add_edges_from(itertools.combinations(range(12), 2))
    search = Search(G, 4, rules=rules)
    search.run()
    assert not search.improvements and search.nodes > 100
    sampler = tree_size.TreeSizeSampler(
        search._instance, len(search.best), LbPredictor(search._instance)
    )
    sampler.unsearched_from = first = search._instance.first_root()
    for _ in sampler.sample():
        pass
    assert sampler.nodes_from(first) == pytest.approx(search.nodes, rel=0.25)


def test_estimates_leave_the_tree_alone(monkeypatch):
    G = nx.gnp_random_graph(70, 0.6, 2)
    plain = max_kplex(G, 3, rules="paper", threads=1)
    eager(monkeypatch)
    gauged = max_kplex(G, 3, rules="paper", threads=1)
    assert (gauged.nodes, gauged.vertices) == (plain.nodes, plain.vertices)
    assert gauged.estimated_nodes is None


def test_a_limit_gives_an_estimate():
    G = nx.gnp_random_graph(70, 0.6, 2)
    whole = max_kplex(G, 3, threads=1).nodes
    assert whole / 3 < max_kplex(G, 3, node_limit=whole // 5).estimated_nodes < whole * 3


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_the_readings_at_a_limit_do_not_depend_on_the_machines_speed(monkeypatch, rules):
    monkeypatch.setattr(tracker, "_FREE_SECONDS", math.inf)
    G, readings = nx.gnp_random_graph(90, 0.8, 2), set()
    for tick in (0, 1000):
        monkeypatch.setattr(tracker, "work_clock", itertools.count(0, tick).__next__)
        result = max_kplex(G, 4, rules=rules, node_limit=1000)
        readings.add((result.estimated_nodes, result.upper_bound))
    ((estimate, _),) = readings
    assert estimate > 1000


def test_the_estimate_foresees_a_rise_of_lb(monkeypatch):
    monkeypatch.setattr(tracker, "_FREE_SECONDS", math.inf)
    G = nx.gnp_random_graph(100, 0.7, 4)
    whole, early = (max_kplex(G, 3, threads=1, node_limit=most) for most in (None, 10))
    assert early.size < whole.size
    assert whole.nodes / 3 < early.estimated_nodes < whole.nodes * 3
