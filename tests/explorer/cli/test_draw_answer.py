"""The figure for a report, as SVG and PNG, from the command and from the library."""

from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
import resvg_py

import kplex as library
from kplex_explorer.window.png_file import png_of

G = nx.les_miserables_graph()


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def words_in(path):
    texts = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return " ".join("".join(text.itertext()) for text in texts)


def test_the_figure_names_every_member_under_the_constraints(kplex, answer):
    words = ("lesmis", "-k", 2, "--groups", 3, "--containing", "Myriel", "--avoiding", "Gavroche")
    assert kplex("draw", *words, "--picture", "answer", "-o", "a.svg").status == 0
    text = words_in("a.svg")
    members = [v for group in answer("solve", *words)["groups"] for v in group["vertices"]]
    assert "Myriel" in members and [v for v in members if v not in text] == []
    assert "DisePUB" not in text and " lb " not in text and "not proven" not in text


def test_the_pictures_of_the_search_take_constraints(kplex):
    assert kplex("draw", "karate", "--avoiding", 1, "--picture", "tree", "-o", "a.svg").status == 0
    assert "without #1" in words_in("a.svg")


def test_a_result_is_drawn_without_searching_again(monkeypatch):
    frame = nx.to_pandas_edgelist(G)
    found = library.max_kplex(frame, 2, containing="Napoleon")
    monkeypatch.setattr("kplex.solve._SolveRun", None)
    text = words_in(library.draw(frame, found, "a.svg"))
    assert all(v in text for v in found.vertices)


def test_an_unproven_result_says_so():
    dense = nx.gnp_random_graph(60, 0.5, seed=1)
    found = library.max_kplex(dense, 3, node_limit=2, rules="paper")
    assert "not proven largest" in words_in(library.draw(dense, found, "a.svg"))


def test_what_cannot_be_drawn_of_a_result():
    found = library.max_kplex(G, 2)
    with pytest.raises(library.InputError, match="the graph that was searched"):
        library.draw(G, found, "a.svg", min_weight=9)
    with pytest.raises(library.InputError, match="give k in its place"):
        library.draw(G, found, "a.svg", groups=2)
    with pytest.raises(library.InputError, match="not a ResultsByK"):
        library.draw(G, library.max_kplex_by_k(G, [1]), "a.svg")


@pytest.mark.parametrize("picture", ["answer", "tree"])
def test_only_an_unedited_png_is_replaced_unasked(kplex, picture):
    words, path = ("draw", "tiny", "--picture", picture, "-o", "a.png"), Path("a.png")
    assert [kplex(*words).status, kplex(*words, "--dark").status] == [0, 0]
    data = path.read_bytes()
    assert data.startswith(b"\x89PNG\r\n\x1a\n") and data.endswith(b"\0\0\0\0IEND\xaeB`\x82")
    path.write_bytes(data[:50] + b"edit" + data[50:])
    assert "--force" in kplex(*words).err


def test_text_shows_in_a_png_on_a_machine_without_fonts(monkeypatch):
    render = resvg_py.svg_to_bytes
    monkeypatch.setattr(
        resvg_py, "svg_to_bytes", lambda *a, **named: render(*a, skip_system_fonts=True, **named)
    )
    figure = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="20">'
        '<text y="15" font-family="system-ui, sans-serif">{}</text></svg>'
    )
    assert len({png_of(figure.format(name)) for name in ("", "Jon", "Arya")}) == 3
