"""The lesson's pane for the graph."""

from kplex_explorer.pictures.composer import Composer
from kplex_explorer.pictures.misses import Misses
from kplex_explorer.pictures.roles import IN_S
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.miss_matrix import draw_misses
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.graph_view import GraphView

# A narrower legend has no room to say that rows are left out.
_WIDTH_FOR_A_LEGEND = 30


def _plain(misses: Misses) -> Misses:
    """Rows keep one order from page to page, and only the columns of S stay, if it has several."""
    dots = misses.dots
    rows = sorted(range(len(dots)), key=lambda r: (dots[r].role not in IN_S, str(dots[r].label)))
    members = [row for row in rows if dots[row].role in IN_S]
    kept = members if len(members) > 1 else [row for row in rows if row in misses.columns]
    columns = [misses.columns.index(row) for row in kept]
    return Misses(
        tuple(dots[row] for row in rows),
        tuple(map(rows.index, kept)),
        misses.missing[rows][:, columns],
        misses.cut[rows][:, columns],
        None if misses.subject is None else rows.index(misses.subject),
    )


class LessonGraph(GraphView):
    """A page about misses has even a small graph drawn as a matrix."""

    _is_matrix = False

    def choose_matrix(self, is_matrix: bool) -> None:
        self.border_title = "Misses" if is_matrix else "Graph"
        if is_matrix != self._is_matrix:
            self._is_matrix, self.scene = is_matrix, None

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        # Given no room for links, the composer answers with the matrix.
        misses = Composer().compose(self.scene, 0) if self.scene and self._is_matrix else None
        if not isinstance(misses, Misses):
            return super().draw(width, height, palette)
        self._picture = draw_misses(_plain(misses), width, height, palette, self._scroll)
        hidden = len(misses.dots) - len(set(self._picture.targets.values()))
        if hidden and width < _WIDTH_FOR_A_LEGEND:
            words = f"{hidden} not shown".ljust(width)
            self._picture.canvas.write(0, height - 1, words, palette.muted)
        return self._picture.canvas
