import json
import shlex
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from textual.command import CommandList

from app_driver import Driver, exploring, idle, until
from kplex import Search, read_graph
from kplex.explain.steps import steps_of
from kplex.options import Options
from kplex_explorer import cli
from kplex_explorer.inputs.sources import FileAccess, GraphSource, SearchRequest
from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.terminal.app import KplexApp
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.start_screen import SourceChosen, StartScreen
from kplex_explorer.terminal.teaching.sandbox import SandboxScreen

pytestmark = pytest.mark.slow


def all_nodes(sample, k, **options):
    search = Search(GraphSource(sample).load(), k, **options)
    search.run()
    return [search.explain(node) for node in range(search.nodes)]


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
async def test_stepping_tells_the_whole_search_and_back(size):
    story = [(e.node, step) for e in all_nodes("tiny", 3) for step in steps_of(e)]
    async with exploring("tiny", 3, size) as app:
        s = await app.press()
        for node, step in story:
            assert (s.node, s.step, s.optimum) == (node, step, None)
            assert step.title in app.text and step.text.split()[-1] in app.text
            assert ("dise" in app.text) or step.kind != "pick"
            s = await app.press("right")
        assert "optimal 6" in app.text and len(s.tree.rows) == s.visited
        for node, step in story[:-12:-1]:
            s = await app.press("left")
            assert (s.node, s.step) == (node, step)


async def test_a_real_graph_runs_to_its_optimum_and_shrinks(test_data):
    async with exploring(test_data / "graphs" / "bio-DM-CX.clq.gz", 4) as app:
        s = await app.press("r")
        assert s.optimum == 67 and "optimal" in app.text
        assert [level.vertices for level in s.levels][-6:] == [74, 74, 73, 73, 68, 0]
        s = await app.press("3", "left_square_bracket")
        assert (s.shown_lb, len(s.remains.tails)) == (66, 2263)


async def test_jumps_land_where_the_search_says():
    nodes = all_nodes("stdlib", 4)
    pruned = [e.node for e in nodes if e.verdict == "pruned"]
    improved = [e.node for e in nodes if e.verdict == "improved"]
    deep = next(e for e in nodes if e.verdict == "branched" and len(e.S) == 3)
    after_parent = next(e for e in nodes[deep.node :] if len(e.S) < len(deep.S))
    after = next(e for e in nodes[deep.node + 1 :] if len(e.S) <= len(deep.S))
    async with exploring("stdlib", 4) as app:
        assert (await app.press("p", "p")).node == pruned[1]
        assert (await app.press("P")).node == pruned[0]
        for _ in range(2):  # with the subtrees still open, and then with their sizes known
            assert (await app.fill("g", *str(deep.node))).explanation == deep
            assert (await app.press("o")).node == after.node
            await app.fill("g", *str(deep.node))
            assert (await app.press("u")).node == after_parent.node
            assert (await app.press("home", "i")).node == improved[0]
            await app.press("r")
        assert (await app.press("N", "end")).step.kind == "optimal"
        s = await app.fill("g", *"999999")
        assert s.node == len(nodes) - 1 and "No node 999,999" in app.text


async def test_the_tree_folds_and_follows_keys_and_clicks():
    async with exploring("sparse", 4) as app:
        s = await app.press("r", "home")
        assert (
            s.tree.rows[0].size == s.visited
            and {row.depth for row in s.tree.rows} == {0, 1}
            and s.tree.rows[-1].hidden
        )
        assert (await app.press("down", "down", "up")).node == 1
        heavy = next(row for row in s.tree.rows[1:] if (row.size or 0) > 1)
        await app.press("4")
        await app.pilot.click("TreeView", (12, 2 + s.tree.rows.index(heavy)))
        s = await app.press("enter")
        assert s.node == heavy.node and 2 in {row.depth for row in s.tree.rows}


