import dataclasses
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import kplex
import naive
from kplex import Cancelled, InputError, max_kplex, max_kplex_by_k
from kplex.parallel import threads as threaded
from kplex.stepping import cursor, workspace

HARD = nx.gnp_random_graph(150, 0.8, 1)


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_the_size_never_depends_on_the_threads(monkeypatch, rules):
    monkeypatch.setattr(threaded, "SLICE_SECONDS", 1e-5)
    monkeypatch.setattr(cursor, "_FIRST_EFFORT", 500)
    same_tree = 0
    for seed in range(60):
        G, k = nx.gnp_random_graph(42, 0.3 + seed % 5 / 10, seed), 2 + seed % 3
        alone = max_kplex(G, k, rules=rules, threads=1)
        together = max_kplex(G, k, rules=rules, threads=2 + seed % 4)
        assert (together.size, together.optimal) == (alone.size, True)
        if len(alone.reductions) == 1:
            # With lb fixed from the start, splitting must neither lose nor repeat a node.
            assert together.nodes == alone.nodes
            same_tree += together.threads > 1
    assert same_tree > 5


def test_threads_start_only_where_they_pay():
    assert max_kplex(nx.karate_club_graph(), 4, threads=2).threads == 1
    assert max_kplex(nx.gnp_random_graph(90, 0.5, 1), 3, threads=2).threads == 2


def test_a_node_limit_gives_honest_bounds():
    for seed in range(150):
        near, k = naive.random_adjacency(seed, 15, 12), 2 + seed % 3
        result = max_kplex(naive.graph_of(near), k, rules="paper", node_limit=1 + seed % 9)
        assert result.size <= naive.best_size(near, k) <= result.upper_bound
        assert result.nodes <= 1 + seed % 9


@pytest.mark.parametrize("threads", [1, 2])
def test_a_time_limit_gives_the_best_so_far(threads):
    result = max_kplex(HARD, 5, threads=threads, time_limit=0.1)
    assert (result.optimal, result.stopped_by) == (False, "time limit")
    assert naive.is_kplex(naive.adjacency(HARD, HARD.edges), result.vertices, 5)


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_can_cancel(threads):
    seen = []

    def progress(report):
        seen.append(report)
        if report.nodes > 100_000:
            raise Cancelled

    result = max_kplex(HARD, 5, threads=threads, progress=progress)
    assert result.stopped_by == "cancelled" and result.upper_bound > result.size >= seen[-1].size


def test_a_subproblem_too_large_ends_with_the_best_so_far(monkeypatch):
    monkeypatch.setattr(workspace, "MOST_SUBPROBLEM_VERTICES", 512)
    result = max_kplex(nx.cycle_graph(700), 4, rules="paper")
    assert result.size == 5 < result.upper_bound
    assert "sub-problem" in result.stopped_by


def test_callers_get_their_own_objects_back_and_keep_their_graph():
    nodes = [("a", 1), frozenset("b"), object(), 3.5]
    G = nx.MultiDiGraph([(nodes[i], nodes[j]) for i, j in [(0, 1), (1, 0), (2, 1), (0, 2), (3, 3)]])
    before = G.copy()
    result = max_kplex(G, 1)
    assert set(result.vertices) == set(nodes[:3])
    assert nx.utils.graphs_equal(G, before)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.nodes = 0


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_matrices(kind):
    upper = np.triu(nx.to_numpy_array(nx.karate_club_graph()))
    assert max_kplex(kind(upper), 4).vertices == max_kplex(nx.karate_club_graph(), 4).vertices


def test_a_stored_zero_is_no_edge():
    matrix = scipy.sparse.coo_array(([0, 1], ([0, 1], [1, 2])), shape=(3, 3))
    assert max_kplex(matrix, 1).vertices == (1, 2)
    assert matrix.nnz == 2


def test_a_path(tmp_path):
    (tmp_path / "g.txt").write_text("a b\nb c\nc a\nc d\n")
    assert max_kplex(tmp_path / "g.txt", 1).vertices == ("a", "b", "c")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"k": 0}, "k must be"),
        ({"k": 2.5}, "k must be"),
        ({"bound": "best"}, "dise, pub, col"),
        ({"without": "magic"}, "look-ahead"),
        ({"rules": "paper", "without": "peel"}, "only the fast rules"),
        ({"threads": 0}, "threads"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"G": {1: 2}}, "type dict"),
        ({"G": np.ones((2, 3))}, "square"),
        ({"G": np.full((2, 2), np.nan)}, "NaN"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        max_kplex(**{"G": nx.path_graph(3), "k": 2, **arguments})


def test_the_library_loads_no_user_interface():
    code = "from kplex import *; import sys; print({'textual', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
    assert all(getattr(kplex, name).__name__ == name for name in kplex.__all__)


def test_a_thread_that_cannot_start_stops_those_that_did(monkeypatch):
    started, start = [], threading.Thread.start

    def start_one(thread):
        if started:
            raise RuntimeError("can't start new thread")
        started.append(thread)
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_one)
    with pytest.raises(RuntimeError, match="can't start"):
        max_kplex(HARD, 5, threads=3)
    assert not started[0].is_alive()


def test_several_k_keep_constraints_from_an_iterator_and_a_picture_at_a_tie():
    G = nx.karate_club_graph()
    rows = max_kplex_by_k(G, [1, 2, 3], avoiding=G.neighbors(0), without=None).rows
    assert [row.size for row in rows] == [4, 4, 5]
    assert all(row.result._repr_html_() for row in rows)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_the_edges_of_a_networkx_graph_are_a_list_of_pairs(kind):
    assert max_kplex(kind(nx.karate_club_graph()).edges, 2).size == 6
