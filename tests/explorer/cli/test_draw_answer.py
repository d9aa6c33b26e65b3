"""The figure for a report, as SVG and PNG, from the command and from the library."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
import resvg_py

from kplex_explorer.window.png_file import png_of


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def words_in(path):
    texts = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return " ".join("".join(text.itertext()) for text in texts)


def test_the_pictures_of_the_search_take_constraints(kplex):
    assert kplex("draw", "karate", "--avoiding", 1, "--picture", "tree", "-o", "a.svg").status == 0
    assert "without #1" in words_in("a.svg")


@pytest.mark.parametrize("picture", ["tree"])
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
