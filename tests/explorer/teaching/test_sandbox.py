import contextlib
import random
import re
from dataclasses import replace
from itertools import combinations

import pytest
from textual.events import Paste

from app_driver import until
from kplex.graph import Graph
from kplex.options import Options
from kplex_explorer.cli import main
from kplex_explorer.inputs.example import Example
from kplex_explorer.inputs.example_file import example_text, parse_example, read_example
from kplex_explorer.inputs.sources import FileAccess, GraphSource, SearchRequest
from kplex_explorer.teaching.lesson.page_graph import lesson_graph
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.teaching import example_saver
from kplex_explorer.terminal.teaching.sandbox import SandboxScreen

pytestmark = pytest.mark.slow


@pytest.fixture
def sandbox(settle, shown):
    """Opens one. Yields it, its pilot, and a function that presses keys and reads the bounds."""

    @contextlib.asynccontextmanager
    async def opened(graph, k, S, size=(80, 24)):
        app, screen = KplexApp(), SandboxScreen(graph, k, S)
        async with app.run_test(size=size) as pilot:
            await app.push_screen(screen)

            async def press(*keys):
                await settle(pilot)
                await pilot.press(*keys)
                await settle(pilot)
                return [int(n) for n in re.findall(r"\d+", shown(screen.query_one("#bounds")))]

            yield screen, pilot, press

    return opened


async def test_picks_undo_and_beating_greedy(sandbox, size, shown):
    async with sandbox(lesson_graph("trap"), 4, "123", size) as (screen, _, press):
        # DisePUB, PUB, COL, the best partition, the optimum. After a pick, yours comes first.
        assert await press() == [6, 5, 8, 5, 5]
        assert (await press("right", "p", "left", "p"))[0] == 6
        assert "the same as DisePUB's" in shown(screen.note)
        assert (await press("p"))[0] == 6
        assert "nothing left to pick" in shown(screen.note)
        assert (await press("u", "u", "p"))[0] == 5
        assert "beats DisePUB's 6" in shown(screen.note)


async def test_an_illegal_s_is_explained_and_can_be_mended(sandbox, shown):
    async with sandbox(lesson_graph("figure1"), 2, ["v1", "v2", "v3"]) as (screen, _, press):
        before = await press()
        await press("minus", "minus")
        assert shown(screen.query_one("#bounds")).endswith("too many v2 v3 v3 v2")
        assert "S is no 1-plex: v2 is not adjacent to v3" in shown(screen.note)
        await press("p", "right", "e", "right")
        assert "add the edge v2–v3" in shown(screen.note)
        assert await press("e") == [4] * 5
        assert await press("r") == before
        assert await press("plus") == [6, 8, 8, 6, 6]


async def test_the_mouse_alone_sets_s_and_picks(sandbox):
    async with sandbox(lesson_graph("figure1"), 3, ["v1", "v2"]) as (screen, pilot, press):
        for pane, row in [("#vertices", 4), ("ArgumentView", 3)]:
            for _ in range(2):
                await press()
                await pilot.click(pane, offset=(6, row))
        assert (screen.example.S, screen.state.owners) == (("v1", "v2", "v3"), ("v2",))


async def test_sixty_vertices_with_awkward_labels(sandbox, size, shown):
    labels, chance = [f"[/x]*$k\x1b{i}" for i in range(60)], random.Random(0)
    graph = Graph.from_edges([e for e in combinations(labels, 2) if chance.random() < 0.6], labels)
    async with sandbox(graph, 3, labels[:2], size) as (screen, _, press):
        await press("p", "up", "p")
        assert "[/x]*$k\\x1b59 is not in S" in shown(screen.note)
        assert "▶" in shown(screen.query_one("#vertices"))
        dise, pub, col, best, optimum = await press("space")
        assert screen.example.S[-1] == labels[-1]
        assert optimum <= best <= min(dise, pub) and optimum <= col


async def test_a_tall_matrix_scrolls_by_keyboard(sandbox, shown):
    pairs = [(u, v) for u, v in combinations(range(30), 2) if v != u + 15]
    async with sandbox(Graph.from_edges(pairs, range(30)), 2, range(15)) as (screen, _, press):
        await press()
        assert "#14 " not in shown(screen.query_one("ArgumentView"))
        await press(*["shift+down"] * 12)
        assert "#14 " in shown(screen.query_one("ArgumentView"))


