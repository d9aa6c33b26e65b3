"""The pane that accounts for every vertex at the current node."""

from collections.abc import Mapping
from textwrap import wrap

from rich.cells import cell_len
from textual.events import Click
from textual.message import Message

from kplex.text import named
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.text import clip
from kplex_explorer.pictures.whereabouts import WhereaboutsGroup, WhereaboutsScene
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.tree_view import RowChosen

_WIDEST_NAME = 16
# In a narrower pane, the names go under their reason.
_WIDTH_FOR_ONE_LINE = 60


class WhereaboutsView(CanvasView):
    """A click on a name asks about that vertex, and one on a reason goes to its node."""

    census: WhereaboutsScene | None = None
    _targets: Mapping[Cell, Message] = {}

    def show(self, census: WhereaboutsScene) -> None:
        if census != self.census:
            self.census = census
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        canvas, census = Canvas(width, height), self.census
        if census is None or width < 8:
            return canvas
        is_wide = width >= _WIDTH_FOR_ONE_LINE
        scope = wrap(census.explanation.scope, width) if is_wide else []
        groups = census.groups((height - len(scope)) // (1 if is_wide else 3))
        y, self._targets = 0, {}
        if len(groups) + len(scope) <= height:
            for y, line in enumerate(scope, 1):
                canvas.write(0, y - 1, line, palette.text)
        for place, group in enumerate(groups):
            rows = (height - y) // (len(groups) - place)
            y = self._draw_group(canvas, y, min(rows, 2 if is_wide else 4), group, palette)
        return canvas

    def _draw_group(
        self, canvas: Canvas, y: int, rows: int, group: WhereaboutsGroup, palette: Palette
    ) -> int:
        last, targets = y + rows - 1, dict(self._targets)
        style = palette.muted if group.role is Role.REMOVED else palette[group.role]
        heading = f"{group.role.glyph} {group.count:,} {group.reason}{':' * bool(group.count)}"
        lines = wrap(heading, canvas.width, subsequent_indent="  ")[: max(1, rows)]
        for row, line in enumerate(lines, y):
            x = canvas.write(0, row, line, style) + 1
            if group.node is not None and group.node != self._node:
                targets |= {(column, row): RowChosen(group.node) for column in range(x)}
        y += len(lines) - 1
        for place, vertex in enumerate(group.some):
            name, more = clip(named(vertex), _WIDEST_NAME), place + 1 < group.count
            if x + cell_len(name) + 3 * more > canvas.width:
                if y >= last:
                    break
                x, y = 2, y + 1
            is_selected = self.census is not None and vertex == self.census.selected
            end = canvas.write(x, y, name, palette.selected if is_selected else palette.text)
            targets |= {(column, y): VertexSelected(vertex) for column in range(x, end)}
            x = canvas.write(end, y, "," * more, palette.muted) + 1
        else:
            place = len(group.some)
        canvas.write(x, y, "…" * (place < group.count), palette.muted)
        self._targets = targets
        return y + 1

    @property
    def _node(self) -> int | None:
        return self.census.explanation.node if self.census else None

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and cell in self._targets:
            self.post_message(self._targets[cell])
            self.redraw()  # a message can be posted only once
