import random

import networkx as nx
import pytest

from app_driver import exploring
from kplex_explorer.terminal.explorer.keys import KEYS

pytestmark = pytest.mark.slow

EXPLORER_KEYS = [key.key.split(",")[0] for group in KEYS.values() for key in group]
OTHER_KEYS = ["escape"] * 8 + ["enter", "tab", "T", "m", "7", "right", "right", "n", "n", "down"]
SIZES = [(80, 24), (120, 36), (200, 60), (100, 30), (40, 12), (12, 4)]
AWKWARD = ["[/x]", "[bold]b", "李明李明李明", "e\u0301", "x" * 70, "\x1b[31m", "=1+1", "🙂", "a b"]


@pytest.fixture
def awkward(tmp_path):
    names = [*AWKWARD, *(f"v{i}" for i in range(15))]
    rows = [f"{names[u]},{names[v]}\n" for u, v in nx.gnp_random_graph(24, 0.5, 3).edges]
    (tmp_path / "[red]graph.csv").write_text("source,target\n" + "".join(rows), encoding="utf-8")
    return tmp_path / "[red]graph.csv"


@pytest.mark.parametrize(
    ("seed", "graph", "k", "options"),
    [
        (0, None, 3, {}),
        (1, None, 4, {"bound": "col", "inprocessing": False}),
        (2, "sparse", 4, {}),
        (3, "johnson8-4-4", 2, {"rules": "fast"}),
        (4, "figure1", 3, {}),
    ],
)
async def test_random_keys_clicks_and_resizes(awkward, monkeypatch, seed, graph, k, options):
    monkeypatch.chdir(awkward.parent)
    if seed % 2:
        monkeypatch.setenv("NO_COLOR", "1")
    rng = random.Random(seed)
    async with exploring(graph or awkward, k, **options) as app:
        for _ in range(100):
            chance, (width, height) = rng.random(), app.app.size
            if chance < 0.07:
                await app.pilot.resize_terminal(*rng.choice(SIZES))
            elif chance < 0.25:
                # Not the last row: the footer has a button that quits.
                await app.pilot.click(offset=(rng.randrange(width), rng.randrange(height - 1)))
            else:
                await app.pilot.press(rng.choice(EXPLORER_KEYS + OTHER_KEYS))
            assert "\x1b" not in app.text
        assert app.app.is_running


async def test_awkward_labels_are_shown_as_they_are(awkward):
    async with exploring(awkward, 3, size=(200, 60)) as app:
        await app.press("3")
        assert all(text in app.text for text in ("[red]graph.csv", "[/x]", "[bold]b", "李明"))
        await app.press("1", "right", "right", "right")
        assert all(text in app.text for text in ("[/x]", "[bold]b"))
