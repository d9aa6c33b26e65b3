import re
from dataclasses import replace

import pytest

from kplex.options import Options
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.session import scenes
from kplex_explorer.session.session import Session
from kplex_explorer.terminal.painting.icicle import paint_icicle
from kplex_explorer.terminal.painting.tree import paint_tree
from kplex_explorer.terminal.palette import DARK_PALETTE
from kplex_explorer.window.painting.painter import SvgPainter


def entering(node, after_visiting=0):
    session = Session(GraphSource("tiny").load(), Options(3), lambda: None)
    session.timeline.seek(after_visiting)
    session.timeline.seek(node)
    session.folding.wants_icicle = True
    return replace(session.snapshot(), step_number=0)


def tree_view(s, is_predicting):
    board = scenes.board_of(s, scenes.ViewSubject.TREE, is_predicting)
    cells = [
        paint_tree(scenes.tree_scene(s, is_predicting), 38, 20, DARK_PALETTE),
        paint_icicle(scenes.icicle_scene(s, is_predicting), 80, 20, DARK_PALETTE),
    ]
    svg = SvgPainter().paint(board.main, 1000, 640).body
    texts = [each.canvas.text().plain for each in cells]
    return [*texts, svg, board.status, scenes.tallies_text(s, is_predicting)]


@pytest.mark.parametrize("node", [1, 2])
def test_predicting_shows_the_same_tree_however_far_the_search_has_been(node):
    fresh, revisited = entering(node), entering(node, 10**6)
    assert not fresh.is_decided
    assert tree_view(fresh, False) != tree_view(revisited, False)
    shown = tree_view(fresh, True)
    assert shown == tree_view(revisited, True)
    assert "undecided" in shown[1] and f"node {node}: undecided" in shown[2]
    assert shown[3:] == [f"node {node} · lb {fresh.lb}", ""]


def test_both_icicles_have_the_legend_of_their_scene():
    icicle = replace(entering(1, 10**6).tree.icicle, small_tree=())
    meanings = [meaning for *_, meaning in icicle.legend]
    row = paint_icicle(icicle, 120, 20, DARK_PALETTE).canvas.text().plain.split("\n")[-2]
    assert re.findall(r"[█★] (\w+(?: \w+)*)", row) == meanings
    assert re.findall(r"[■★] ([\w ]+)<", SvgPainter().paint(icicle, 1000, 640).body) == meanings
    assert "branched" in meanings
