"""Each picture is read back from its text alone, and held against the graph."""

import random
import re
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest
from rich.cells import cell_len

from kplex.graph import Graph
from kplex.options import Options
from kplex_explorer.pictures.answer import AnswerScene, solution_of
from kplex_explorer.pictures.choose_graph_picture import GraphPictureChooser
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.miss_matrix import MissMatrix
from kplex_explorer.pictures.node_link import LinkKind, NodeLinkPicture
from kplex_explorer.pictures.roles import Role
from kplex_explorer.session.commands import navigation
from kplex_explorer.session.scenes import answer_scene, graph_scene
from kplex_explorer.session.session import Session
from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.terminal.painting.answer import paint_answer
from kplex_explorer.terminal.painting.painter import CellGraphPainter
from kplex_explorer.terminal.palette import DARK_PALETTE

PATH = Graph.from_edges(["ab", "bc", "cd", "de", "ef"])


def lines(picture):
    return picture.canvas.text().plain.split("\n")


def draw(scene, width=78, height=16, scroll=None):
    return lines(CellGraphPainter().draw(scene, width, height, DARK_PALETTE, scroll))


def nearly_complete(count, most_missed, name="v{}"):
    """A graph, and whom each vertex misses."""
    rng, labels = random.Random(count), [name.format(i) for i in range(count)]
    missed = {v: set() for v in labels}
    for u, v in (rng.sample(labels, 2) for _ in range(count)):
        if max(len(missed[u]), len(missed[v])) < most_missed:
            missed[u].add(v)
            missed[v].add(u)
    edges = [(u, v) for u, v in combinations(labels, 2) if v not in missed[u]]
    return Graph.from_edges(edges, labels), missed


def test_links_name_the_misses_that_matter_and_the_neighbours():
    roles = dict.fromkeys("abd", Role.MEMBER) | dict.fromkeys("ce", Role.CANDIDATE)
    scene = GraphScene(PATH, roles=roles, subject="b")
    rows = draw(scene)
    assert rows[-3].strip() == "× b misses d in S; e in C; f outside."
    assert rows[-2].strip() == "⠤ Its neighbours: a, c."
    assert "×" in "".join(rows[:-3])
    links = GraphPictureChooser().choose(scene, 1000)
    ends = {
        kind: {links.vertices[i].label for i in links.heads[links.kinds == kind]}
        for kind in LinkKind
    }
    assert (ends[LinkKind.MISS], ends[LinkKind.BRIGHT]) == ({"d", "e"}, {"a", "c"})
    assert "e misses a, b in S; c in C." in draw(replace(scene, selected="e"))[-3]


@pytest.mark.parametrize(("count", "width"), [(16, 100), (30, 78), (45, 70), (60, 84)])
def test_each_mark_of_the_matrix_stands_under_a_vertex_that_its_row_misses(count, width):
    graph, missed = nearly_complete(count, 5)
    picture = CellGraphPainter().draw(GraphScene(graph), width, count + 8, DARK_PALETTE)
    rows = lines(picture)
    head = next(y for y, row in enumerate(rows) if re.match(r" *misses ", row))
    read = {}
    for row in rows[head + 1 : head + 1 + count]:
        label, total = re.match(r"• (v\d+) +(?:[a-zA-Z]\d? +)?(\d+) ", row).groups()
        read[label] = {picture.targets[x, head] for x, char in enumerate(row) if char == "×"}
        assert int(total) == len(read[label])
    assert read == missed
    assert f"the most: {max(map(len, missed.values()))}" in rows[0]


def test_a_tall_matrix_keeps_the_subject_in_view_and_scrolls_to_the_rest():
    graph, missed = nearly_complete(100, 6, "東京{}")
    last = min(missed, key=lambda v: len(missed[v]) or 99)
    assert any(row.startswith(f"•▸{last} ") for row in draw(GraphScene(graph, subject=last)))
    pages = [draw(GraphScene(graph), scroll=(0, down)) for down in range(0, 110, 10)]
    seen = {row.split()[1] for page in pages for row in page if row.startswith("•")}
    assert seen == {v for v in missed if missed[v]}
    assert f"+{100 - len(seen)} with no miss" in draw(GraphScene(graph), 120)[-1]


