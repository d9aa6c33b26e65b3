import base64
import gzip
import json
import os
import re
import shutil
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import kplex as library
from kplex.explain.steps import steps_of
from kplex.options import Options
from kplex_explorer.pictures.board import Board, StepCaption
from kplex_explorer.session.session import Session
from kplex_explorer.session.snapshot import Reply
from kplex_explorer.window import draw
from kplex_explorer.window.shared_page import shared_page

pytestmark = pytest.mark.slow

PRIMER = 8
LABELS = ["</script><script>hacked=1</script>", '"it\'s"', "שלום", "<img src=x>", "<!--", "&amp;"]
STANFORD = Path(os.environ.get("KPLEX_TEST_DATA", "-"), "graphs", "socfb-Stanford3.clq.gz")


def slots(page, slot):
    """What each step puts there, as text."""
    packed = re.search(r'id="steps">(.*?)<', page)[1]
    content = json.loads(gzip.decompress(base64.b64decode(packed)))
    steps = ("".join(content["pieces"][i] for i in step["wide"][slot]) for step in content["steps"])
    return [unescape(re.sub("<.*?>", "", html)) for html in steps]


def words_in(path):
    return " ".join(ElementTree.parse(path).getroot().itertext())


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_small_search_is_there_whole():
    G = nx.karate_club_graph()
    path = library.draw(G, 4, "run.html")
    page, search = path.read_text(encoding="utf-8"), library.Search(G, 4)
    steps = [step for e in (search.explain(), *iter(search.step, None)) for step in steps_of(e)]
    *said, ending = slots(page, "caption")
    assert said[PRIMER:] == [step.title + step.text for step in steps]
    assert all(word in "".join(said[:PRIMER]) for word in ("miss each", "bound, lb", "bound, ub"))
    assert "8 vertices is optimal" in ending
    assert "the whole search: 18 nodes" in page
    assert path.stat().st_size < 2_000_000


def test_a_large_search_keeps_its_improvements_and_the_chosen_nodes():
    G = nx.gnp_random_graph(45, 0.5, seed=1)
    search = library.Search(G, 3)
    search.run()
    page = library.draw(G, 3, "run.html", node=[7, 50]).read_text(encoding="utf-8")
    held = {int(status.split()[1].replace(",", "")) for status in slots(page, "status")[PRIMER:-1]}
    assert held == {0, 7, 50, *search.improvements}
    assert f"leaves out {search.nodes - len(held):,} of {search.nodes:,} nodes" in page


def test_a_search_cut_short_says_so():
    G = nx.gnp_random_graph(100, 0.8, seed=1)
    page = library.draw(G, 5, "run.html", time_limit=1e-6).read_text(encoding="utf-8")
    assert "time limit of 1e-06 s" in page
    assert slots(page, "caption")[-1].startswith("Not proven")
    with pytest.raises(library.InputError, match="not reached"):
        library.draw(G, 5, "far.svg", node=10**30, time_limit=0.01)


@pytest.mark.skipif(not STANFORD.exists(), reason="needs the public graphs")
def test_a_large_graph_shrinks_in_waves_within_its_size(kplex):
    assert kplex("draw", STANFORD, "-k", 4, "--time-limit", 1, "-o", "run.html").status == 0
    said = slots(Path("run.html").read_text(encoding="utf-8"), "caption")
    assert {"Property 1", "Property 2"} <= {words[:10] for words in said}
    assert Path("run.html").stat().st_size < 10_000_000


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (("--node", 1), "Can S, with 1 member, grow past lb 6?"),
        (("--node", 1, "--picture", "graph", "--dark"), "node 1 · lb 6"),
        (("--picture", "tree"), "optimal 8"),
        ((), "8 vertices is optimal"),
    ],
)
def test_figures(kplex, words, expected):
    assert kplex("draw", "karate", "-k", 4, *words, "-o", "it.svg").status == 0
    assert expected in words_in("it.svg")
    paper = ElementTree.parse("it.svg").find("{*}rect").get("fill")
    assert (paper == "#ffffff") == ("--dark" not in words)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--node", 0, "--picture", "argument", "-o", "a.svg"), "The next node with one is 1."),
        (("--picture", "argument", "-o", "a.svg"), "name the node"),
        (("--node", 1, "--node", 2, "-o", "a.svg"), "one node"),
        (("--node", 18, "-o", "a.html"), "no node 18"),
        (("-o", "a.jpg"), "must end in .svg or .png"),
        (("--picture", "answer", "-o", "a.html"), "must end in .svg or .png"),
        (("--picture", "answer", "--node", 1, "-o", "a.svg"), "leave the node out"),
        (("--picture", "tree", "--groups", 2, "-o", "a.svg"), "picture of the answer"),
        (("--groups", 2, "--containing", "17,15,16,19,21", "-o", "a.svg"), "no group to draw"),
        (("-o", "nowhere/a.svg"), "no folder"),
    ],
)
def test_refusals_name_their_cause_and_write_nothing(kplex, words, cause):
    ran = kplex("draw", "karate", "-k", 4, *words)
    assert (ran.status, os.listdir()) == (2, [])
    assert cause in ran.err


