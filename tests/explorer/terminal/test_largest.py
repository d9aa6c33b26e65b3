"""The explorer finds all the largest, and pages through them."""

import threading

import networkx as nx
import pytest

import kplex
from app_driver import exploring, until
from kplex.options import Options
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.session.commands import all_largest, exports
from kplex_explorer.session.session import Session
from kplex_explorer.terminal.explorer.keys import KEYS_BY_NAME

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
async def test_one_key_finds_them_and_the_arrows_turn_the_pages(size):
    expected = kplex.all_max_kplexes(GraphSource("karate").load(), 1)
    async with exploring("karate", 1, size) as app:
        await app.press("r")
        pages = [(await app.press(key)).page.members for key in ("A", "right")]
        assert sorted(pages) == sorted(expected.solutions)
        assert "2 of 2" in app.text
        assert (await app.press("right")).page.members == pages[0]
        assert (await app.press("escape")).page is None


def session_of(G, k):
    return Session(kplex.Graph.from_edges(G.edges), Options(k), lambda: None)


def test_the_export_counts_them_once_they_are_found():
    session = session_of(nx.path_graph("abc"), 1)
    list(all_largest.show_all(session))
    G = nx.parse_graphml(exports.membership_graphml(session))
    assert dict(G.nodes(data="solutions")) == {"a": 1, "b": 2, "c": 1}


async def test_closing_the_job_stops_its_thread():
    session = session_of(nx.Graph((v, v + 100) for v in range(100)), 9)
    job = all_largest.show_all(session)
    while session.answer is None:
        next(job)
    job.close()
    await until(lambda: all(thread.name != "largest" for thread in threading.enumerate()))
    assert session.all_largest is session.answer is None


async def test_the_help_fits_one_screen_and_has_the_other_keys_behind_more():
    async with exploring("tiny", 3, (80, 24)) as app:

        def shown():
            return "".join(str(each.content) for each in app.app.screen.query("Static"))

        await app.press("question_mark")
        main = shown()
        assert app.app.screen.query_one(".dialog").max_scroll_y == 0
        assert "all the largest" in main and "bookmark" not in main
        await app.press("space")
        await until(lambda: "bookmark" in shown())
        assert all(key.meaning in main + shown() for key in KEYS_BY_NAME.values())
