import csv
from itertools import groupby

import networkx as nx
import numpy as np
import pytest

import naive
from kplex import InputError, Search, read_graph
from kplex.explain.fates import FateFinder
from kplex.reduce import reduction as module
from kplex.reduce.ordering import DegeneracyOrder
from kplex.reduce.reduction import Reduction
from kplex.reduce.removal_kernels import STILL_THERE


def clustered(seed):
    G = nx.powerlaw_cluster_graph(50, 6, 0.6, seed)
    G.add_edges_from(nx.gnp_random_graph(22, 0.5, seed).edges)
    return naive.adjacency(G, G.edges)


def left_at(reduction, lb):
    offsets, adjacent, *_ = reduction.lists_at(lb)
    order = reduction.ordering.order
    rows = {order[v]: adjacent[offsets[v] : offsets[v + 1]] for v in range(reduction.core)}
    return {v: set(order[row]) for v, row in rows.items() if len(row)}


def test_each_vertex_is_peeled_at_the_least_degree():
    for seed in range(100):
        near = naive.random_adjacency(seed, 30)
        ordering, left = DegeneracyOrder.of(naive.graph_of(near)), set(near)
        for v, degree in zip(ordering.order[::-1], ordering.inner_degree[::-1], strict=True):
            assert degree == len(near[v] & left) == min(len(near[u] & left) for u in left)
            left.remove(v)


@pytest.mark.parametrize("recount_ratio", [0, 8, 10**9], ids=["incremental", "mixed", "recount"])
@pytest.mark.parametrize("words_an_edge", [0, 4], ids=["lists", "bits"])
def test_counts_and_fixpoints_equal_a_recount(monkeypatch, recount_ratio, words_an_edge):
    monkeypatch.setattr(module, "_WORDS_AN_EDGE", words_an_edge)
    monkeypatch.setattr(module, "_RECOUNT_RATIO", recount_ratio)
    monkeypatch.setattr(module, "_COUNTING_EFFORT", 50)
    for seed in range(25):
        near, k = clustered(seed), 1 + seed % 3
        graph = naive.graph_of(near)
        ordering, levels = DegeneracyOrder.of(graph), range(k + 2, 2 * k + 8)
        reduction = Reduction(graph, ordering, k, levels[0])
        removals, order = reduction.removals, ordering.order
        for lb in levels:
            level, expected = reduction.reduce(lb, lambda: None), naive.reduced(near, k, lb)
            assert (level.vertices, 2 * level.edges) == (
                len(expected),
                sum(map(len, expected.values())),
            )
            for e in np.flatnonzero(removals.edge_time == STILL_THERE) if lb >= 2 * k else ():
                u, v = order[removals.outer[e]], order[removals.inner[e]]
                assert removals.cone[e] == len(expected[u] & expected[v])
        for lb in levels:
            assert left_at(reduction, lb) == naive.reduced(near, k, lb)


def test_known_reductions(test_data):
    with open(test_data / "graphs" / "reductions.tsv") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    for (name, k), group in groupby(rows, lambda row: (row["graph"], int(row["k"]))):
        graph = read_graph(test_data / "graphs" / f"{name}.clq.gz")
        expected = [(int(r["lb"]), int(r["vertices"]), int(r["edges"])) for r in group]
        reduction = Reduction(graph, DegeneracyOrder.of(graph), k, expected[0][0])
        levels = [reduction.reduce(lb, lambda: None) for lb, *_ in expected]
        assert [(level.lb, level.vertices, level.edges) for level in levels] == expected


def without(near, removals):
    near = {v: set(others) for v, others in near.items()}
    for removal in removals:
        u, *others = removal.ends
        for v in others or list(near[u]):
            near[u].discard(v)
            near[v].discard(u)
    return near


def test_each_fate_is_what_its_causes_imply():
    rules = set()
    for seed in range(9):
        near, k = clustered(seed), 1 + seed % 3
        graph = naive.graph_of(near)
        reduction = Reduction(graph, DegeneracyOrder.of(graph), k, 2 * k + 3)
        levels = {lb: naive.reduced(near, k, lb) for lb in range(2 * k + 3, 2 * k + 7)}
        for lb in levels:
            reduction.reduce(lb, lambda: None)
        fates = FateFinder(reduction, 2 * k + 5)
        del levels[2 * k + 6]
        for ends in [*((v,) for v in near), *graph.edges()]:
            u, v = ends[0], ends[-1]
            fate = fates.of_edge(u, v) if u != v else fates.of_vertex(u)
            gone = [lb for lb, G in levels.items() if u not in G or v not in G[u] | {u}]
            assert fate.lb == min(gone, default=None)
            then = without(near, fate.causes)
            count = len(then[u] & then[v])
            assert count == fate.original - len(fate.causes)
            if not gone:
                assert count == len(levels[fate.as_of][u] & levels[fate.as_of][v])
            elif len(fate.removal.ends) == len(ends):
                assert fate.removal.count == count <= fate.lb - len(ends) * k
            for cause in fate.causes:
                own = fates.of_edge(*cause.ends) if cause.ends[1:] else fates.of_vertex(*cause.ends)
                assert own.removal == cause
                assert not gone or (cause.lb, cause.round) <= (fate.lb, fate.removal.round)
            rules.add((len(ends), fate.rule))
            assert fate.sentence in str(fate)
    assert rules == {(1, None), (1, "property 1"), (2, None), (2, "property 1"), (2, "property 2")}


def test_questions_about_what_is_not_there():
    search = Search(nx.karate_club_graph(), 4)
    with pytest.raises(InputError, match="no vertex 99"):
        search.explain_vertex(99)
    with pytest.raises(InputError, match="no edge"):
        search.explain_edge(0, 33)
    with pytest.raises(InputError, match="not at 40"):
        search.graph_at(40)


def test_a_removals_causes_start_at_the_one_that_made_it_fail():
    search = Search(nx.gnp_random_graph(60, 0.2, seed=3), k=2)
    search.run()
    fates = [fate for v in range(60) if "with too few" in str(fate := search.explain_vertex(v))]
    assert any("before it was removed" in fate.sentence for fate in fates)
    for fate in fates:
        # With this loss, the degree first stands at lb − k.
        decisive, *earlier = (line.strip() for line in str(fate).splitlines()[2:])
        losses = fate.original - (fate.lb - 2)
        assert 1 + len(earlier) == losses or earlier[-1] == f"… and {losses - 12} earlier"
        assert fate.generation == 1 or f"generation {fate.generation - 1}," in decisive
        assert f"Losing {decisive.split(' went')[0]} left it with too few" in fate.sentence
