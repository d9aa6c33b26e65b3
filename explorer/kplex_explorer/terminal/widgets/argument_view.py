"""The pane that shows the argument for a bound."""

from collections.abc import Mapping

from textual.content import Content
from textual.events import Click

from kplex.explain.node_facts import Vertex
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.terminal.painting.argument import ArgumentScroll, paint_argument
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView
from kplex_explorer.terminal.widgets.graph_view import VertexSelected


class ArgumentView(CanvasView):
    """Folds what does not fit, and `turn` pages through that."""

    scene: ArgumentScene | None = None
    _page, _lines = ArgumentScroll(), range(0)
    _targets: Mapping[Cell, Vertex] = {}

    def show(self, scene: ArgumentScene | None) -> None:
        if scene != self.scene:
            self.scene, self._page = scene, ArgumentScroll()
            self.border_title = Content(scene.question if scene else "Π′")
            self.redraw()

    def turn(self, across: int, down: int) -> None:
        before, lines = self._page, self._lines
        first = {-1: max(0, lines.start - len(lines)), 0: before.first, 1: lines.stop}[down]
        self._page = ArgumentScroll(max(0, before.across + across), first)
        if not self.redraw():
            self._page = before

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        picture = paint_argument(self.scene, width, height, palette, self._page)
        self._targets, self._lines = picture.targets, picture.lines
        return picture.canvas

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and cell in self._targets:
            self.post_message(VertexSelected(self._targets[cell]))

    def on_mouse_scroll_down(self) -> None:
        self.turn(0, 1)

    def on_mouse_scroll_up(self) -> None:
        self.turn(0, -1)