def test_only_an_unedited_drawing_is_replaced_unasked(kplex):
    words, path = ("draw", "tiny", "-o", "it.svg"), Path("it.svg")
    assert [kplex(*words).status, kplex(*words, "--dark").status] == [0, 0]
    path.write_bytes(edited := path.read_bytes().replace(b"tiny", b"mine"))
    assert "--force" in kplex(*words).err
    assert path.read_bytes() == edited
    assert kplex(*words, "--force").status == 0
    assert b"mine" not in path.read_bytes()
    assert os.listdir() == ["it.svg"]


def test_giving_up_an_export_leaves_the_session_as_it_was():
    graph = library.Graph.from_edges(nx.karate_club_graph().edges)
    session = Session(graph, Options(4), lambda: None)
    session.answer = answer = Reply("Mine", "")
    next(job := draw.page(session))
    assert session.answer != answer
    job.close()
    assert (session.answer, session.timeline.visited) == (answer, 1)


def test_any_boards_make_a_page():
    page = shared_page(Board("Example", "", StepCaption(label, "")) for label in LABELS)
    assert slots(page, "caption") == LABELS
    assert page.count("</script>") == 2


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_browser_steps_the_page_and_makes_no_request():
    playwright = pytest.importorskip("playwright.sync_api")
    G = nx.relabel_nodes(nx.wheel_graph(6), dict(enumerate(LABELS)))
    G.name = LABELS[0]
    path, requests, errors = library.draw(G, 2, "run.html").resolve(), [], []
    assert "שלום" in words_in(library.draw(G, 2, "it.svg"))
    said = slots(path.read_text(encoding="utf-8"), "caption")
    with playwright.sync_playwright() as driver:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        page = browser.new_page(has_touch=True, offline=True)
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: errors.append(message.text))
        page.goto(path.as_uri())
        page.wait_for_selector("main svg")

        def caption():
            return page.text_content("[data-slot=caption]")

        assert caption() == said[0]
        page.keyboard.press("ArrowRight")
        assert caption() == said[1]
        page.click("#back")
        assert caption() == said[0]
        page.set_viewport_size({"width": 390, "height": 844})
        page.wait_for_selector("main svg[viewBox^='0 0 440']")
        for kind, x in (("touchstart", 300), ("touchend", 100)):
            touches = [{"identifier": 0, "clientX": x, "clientY": 400}]
            page.dispatch_event("main", kind, {"touches": touches, "changedTouches": touches})
        assert caption() == said[1]
        page.select_option("#contents", label="The answer")
        assert caption() == said[-1]
        assert LABELS[0] in page.text_content("h1")
        assert page.evaluate("[document.images.length, document.scripts.length]") == [0, 2]
        assert page.evaluate("document.documentElement.scrollWidth") == 390

        search = library.Search(G, 2)
        page = browser.new_page(offline=True)
        page.set_content(search._repr_html_())
        frame = page.frame_locator("iframe")
        frame.locator("main svg").wait_for()
        frame.locator("#next").click()
        assert frame.locator("[data-slot=caption]").text_content() == said[PRIMER + 1]
    assert (requests, errors) == ([path.as_uri()], [])
