"""The pane that shows the graph."""

from dataclasses import dataclass, replace
from typing import Any

from textual.events import MouseEvent
from textual.message import Message

from kplex.explain.node_facts import Vertex
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.map import Viewport
from kplex_explorer.terminal.painting.canvas import Cell
from kplex_explorer.terminal.painting.painter import CellGraphPainter
from kplex_explorer.terminal.widgets.scene_view import SceneView

_WHEEL_STEP = 3
_ZOOM_STEP, _MOST_ZOOM_STEPS = 1.5, 9


@dataclass
class VertexSelected(Message):
    """The user clicked a vertex. It lights up once a scene names it as `selected`."""

    vertex: Vertex


class GraphView(SceneView[GraphScene]):
    """Shows a graph as nodes and links, as a matrix of misses that can be scrolled, or as a map.

    A map can be zoomed, until it is laid out afresh or moves by itself.
    """

    _scroll: Cell | None = None

    def __init__(self, **widget_options: Any) -> None:
        self._zooms: list[Viewport] = []
        draw = CellGraphPainter().draw
        super().__init__(
            lambda s, w, h, palette: draw(s, w, h, palette, self._scroll, self._zoom),
            VertexSelected,
            **widget_options,
        )

    @property
    def shows_map(self) -> bool:
        return self._picture.is_map

    @property
    def _zoom(self) -> Viewport | None:
        return self._zooms[-1] if self._zooms else None

    def zoom(self, direction: int, cell: Cell | None = None) -> None:
        """Zooms a map a step out, or in: at `cell`, else at the selected vertex or the middle."""
        if direction < 0:
            del self._zooms[-1:]
        elif len(self._zooms) < _MOST_ZOOM_STEPS:
            width, rows = max(self.size.width, 1), max(self.size.height - 2, 1)
            selected = self.scene.selected if self.scene else None
            own = (at for at, vertex in self._picture.targets.items() if vertex == selected)
            x, y = cell or next(own, (width // 2, rows // 2))
            shares = min((x + 0.5) / width, 1), min((y + 0.5) / rows, 1)
            self._zooms.append((self._zoom or Viewport()).magnified(_ZOOM_STEP, *shares))
        self.redraw()

    def show(self, scene: GraphScene | None) -> None:
        old, new = (each.map if each else None for each in (self.scene, scene))
        if (old and (old.positions, old.view)) != (new and (new.positions, new.view)):
            self._zooms.clear()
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
        if self.shows_map:
            self.zoom(-step, event.get_content_offset(self))
        else:
            self.pan(*((step, 0) if event.shift or event.ctrl else (0, step)))
