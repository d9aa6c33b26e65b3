"""A solution beside another: who joins and who leaves, read from the text alone."""

import re
from xml.etree import ElementTree

import networkx as nx
import pytest

from kplex.graph import Graph
from kplex_explorer.pictures.answer import AnswerScene, ComparedSet, solution_of
from kplex_explorer.terminal.painting.answer import paint_answer
from kplex_explorer.terminal.palette import DARK_PALETTE
from kplex_explorer.window.painting.painter import SvgPainter

RING = Graph.from_edges((f"v{u}", f"v{v}") for u, v in nx.complement(nx.cycle_graph(40)).edges)


def scene_of(size):
    members = tuple(f"v{i}" for i in range(size))
    rival = ComparedSet("the answer", (*members[2:], "v39"), ("The best with ", ("v0",), "."))
    return AnswerScene(solution_of(RING, members), 3, True, rival=rival)


@pytest.mark.parametrize("size", [6, 30])
@pytest.mark.parametrize("room", [(77, 14), (117, 26)])
def test_the_terminal_marks_who_joins_and_who_leaves(size, room):
    text = paint_answer(scene_of(size), *room, DARK_PALETTE).canvas.text().plain
    headline, joins, leaves, *rest = (line.rstrip() for line in text.split("\n"))
    assert headline == "The best with v0."
    assert joins == "+ 2 join, not in the answer: v1, v0"
    assert leaves == "− 1 leaves, only in the answer: v39"
    assert sorted(re.findall(r"\+(v\d+)", "\n".join(rest))) == ["v0", "v1"]


def test_the_window_marks_who_joins_and_who_leaves():
    svg = ElementTree.fromstring(SvgPainter().paint(scene_of(6), 900, 600).inline())
    assert "− 1 leaves, only in the answer: v39" in "".join(svg.itertext())
    marks = [g for g in svg.iter("g") if g.get("data-key", "").startswith("vertex")]
    marked = {g.get("data-vertex") for g in marks if "+" in "".join(g.itertext())}
    assert marked == {'"v0"', '"v1"'}
