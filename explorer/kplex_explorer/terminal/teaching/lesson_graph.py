"""The lesson's pane for the graph."""

from kplex_explorer.pictures.composer import Composer
from kplex_explorer.pictures.misses import Misses
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.miss_matrix import draw_misses
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.graph_view import GraphView


class LessonGraph(GraphView):
    """A page about misses has even a small graph drawn as a matrix."""

    _is_matrix = False

    def choose_matrix(self, is_matrix: bool) -> None:
        self.border_title = "Who misses whom" if is_matrix else "Graph"
        if is_matrix != self._is_matrix:
            self._is_matrix, self.scene = is_matrix, None

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        # Given no room for links, the composer answers with the matrix.
        misses = Composer().compose(self.scene, 0) if self.scene and self._is_matrix else None
        if not isinstance(misses, Misses):
            return super().draw(width, height, palette)
        plain = Misses(misses.dots, misses.columns, misses.missing, misses.cut, misses.subject)
        self._picture = draw_misses(plain, width, height, palette, self._scroll)
        return self._picture.canvas
