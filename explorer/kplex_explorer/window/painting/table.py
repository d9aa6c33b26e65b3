"""Paints a table with a cursor."""

from kplex.text import printable
from kplex_explorer.pictures.table import TableScene
from kplex_explorer.window.painting import svg
from kplex_explorer.window.painting.svg import SvgFigure, at, tag, text

_LEADING = 1.5


def paint_table(table: TableScene, width: float, height: float) -> SvgFigure:
    """Paints the header, and as many rows around the cursor as fit."""
    cells = [
        [printable(cell) for cell in row] for row in (table.header, *(r.cells for r in table.rows))
    ]
    spans = [
        max(svg.width_of(f"{cell}  ", 1) for cell in column) for column in zip(*cells, strict=True)
    ]
    size = max(13, min(26, (width - 16) / sum(spans), height / _LEADING / min(len(cells), 12)))
    pitch = _LEADING * size
    count = max(1, int(height // pitch) - 1)
    first = max(0, min((table.cursor or 0) - count // 2, len(table.rows) - count))
    shown = [-1, *range(len(table.rows))[first : first + count]]
    parts = []
    for line, place in enumerate(shown):
        y, x = pitch * (line + 0.5), 8.0
        colour = "muted" if place < 0 else table.rows[place].role.colour
        if place == table.cursor:
            band = tag("rect", width=width, height=pitch, rx=6, fill="currentColor")
            parts.append(at(0, y - pitch / 2, band, classes="panel", key="cursor"))
        for cell, span in zip(cells[place + 1], spans, strict=True):
            parts.append(text(x, y, cell, size, colour))
            x += span * size
    return SvgFigure(table.title, width, pitch * len(shown), "".join(parts))
