"""The pane that shows the search tree."""

from dataclasses import dataclass

from textual.events import Click, MouseScrollDown, MouseScrollUp
from textual.message import Message

from kplex_explorer.pictures.labels import clip
from kplex_explorer.pictures.numbers import compact
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.tree import TreeRow, TreeScene
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView

GLYPHS = {"improved": "★", "bound": "✗", "no candidates": "∅", "degree": "↓", "reach": "⊙"}
_ROWS_A_WHEEL_CLICK = 2
_LEAST_ROOM_FOR_A_ROW = 17


@dataclass
class RowChosen(Message):
    node: int


class TreeView(CanvasView):
    """Follows the current node. Deep rows are indented from the shallowest one in view."""

    scene = TreeScene()
    _top = 0
    _follows = True

    def show(self, scene: TreeScene) -> None:
        if scene != self.scene:
            self.scene, self._follows = scene, True
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        canvas, rows = Canvas(width, height), self.scene.rows
        if self._follows and rows:
            place = [row.node for row in rows].index(self.scene.node)
            margin = height // 4
            self._top = max(place + margin + 1 - height, min(self._top, place - margin))
        self._top = max(0, min(self._top, len(rows) - height))
        shown = rows[self._top : self._top + height]
        if not shown:
            return canvas
        depths, room = [row.depth for row in shown], max(0, width - _LEAST_ROOM_FOR_A_ROW)
        span = max(1, max(depths) - min(depths))
        unit = 2 if 2 * span <= room else min(1, room / span)
        for y, row in enumerate(shown):
            self._draw_row(canvas, y, round(unit * (row.depth - min(depths))), width, row, palette)
        return canvas

    def _draw_row(
        self, canvas: Canvas, y: int, indent: int, width: int, row: TreeRow, palette: Palette
    ) -> None:
        scene = self.scene
        if row.hidden:
            canvas.write(indent + 1, y, f"⋯ {row.hidden:,} more", palette.muted)
            return
        is_current, is_future = row.node == scene.node, row.node > scene.node
        reason = row.reason if scene.is_decided or not is_current else ""
        if reason == "branched":
            glyph, style = "▾" if row.is_unfolded else "▸", palette[Role.CANDIDATE]
            note = "" if row.size is None else compact(row.size)
        else:
            glyph = GLYPHS.get(reason, "◌")
            style = palette[Role.BEST] if reason == "improved" else palette.bad
            note = reason.replace("no candidates", "empty") if width > 28 else ""
        if not reason or is_future:
            style = palette.muted
        name = "root" if row.vertex is None else row.vertex
        label = clip(name if row.joined else f"− {name}", width - indent - len(note) - 5)
        label_style = palette.accent if is_current else palette.muted if is_future else palette.text
        if row.vertex is not None and row.vertex == scene.selected:
            label_style = palette.selected
        canvas.write(0, y, "▌" if is_current else "", palette.accent)
        canvas.write(indent + 1, y, glyph, style)
        end = canvas.write(indent + 3, y, label, label_style)
        if row.node in scene.bookmarks:
            canvas.write(end + 1, y, "⚑", palette[Role.MEMBER])
        canvas.write(width - len(note), y, note, palette.muted)

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and self._top + cell.y < len(self.scene.rows):
            self.post_message(RowChosen(self.scene.rows[self._top + cell.y].node))

    def on_mouse_scroll_down(self, _: MouseScrollDown) -> None:
        self._scroll_rows(_ROWS_A_WHEEL_CLICK)

    def on_mouse_scroll_up(self, _: MouseScrollUp) -> None:
        self._scroll_rows(-_ROWS_A_WHEEL_CLICK)

    def _scroll_rows(self, rows: int) -> None:
        self._top, self._follows = self._top + rows, False
        self.redraw()
