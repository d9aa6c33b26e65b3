"""The pane that shows the argument for a bound."""

from textual.content import Content

from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.terminal.painting.argument import ArgumentScroll, paint_argument
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.scene_view import SceneView


class ArgumentView(SceneView[ArgumentScene]):
    """Shows the argument for a bound, folding the rows and columns that do not fit."""

    _page, _lines = ArgumentScroll(), range(0)

    def __init__(self, *, classes: str | None = None) -> None:
        super().__init__(self._paint_page, VertexSelected, classes=classes)

    def show(self, scene: ArgumentScene | None) -> None:
        if scene != self.scene:
            self.scene, self._page = scene, ArgumentScroll()
            self.border_title = Content(scene.question if scene else "Π′")
            self.redraw()

    def turn(self, across: int, down: int) -> None:
        """Pages through the folded columns and rows. Each direction is -1, 0 or 1."""
        before, lines = self._page, self._lines
        first = {-1: max(0, lines.start - len(lines)), 0: before.first, 1: lines.stop}[down]
        self._page = ArgumentScroll(max(0, before.across + across), first)
        if not self.redraw():
            self._page = before

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        """Unlike other panes, this one has something to say when there is no scene."""
        self._picture = self._paint_page(self.scene, width, height, palette)
        return self._picture.canvas

    def _paint_page(
        self, scene: ArgumentScene | None, width: int, height: int, palette: Palette
    ) -> ClickableCanvas:
        picture = paint_argument(scene, width, height, palette, self._page)
        self._lines = picture.lines
        return picture

    def on_mouse_scroll_down(self) -> None:
        self.turn(0, 1)

    def on_mouse_scroll_up(self) -> None:
        self.turn(0, -1)