async def test_the_icicle_names_the_heaviest_branch_and_zooms_by_key_and_click():
    nodes = all_nodes("stdlib", 4)
    starts = [e.node for e in nodes if e.parent == 0]
    size, node = max((end - start, start) for start, end in pairwise([*starts, len(nodes)]))
    async with exploring("stdlib", 4, size=(160, 66)) as app:
        s = await app.press("r", "home", "4", "4")
        assert f"most work is {nodes[node].vertex}: {size:,} of {len(nodes):,} nodes" in app.text
        assert list(s.tree.icicle.improvements) == [e.node for e in nodes if e.solution][1:]
        s = await app.press("z")
        assert (s.node, s.tree.icicle.top.node, s.tree.icicle.top.size) == (node, node, size)
        child = s.tree.icicle.branches[0]
        await app.click_on(f"1st {child.vertex}"[:9])
        assert (await app.press()).node == child.node
        assert (await app.press("home")).tree.icicle.top.node == 0


async def test_a_vertex_left_to_another_branch_says_so_and_enter_goes_there():
    async with exploring("tiny", 3, node=1) as app:
        assert "5 left to later branches of the root: a, f, k, d, e" in app.text
        s = await app.fill("slash", "f")
        assert "later branches" in s.answer.text and "enter goes to node 0" in app.text
        assert (await app.press("enter")).node == 0


async def test_following_a_set_goes_to_the_node_that_settles_it():
    search = Search(GraphSource("tiny").load(), 3)
    search.run()
    async with exploring("tiny", 3) as app:
        for members in (search.best, ["b", "i"], list("abcdefgh")):
            fate = search.explain_set(members)
            s = await app.fill("slash", "tab", "tab", *",".join(members))
            assert s.answer.text == fate.sentence and fate.node in (s.node, None)
        assert "no 3-plex" in app.text


async def test_a_search_that_ends_at_the_root_says_why_and_offers_another_k():
    async with exploring("lesmis", 4, size=(80, 24)) as app:
        await until(lambda: app.screen.nearby_k)
        s = await app.press("r")
        assert (
            s.visited == 1
            and "so nothing can beat it" in app.text
            and all(v in app.text for v in s.best)
        )
        await app.pilot.press("k")
        assert (await app.press("r")).visited > 1


async def test_breakpoints_and_bookmarks():
    nodes = all_nodes("stdlib", 4)
    async with exploring("stdlib", 4) as app:
        await app.fill("x", "tab", "tab", "3")
        s = await app.press("r", "b")
        assert s.node == next(e.node for e in nodes if len(e.S) == 3) and "Breakpoint" in app.text
        await app.press("r")
        assert (await app.press("B")).node == s.node


async def test_a_long_jump_shows_progress_and_can_be_cancelled():
    async with exploring("hamming6-2", 6) as app:
        await app.pilot.press("g", *"900000000000", "enter")
        await until(lambda: "seeking" in app.text)
        s = await app.press("escape")
        assert s.mode == RunMode.PAUSED and 0 < s.node == s.visited - 1


async def test_play_moves_on_until_paused():
    async with exploring("tiny", 3) as app:
        await app.press(*["plus"] * 4)
        await app.pilot.press("space")
        await until(lambda: app.screen.snapshot.node >= 1)
        assert (await app.press("space")).mode == RunMode.PAUSED


async def test_questions_about_vertices_edges_and_slack():
    search = Search(GraphSource("lesmis").load(), 6)
    async with exploring("lesmis", 6, node=2) as app:
        s = await app.fill("slash", *"Myriel")
        assert (s.selected, s.answer.text) == ("Myriel", search.explain_vertex("Myriel").sentence)
        s = await app.fill("slash", *"Myriel", "tab", *"Valjean")
        assert s.answer.text == search.explain_edge("Myriel", "Valjean").sentence
        await app.fill("slash", *"[/x]")
        assert "no vertex '[/x]'" in app.text
        assert "the largest 6-plex that contains S" in (await app.press("t")).answer.text
        await app.pilot.press("d")
        await until(lambda: isinstance(app.app.screen, SandboxScreen))


async def test_predict_mode_asks_first_and_keeps_score():
    async with exploring("tiny", 3, node=1) as app:
        await app.press("N", "n", "y")
        while not isinstance(app.app.screen, QuestionDialog):
            before = await app.press("right")
        right = min(app.app.screen.question.right)
        after = await app.press("abcdefgh"[right], "enter")
        assert after.step_number == before.step_number + 1 and "1 of 1 right" in app.text


