"""The pane that shows Π′ as a matrix: a column with two marks is the overlap."""

from dataclasses import dataclass

from textual.events import Click, Resize
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.terminal.painting.partition import Matrix, draw_partition
from kplex_explorer.terminal.palette import palette_of
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.strips import strip_of


@dataclass(frozen=True)
class _Drawn:
    matrix: Matrix
    is_dark: bool


class PartitionView(ScrollView, can_focus=False):
    """Scrolls both ways under a fixed header, with the names and numbers kept in view."""

    scene: PartitionScene | None = None
    _drawn: _Drawn | None = None

    def show(self, scene: PartitionScene | None) -> None:
        if scene != self.scene:
            self.scene = scene
            self._lay_out()

    def on_resize(self, _: Resize) -> None:
        self._lay_out()

    def _lay_out(self) -> None:
        matrix = self._draw().matrix
        self.virtual_size = Size(matrix.width, matrix.height)
        self.scroll_to(x=matrix.focus_x, y=0, animate=False, force=True)
        self.refresh()

    def _draw(self) -> _Drawn:
        # One column is left for the vertical scrollbar, so that its coming changes nothing.
        width, height = max(1, self.size.width - 1), self.size.height
        matrix = draw_partition(self.scene, width, height, palette_of(self.app))
        self._drawn = _Drawn(matrix, self.app.current_theme.dark)
        return self._drawn

    def render_line(self, y: int) -> Strip:
        drawn = self._drawn
        if drawn is None or drawn.is_dark != self.app.current_theme.dark:
            drawn = self._draw()
        x, scrolled = self.scroll_offset
        return strip_of(self, drawn.matrix.line(y, x, scrolled))

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and self._drawn is not None:
            vertex = self._drawn.matrix.vertex_at(*cell, *self.scroll_offset)
            if vertex is not None:
                self.post_message(VertexSelected(vertex))
