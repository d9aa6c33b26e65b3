"""The main screens, figures and reports, held against the files in `__snapshots__`.

After a change that is meant, run `pytest tests/snapshots --snapshot-update` and read the diff.
"""

import asyncio
import re

import numpy as np
import pytest
from syrupy.extensions.single_file import SingleFileSnapshotExtension, WriteMode

from app_driver import Driver, exploring, until
from kplex_explorer.cli import main
from kplex_explorer.pictures import choose_graph_picture
from kplex_explorer.session.controller import Controller
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.widgets.account_view import AccountView

SIZES = pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids=["80x24", "120x36"])


class TextFile(SingleFileSnapshotExtension):
    file_extension, _write_mode = "txt", WriteMode.TEXT


class SvgFile(TextFile):
    file_extension = "svg"


@pytest.fixture(autouse=True)
def circle_layout(monkeypatch):
    """The real layout depends on the last bits of floats, which differ between processors."""

    def on_a_circle(linked):
        angles = np.arange(len(linked)) * 2 * np.pi / max(len(linked), 1) + 0.1
        return (0.5 + np.column_stack([np.cos(angles), np.sin(angles)]) / 2).round(3)

    monkeypatch.setattr(choose_graph_picture, "stress_layout", on_a_circle)


@pytest.fixture(autouse=True)
def no_compiling_notice(monkeypatch):
    """Whether the notice covers the title depends on what is in numba's cache."""
    monkeypatch.setattr(Controller, "_announce_compiling", lambda *_: None)


def trimmed(text):
    return "".join(f"{line.rstrip()}\n" for line in text.splitlines())


EXPLORER = {
    "root": ("tiny", 3, 0, ""),
    "pruned": ("karate", 4, 1, ""),
    "working": ("karate", 4, 1, "2"),
    "shrinking": ("karate", 4, 1, "3"),
    "tree": ("karate", 4, 9, "4"),
    "pseudocode": ("karate", 4, 1, "5"),
    "help": ("karate", 4, 1, "question_mark"),
    "answer": ("karate", 4, 0, "r"),
    "all-largest": ("karate", 1, 0, "r A right"),
}


@SIZES
@pytest.mark.parametrize("name", EXPLORER)
async def test_explorer(name, size, snapshot):
    graph, k, node, keys = EXPLORER[name]
    async with exploring(graph, k, size, node) as driver:
        await driver.press(*keys.split())
        account = driver.screen.query_one(AccountView) if name == "tree" else None
        if account and account.display:
            await until(lambda: account.scene)
            await driver.press()
        text = driver.text
        for dialog in driver.app.screen.query(".dialog"):
            # The screen behind a dialog is not always painted yet.
            left, top, right, bottom = dialog.region.corners
            text = "\n".join(line[left:right] for line in text.split("\n")[top:bottom])
        assert trimmed(text) == snapshot(extension_class=TextFile)


@SIZES
@pytest.mark.parametrize("chapter", [None, "2", "5", "6"], ids=["start", "2", "5", "6"])
async def test_start_and_lesson(chapter, size, snapshot):
    async with KplexApp(lesson=bool(chapter)).run_test(size=size) as pilot:
        if chapter:
            await pilot.press(chapter)
            while pilot.app.screen.slide is None:
                await asyncio.sleep(0.005)
        await pilot.pause()
        assert trimmed(Driver(pilot).text) == snapshot(extension_class=TextFile)


@pytest.mark.parametrize("picture", ["argument", "graph", "tree"])
def test_figure(picture, tmp_path, snapshot):
    path = tmp_path / "figure.svg"
    assert main([*f"draw karate -k 4 --node 1 --picture {picture} -o".split(), str(path)]) == 0
    svg = re.sub(r"<!--.*?-->\n?", "", path.read_text(encoding="utf-8"))
    assert svg.replace("><g", ">\n<g") == snapshot(extension_class=SvgFile)


REPORTS = {
    "why-node": "why karate -k 4 --node 3 --exact",
    "why-vertex": "why lesmis -k 6 --vertex Fantine",
    "why-edge": "why lesmis -k 6 --edge Valjean Javert",
    "why-set": "why tiny --set b,g,i",
    "bound": "bound figure1 -s v1,v2,v3",
    "solve": "solve lesmis -k 3 --rules paper --threads 1",
    "solve-all": "solve karate -k 3 --all --rules paper --threads 1",
    "solve-by-k": "solve karate -k 1,2,3,4 --rules paper --threads 1",
    "info": "info lesmis",
}


@pytest.mark.parametrize("name", REPORTS)
def test_report(name, capsys, snapshot):
    assert main(REPORTS[name].split()) == 0
    text = re.sub(r" *[<\d.,]+ m?s\b", " TIME", capsys.readouterr().out)
    assert trimmed(text) == snapshot(extension_class=TextFile)
