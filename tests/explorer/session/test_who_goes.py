"""Stepping through generations, the communities' rows, and the groups."""

import networkx as nx
import numpy as np

from kplex.graph import Graph
from kplex.layout.communities import Communities
from kplex.options import Options
from kplex_explorer.session import scenes
from kplex_explorer.session.commands import exports, groups, navigation
from kplex_explorer.session.session import Session
from kplex_explorer.terminal.painting.shrinking import paint_course
from kplex_explorer.terminal.palette import DARK_PALETTE
from kplex_explorer.window.painting.shrinking import paint_shrinking


def cliques():
    """Cliques of 12 down to 8, a hundred leaves, and edges between the first two."""
    shape = nx.Graph()
    for name, size in zip("abcde", range(12, 7, -1), strict=True):
        shape.update(nx.complete_graph([f"{name}{i}" for i in range(size)]))
    shape.add_edges_from(("a0", f"leaf{i}") for i in range(100))
    shape.add_edges_from((f"b{i}", "a1") for i in range(1, 6))
    shape.add_edges_from((f"b{i}", "a2") for i in range(1, 6))
    shape.add_edges_from((f"b{i}", "a3") for i in range(1, 6))
    return Session(Graph.from_edges(shape.edges), Options(1), lambda: None)


def after(session, command):
    job = command(session)
    next(job, None)
    job.close()
    return session.snapshot()


def test_the_arrows_stop_at_each_generation_and_the_caption_names_who_goes():
    session = cliques()
    forward = [after(session, navigation.step) for _ in range(3)]
    assert [s.generation and s.generation.number for s in forward] == [1, 2, None]
    assert [len(s.remains.vertices) for s in forward] == [9, 0, 0]
    assert [s.tally.vertices for s in forward] == [9, 0, 0]
    assert "generation 2 of 2" in scenes.caption(forward[1]).title
    assert "Now 9 have fewer: a0, a1, a2, a3 and 5 more." in scenes.caption(forward[1]).text
    back = [after(session, navigation.step_back).tally.vertices for _ in range(3)]
    assert back == [0, 9, 150]


def test_groups_show_in_the_whole_graph_and_are_what_is_exported():
    session = cliques()
    list(groups.show_groups(session))
    s = session.snapshot()
    assert [len(group) for group in s.groups] == [12, 11, 10, 9, 8]
    assert s.remains is None and "greedy" in scenes.caption(s).text
    saved = exports.solution_text(session).split("\n\n")
    assert [tuple(group.split()) for group in saved] == list(s.groups)
    marked = nx.parse_graphml(exports.membership_graphml(session))
    assert [marked.nodes[v]["group"] for v in ("a5", "e0", "leaf0")] == [1, 5, 0]


def test_communities_are_listed_by_how_long_they_held_out():
    session = cliques()
    graph = session.instance.graph
    of_vertex = np.array(["abcde".find(name[0]) if name[0] != "l" else 0 for name in graph.labels])
    hubs = np.array([graph.index_of(f"{name}0") for name in "abcde"])
    session.who_goes.communities = Communities(
        of_vertex=of_vertex, hubs=hubs, sizes=np.bincount(of_vertex)
    )
    first = after(session, navigation.step)
    assert [(row.name, row.state) for row in first.communities[:2]] == [
        ("b0", "5 of 11"),
        ("a0", "4 of 112"),
    ]
    assert "The community of a0 loses the most, 108." in scenes.caption(first).text
    last = after(session, navigation.step)
    assert [row.went for row in last.communities] == ["gone: generation 2"] * 2 + [
        "gone: generation 1"
    ] * 3
    scene = scenes.levels_scene(first)
    cells = paint_course(scene, 28, 8, DARK_PALETTE).canvas.text().plain
    for painted in (cells, paint_shrinking(scene, 600, 500).inline()):
        assert "4 of 112" in painted and "gone: generation 1" in painted
