"""Paints the whereabouts: where every vertex is at the current node, and why."""

from kplex.text import named
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.window.painting import svg
from kplex_explorer.window.painting.svg import SvgFigure, about, at, text

_LEADING = 1.5


def paint_whereabouts(scene: WhereaboutsScene, width: float, height: float) -> SvgFigure:
    size = 22 if width > 640 else 17
    pitch, y, parts = _LEADING * size, 0.0, []
    groups = scene.groups(max(4, int(height // (2 * pitch))))
    for group in groups:
        words = f"{group.role.glyph} {group.count:,} {group.reason}"
        node, colour = None if group.node is None else str(group.node), group.role.colour
        heading = text(0, 0, svg.fitted(words, width, size), size, f"{colour} bold")
        parts.append(at(0, y + pitch / 2, heading, data_node=node))
        x, y = svg.width_of(words, size) * 1.05 + size, y + pitch / 2
        if x + sum(svg.width_of(f"{named(v)}  ", size) for v in group.some) > width:
            x, y = size, y + pitch * 0.85
        unnamed = group.count
        for vertex in group.some:
            name = svg.fitted(named(vertex), width / 2, size)
            if x + svg.width_of(f"{name} …", size) > width:
                break
            style = "text bold" if vertex == scene.selected else "text"
            parts.append(at(x, y, text(0, 0, name, size, style), data_vertex=about(vertex)))
            x += svg.width_of(f"{name} ", size) + 4
            unnamed -= 1
        parts.append(text(x, y, "…" * bool(unnamed), size, "muted"))
        y += pitch / 2
    return SvgFigure("Where is everyone?", width, y + 4, "".join(parts))
