from dataclasses import replace

from textual.app import App

from kplex.graph import Graph
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.terminal.palette import LIGHT, LIGHT_PALETTE
from kplex_explorer.terminal.widgets.graph_view import GraphView

SCENE = GraphScene(Graph.from_edges([("Ann", "[/x]"), ("[/x]", "Cy")]), roles={"Ann": Role.MEMBER})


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
