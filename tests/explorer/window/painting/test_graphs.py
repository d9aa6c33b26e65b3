import base64
import json
import re
import struct
import zlib
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

from kplex.graph import Graph
from kplex.reduce.levels import ReductionLevel, ReductionRound, RemovalCounts
from kplex_explorer.pictures.answer import AnswerScene, solution_of
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.map import EdgeSample, MapPositions, MapScene, Viewport
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.window.painting.painter import FINE, SvgPainter

SIZES = [(1000, 640), (560, 330), (440, 520)]
SPARSE, DENSE = nx.karate_club_graph(), nx.gnp_random_graph(24, 0.8, seed=2)
LARGE = Graph.from_edges(nx.barabasi_albert_graph(3000, 6, seed=1).edges, range(3000))
HOSTILE = ["</script>", "a\"b'c", "漢字", "שלום", "]]>&amp;", "\x1b[31m", "x" * 300]


def graph_of(network):
    return Graph.from_edges(network.edges, network.nodes)


def painted(picture, size=SIZES[0], painter=None):
    markup = (painter or SvgPainter()).paint(picture, *size).inline()
    assert "</script" not in markup and not re.search(r"[ \"(ML-](nan|inf)", markup)
    return ElementTree.fromstring(markup)


def places(svg):
    marks = [g for g in svg.iter("g") if g.get("data-key", "").startswith("vertex")]
    return {json.loads(g.get("data-vertex")): numbers(g.get("transform")) for g in marks}


def numbers(words):
    return tuple(map(float, re.findall(r"-?[\d.]+", words)))


def said(svg):
    return " ".join("".join(line.itertext()) for line in svg.iter("text"))


def drawing(svg):
    (pan,) = svg.findall(".//g[@class='pan']")
    return pan


def joined(svg, colour):
    """The pairs of vertices at the ends of the curves of one colour."""
    where, paths = places(svg), drawing(svg).findall(f"path[@class='{colour}']")
    curves = [numbers(piece) for path in paths for piece in path.get("d").split("M")[1:]]

    def nearest(point):
        return int(min(where, key=lambda v: np.hypot(*np.subtract(where[v], point))))

    return {frozenset((nearest(curve[:2]), nearest(curve[-2:]))) for curve in curves}


def image(svg, colour):
    """The greys of the mask through which that colour shines."""
    (mask,) = (m for m in drawing(svg).iter("mask") if m.get("id").startswith(colour))
    data = base64.b64decode(mask[0].get("{http://www.w3.org/1999/xlink}href").split(",")[1])
    width, height = struct.unpack(">II", data[16:24])
    pairs = np.frombuffer(zlib.decompress(data[41:-16]), np.uint8).reshape(height, -1)[:, 1:]
    return np.stack([pairs >> 4, pairs & 15], axis=2).reshape(height, width)


@pytest.mark.parametrize("size", SIZES)
def test_bright_lines_end_at_the_neighbours_and_dashed_ones_at_the_misses(size):
    roles = dict.fromkeys(range(1, 10), Role.CANDIDATE) | {33: Role.MEMBER}
    svg = painted(GraphScene(graph_of(SPARSE), roles=roles, subject=33), size)
    assert joined(svg, "text") == {frozenset((33, v)) for v in SPARSE[33]}
    missed = set(range(1, 10)) - set(SPARSE[33])
    assert joined(svg, "vermilion") == {frozenset((33, v)) for v in missed}
    assert all(0 < x < size[0] and 0 < y < size[1] for x, y in places(svg).values())


def test_nothing_moves_with_the_roles_and_a_hint_tells_each_fate():
    graph, painter = graph_of(SPARSE), SvgPainter()
    scene = GraphScene(graph, roles={0: Role.MEMBER, 9: Role.PICKED}, parts={9: 1}, subject=0)
    svg = painted(replace(scene, best=frozenset({0})), painter=painter)
    assert len(places(svg)) == 34 and places(svg) == places(
        painted(GraphScene(graph), painter=painter)
    )
    hints = {title.text for title in svg.iter("title")}
    assert {"#0: in S; in the best solution", "#9: a candidate, taken by pick 2"} <= hints
    assert svg.find(".//g[@data-key='vertex 9']").get("class") == "part1"


