"""Paints the search tree as an indented list of nodes."""

from rich.style import Style

from kplex.text import counted
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.text import clip, compact, move_name
from kplex_explorer.pictures.tree import TreeRow, TreeScene
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.palette import Palette

_NOTE_WIDTH, _LEAST_NAME = len("lb rose"), 8


def paint_tree(
    scene: TreeScene, width: int, height: int, palette: Palette, scroll: int = 0
) -> ClickableCanvas:
    """The path from the root and the rows around it that fit. A row's target is its node."""
    picture = ClickableCanvas(canvas := Canvas(width, height))
    if not scene.rows or height < 2:
        return picture
    shown = scene.in_view(height - 1, scroll)
    rows = [row for row in shown if isinstance(row, TreeRow)]
    left = 2 + max(len("node"), *(len(f"{row.node:,}") for row in rows))
    canvas.write(0, 0, "node".rjust(left - 1) + " who joins", palette.muted)
    canvas.write(max(left + 10, width - len("subtree")), 0, "subtree", palette.muted)
    depths = sorted({row.depth for row in rows})
    unit = min(2, max(0, width - left - _NOTE_WIDTH - _LEAST_NAME) / len(depths))
    path = {scene.rows[place].node for place in scene.path}
    for y, row in enumerate(shown, 1):
        if isinstance(row, int):
            canvas.write(left, y, f"⋯ {counted(row, 'level')}", palette[Role.MEMBER])
            continue
        x = left + round(unit * depths.index(row.depth))
        picture.targets.update({(column, y): row.node for column in range(width)})
        if row.hidden:
            canvas.write(x, y, f"⋯ {row.hidden:,} more", palette.muted)
            continue
        is_current = row.node == scene.node
        style = palette.muted if row.node > scene.node else palette.text
        style = palette[Role.MEMBER] if row.node in path else style
        glyph, note, note_style = _verdict(row, is_current and not scene.is_decided, palette)
        number = f"{'▶' * is_current}{row.node:,}".rjust(left - 1)
        canvas.write(0, y, number, palette.selected if is_current else palette.muted)
        canvas.write(x, y, glyph, style)
        name = clip(move_name(row.vertex, row.joined), canvas.width - x - len(note) - 3)
        is_selected = row.vertex is not None and row.vertex == scene.selected
        end = canvas.write(x + 2, y, name, palette.selected if is_selected else style)
        canvas.write(end, y, "⚑" * (row.node in scene.bookmarks), palette.accent)
        canvas.write(canvas.width - len(note), y, note, note_style)
    return picture


def _verdict(row: TreeRow, is_undecided: bool, palette: Palette) -> tuple[str, str, Style]:
    """The sign before a row's name, the note at its end, and the note's style."""
    if is_undecided:
        return "?", "", palette.muted
    if row.reason == "branched":
        size = "open" if row.size is None else compact(row.size)
        return "▾" if row.is_unfolded else "▸", size, palette.muted
    if row.reason in ("improved", "local search", "listed"):
        return Role.BEST.glyph, row.reason.replace("improved", "lb rose"), palette[Role.BEST]
    return "·", row.reason if row.reason == "not maximal" else "pruned", palette.muted
