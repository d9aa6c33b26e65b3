"""Exports, hints and the status line tell of what is on the screen."""

from dataclasses import replace

import networkx as nx
import pytest

from app_driver import exploring, until
from kplex import InputError
from kplex.options import Options, for_listing
from kplex_explorer.inputs.example_file import read_example
from kplex_explorer.inputs.sources import GraphSource
from kplex_explorer.session.commands import all_largest, best_with_vertex, exports, shrinking
from kplex_explorer.session.session import Session
from kplex_explorer.session.snapshot import WHOLE_GRAPH
from kplex_explorer.terminal.app import KplexApp


def session_of(name, options, *commands):
    session = Session(GraphSource(name).load(), options, lambda: None)
    for command in commands:
        list(command(session) or ())
    return session


def test_the_solution_exported_is_the_page_or_the_detour():
    paged = session_of("lesmis", Options(2), all_largest.show_all, lambda s: all_largest.turn(s, 1))
    asked = session_of("karate", Options(4), lambda s: best_with_vertex.ask(s, "5"))
    for session, shown in (
        (paged, paged.snapshot().page),
        (asked, asked.snapshot().constrained_answer),
    ):
        exported = exports.solution_text(session).split()
        assert set(exported) == set(shown.members) != set(session.snapshot().best)


def test_a_listing_exports_no_empty_solution():
    with pytest.raises(InputError, match="no k-plex is on show"):
        exports.solution_text(session_of("karate", for_listing(Options(2), 5)))


def test_the_only_largest_has_no_pages_to_turn():
    assert not session_of("karate", Options(4), all_largest.show_all).snapshot().has_pages
    assert session_of("lesmis", Options(2), all_largest.show_all).snapshot().has_pages


def test_the_whole_graph_is_shown_with_the_first_solution():
    session = session_of("karate", Options(4), Session.finish)
    shrinking.browse_level(session, WHOLE_GRAPH)
    assert session.snapshot().lb == session.instance.first_lb < session.instance.lb


async def test_a_rival_that_cannot_open_ends_only_the_race():
    async with exploring("karate", 4, containing=("1", "34")) as app:
        await app.pilot.press("v", "1", "enter")
        await until(lambda: "No 1-plex holds" in app.text or app.app.failure)
        assert app.app.screen is app.screen and app.app.failure is None


async def test_another_k_is_an_unsaved_change_and_no_change_on_disk(tmp_path):
    path = tmp_path / "own.kplex"
    path.write_text("kplex-example 1\nk: 3\nedges: a-b b-c\n")
    app = KplexApp(sandbox=(replace(read_example(path), k=4), path))
    async with app.run_test() as pilot:
        await until(lambda: hasattr(app.screen, "saver"))
        assert app.screen.saver.is_unsaved
        await pilot.press("s", "enter")
        assert read_example(path).k == 4


async def test_the_exported_graph_keeps_the_inputs_weights(tmp_path):
    (path := tmp_path / "ties.csv").write_text("source,target,weight\na,b,2.5\nb,c,4\nc,a,1\n")
    async with exploring(path, 1) as driver:
        texts = []
        driver.screen.link.controller.send(exports.membership_graphml, then=texts.append)
        await until(lambda: texts)
    assert nx.parse_graphml(texts[0]).edges["a", "b"]["weight"] == 2.5
