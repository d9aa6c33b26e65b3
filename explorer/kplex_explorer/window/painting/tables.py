"""Paints the pictures that are mostly words: a table, and where every vertex is."""

from kplex.text import named, printable
from kplex_explorer.pictures.table import TableScene
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.window.painting import svg
from kplex_explorer.window.painting.svg import SvgFigure, about, at, role_ink, tag, text

_LEADING = 1.5


def paint_census(census: WhereaboutsScene, width: float, height: float) -> SvgFigure:
    size = 22 if width > 640 else 17
    pitch, y, parts = _LEADING * size, 0.0, []
    groups = census.groups(max(4, int(height // (2 * pitch))))
    for group in groups:
        words = f"{group.role.glyph} {group.count:,} {group.reason}"
        node, ink = None if group.node is None else str(group.node), role_ink(group.role)
        heading = text(0, 0, svg.fitted(words, width, size), size, f"{ink} bold")
        parts.append(at(0, y + pitch / 2, heading, data_node=node))
        x, y = svg.width_of(words, size) * 1.05 + size, y + pitch / 2
        if x + sum(svg.width_of(f"{named(v)}  ", size) for v in group.some) > width:
            x, y = size, y + pitch * 0.85
        unnamed = group.count
        for vertex in group.some:
            name = svg.fitted(named(vertex), width / 2, size)
            if x + svg.width_of(f"{name} …", size) > width:
                break
            style = "text bold" if vertex == census.selected else "text"
            parts.append(at(x, y, text(0, 0, name, size, style), data_vertex=about(vertex)))
            x += svg.width_of(f"{name} ", size) + 4
            unnamed -= 1
        parts.append(text(x, y, "…" * bool(unnamed), size, "muted"))
        y += pitch / 2
    return SvgFigure("Where is everyone?", width, y + 4, "".join(parts))


def paint_table(table: TableScene, width: float, height: float) -> SvgFigure:
    """As many rows around the cursor as fit."""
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
        ink = "muted" if place < 0 else role_ink(table.rows[place].role)
        if place == table.cursor:
            band = tag("rect", width=width, height=pitch, rx=6, fill="currentColor")
            parts.append(at(0, y - pitch / 2, band, ink="panel", key="cursor"))
        for cell, span in zip(cells[place + 1], spans, strict=True):
            parts.append(text(x, y, cell, size, ink))
            x += span * size
    return SvgFigure(table.title, width, pitch * len(shown), "".join(parts))
