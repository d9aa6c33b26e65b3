"""The pane that shows a solution."""

from textual.events import Click
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from kplex_explorer.pictures.answer import AnswerScene
from kplex_explorer.pictures.arrays import LastCallCache
from kplex_explorer.terminal.painting.answer import paint_answer
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.palette import palette_of
from kplex_explorer.terminal.widgets.graph_view import VertexSelected


class AnswerView(ScrollView, can_focus=False):
    """Shows a solution, and scrolls down when its members do not fit."""

    ALLOW_SELECT = False
    DEFAULT_CSS = "AnswerView { overflow-x: hidden; scrollbar-size-vertical: 1; }"

    scene: AnswerScene | None = None

    def __init__(self) -> None:
        super().__init__()
        self._draw = LastCallCache(paint_answer)

    def show(self, scene: AnswerScene) -> None:
        if scene != self.scene:
            if self.scene is not None and scene.solution is not self.scene.solution:
                self.scroll_to(y=0, animate=False)
            self.scene = scene
            self.on_resize()

    def on_resize(self) -> None:
        if picture := self._picture():
            self.virtual_size = Size(picture.canvas.width, picture.canvas.height)
        self.refresh()

    def _picture(self) -> ClickableCanvas | None:
        if self.scene is None or not self.is_mounted:
            return None
        # One column is left for the scrollbar, so that its coming changes nothing.
        width, height = self.content_size
        return self._draw(self.scene, max(width - 1, 0), height, palette_of(self.app))

    def render_line(self, y: int) -> Strip:
        picture, row = self._picture(), y + self.scroll_offset.y
        segments = picture.canvas.row(row) if picture and row < picture.canvas.height else []
        strip = Strip(segments).adjust_cell_length(self.size.width, self.rich_style)
        return strip.apply_style(self.rich_style)

    def on_click(self, event: Click) -> None:
        cell, picture = event.get_content_offset(self), self._picture()
        if cell is not None and picture is not None:
            vertex = picture.targets.get((cell.x, cell.y + self.scroll_offset.y))
            if vertex is not None:
                self.post_message(VertexSelected(vertex))
