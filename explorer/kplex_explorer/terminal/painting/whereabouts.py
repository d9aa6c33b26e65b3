"""Paints the whereabouts: where every vertex is at the current node, and why."""

from dataclasses import dataclass
from textwrap import wrap

from rich.cells import cell_len

from kplex.text import named
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.text import clip
from kplex_explorer.pictures.whereabouts import WhereaboutsGroup, WhereaboutsScene
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.palette import Palette

_WIDEST_NAME = 16
# In a narrower pane, the names go under their reason.
_WIDTH_FOR_ONE_LINE = 60


@dataclass(frozen=True)
class DecidingNode:
    """The target of a click on a reason: the node at which that was decided."""

    node: int


def paint_whereabouts(
    scene: WhereaboutsScene, width: int, height: int, palette: Palette
) -> ClickableCanvas:
    """A heading for each group, followed by as many of its names as fit."""
    picture = ClickableCanvas(canvas := Canvas(width, height))
    if width < 8:
        return picture
    is_wide = width >= _WIDTH_FOR_ONE_LINE
    scope = wrap(scene.explanation.scope, width) if is_wide else []
    groups = scene.groups((height - len(scope)) // (1 if is_wide else 3))
    y = 0
    if len(groups) + len(scope) <= height:
        for y, line in enumerate(scope, 1):
            canvas.write(0, y - 1, line, palette.text)
    for place, group in enumerate(groups):
        rows = (height - y) // (len(groups) - place)
        y = _draw_group(
            picture, scene, group, range(y, y + min(rows, 2 if is_wide else 4)), palette
        )
    return picture


def _draw_group(
    picture: ClickableCanvas,
    scene: WhereaboutsScene,
    group: WhereaboutsGroup,
    rows: range,
    palette: Palette,
) -> int:
    """Writes one group within `rows`. Returns the row after it."""
    canvas, y = picture.canvas, rows.start
    style = palette.muted if group.role is Role.REMOVED else palette[group.role]
    heading = f"{group.role.glyph} {group.count:,} {group.reason}{':' * bool(group.count)}"
    lines = wrap(heading, canvas.width, subsequent_indent="  ")[: max(1, len(rows))]
    for row, line in enumerate(lines, y):
        x = canvas.write(0, row, line, style) + 1
        if group.node is not None and group.node != scene.explanation.node:
            picture.targets.update({(column, row): DecidingNode(group.node) for column in range(x)})
    y += len(lines) - 1
    for place, vertex in enumerate(group.some):
        name, more = clip(named(vertex), _WIDEST_NAME), place + 1 < group.count
        if x + cell_len(name) + 3 * more > canvas.width:
            if y + 1 >= rows.stop:
                break
            x, y = 2, y + 1
        is_selected = vertex == scene.selected
        end = canvas.write(x, y, name, palette.selected if is_selected else palette.text)
        picture.targets.update({(column, y): vertex for column in range(x, end)})
        x = canvas.write(end, y, "," * more, palette.muted) + 1
    else:
        place = len(group.some)
    canvas.write(x, y, "…" * (place < group.count), palette.muted)
    return y + 1