async def test_predict_mode_never_ends_with_an_empty_score():
    async with exploring("tiny", 3) as app:
        await app.press("y", "r")
        assert "nothing was asked" in app.text and "0 of 0" not in app.text
        await app.press("home")
        for _ in range(60):  # faster than the snapshots come
            app.screen.action_forward()
        await until(lambda: isinstance(app.app.screen, QuestionDialog))
        await app.press("escape")
        assert "1 skipped" in app.text
        app.screen.action_play()
        await until(lambda: isinstance(app.app.screen, QuestionDialog))
    async with exploring("karate", 2) as app:
        await app.press("y")
        assert not app.screen.panes.is_predicting


async def test_predict_mode_shows_no_answer_before_its_question():
    e = next(e for e in all_nodes("tiny", 3) if e.parts and e.verdict == "pruned")
    async with exploring("tiny", 3, node=e.node - 1) as app:
        await app.press("n", "2")
        assert "Pruned" in app.text and "    ?    ?" not in app.text
        await app.press("y")
        assert "Pruned" not in app.text
        await app.press("1", "right")
        while "Can S" not in app.text:
            await app.press("right")
        assert "    ?    ?" in app.text and "prunes" not in app.text


async def test_asking_about_a_vertex_stops_a_replay_so_that_the_answer_stays(monkeypatch):
    async with exploring("sparse", 4) as app:
        await app.press("r")
        monkeypatch.setattr(
            "kplex_explorer.session.reduction_animation.ReductionAnimation.tick", lambda self: None
        )
        await app.pilot.press("w")
        await until(lambda: app.screen.snapshot.mode == RunMode.REPLAYING)
        s = await app.fill("slash", "7")
        assert s.answer.title == "Where is #7?" and (s.shown_lb or 0) < s.optimum


async def test_the_copied_command_reopens_the_view(monkeypatch):
    async with exploring("stdlib", 4, node=7, bound="pub", inprocessing=False) as app:
        await app.press("c")
        command, request = app.app.clipboard, app.screen.link.request
    opened = []
    monkeypatch.setattr(
        "kplex_explorer.cli.commands.explore.run_app", lambda r, window: opened.append(r) or 0
    )
    assert cli.main(shlex.split(command)[1:]) == 0
    assert opened == [request]


async def test_options_change_without_leaving():
    async with exploring("karate", 4) as app:
        s = await app.fill("s", "3", "tab", "right", "tab", "space", "tab", "right", "tab", "space")
        assert s.explanation.options == Options(3, "pub", "fast", False, frozenset(["warm-start"]))
        await app.pilot.press("s", "0", "enter")
        assert "at least 1" in app.text


async def test_a_bad_file_leaves_the_run_alone_and_a_good_one_replaces_it(tmp_path):
    (tmp_path / "bad.clq").write_text("p edge 3 2\ne 1 2\ne 2 7\n")
    (tmp_path / "good.txt").write_text("a b\nb c\nc c\n")
    async with exploring("karate", 4, node=5) as app:
        for name, vertices, node, told in [
            ("bad.clq", 34, 5, "line 3"),
            ("good.txt", 3, 0, "note"),
        ]:
            await app.press("f")
            app.app.post_message(SourceChosen(GraphSource(str(tmp_path / name))))
            await app.pilot.pause()
            s = await app.press("enter")
            assert (s.graph.vertex_count, s.node) == (vertices, node)
            assert any(told in note.message for note in app.app._notifications)
        await app.press("a")
        assert "loop" in app.text


async def test_a_bad_file_at_the_start_ends_the_app_with_its_cause(tmp_path):
    (tmp_path / "empty.txt").touch()
    app = KplexApp(SearchRequest(GraphSource(str(tmp_path / "empty.txt")), Options(2)))
    async with app.run_test():
        await until(lambda: app.failure)
    assert "empty" in app.failure


