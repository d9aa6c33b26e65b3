from dataclasses import replace
from itertools import combinations

from textual.app import App

from kplex.graph import Graph
from kplex_explorer.pictures.answer import AnswerScene, solution_of
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.pictures.tree import DepthProfile
from kplex_explorer.terminal.painting.depth import draw_depths
from kplex_explorer.terminal.palette import DARK_PALETTE, LIGHT, LIGHT_PALETTE
from kplex_explorer.terminal.widgets.answer_view import AnswerView
from kplex_explorer.terminal.widgets.depth_strip import DepthStrip
from kplex_explorer.terminal.widgets.graph_view import GraphView

SCENE = Scene(Graph.from_edges([("Ann", "[/x]"), ("[/x]", "Cy")]), roles={"Ann": Role.MEMBER})


class CountingView(GraphView):
    drawings = 0

    def draw(self, *args):
        self.drawings += 1
        return super().draw(*args)


class Host(App):
    CSS = "Screen > * { border: round red; height: 100%; }"

    def __init__(self, widget):
        super().__init__()
        self.widget, self.heard = widget, []

    def compose(self):
        yield self.widget

    def on_vertex_selected(self, message):
        self.heard.append(message.vertex)

    def on_node_sought(self, message):
        self.heard.append(message.node)

    def painted(self):
        return self.widget.render_lines(self.widget.outer_size.region)

    def find(self, text):
        [cell] = [(s.text.index(text), y) for y, s in enumerate(self.painted()) if text in s.text]
        return cell


async def test_a_click_on_a_label_selects_its_vertex(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    app = Host(GraphView())
    app.widget.show(SCENE)
    async with app.run_test(size=(50, 12)) as pilot:
        for cell in (app.find("[/x]"), (0, 0), (48, 10), app.find("Cy")):
            await pilot.click(offset=cell)
        assert app.heard == ["[/x]", "Cy"]


async def test_the_view_is_drawn_again_only_for_a_new_scene_size_or_theme():
    app = Host(CountingView())
    async with app.run_test(size=(50, 12)) as pilot:
        app.widget.show(SCENE)
        await pilot.pause()
        before = app.widget.drawings
        app.widget.show(replace(SCENE, roles=dict(SCENE.roles)))
        await pilot.pause()
        assert app.widget.drawings == before

        app.widget.show(replace(SCENE, roles={"Ann": Role.BRANCH}))
        await pilot.pause()
        assert app.find("◆ B") == (1, 10)
        await pilot.resize_terminal(60, 20)
        assert app.find("◆ B") == (1, 18)

        app.register_theme(LIGHT)
        app.theme = LIGHT.name
        await pilot.pause()
        [label] = [s for strip in app.painted() for s in strip if "Ann" in s.text]
        assert label.style.color == LIGHT_PALETTE[Role.BRANCH].color


async def test_a_click_on_the_strip_seeks_and_a_star_seeks_its_improvement():
    app = Host(DepthStrip())
    async with app.run_test(size=(42, 4)) as pilot:
        await pilot.click(offset=(5, 1))
        app.widget.show(DepthProfile((1.0, 5.0) * 512, 4000, improvements=(1234,), position=3999))
        await pilot.pause()
        assert app.find("▼") == (40, 1)
        for cell in (app.find("★"), (1, 2), (40, 2)):
            await pilot.click(offset=cell)
        assert app.heard == [1234, 50, 3950]


def test_bars_follow_depth_whether_buckets_are_fewer_or_more_than_columns():
    def bars(depths):
        profile = DepthProfile(depths, nodes=len(depths), position=0)
        return draw_depths(profile, 6, 1, DARK_PALETTE).text().plain

    assert bars((0.0, 7.0, 3.0)) == "▁▼██▄▄"
    assert bars((0.0, 0.0, 7.0, 7.0, 0.0, 6.0) * 2) == "▼█▄▁█▄"


async def test_the_answer_scrolls_and_a_click_on_a_name_selects_it(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    names = [f"[/x] member {i:02}" for i in range(40)]
    graph = Graph.from_edges(list(combinations(names, 2))[1:])
    app = Host(AnswerView())
    app.widget.show(AnswerScene(solution_of(graph, tuple(names)), 2, is_optimal=True))
    async with app.run_test(size=(50, 12)) as pilot:
        app.widget.scroll_end(animate=False)
        await pilot.pause()
        await pilot.click(offset=app.find(names[-1]))
        assert app.heard == [names[-1]]


async def test_a_scrolled_matrix_stays_put_when_one_of_its_rows_is_selected():
    scene = Scene(Graph.from_edges((u, v) for u, v in combinations(range(40), 2) if v != u + 20))
    app = Host(GraphView())
    app.widget.show(scene)
    async with app.run_test(size=(70, 16)) as pilot:
        app.widget.pan(0, 20)
        await pilot.click(offset=(1, 3))
        app.widget.show(replace(scene, selected=app.heard[0]))
        await pilot.pause()
        assert app.find(f"•▸{app.heard[0]}") == (1, 3)
        assert app.find("▴ 20 more")
