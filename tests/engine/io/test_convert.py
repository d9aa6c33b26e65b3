"""Callers' objects as graphs: networkx, igraph, pandas, matrices and lists of pairs."""

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from kplex import Graph, InputError, Search, max_kplex
from kplex.io.convert import as_graph

ARCS = [(0, 1, 5), (1, 0, 4), (1, 2, 3), (2, 1, 1), (2, 3, 9), (0, 2, 2)]
G = nx.DiGraph()
G.add_weighted_edges_from(ARCS)
SOURCES = {
    "networkx": G,
    "multigraph": nx.MultiDiGraph(G),
    "igraph": igraph.Graph.from_networkx(G),
    "numpy": nx.to_numpy_array(G),
    "scipy": nx.to_scipy_sparse_array(G),
    "edge frame": nx.to_pandas_edgelist(G)[["weight", "source", "target"]],
    "adjacency frame": nx.to_pandas_adjacency(G)[[3, 1, 0, 2]],
    "pivot": nx.to_pandas_adjacency(G, nonedge=np.nan),
    "frame from CSV": pd.read_csv(io.StringIO(nx.to_pandas_adjacency(G).to_csv()), index_col=0),
    "triples": ARCS,
    "edge view": G.edges(data=True),
}


def edges(graph):
    return sorted(tuple(sorted(edge)) for edge in graph.edges())


@pytest.mark.parametrize("name", SOURCES)
def test_every_kind_of_graph_takes_the_options(name):
    source = SOURCES[name]
    assert edges(as_graph(source)) == [(0, 1), (0, 2), (1, 2), (2, 3)]
    assert edges(as_graph(source, min_weight=3)) == [(0, 1), (1, 2), (2, 3)]
    assert edges(as_graph(source, mutual=True)) == [(0, 1), (1, 2)]
    assert edges(as_graph(source, "weight", 3, mutual=True)) == [(0, 1)]


def test_the_solvers_pass_the_options_on(tmp_path):
    nx.write_graphml(G, path := tmp_path / "g.graphml")
    for source in (G, path):
        assert max_kplex(source, 1).size == 3
        assert max_kplex(source, 1, weight="weight", min_weight=3).size == 2
        assert len(Search(source, 1, mutual=True).best) == 2


def test_frames_give_their_rows_and_not_their_column_names():
    frame = pd.DataFrame({"ab": ["x", "y"], "cd": ["y", "z"]})
    assert Graph.from_edges(frame, vertices=["w"]).labels == ("w", "x", "y", "z")
    scored = frame.assign(r=[0.9, 0.1])
    assert edges(as_graph(scored, "r", 0.5)) == [("x", "y")]
    assert edges(as_graph(pd.DataFrame([("a", "b"), ("b", "c")]))) == [("a", "b"), ("b", "c")]
    assert edges(as_graph(pd.DataFrame(ARCS), 2, 9)) == [(2, 3)]


@pytest.mark.parametrize("name", ["edge frame", "adjacency frame", "pivot", "frame from CSV"])
def test_from_edges_reads_a_frame_as_the_solvers_do(name):
    graph, expected = Graph.from_edges(SOURCES[name]), as_graph(SOURCES[name])
    assert (graph.labels, edges(graph)) == (expected.labels, edges(expected))


def test_igraph_names_are_the_labels():
    assert max_kplex(igraph.Graph.TupleList(["ab", "bc", "ca", "cd"]), 1).vertices == tuple("abc")


@pytest.mark.parametrize("missing", [None, float("nan"), pd.NA, pd.NaT])
def test_a_missing_value_is_never_a_vertex(missing):
    pairs = [("a", "b"), ("c", missing), ("b", "c")]
    for source in (pairs, pd.DataFrame(pairs)):
        for make in (Graph.from_edges, as_graph):
            with pytest.raises(InputError, match="missing value"):
                make(source)


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        (["ab", "cd"], {}, "list of pairs"),
        ([[0, 1, 1], [1, 0, 0], [1, 0, 0]], {}, "edges or a matrix"),
        (pd.DataFrame([(1, 2), (2, 3)]), {}, "edges or a matrix"),
        (pd.DataFrame({"a": ["x"], "b": ["y"], "c": ["z"]}), {}, "only the two ends"),
        (nx.path_graph(3), {"min_weight": 1}, "no weights. Leave out weight and min_weight"),
        (G, {"weight": "age"}, 'no value called "age"'),
        (Graph.from_edges(["ab"]), {"mutual": True}, "read_graph"),
    ],
)
def test_doubtful_input_is_refused(source, options, cause):
    with pytest.raises(InputError, match=cause):
        max_kplex(source, 1, **options)
