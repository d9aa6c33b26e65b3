from xml.etree import ElementTree

import networkx as nx
import pytest

import kplex
from kplex.options import Options
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.pictures.small_tree import MOST_NODES, columns_of
from kplex_explorer.pictures.text import move_name
from kplex_explorer.session.session import Session
from kplex_explorer.window.painting.icicle import paint_icicle


def icicle_at(graph, options, node, furthest=10**6):
    session = Session(graph, options, lambda: None)
    session.timeline.seek(furthest)
    session.timeline.seek(node)
    session.folding.wants_icicle = True
    icicle = session.snapshot().tree.icicle
    assert session.timeline.cursor.node == node
    return icicle


def words_by_key(icicle):
    root = ElementTree.fromstring(paint_icicle(icicle, 1000, 640).inline())
    return {g.get("data-key"): "".join(t.text or "" for t in g.iter("text")) for g in root}


@pytest.mark.parametrize(("name", "k"), [("tiny", 3), ("karate", 4)])
def test_branches_name_their_vertex_and_nodes_set_ub_against_lb(name, k):
    graph = GraphSource(name).load()
    icicle, search = icicle_at(graph, Options(k), 2), kplex.Search(graph, k)
    words, columns = words_by_key(icicle), columns_of(icicle.small_tree)
    assert len({(n.depth, columns[n.node]) for n in icicle.small_tree}) == icicle.top.size
    for e in map(search.explain, range(1, icicle.top.size)):
        assert words[f"move {e.node}"] == move_name(e.vertex, e.joined)
        ub = len(e.S) + e.budgeted["dise"].total
        said = {"improved": f"★{e.next_lb}", "pruned": f"{ub}≤{e.lb}", "branched": f"{ub}>{e.lb}"}
        assert words[f"box {e.node}"] == said[e.verdict]


def test_predicting_hides_the_verdict_and_later_nodes():
    words = words_by_key(icicle_at(GraphSource("tiny").load(), Options(3), 2).before_verdict())
    assert words["box 2"] == "?" and "box 3" not in words


def test_a_larger_search_is_an_icicle():
    graph = kplex.Graph.from_edges(nx.gnp_random_graph(30, 0.7, 0).edges)
    icicle = icicle_at(graph, Options(3), 2, furthest=MOST_NODES)
    assert not icicle.small_tree and "boxes" in words_by_key(icicle)
