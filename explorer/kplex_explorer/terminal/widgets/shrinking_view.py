"""The panes that give the shrinking in figures."""

from collections.abc import Mapping
from dataclasses import dataclass

from textual.events import Click
from textual.message import Message

from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.shrinking import draw_rounds, draw_shares, draw_table
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView


@dataclass
class LevelChosen(Message):
    """None stands for the graph before any reduction."""

    lb: int | None


class _ShrinkingPane(CanvasView):
    scene = ShrinkingScene()

    def show(self, scene: ShrinkingScene) -> None:
        if scene != self.scene:
            self.scene = scene
            self.redraw()


class ShrinkingTableView(_ShrinkingPane):
    """Which property took the edges, above the size at each lb."""

    _lbs: Mapping[int, int | None] = {}

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        canvas = Canvas(width, height)
        top = draw_shares(canvas, self.scene, palette) + (height >= 13)
        self._lbs = draw_table(canvas, top, self.scene, palette)
        return canvas

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and cell.y in self._lbs:
            self.post_message(LevelChosen(self._lbs[cell.y]))


class ShrinkingPlotView(_ShrinkingPane):
    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        return draw_rounds(self.scene, width, height, palette)
