"""Paints the icicle."""

from collections.abc import Hashable
from textwrap import wrap

from rich.cells import cell_len, set_cell_size
from rich.style import Style

from kplex.text import counted, ordinal
from kplex_explorer.pictures.icicle import IcicleBox, IcicleScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.text import clip, move_name
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.palette import Palette

_MOST_RANKED = 5


def paint_icicle(icicle: IcicleScene, width: int, height: int, palette: Palette) -> ClickableCanvas:
    """Paints a headline, the boxes, a ranking and a legend. A cell's target is its node."""
    canvas, top = Canvas(width, height), icicle.top
    targets: dict[Cell, Hashable] = {}
    headline = wrap(icicle.headline, max(1, width))
    for y, line in enumerate(headline):
        canvas.write(0, y, line, palette.text)
    marks, bottom = len(headline), height - 2
    way = icicle.way[top.depth :]
    levels = max(box.depth for box in (*icicle.boxes, *way)) - top.depth + 2
    ranked = icicle.branches[: max(0, min(_MOST_RANKED, bottom - marks - levels - 2))]
    bottom -= len(ranked) + bool(ranked)
    tall = 2 if 2 * levels < bottom - marks else 1

    def column(node: float) -> int:
        return min(width - 1, int(icicle.share(node) * width))

    # Boxes come parents first, so each covers part of the filler that its parent left.
    for box in (*icicle.boxes, *way):
        first = marks + 1 + tall * (box.depth - top.depth)
        cells = range(*(round(icicle.share(box.node + n) * width) for n in (0, box.size)))
        if box in way and not cells:
            cells = range(x := column(icicle.position + 0.5), x + 1)
        style = palette.colours[icicle.colour_of(box)] + Style(reverse=True, bold=box in way)
        for y in range(first, min(bottom, first + tall + (box.size > 1))):
            text = _label(icicle, box, len(cells)) if y == first else "▏"
            for x in cells:
                if y < first + tall:
                    canvas.write(x, y, " ", style)
                elif not canvas.written[y, x]:
                    canvas.write(x, y, "░", palette.link)
                targets[x, y] = box.node
            if y < first + tall and cells:
                canvas.write(cells.start, y, text, style)

    for node in icicle.improvements:
        canvas.write(column(node + 0.5), marks, Role.BEST.glyph, palette[Role.BEST])
        targets[column(node + 0.5), marks] = node
    _mark_position(canvas, (column(icicle.position + 0.5), marks), palette)
    for y, box in enumerate(ranked, bottom):
        name = set_cell_size(clip(move_name(box.vertex, box.joined), 12), 13)
        work = f"{box.size / top.size:>4.0%}, {counted(box.size, 'node')}"
        line = f"{ordinal(y - bottom + 1)} {name}{work}"
        canvas.write(0, y, line, palette.colours[icicle.colour_of(box)])
        targets |= {(x, y): box.node for x in range(width)}
    keys = [*icicle.legend, ("░", "link", "finer detail")]
    canvas.legend(height - 2, (((s, palette.colours[c]), (w, palette.muted)) for s, c, w in keys))
    canvas.write(0, height - 1, "Wider boxes hold more nodes. z, Z zoom.", palette.muted)
    return ClickableCanvas(canvas, targets)


def _label(icicle: IcicleScene, box: IcicleBox, width: int) -> str:
    """A box's left edge, and as much as fits of its name and its share."""
    *_, name = labels = icicle.labels(box)
    fitting = (label for label in labels if cell_len(label) < width)
    return "▏" + next(fitting, clip(name, width - 1) if width > 5 else "")


def _mark_position(canvas: Canvas, cell: Cell, palette: Palette) -> None:
    (x, y), style = cell, palette[Role.MEMBER]
    canvas.write(x, y, "▼", style)
    for text in ("you are here", "here"):
        for start in (x + 2, x - 1 - len(text)):
            if canvas.is_free(start, y, len(text)):
                canvas.write(start, y, text, style)
                return
