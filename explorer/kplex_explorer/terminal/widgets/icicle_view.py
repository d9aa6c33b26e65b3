"""The pane that shows where the search spent its work."""

from collections.abc import Mapping
from dataclasses import dataclass

from textual.content import Content
from textual.events import Click
from textual.message import Message

from kplex_explorer.pictures.icicle import IcicleScene
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.icicle import paint_icicle
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView


@dataclass
class BoxChosen(Message):
    node: int


@dataclass
class ZoomTurned(Message):
    """1 is in, and −1 out."""

    direction: int


class IcicleView(CanvasView):
    icicle: IcicleScene | None = None
    _targets: Mapping[Cell, int] = {}

    def show(self, icicle: IcicleScene | None) -> None:
        if icicle and icicle != self.icicle:
            self.icicle = icicle
            self.border_title = Content(icicle.title)
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        if self.icicle is None:
            return Canvas(width, height)
        canvas, self._targets = paint_icicle(self.icicle, width, height, palette)
        return canvas

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and cell in self._targets:
            self.post_message(BoxChosen(self._targets[cell]))

    def on_mouse_scroll_up(self) -> None:
        self.post_message(ZoomTurned(1))

    def on_mouse_scroll_down(self) -> None:
        self.post_message(ZoomTurned(-1))