def test_the_matrix_marks_exactly_the_misses():
    svg = painted(GraphScene(graph_of(DENSE), selected=3))
    order = [int(v) for v in sorted(places(svg), key=lambda v: places(svg)[v][1])]
    path = "".join(p.get("d") for p in drawing(svg).findall("g/path[@class='vermilion']"))
    marked = {(order[int(y)], order[int(x)]) for x, y in re.findall(r"M(\d+)\S* (\d+)", path)}
    assert marked == set(nx.complement(DENSE).to_directed().edges)
    assert f"the most: {23 - min(degree for _, degree in DENSE.degree)}" in said(svg)


@pytest.mark.parametrize("size", SIZES)
def test_the_answer_joins_exactly_the_pairs_that_are_not_adjacent(size):
    members = tuple(range(14))
    svg = painted(AnswerScene(solution_of(graph_of(DENSE), members), 6, True), size)
    apart = {frozenset(pair) for pair in combinations(members, 2) if not DENSE.has_edge(*pair)}
    assert joined(svg, "vermilion") == apart and f"{len(apart)} pairs are not" in said(svg)


def test_the_map_shows_what_is_left_and_what_is_going_where_they_are():
    positions = MapPositions.disc(LARGE)
    tails, heads = LARGE.edge_indices()
    x = positions.points[:, 0]
    west, east = (side[tails] & side[heads] for side in (x < 0.4, x > 0.6))
    left, going = (EdgeSample(tails[side], heads[side]) for side in (west, east))
    chart = MapScene(positions, Viewport(), left, by_cone=going, has_losses=True, is_playing=True)
    svg = painted(GraphScene(LARGE, map=chart, best=frozenset({1, 2}), selected=7))
    halves = {colour: np.hsplit(image(svg, colour), 2) for colour in ("blue", "purple", "link")}
    lit = {colour: [bool(half.any()) for half in both] for colour, both in halves.items()}
    assert lit == {"blue": [True, False], "purple": [False, True], "link": [True, True]}
    assert "Property 2" in said(svg) and "Property 1" not in said(svg)
    assert set(places(svg)) == {"1", "2", "7"}
    close = painted(GraphScene(LARGE, map=replace(chart, view=Viewport(0, 0.25, 0.5, 0.5))))
    assert "zoom ×2.0" in said(close) and "zoom" not in said(svg)


def test_a_live_map_is_small_and_a_still_is_finer():
    assert len(SvgPainter().paint(GraphScene(LARGE), *SIZES[0]).inline()) < 100_000
    live, fine = (
        image(painted(GraphScene(LARGE), painter=p), "blue") for p in (None, SvgPainter(FINE))
    )
    assert fine.size > 4 * live.size


def test_the_bar_is_shared_out_as_the_edges_are():
    rounds = (
        ReductionRound(9, 1, 400, 3000, 6000, 600, 1000),
        ReductionRound(9, 2, 600, 1000, 0, 0, 0),
    )
    scene = ShrinkingScene(
        1000, 10_000, (ReductionLevel(9, 0, 0, rounds),), 9, RemovalCounts(600, 1000, 3000, 6000), 1
    )
    svg = painted(scene)
    widths = [float(svg.find(f"g/rect[@class='{c}']").get("width")) for c in ("orange", "purple")]
    assert widths[1] / widths[0] == pytest.approx(2, abs=0.02)
    assert "Property 2 took 60%" in said(svg) and "lb 9" in said(svg)
    assert "Nothing is removed" in said(painted(ShrinkingScene()))


@pytest.mark.parametrize("size", [*SIZES, (120, 90)])
def test_labels_stay_text_in_every_picture(size):
    names = dict(enumerate(HOSTILE))
    sparse, dense = (graph_of(nx.relabel_nodes(network, names)) for network in (SPARSE, DENSE))
    chosen = {"selected": HOSTILE[0], "best": frozenset(HOSTILE)}
    pictures = [GraphScene(sparse, **chosen), GraphScene(dense, **chosen)]
    pictures.append(GraphScene(sparse, wants_map=True, **chosen))
    pictures.append(AnswerScene(solution_of(sparse, tuple(HOSTILE)), 6, False, HOSTILE[3]))
    for picture in pictures:
        assert set(HOSTILE) <= set(places(painted(picture, size)))


@pytest.mark.parametrize("count", [0, 1, 2])
def test_next_to_nothing_can_be_painted(count):
    graph = Graph.from_edges([], range(count))
    for picture in (
        GraphScene(graph),
        AnswerScene(solution_of(graph, tuple(range(count))), 2, True),
    ):
        assert len(places(painted(picture))) == count