def type_in(text):
    return [*("space" if letter == " " else letter for letter in text), "enter"]


async def test_an_example_is_made_saved_and_reopened(sandbox, shown, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with sandbox(None, 2, ()) as (screen, pilot, press):
        await pilot.press("down", "space", "d", "x", "p", "a", *type_in("a-b-c"))
        screen.post_message(Paste("c-d\nd-a e"))
        await press("space", "n", *type_in("hub"), "up", "d", "l", *type_in("2"))
        assert shown(screen.query_one("#numbers")).endswith("lb = 2 · β = 1 · B = {b, d}")
        await press("s", "enter")
        made = Example(("hub", *"bcd"), (("hub", "b"), ("b", "c"), ("c", "d"), ("d", "hub")))
        assert read_example("example.kplex") == replace(made, S=("hub",), lb=2)
        assert "kplex sandbox example.kplex" in shown(screen.note)

        with open("example.kplex", "a") as file:
            file.write("caption pub: Added in an editor.\n")
        await press("plus", "s", "enter", "d")
        await pilot.press("o", "enter")
        await until(lambda: pilot.app.screen is not screen)
        await pilot.press("down", "enter")
        assert (screen.example.k, screen.example.S) == (3, ("hub",))
        assert screen.example.captions == {"pub": "Added in an editor."}


@pytest.mark.parametrize("key", ["escape", "q", "ctrl+q"])
async def test_nothing_is_lost_or_overwritten_unasked(key, sandbox, shown, tmp_path, monkeypatch):
    def fail(path, text):
        raise OSError(28, "No space left")

    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.txt").write_text("mine")
    async with sandbox(lesson_graph("figure1"), 3, ["v1"]) as (screen, pilot, press):
        await press("plus", key, "escape", key, "enter", *type_in("other.txt"), "enter")
        assert pilot.app.screen is screen
        assert (tmp_path / "other.txt").read_text() == "mine"
        with monkeypatch.context() as patch:
            patch.setattr(example_saver, "write_whole", fail)
            await press(key, "enter", "enter")
        assert "Not saved: No space left" in shown(screen.note)
        await pilot.press(key, "enter", "enter")
        await until(lambda: pilot.app.return_code == 0 or screen not in pilot.app.screen_stack)
    assert read_example(tmp_path / "example.kplex").k == 4


async def test_a_visitor_gets_text_and_touches_no_file(sandbox, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "private.kplex").write_text("kplex-example 1\nedges: x-y")
    async with sandbox(lesson_graph("figure1"), 3, ["v1"]) as (screen, pilot, press):
        pilot.app.access = FileAccess(is_visitor=True)
        await press("plus", "s", "enter", "o", *type_in("private.kplex"), "escape")
        assert parse_example(pilot.app.clipboard) == screen.example
        assert "x" not in screen.example.vertices
    assert [path.name for path in tmp_path.iterdir()] == ["private.kplex"]


async def test_the_explorer_searches_the_edited_graph_and_comes_back(sandbox):
    async with sandbox(lesson_graph("figure1"), 3, ["v1"]) as (screen, pilot, press):
        await press("d")
        await pilot.press("x")
        await until(lambda: pilot.app.explorer and pilot.app.explorer.link.snapshot)
        assert pilot.app.explorer.snapshot.graph.labels == screen.example.vertices
        await pilot.press("escape")
        assert pilot.app.screen is screen


async def test_d_opens_the_whole_graph_when_reduction_left_nothing():
    app = KplexApp(SearchRequest(GraphSource("figure1"), Options(3)))
    async with app.run_test() as pilot:
        await until(lambda: app.explorer and app.explorer.link.snapshot)
        await pilot.press("d")
        await until(lambda: isinstance(app.screen, SandboxScreen))
        assert len(app.screen.example.vertices) == 8


async def test_the_export_is_the_slide_that_draw_makes(sandbox, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with sandbox(lesson_graph("figure1"), 3, ["v1", "v2", "v3"]) as (screen, pilot, press):
        await press()
        await pilot.press("E", "enter")
        await until((tmp_path / "slide.svg").exists)
        (tmp_path / "x.kplex").write_text(example_text(screen.example))
    assert main(["draw", "x.kplex", "-o", "drawn.svg"]) == 0
    exported = (tmp_path / "slide.svg").read_bytes()
    assert b"3 + 1 + (1 + 1) = 6" in exported
    assert (tmp_path / "drawn.svg").read_bytes().startswith(exported)
