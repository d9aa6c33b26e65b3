from xml.etree import ElementTree

import networkx as nx
import numpy as np

from kplex.graph import Graph
from kplex_explorer.pictures.answer_in_network import answer_in_network
from kplex_explorer.pictures.map_vertices import place_names, spread_out
from kplex_explorer.window.painting.painter import SvgPainter


def test_every_member_is_named_in_full_and_every_other_vertex_has_a_hint():
    shape = nx.relabel_nodes(nx.ring_of_cliques(6, 7), lambda v: f"<A rather long name & {v}>")
    graph, names = Graph.from_edges(shape.edges), list(shape)
    figure = SvgPainter().paint(answer_in_network(graph, [names[:7], names[7:14]]), 1200, 800)
    root = ElementTree.fromstring(figure.inline())
    assert {*names[:14], "Group 2: 7 members, 21 ties"} <= {e.text for e in root.iter("text")}
    assert {e.text for e in root.iter("title")} == set(names[14:])


def test_names_in_a_crowd_cover_neither_each_other_nor_their_vertices():
    cells = [(7 * i % 40, 3 * i % 11) for i in range(60)]
    placed = place_names(cells, [0] * 60, [6] * 60, (40, 11))
    covered = [(x + dx, y) for x, y in placed.values() for dx in range(6)]
    covered += [cells[i] for i in placed]
    assert 10 < len(placed) < 60 and len(set(covered)) == len(covered)
    assert all(0 <= x < 40 and 0 <= y < 11 for x, y in covered)


def test_a_name_avoids_the_side_where_another_vertex_is_near():
    assert place_names([(30, 10), (43, 10)], [1, 1], [8], (60, 20), 5, 2) == {0: (21, 8)}


def test_vertices_in_one_cell_are_spread_until_every_name_fits():
    cells = spread_out(np.zeros((6, 2), int), [5] * 6, (10, 3))
    assert sorted(cells.tolist()) == [[x, y] for x in (0, 5) for y in range(3)]
    assert spread_out(np.zeros((7, 2), int), [5] * 7, (10, 3)) is None
