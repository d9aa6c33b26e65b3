"""Choosing how a file is read, and getting a published graph."""

import threading

import pytest

from app_driver import Driver, exploring, until
from kplex.options import Options
from kplex_explorer.inputs.published import find_published
from kplex_explorer.inputs.sources import FileAccess, GraphSource, SearchRequest
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.start_screen import SourceChosen


@pytest.fixture
def doubtful(tmp_path):
    """Any two of its columns could be the ends."""
    path = tmp_path / "doubt.csv"
    path.write_text("p,q,r\n" + "".join(f"a{n % 5},b{n % 4},[/c{n % 7}]\n" for n in range(20)))
    return GraphSource(str(path))


async def shows(app, text):
    await until(lambda: text in app.text)


async def test_an_ambiguous_file_opens_on_its_rows(doubtful):
    async with KplexApp(SearchRequest(doubtful, Options(2))).run_test(size=(80, 24)) as pilot:
        app = Driver(pilot)
        await shows(app, "[/c1]")
        await pilot.press("enter")
        await shows(app, "choose the two columns")
        await pilot.press("right", "down", "left")
        await shows(app, "3 = end")
        await pilot.press("down", "space")
        await pilot.pause()
        source = app.app.screen.answer()
        assert source.columns == ("1", "3") and source.header is not None
        vertices = 12 if source.header else 14
        await shows(app, f"{vertices} vertices")
        assert (await app.press("enter")).graph.vertex_count == vertices
        assert app.screen.link.request.source == source


async def test_declining_to_choose_keeps_the_run_or_names_the_flag(doubtful):
    async with exploring("karate", 4, node=5) as app:
        app.app.post_message(SourceChosen(doubtful))
        await shows(app, "Search this graph")
        await app.pilot.press("enter")
        await shows(app, "[/c1]")
        assert (await app.press("escape")).node == 5
    app = KplexApp(SearchRequest(doubtful, Options(2)))
    async with app.run_test() as pilot:
        await shows(Driver(pilot), "[/c1]")
        await pilot.press("escape")
        await until(lambda: app.failure)
    assert "--columns" in app.failure


async def test_a_correlation_matrix_is_thresholded_in_the_app(tmp_path):
    path = tmp_path / "r.csv"
    path.write_text(",a,b,c\na,1,0.9,0.2\nb,0.9,1,0.6\nc,0.2,0.6,1\n")
    async with exploring(path, 1) as app:
        await app.pilot.press("a")
        await shows(app, "3 edges")
        assert "One end" not in app.text
        await app.pilot.press("x", "enter")
        await shows(app, "must be a number")
        await app.pilot.press("backspace", *"0.5")
        await shows(app, "and 2 edges")
        assert (await app.press("enter")).graph.edge_count == 2
        await app.press("c")
        assert "--min-weight 0.5" in app.app.clipboard


async def test_a_visitor_sees_no_other_column_and_cannot_download(tmp_path, publisher):
    path = tmp_path / "class.csv"
    path.write_text("source,target,remark\na,b,secret\nb,c,secret\n")
    async with exploring(path, 2, access=FileAccess(True, (GraphSource(str(path)),))) as app:
        await app.press("a")
        assert "2 edges" in app.text and "secret" not in app.text
        await app.press("escape", "f", "g")
        assert "Start here" in app.text and "Get a graph" not in app.text
        assert "toy" not in app.text


async def test_the_start_screen_asks_then_downloads_and_opens(publisher):
    async with KplexApp().run_test(size=(80, 24)) as pilot:
        app = Driver(pilot)
        await pilot.press("g", "enter")
        await shows(app, "Download toy from 127.0.0.1")
        await pilot.press("enter")  # it starts on Cancel
        assert publisher.asked == []
        publisher.behaviour = "page"
        await pilot.press("enter", "tab", "enter")
        await shows(app, "a web page")
        publisher.behaviour = "redirect"
        await pilot.press("escape", "enter", "tab", "enter")
        await until(lambda: app.screen)
        assert (await app.press()).graph.name == "toy"
        await app.press("f", "end")
        assert "A toy." in app.text


async def test_a_cancelled_download_saves_nothing(publisher):
    publisher.behaviour = "slow"
    async with KplexApp().run_test() as pilot:
        app, before = Driver(pilot), set(threading.enumerate())
        await pilot.press("g", "enter", "tab", "enter")
        await shows(app, "MB received")
        started = [each for each in set(threading.enumerate()) - before if each.daemon]
        await pilot.press("escape")
        await shows(app, "Real graphs")
        await pilot.pause()
        publisher.go_on.set()
        await until(lambda: not any(each.is_alive() for each in started))
        assert started and not find_published("toy").is_fetched
