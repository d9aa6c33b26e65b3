"""The pane that shows the graph."""

from dataclasses import dataclass, replace
from typing import Any

from textual.events import MouseEvent
from textual.message import Message

from kplex.explain.node_facts import Vertex
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.terminal.painting.canvas import Cell
from kplex_explorer.terminal.painting.painter import CellGraphPainter
from kplex_explorer.terminal.widgets.scene_view import SceneView

_WHEEL_STEP = 3


@dataclass
class VertexSelected(Message):
    """The user clicked a vertex. It lights up once a scene names it as `selected`."""

    vertex: Vertex


class GraphView(SceneView[GraphScene]):
    """Shows a graph as nodes and links, as a matrix of misses that can be scrolled, or as a map."""

    _scroll: Cell | None = None

    def __init__(self, **widget_options: Any) -> None:
        draw = CellGraphPainter().draw
        super().__init__(
            lambda s, w, h, palette: draw(s, w, h, palette, self._scroll),
            VertexSelected,
            **widget_options,
        )

    def show(self, scene: GraphScene | None) -> None:
        if scene is None or self.scene is None:
            self._scroll = None
        elif scene != self.scene:
            # A matrix stays where it is while the user picks among the rows in view.
            is_pick = scene == replace(self.scene, selected=scene.selected)
            rows = (v for (x, _), v in self._picture.targets.items() if x == self.size.width - 1)
            self._scroll = self._picture.scroll if is_pick and scene.selected in rows else None
        super().show(scene)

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