async def test_exports_and_asking_before_overwriting(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("solution.txt").write_text("mine")
    async with exploring("tiny", 3) as app:
        s = await app.press("r", "home", "right")
        await app.fill("e", "down")
        await app.press("enter")
        assert Path("solution.txt").read_text() == "mine"
        await app.fill("e", "down")
        await app.press("shift+tab", "enter")
        for kind in (2, 3):
            await app.fill("e", *["down"] * kind)
        for kind, name in ((1, "solution.graphml"), (2, "graph.csv"), (3, "subtree.json")):
            await app.fill("e", *["down"] * kind, "tab", *name)
        await app.fill("e", "tab", "tab", "space")
        await until(Path("screen.svg").exists)
    assert Path("solution.txt").read_text().split() == list(s.best)
    assert set(read_graph("solution.graphml").labels) == set(s.best)
    for name in ("graph.graphml", "graph.csv"):
        assert read_graph(name).edge_count == s.levels[0].edges
    assert len(json.loads(Path("subtree.json").read_text())["nodes"]) == s.visited
    assert Path("subtree.dot").read_text().count("->") == s.visited - 1
    assert "tiny" in "".join(ElementTree.parse("screen.svg").getroot().itertext())


async def test_exporting_a_page_and_a_figure_leaves_the_position_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with exploring("tiny", 3) as app:
        before = await app.press("down", "right")
        for kind, name in ((0, "figure.svg"), (4, "run.html")):
            await app.fill("e", *["down"] * kind)
            await until(Path(name).exists)
        await app.fill("e", "tab", *"a.png")
        await until(Path("a.png").exists)
        after = await app.press("b")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert (after.node, after.step_number) == (before.node, before.step_number)
    assert (after.visited, after.optimum) == (before.visited, None)
    assert "This is the whole search" in Path("run.html").read_text(encoding="utf-8")
    assert "tiny" in "".join(ElementTree.parse("figure.svg").getroot().itertext())


async def test_a_visitor_can_neither_export_nor_open_files(tmp_path):
    (tmp_path / "secret.txt").write_text("a b\n")
    async with exploring("tiny", 3, access=FileAccess(is_visitor=True)) as app:
        await app.press("e")
        assert app.app.screen is app.screen
        assert not [c for c in app.app.get_system_commands(app.screen) if "export" in c.title]
        await app.press("f", "f")
        assert isinstance(app.app.screen, StartScreen) and "pen a file" not in app.text
        app.app.explore(SearchRequest(GraphSource(str(tmp_path / "secret.txt")), Options(2)))
        assert (await app.press()).graph.name == "tiny"


async def test_the_palette_runs_the_screens_keys():
    async with exploring("tiny", 3) as app:
        await app.pilot.press("ctrl+p", *"next improvement")
        choices = app.app.screen.query_one(CommandList)
        await until(lambda: "key: i" in app.text and choices.option_count == 1)
        await app.pilot.press("enter")
        await until(lambda: app.screen.snapshot.explanation.verdict == "improved")


async def test_the_start_screen_opens_a_sample():
    async with KplexApp().run_test(size=(80, 24)) as pilot:
        app = Driver(pilot)
        assert "Lesson" in app.text and "karate" in app.text
        await pilot.press("end", *["up"] * 6, "enter")
        assert (await app.press()).graph.name == "tiny"


async def test_a_race_and_where_it_parts():
    dise, pub = (all_nodes("stdlib", 4, bound=bound) for bound in ("dise", "pub"))
    parting = next(a.node for a, b in zip(dise, pub, strict=False) if a.B != b.B)
    async with exploring("stdlib", 4) as app:
        await app.fill("v")
        lanes = app.app.screen.lanes
        await until(lambda: all(x.link.snapshot and x.link.snapshot.optimum for x in lanes))
        assert [lane.link.snapshot.visited for lane in lanes] == [len(dise), len(pub)]
        await until(lambda: "The same in both" in app.text and "▇" in app.text)
        await app.pilot.press("d")
        await until(lambda: f"differ at node {parting}" in app.text)
        shown = [(await idle(lane.link)).explanation for lane in lanes]
        assert shown == [dise[parting], pub[parting]]
