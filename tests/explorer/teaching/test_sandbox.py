import contextlib
import random
import re
from itertools import combinations

import pytest

from kplex.graph import Graph
from kplex_explorer.teaching.exhibits.stage import lesson_graph
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.teaching.sandbox import SandboxScreen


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
        # Your picks, DisePUB, PUB, COL, the best partition, the optimum
        assert await press() == [8, 6, 5, 8, 5, 5]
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
        assert await press("e") == [4] * 6
        assert await press("r") == before
        assert await press("plus") == [8, 6, 8, 8, 6, 6]


async def test_the_mouse_alone_sets_s_and_picks(sandbox):
    async with sandbox(lesson_graph("figure1"), 3, ["v1", "v2"]) as (screen, pilot, press):
        for pane, row in [("#vertices", 4), ("PartitionView", 3)]:
            for _ in range(2):
                await press()
                await pilot.click(pane, offset=(6, row))
        assert (screen.setup.S, screen.setup.owners) == (("v1", "v2", "v3"), ("v2",))


async def test_sixty_vertices_with_awkward_labels(sandbox, size, shown):
    labels, chance = [f"[/x]*$k\x1b{i}" for i in range(60)], random.Random(0)
    graph = Graph.from_edges([e for e in combinations(labels, 2) if chance.random() < 0.6], labels)
    async with sandbox(graph, 3, labels[:2], size) as (screen, _, press):
        await press("p", "up", "p")
        assert "[/x]*$k\\x1b59 is not in S" in shown(screen.note)
        assert "▶" in shown(screen.query_one("#vertices"))
        yours, dise, pub, col, best, optimum = await press("space")
        assert screen.setup.S[-1] == labels[-1]
        assert optimum <= best <= min(dise, pub) and col <= yours


async def test_a_tall_matrix_scrolls_by_keyboard(sandbox, shown):
    pairs = [(u, v) for u, v in combinations(range(30), 2) if v != u + 15]
    async with sandbox(Graph.from_edges(pairs, range(30)), 2, range(15)) as (screen, _, press):
        await press()
        assert "#14 " not in shown(screen.query_one("PartitionView"))
        await press(*["shift+down"] * 12)
        assert "#14 " in shown(screen.query_one("PartitionView"))
