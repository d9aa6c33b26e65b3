"""The pane that shows the graph."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from textual.events import Click
from textual.message import Message

from kplex_explorer.pictures.scene import Scene
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.painter import Painter
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView

if TYPE_CHECKING:
    from kplex.graph import Vertex


@dataclass
class VertexSelected(Message):
    """The user clicked a vertex. It lights up once a scene names it as `selected`."""

    vertex: "Vertex"


class GraphView(CanvasView):
    """A graph as nodes and links, or as density maps while it is too large for that."""

    scene: Scene | None = None
    _targets: Mapping[Cell, "Vertex"] = {}

    @cached_property
    def _painter(self) -> Painter:
        return Painter()

    def show(self, scene: Scene) -> None:
        if scene != self.scene:
            self.scene = scene
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        if self.scene is None:
            return Canvas(width, height)
        picture = self._painter.draw(self.scene, width, height, palette)
        self._targets = picture.targets
        return picture.canvas

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and cell in self._targets:
            self.post_message(VertexSelected(self._targets[cell]))
