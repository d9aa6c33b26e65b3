"""The map in cells, with its marks, its legend, and an inset that says where the view is."""

from typing import TYPE_CHECKING

import numpy as np
from rich.style import Style

from kplex_explorer.pictures.arrays import Floats
from kplex_explorer.pictures.labels import clip
from kplex_explorer.pictures.map import Atlas, MapScene, Viewport
from kplex_explorer.pictures.memo import LastCall
from kplex_explorer.pictures.roles import ROLE_RANK
from kplex_explorer.pictures.scene import Remains, Scene, indices_of
from kplex_explorer.terminal.painting.canvas import Canvas, Cell, Span
from kplex_explorer.terminal.painting.map_shades import property_signs, shade
from kplex_explorer.terminal.painting.marks import Picture, role_keys
from kplex_explorer.terminal.palette import Palette

if TYPE_CHECKING:
    from kplex.arrays import Int32s
    from kplex.graph import Graph, Vertex

_LEAST_ZOOM_FOR_INSET = 1.2
# More marks than this would hide the map, so only the chief ones are drawn.
_MOST_MARKS = 400


class MapPainter:
    """Keeps the shading between frames, so that new roles cost only their marks."""

    def __init__(self) -> None:
        self._disc, self._still = LastCall(_disc), LastCall(_still)
        self._shaded, self._whole = LastCall(shade), LastCall(_whole_density)
        self._inset, self._small = LastCall(_inset), LastCall(_whole_density)

    def draw(self, scene: Scene, width: int, height: int, palette: Palette) -> Picture:
        chart = scene.map or self._still(self._disc(scene.graph, scene.order), scene.remains)
        canvas, rows = Canvas(width, height), height - 2
        whole = self._whole(chart.atlas, (chart.view,), width, rows)
        canvas.paste(0, 0, self._shaded(chart, whole, palette, (chart.view,)))
        marks = scene.marks()
        if scene.only is not None:
            marks = {vertex: marks[vertex] for vertex in scene.only if vertex in marks}
        ranked = sorted(marks.items(), key=lambda mark: ROLE_RANK[mark[1]])[:_MOST_MARKS]
        signs = {
            v: (role.glyph, palette.part(scene.parts[v]) if v in scene.parts else palette[role])
            for v, role in reversed(ranked)
        }
        if scene.selected is not None:
            signs.pop(scene.selected, None)
            signs[scene.selected] = ("◉", palette.selected)
        points = chart.atlas.points[indices_of(scene.graph, signs)]
        x, y, inside = (each.tolist() for each in chart.view.pixels(points, width, rows))
        targets: dict[Cell, Vertex] = {}
        for (vertex, (glyph, style)), *cell, is_in in zip(signs.items(), x, y, inside, strict=True):
            if is_in:
                canvas.chars[cell[1], cell[0]], canvas.styles[cell[1], cell[0]] = glyph, style
                targets[cell[0], cell[1]] = vertex
        if chart.view.zoom >= _LEAST_ZOOM_FOR_INSET and width >= 36 and rows >= 10:
            small = self._small(chart.atlas, (Viewport(),), max(12, width // 5), max(4, rows // 5))
            _place_inset(canvas, self._inset(chart, small, palette), chart, targets)
        note = chart.whereabouts
        if chart.is_awaiting_layout:
            note = "Laying out the map… Until then, the core is in the middle."
        canvas.write(0, rows, clip(note, width), palette.text)
        canvas.legend(rows + 1, _keys(chart, width, palette) + role_keys(marks.values(), palette))
        return Picture(canvas, targets)


def _disc(graph: "Graph", order: "Int32s | None") -> Atlas:
    return Atlas.disc(graph, order)


def _still(atlas: Atlas, remains: Remains | None) -> MapScene:
    return MapScene.still(atlas, (remains.tails, remains.heads) if remains else None)


def _whole_density(atlas: Atlas, view: tuple[Viewport], width: int, rows: int) -> Floats:
    return atlas.density(atlas.edges, *view, width, 2 * rows)


def _keys(chart: MapScene, width: int, palette: Palette) -> list[tuple[Span, Span]]:
    is_wide = width >= 70 or not chart.is_playing
    left = ("edges left" if is_wide else "left") if chart.has_losses else "where the edges are"
    keys = [(("█", palette.heat[-5]), left)]
    if chart.is_playing and chart.has_losses:
        names = [f"{'going by ' * (width >= 76)}Property {number}" for number in (1, 2)]
        keys += zip(property_signs(palette), names, strict=True)
    if chart.has_losses:
        keys.append((("⢕", palette.link), "removed" if is_wide else "gone"))
    return [(sign, (meaning, palette.muted)) for sign, meaning in keys]


def _inset(chart: MapScene, whole: Floats, palette: Palette) -> Canvas:
    """The whole map in a box, with a frame around the part in view."""
    small, view = shade(chart, whole, palette, (Viewport(),)), chart.view
    corners = np.array([[view.left, view.top], [view.left + view.width, view.top + view.height]])
    x, y, _ = Viewport().pixels(corners.astype(np.float32), small.width, small.height)
    canvas = Canvas(small.width + 2, small.height + 2)
    canvas.paste(1, 1, small)
    _box(canvas, (0, 0), (canvas.width - 1, canvas.height - 1), "╭╮╰╯─│", palette.link)
    strokes = ("[][]", "┏┓┗┛", "┏┓┗┛━┃")[min(y[1] - y[0], 2)]
    _box(canvas, (x[0], y[0] + 1), (x[1] + 2, y[1] + 1), strokes, palette.text)
    for row, text in ((0, "whole graph"), (canvas.height - 1, f"zoom ×{round(view.zoom, 1):g}")):
        for column, letter in enumerate(text, 1):
            canvas.chars[row, column], canvas.styles[row, column] = letter, palette.muted
    return canvas


def _box(canvas: Canvas, first: Cell, last: Cell, strokes: str, style: Style) -> None:
    """`strokes` has the four corners, and then the two kinds of side if there are to be any."""
    (left, top), (right, bottom) = first, last
    if len(strokes) > 4:
        across, down = np.s_[[top, bottom], left:right], np.s_[top:bottom, [left, right]]
        canvas.chars[across], canvas.chars[down] = strokes[4], strokes[5]
        canvas.styles[across] = canvas.styles[down] = style
    corners = [top, top, bottom, bottom], [left, right, left, right]
    canvas.chars[corners], canvas.styles[corners] = list(strokes[:4]), style


def _place_inset(
    canvas: Canvas, inset: Canvas, chart: MapScene, targets: dict[Cell, "Vertex"]
) -> None:
    """In the corner that hides least of what is left."""
    rows = canvas.height - 2
    x, y, _ = chart.view.pixels(chart.atlas.points[chart.left.tails[::8]], canvas.width, rows)

    def hidden(corner: Cell) -> int:
        dx, dy = x - corner[0], y - corner[1]
        return int(((dx >= 0) & (dx < inset.width) & (dy >= 0) & (dy < inset.height)).sum())

    lefts, tops = (canvas.width - inset.width, 0), (0, rows - inset.height)
    left, top = min(((left, top) for top in tops for left in lefts), key=hidden)
    canvas.paste(left, top, inset)
    for cell in np.ndindex(inset.width, inset.height):
        targets.pop((left + cell[0], top + cell[1]), None)