def test_every_step_shows_the_misses_that_the_kernel_saw():
    graph = Graph.from_edges(nx.gnp_random_graph(50, 0.5, seed=2).edges)
    session, composer, picks = Session(graph, Options(k=2), lambda: None), GraphPictureChooser(), 0
    for _ in range(150):
        list(navigation.step(session))
        s = session.snapshot()
        e, scene = s.explanation, graph_scene(s)
        if s.step.kind == "filter" and s.step.drops > s.steps[s.step_number - 1].drops:
            assert scene.roles[scene.subject] is Role.DROPPED
        if s.step.kind == "pick":
            picks += 1
            matrix, part = composer.choose(scene, 2000), e.parts[s.step.picks - 1]
            assert isinstance(matrix, MissMatrix)
            assert {dot.label for dot in matrix.vertices[: len(e.S)]} == set(e.S)
            assert {matrix.vertices[row].label for row in matrix.columns} == {*e.S, *e.C}
            assert set(matrix.missed_by(matrix.subject)) - set(e.S) == set(e.overlapped[part.owner])
            assert {d.label for d in matrix.vertices if d.part == s.step.picks - 1} == set(
                part.members
            )
            assert graph_scene(replace(s, mode=RunMode.RUNNING)).in_play is None
    assert picks > 10
    assert {dot.label for dot in answer_scene(s).solution.misses.vertices} == set(s.best)


def test_a_small_sparse_graph_stays_whole_at_a_node():
    links = GraphPictureChooser().choose(
        GraphScene(PATH, roles={"a": Role.MEMBER}, in_play=("a", "b")), 1000
    )
    assert isinstance(links, NodeLinkPicture)
    assert len(links.vertices) == 6


@pytest.mark.parametrize("size", [(117, 28), (77, 16), (40, 10)])
@pytest.mark.parametrize("count", [6, 18, 60, 100])
@pytest.mark.parametrize("name", ["v{}", "[/x]東京 and a long name {}."])
def test_the_answer_names_every_member_in_full_with_whom_it_misses(size, count, name):
    graph, missed = nearly_complete(count, 3, name)
    scene = AnswerScene(solution_of(graph, tuple(graph.labels)), 4, is_optimal=True)
    picture = paint_answer(scene, *size, DARK_PALETTE)
    rows = lines(picture)
    assert {cell_len(row) for row in rows} == {size[0]}
    assert set(picture.targets.values()) == set(missed)
    assert all(label in "".join(rows) for label in missed)
    assert f"{sum(map(len, missed.values())) // 2} pairs are not adjacent" in "".join(rows)
    assert ("scroll for the rest" in "".join(rows)) == (len(rows) > size[1])
    if name == "v{}":
        entries = re.findall(r"(v\d+) +(?:misses|×) (v\d+(?:, v\d+)*)", "\n".join(rows[3:]))
        read = {v: set(others.split(", ")) for v, others in entries}
        assert read == {v: others for v, others in missed.items() if others}
        assert len(rows) == size[1] or size[0] < 117


@pytest.mark.parametrize(
    ("members", "words"),
    [
        ("abc", "It is connected. 1 pair is not adjacent; a member may miss 2. a, c miss the most"),
        ("abde", "It is not connected, but in 2 pieces: a, b | d, e."),
        ("ab", "it is a clique. Members: a, b"),
        ("", "with 0 members."),
    ],
)
def test_the_answer_says_how_the_set_hangs_together(members, words):
    scene = AnswerScene(solution_of(PATH, tuple(members)), 3, is_optimal=True)
    assert words in " ".join(" ".join(lines(paint_answer(scene, 100, 20, DARK_PALETTE))).split())


def test_a_node_turns_into_a_matrix_where_its_labels_would_not_fit_among_links():
    graph = Graph.from_edges((f"vertex {u}", f"vertex {v}") for u, v in nx.cycle_graph(30).edges)
    scene = GraphScene(graph, roles={"vertex 0": Role.MEMBER}, in_play=("vertex 0", "vertex 2"))
    assert [type(GraphPictureChooser().choose(scene, room)) for room in (2000, 360)] == [
        NodeLinkPicture,
        MissMatrix,
    ]
