import base64
import dataclasses
import pickle
import re
import subprocess
import sys
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import nbclient
import nbformat
import networkx as nx
import pytest

import kplex
from kplex_explorer.window import notebook

pytestmark = pytest.mark.slow

EXAMPLE = Path(__file__).parents[3] / "examples" / "karate.ipynb"


def words_in(html):
    data = re.search(r'base64,(.*?)"', html)[1]
    return " ".join(ElementTree.fromstring(base64.b64decode(data)).itertext())


def test_the_example_runs_and_each_cell_shows_a_picture(tmp_path):
    book = nbformat.read(EXAMPLE, as_version=4)
    cells = [cell for cell in book.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)
    resources = {"metadata": {"path": tmp_path}}
    nbclient.NotebookClient(book, timeout=300, resources=resources).execute()
    result, node, search, later = (cell.outputs[-1].data["text/html"] for cell in cells[:-1])
    trial = cells[-1].outputs[-1].data["text/plain"]
    assert "Nodes gained" in trial and "Nodes lost" in trial
    assert "size 8, optimal" in words_in(result)
    assert "grow past lb 6?" in words_in(node)
    assert "the whole search: 18 nodes" in unescape(search)
    assert "Branched." in words_in(later)


def test_a_result_is_drawn_after_pickling_and_still_equals_its_fields():
    result = kplex.max_kplex(nx.cycle_graph(["</svg>", "b", "c", "d"]), 2)
    copy = pickle.loads(pickle.dumps(result))
    plain = dataclasses.replace(result)
    assert result == copy == plain and hash(result) == hash(plain)
    assert "2 pairs are not adjacent" in words_in(copy._repr_html_())
    assert "</svg>" in words_in(copy._repr_html_())
    assert plain._repr_html_() is None


def test_a_node_with_no_argument_shows_its_sets():
    root = kplex.Search(nx.karate_club_graph(), 4).explain()
    assert f"{len(root.C)} in C" in words_in(root._repr_html_())


def test_showing_a_search_does_not_move_it(monkeypatch):
    search = kplex.Search(nx.wheel_graph(9), 3)
    assert "the whole search" in search._repr_html_()
    monkeypatch.setattr(notebook, "_SECONDS", -1)
    assert "only the current node" in search._repr_html_()
    assert (search.node, search.nodes) == (0, 1)


def test_the_explorer_is_loaded_only_to_draw():
    code = """
import kplex, sys
kplex.draw, kplex.Search, kplex.max_kplex([(1, 2)], 1)
print({"kplex_explorer", "rich", "textual"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
