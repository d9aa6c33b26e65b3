import random
import subprocess
import sys
from dataclasses import replace
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from rich.cells import cell_len

from kplex.graph import Graph
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.terminal.painting.painter import CellGraphPainter
from kplex_explorer.terminal.palette import DARK_PALETTE

KARATE = Graph.from_edges(nx.karate_club_graph().edges, range(34))
LARGE = Graph.from_edges(nx.barabasi_albert_graph(3000, 6, seed=1).edges, range(3000))


def keep_first(graph, count):
    tails, heads = graph.edge_indices()
    inside = heads < count
    vertices = np.arange(count, dtype=np.int32)
    return SimpleNamespace(vertices=vertices, tails=tails[inside], heads=heads[inside])


def draw(scene, width=70, height=20, painter=None):
    return (painter or CellGraphPainter()).draw(scene, width, height, DARK_PALETTE)


def lines(picture):
    return picture.canvas.text().plain.split("\n")


def glyph_cells(picture):
    glyphs = {role.glyph for role in Role}
    cells = picture.targets.items()
    field = picture.canvas.chars[:-1]
    return {
        vertex: (x, y)
        for (x, y), vertex in cells
        if 0 <= y < len(field) and 0 <= x < field.shape[1] and field[y, x] in glyphs
    }


def test_each_vertex_shows_its_role_and_the_best_get_a_star_too():
    roles = {0: Role.MEMBER, 1: Role.BRANCH}
    picture = draw(GraphScene(KARATE, None, keep_first(KARATE, 30), roles, frozenset({2})))
    shown = {vertex: picture.canvas.chars[y, x] for vertex, (x, y) in glyph_cells(picture).items()}
    assert len(shown) == 34
    assert [shown[vertex] for vertex in (0, 1, 2, 3, 33)] == ["●", "◆", "★", "•", "▫"]
    assert lines(picture)[-1].split() == ["●", "S", "◆", "B", "★", "best", "▫", "removed"]
    assert "●★" in "".join(lines(draw(GraphScene(KARATE, roles=roles, best=frozenset({0})))))


def test_nothing_moves_when_vertices_go_or_edges_are_toggled():
    painter = CellGraphPainter()
    before = glyph_cells(draw(GraphScene(KARATE), painter=painter))
    assert glyph_cells(draw(GraphScene(KARATE))) == before
    toggled = Graph.from_edges([*list(KARATE.edges())[3:], (16, 26)], reversed(range(34)))
    for scene in (GraphScene(KARATE, remains=keep_first(KARATE, 9)), GraphScene(toggled)):
        assert glyph_cells(draw(scene, painter=painter)) == before
    limited = glyph_cells(draw(GraphScene(KARATE, only=(5, 33)), painter=painter))
    assert limited == {5: before[5], 33: before[33]}


def test_a_large_graph_shrinks_as_a_map_and_then_turns_into_steady_nodes():
    painter = CellGraphPainter()
    order = np.arange(3000, dtype=np.int32)
    assert "▀" in "".join(
        lines(draw(GraphScene(LARGE, order, keep_first(LARGE, 900)), painter=painter))
    )
    sixty, fifty = (
        glyph_cells(draw(GraphScene(LARGE, order, keep_first(LARGE, count)), painter=painter))
        for count in (60, 50)
    )
    assert set(sixty) == set(range(60))
    assert fifty == sixty


def test_the_best_solution_is_drawn_when_nothing_is_left():
    scene = GraphScene(LARGE, remains=keep_first(LARGE, 0), best=frozenset({3, 7, 9}))
    assert set(glyph_cells(draw(scene))) == {3, 7, 9}


def test_hundreds_of_candidates_fit_a_small_pane_and_the_chief_can_be_clicked():
    only = tuple(range(1000, 1560))
    roles = {**dict.fromkeys(only, Role.CANDIDATE), 1300: Role.MEMBER}
    picture = draw(GraphScene(LARGE, roles=roles, only=only), 30, 8)
    assert 1300 in picture.targets.values() and set(picture.targets.values()) <= set(only)


def test_the_selected_vertex_and_its_links_light_up():
    graph = Graph.from_edges([("a", "b"), ("b", "[/x]")])

    def lit(selected):
        canvas = draw(GraphScene(graph, selected=selected)).canvas
        segments = [segment for row in canvas.rows() for segment in row]
        bright = (canvas.styles == DARK_PALETTE.text) & (canvas.chars > "⠀")
        return [s.text for s in segments if s.style == DARK_PALETTE.selected], bright.sum()

    assert lit(None) == ([], 0)
    assert "[/x]" in "".join(lit("[/x]")[0])
    assert lit("b")[1] > lit("a")[1] > 0


@pytest.mark.parametrize("seed", range(12))
def test_any_scene_fills_any_pane_exactly(seed):
    rng = random.Random(seed)
    count = [0, 1, 2, 9, 40, 200][seed % 6]
    labels = [
        rng.choice(["", "東京", "[/x]", "e\u0301\n", "long " * 9]) + str(i) for i in range(count)
    ]
    density = rng.choice([0, 0.1, 0.5, 1])
    graph = Graph.from_edges([e for e in combinations(labels, 2) if rng.random() < density], labels)
    painter = CellGraphPainter()

    def some():
        return rng.sample(labels, rng.choice([0, rng.randint(0, count)]))

    for _ in range(25):
        scene = GraphScene(
            graph,
            remains=rng.choice([None, keep_first(graph, len(some()))]),
            roles={label: rng.choice(list(Role)) for label in some()},
            best=frozenset(some()),
            selected=rng.choice([None, *some()]),
            subject=rng.choice([None, *some()]),
            parts={label: rng.randrange(20) for label in some()},
            in_play=rng.choice([None, tuple(some())]),
        )
        if rng.random() < 0.4:
            scene = replace(scene, only=tuple(some()))
        width, height = rng.choice([0, 1, 7, 8, 12, 31, 100]), rng.choice([1, 2, 3, 4, 8, 30])
        rows = lines(draw(scene, width, height, painter))
        assert [cell_len(row) for row in rows] == [width] * height


def test_the_first_screen_does_not_wait_for_heavy_imports():
    modules = ["terminal.app"]
    code = "".join(f"import kplex_explorer.{module}\n" for module in modules)
    code += "import sys; print({'numba', 'networkx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
