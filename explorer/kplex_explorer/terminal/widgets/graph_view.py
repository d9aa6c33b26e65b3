"""The pane that shows the graph."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from textual.events import Click, MouseEvent
from textual.message import Message

from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.painting.painter import CellGraphPainter
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView

if TYPE_CHECKING:
    from kplex.graph import Vertex

_WHEEL_STEP = 3


@dataclass
class VertexSelected(Message):
    """The user clicked a vertex. It lights up once a scene names it as `selected`."""

    vertex: "Vertex"


class GraphView(CanvasView):
    """A graph as nodes and links, as a matrix of misses, or as a map."""

    scene: GraphScene | None = None
    _picture = ClickableCanvas(Canvas(0, 0), {})
    _scroll: Cell | None = None

    @cached_property
    def _painter(self) -> CellGraphPainter:
        return CellGraphPainter()

    def show(self, scene: GraphScene) -> None:
        if scene != self.scene:
            # A matrix stays where it is while the user picks among the rows in view.
            is_pick = self.scene is not None and scene == replace(
                self.scene, selected=scene.selected
            )
            rows = (v for (x, _), v in self._picture.targets.items() if x == self.size.width - 1)
            self._scroll = self._picture.scroll if is_pick and scene.selected in rows else None
            self.scene = scene
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        if self.scene is None:
            return Canvas(width, height)
        self._picture = self._painter.draw(self.scene, width, height, palette, self._scroll)
        return self._picture.canvas

    def pan(self, columns: int, rows: int) -> None:
        """Scrolls a matrix that is larger than the pane."""
        x, y = self._picture.scroll
        self._scroll = x + columns, y + rows
        self.redraw()

    def on_mouse_scroll_down(self, event: MouseEvent) -> None:
        self._turn_wheel(_WHEEL_STEP, event)

    def on_mouse_scroll_up(self, event: MouseEvent) -> None:
        self._turn_wheel(-_WHEEL_STEP, event)

    def _turn_wheel(self, step: int, event: MouseEvent) -> None:
        self.pan(*((step, 0) if event.shift or event.ctrl else (0, step)))

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and cell in self._picture.targets:
            self.post_message(VertexSelected(self._picture.targets[cell]))
