"""A small table with a cursor, in the colours of the graph beside it."""

from dataclasses import dataclass

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from textual.events import Click
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from kplex_explorer.pictures.table import TableScene
from kplex_explorer.pictures.text import clip
from kplex_explorer.terminal.palette import palette_of

_WIDEST_CELL = 30
_GAP = "  "


@dataclass
class RowClicked(Message):
    """The user clicked the row at this place of a table."""

    view: "TableView"
    place: int


class TableView(ScrollView, can_focus=False):
    """Shows a table that scrolls under its header, and keeps the cursor in view."""

    ALLOW_SELECT = False

    table: TableScene | None = None
    _lines: tuple[str, ...] = ()

    def show(self, table: TableScene | None) -> None:
        self.table = table
        self.border_title = table.title if table else ""
        self._lines = _aligned(table) if table else ()
        self.virtual_size = Size(0, len(self._lines))
        self.on_resize()
        self.refresh()

    def on_resize(self) -> None:
        cursor = (self.table and self.table.cursor) or 0
        self.scroll_to(y=max(0, cursor - (self.size.height - 1) // 2), animate=False, force=True)

    def render_line(self, y: int) -> Strip:
        palette, place, width = palette_of(self.app), self._place(y), self.size.width
        if self.table is None or place >= len(self.table.rows):
            return Strip.blank(width, self.rich_style)
        is_cursor = place == self.table.cursor
        style = palette.muted if place < 0 else palette[self.table.rows[place].role]
        text = clip(self._lines[place + 1], self.scrollable_content_region.width - 1)
        first, gap, rest = text.partition(_GAP) if is_cursor else ("", "", text)
        segments = [
            Segment("▶" if is_cursor else " ", self.rich_style + palette.accent),
            Segment(first, self.rich_style + palette.selected),
            Segment(gap + rest, self.rich_style + style),
        ]
        return Strip(segments).adjust_cell_length(width, self.rich_style)

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if self.table and cell is not None and 0 <= self._place(cell.y) < len(self.table.rows):
            self.post_message(RowClicked(self, self._place(cell.y)))

    def _place(self, y: int) -> int:
        """The row shown on a line, or -1 for the header."""
        return y - 1 + (self.scroll_offset.y if y else 0)


def _aligned(table: TableScene) -> tuple[str, ...]:
    rows = (table.header, *(row.cells for row in table.rows))
    lines = [[clip(cell, _WIDEST_CELL) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    return tuple(_GAP.join(map(set_cell_size, line, widths)).rstrip() for line in lines)
