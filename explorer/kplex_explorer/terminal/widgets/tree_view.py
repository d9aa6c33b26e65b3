"""The pane that lists the search tree."""

from dataclasses import dataclass

from textual.events import Click
from textual.message import Message

from kplex.text import counted
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.text import clip, compact, move_name
from kplex_explorer.pictures.tree import TreeRow, TreeScene
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView

_ROWS_A_WHEEL_CLICK = 2
_NOTE_WIDTH, _LEAST_NAME = len("lb rose"), 8


@dataclass
class RowChosen(Message):
    node: int


class TreeView(CanvasView):
    """The path from the root stays in view, however far the other rows are scrolled."""

    scene = TreeScene()
    _scroll = 0
    _shown: tuple[TreeRow | int, ...] = ()

    def show(self, scene: TreeScene) -> None:
        if scene != self.scene:
            self.scene, self._scroll = scene, 0
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        canvas, scene = Canvas(width, height), self.scene
        if not scene.rows or height < 2:
            return canvas
        self._shown = tuple(scene.in_view(height - 1, self._scroll))
        rows = [row for row in self._shown if isinstance(row, TreeRow)]
        left = 2 + max(len("node"), *(len(f"{row.node:,}") for row in rows))
        canvas.write(0, 0, "node".rjust(left - 1) + " who joins", palette.muted)
        canvas.write(max(left + 10, width - len("subtree")), 0, "subtree", palette.muted)
        depths = sorted({row.depth for row in rows})
        unit = min(2, max(0, width - left - _NOTE_WIDTH - _LEAST_NAME) / len(depths))
        path = {scene.rows[place].node for place in scene.path}
        for y, row in enumerate(self._shown, 1):
            if isinstance(row, int):
                canvas.write(left, y, f"⋯ {counted(row, 'level')}", palette[Role.MEMBER])
                continue
            x = left + round(unit * depths.index(row.depth))
            if row.hidden:
                canvas.write(x, y, f"⋯ {row.hidden:,} more", palette.muted)
            else:
                self._draw_row(canvas, (left, x), y, row, row.node in path, palette)
        return canvas

    def _draw_row(
        self,
        canvas: Canvas,
        columns: tuple[int, int],
        y: int,
        row: TreeRow,
        is_on_path: bool,
        palette: Palette,
    ) -> None:
        scene, (left, x) = self.scene, columns
        is_current = row.node == scene.node
        style = palette.muted if row.node > scene.node else palette.text
        style = palette[Role.MEMBER] if is_on_path else style
        glyph, note, note_style = "·", "pruned", palette.muted
        if is_current and not scene.is_decided:
            glyph, note = "?", ""
        elif row.reason == "branched":
            glyph = "▾" if row.is_unfolded else "▸"
            note = "open" if row.size is None else compact(row.size)
        elif row.reason in ("improved", "local search", "listed"):
            glyph, note_style = Role.BEST.glyph, palette[Role.BEST]
            note = "lb rose" if row.reason == "improved" else row.reason
        elif row.reason == "not maximal":
            note = row.reason
        number = f"{'▶' * is_current}{row.node:,}".rjust(left - 1)
        canvas.write(0, y, number, palette.selected if is_current else palette.muted)
        canvas.write(x, y, glyph, style)
        name = clip(move_name(row.vertex, row.joined), canvas.width - x - len(note) - 3)
        is_selected = row.vertex is not None and row.vertex == scene.selected
        end = canvas.write(x + 2, y, name, palette.selected if is_selected else style)
        canvas.write(end, y, "⚑" * (row.node in scene.bookmarks), palette.accent)
        canvas.write(canvas.width - len(note), y, note, note_style)

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and 0 < cell.y <= len(self._shown):
            row = self._shown[cell.y - 1]
            if isinstance(row, TreeRow):
                self.post_message(RowChosen(row.node))

    def on_mouse_scroll_down(self) -> None:
        self._scroll_rows(_ROWS_A_WHEEL_CLICK)

    def on_mouse_scroll_up(self) -> None:
        self._scroll_rows(-_ROWS_A_WHEEL_CLICK)

    def _scroll_rows(self, rows: int) -> None:
        if self.scene.rows:
            here = self.scene.path[-1]
            self._scroll = max(-here, min(self._scroll + rows, len(self.scene.rows) - here))
            self.redraw()
