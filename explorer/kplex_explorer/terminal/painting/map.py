"""Paints the map of a large graph, with its marks, its legend, and an inset that locates the view.

Half-blocks show the edges that are left, dots those that went, and signs those that are going.
"""

from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len
from rich.color import Color, blend_rgb
from rich.style import Style

from kplex.text import named
from kplex_explorer.pictures.arrays import Floats, Ints, LastCallCache
from kplex_explorer.pictures.graph_scene import GraphScene, RemainingEdges, indices_of
from kplex_explorer.pictures.map import MapPositions, MapScene, Viewport
from kplex_explorer.pictures.map_vertices import MapVertices, map_vertices, place_names, spread_out
from kplex_explorer.pictures.roles import ROLE_RANK
from kplex_explorer.pictures.text import clip
from kplex_explorer.terminal.painting.canvas import BRAILLE, Canvas, Cell, Span
from kplex_explorer.terminal.painting.marks import ClickableCanvas, role_keys
from kplex_explorer.terminal.palette import Palette

if TYPE_CHECKING:
    from kplex.compiler.arrays import Int32s
    from kplex.graph import Graph, Vertex

_GHOSTS = BRAILLE[[0, 0x22, 0x22, 0x61, 0x61, 0x95]]
# A pixel with less than this share of the peak stays dark, which keeps communities apart.
_FAINTEST, _GAMMA = 0.012, 0.55
# A cell flashes when it is losing at least this share of its edges.
_LEAST_LOSS = 0.1
_FLASH_LEVELS = 4


_LEAST_ZOOM_FOR_INSET = 1.2
# More marks than this would hide the map, so only the chief ones are drawn.
_MOST_MARKS = 400
_CELLS_A_LINK, _CELLS_A_NAME, _MOST_NAMES_TRIED = 8, 60, 120
_MOST_SHARE_NAMED, _NAMES_A_ZOOM = 0.7, 8


def property_signs(palette: Palette) -> tuple[Span, Span]:
    """How Properties 1 and 2 look wherever they appear: a vertex struck out, and an edge cut."""
    return ("=", palette.series[1]), ("/", palette.series[3])


def shade(chart: MapScene, whole: Floats, palette: Palette, view: tuple[Viewport]) -> Canvas:
    """Paints edge density. `whole` is the density before any removal, and gives the size."""
    height, width = whole.shape
    left, *going = (
        chart.positions.density(edges, *view, width, height)
        for edges in (chart.left, chart.by_degree, chart.by_cone)
    )
    canvas = Canvas(width, height // 2)
    ghosts = _levels(_cells(whole), _peak(_cells(whole)), len(_GHOSTS) - 1) * chart.has_losses
    canvas.chars[:], canvas.styles[:] = _GHOSTS[ghosts], palette.faint
    canvas.styles[ghosts > len(_GHOSTS) // 2] = palette.link
    peak = _peak(left + going[0] + going[1])
    levels = _levels(left, peak, len(palette.heat))
    upper, lower = levels[::2], levels[1::2]
    solid = upper + lower > 0
    canvas.chars[solid] = np.where(upper[solid] > 0, "▀", "▄")
    canvas.styles[solid] = _half_blocks(palette)[upper[solid], lower[solid]]
    first, second = map(_cells, going)
    strength = _levels(first + second, peak / 2, _FLASH_LEVELS)
    is_flashing = (strength > 0) & (first + second >= _LEAST_LOSS * _cells(left))
    chosen = (is_flashing & (first >= second), is_flashing & (first < second))
    for (glyph, style), cells in zip(property_signs(palette), chosen, strict=True):
        canvas.chars[cells], canvas.styles[cells] = glyph, _flashes(style, palette)[strength[cells]]
    return canvas


def _cells(pixels: Floats) -> Floats:
    return (pixels[::2] + pixels[1::2]) / 2


def _peak(density: Floats) -> float:
    """What counts as fully dense. The very highest pixels would leave all others dim."""
    return float(np.quantile(density[density > 0], 0.98)) if density.any() else 1.0


def _levels(density: Floats, peak: float, top: int) -> Ints:
    shares = np.clip((density / peak - _FAINTEST) / (1 - _FAINTEST), 0, 1)
    levels: Ints = np.ceil(shares**_GAMMA * top).astype(np.int64)
    return levels


@cache
def _flashes(sign: Style, palette: Palette) -> NDArray[np.object_]:
    """By level: the sign alone, then on more and more of its own colour."""
    ink, dim = (
        (style.color or Color.default()).get_truecolor() for style in (sign, palette.heat[0])
    )
    grounds = [Color.from_triplet(blend_rgb(dim, ink, share)) for share in (0.25, 0.55, 1)]
    inks = (sign.color, sign.color, palette.heat[0].color)
    lit = [Style(color=a, bgcolor=b, bold=True) for a, b in zip(inks, grounds, strict=True)]
    return np.array([sign, sign, *lit], dtype=object)


@cache
def _half_blocks(palette: Palette) -> NDArray[np.object_]:
    """The style of a cell, by the levels of its upper and lower pixel."""
    colours = [None, *(style.color for style in palette.heat)]
    return np.array(
        [
            [
                Style(color=upper, bgcolor=lower) if upper else Style(color=lower)
                for lower in colours
            ]
            for upper in colours
        ],
        dtype=object,
    )


class CellMapPainter:
    """Paints maps in cells. The shading is cached, so new roles cost only their marks."""

    def __init__(self) -> None:
        self._disc, self._still = LastCallCache(_disc), LastCallCache(_still)
        self._shaded, self._whole = LastCallCache(shade), LastCallCache(_whole_density)
        self._inset, self._small = LastCallCache(_inset), LastCallCache(_whole_density)

    def draw(
        self,
        scene: GraphScene,
        width: int,
        height: int,
        palette: Palette,
        zoom: Viewport | None = None,
    ) -> ClickableCanvas:
        """`zoom` is the part of the scene's own view that the user has zoomed to."""
        chart = scene.map or self._still(self._disc(scene.graph, scene.order), scene.remains)
        if zoom:
            chart = replace(chart, view=chart.view.part(zoom))
        canvas, rows = Canvas(width, height), height - 2
        marks = scene.marks()
        if scene.only is not None:
            marks = {vertex: marks[vertex] for vertex in scene.only if vertex in marks}
        ranked = sorted(marks.items(), key=lambda mark: ROLE_RANK[mark[1]])[:_MOST_MARKS]
        signs = {
            v: (role.glyph, palette.part(scene.parts[v]) if v in scene.parts else palette[role])
            for v, role in reversed(ranked)
        }
        for vertex, number in scene.group_numbers().items():
            signs[vertex] = (str(number + 1) if number < 9 else "+", palette.part(number))
        if scene.selected is not None:
            signs.pop(scene.selected, None)
            signs[scene.selected] = ("◉", palette.selected)
        more = int(_NAMES_A_ZOOM * zoom.zoom) if zoom else 0
        drawn = map_vertices(scene.graph, chart, indices_of(scene.graph, reversed(signs)), more)
        if scene.groups:
            drawn = replace(drawn, colours=np.full_like(drawn.colours, -1))
        roomy = None if zoom else _with_room_for_names(scene.graph, chart, drawn, (width, rows))
        chart = roomy or chart
        if drawn.is_complete:
            _draw_links_and_dots(canvas, chart, drawn, palette)
        else:
            whole = self._whole(chart.positions, (chart.view,), width, rows)
            canvas.paste(0, 0, self._shaded(chart, whole, palette, (chart.view,)))
        if not roomy and chart.view.zoom >= _LEAST_ZOOM_FOR_INSET and width >= 36 and rows >= 10:
            small = self._small(
                chart.positions, (Viewport(),), max(12, width // 5), max(4, rows // 5)
            )
            _place_inset(canvas, self._inset(chart, small, palette), chart)
        targets = _write_names(canvas, scene, chart, drawn, palette)
        points = chart.positions.points[indices_of(scene.graph, signs)]
        x, y, inside = (each.tolist() for each in chart.view.pixels(points, width, rows))
        for (vertex, (glyph, style)), *cell, is_in in zip(signs.items(), x, y, inside, strict=True):
            if is_in and not canvas.written[cell[1], cell[0]]:
                canvas.chars[cell[1], cell[0]], canvas.styles[cell[1], cell[0]] = glyph, style
                targets[cell[0], cell[1]] = vertex
        canvas.write(0, rows, clip(chart.note, width), palette.text)
        keys = _keys(chart, width, palette)
        if drawn.is_complete:
            keys = [(("●", palette.community(0)), ("by community", palette.muted)), *keys[1:-1]]
        groups = [
            (("●", palette.part(n)), (f"group {n + 1}", palette.muted))
            for n in range(len(scene.groups))
        ]
        canvas.legend(rows + 1, groups or keys + role_keys(marks.values(), palette))
        return ClickableCanvas(canvas, targets, is_map=True)


def _with_room_for_names(
    graph: "Graph", chart: MapScene, drawn: MapVertices, field: tuple[int, int]
) -> MapScene | None:
    """The map with its vertices moved apart until every name fits, or None if they are too many."""
    if not drawn.is_complete or not 0 < len(drawn.indices) <= _MOST_NAMES_TRIED:
        return None
    # The order must not depend on the marks, or selecting a vertex would move others.
    indices, view = np.sort(drawn.indices), chart.view
    widths = [cell_len(named(graph.labels[v])) + 2 for v in indices.tolist()]
    if sum(widths) > _MOST_SHARE_NAMED * field[0] * field[1]:
        return None
    x, y, _ = view.pixels(chart.positions.points[indices], *field)
    cells = spread_out(np.column_stack([x - np.array(widths) // 2, y]), widths, field)
    if cells is None:
        return None
    points = chart.positions.points.copy()
    points[indices] = (cells + 0.5) / field * (view.width, view.height) + (view.left, view.top)
    return replace(chart, positions=replace(chart.positions, points=points))


def _draw_links_and_dots(
    canvas: Canvas, chart: MapScene, drawn: MapVertices, palette: Palette
) -> None:
    """A dot for each vertex, links if they are few enough to follow, and signs on what is going."""
    width, rows, points = canvas.width, canvas.height - 2, chart.positions.points

    def dots(vertices: Ints) -> Ints:
        x, y, inside = chart.view.pixels(points[vertices], 2 * width, 4 * rows)
        return np.column_stack([x, y])[inside]

    tails, heads = dots(chart.left.tails), dots(chart.left.heads)
    if len(tails) == len(heads) == len(chart.left.tails) <= width * rows / _CELLS_A_LINK:
        canvas.lines(tails, heads, palette.faint)
    for colour in np.unique(drawn.colours).tolist():
        own = dots(drawn.indices[drawn.colours == colour])
        canvas.lines(own, own, palette.community(colour))
    for edges, sign in zip((chart.by_degree, chart.by_cone), property_signs(palette), strict=True):
        x, y, inside = chart.view.pixels(
            (points[edges.tails] + points[edges.heads]) / 2, width, rows
        )
        canvas.chars[y[inside], x[inside]], canvas.styles[y[inside], x[inside]] = sign


def _write_names(
    canvas: Canvas, scene: GraphScene, chart: MapScene, drawn: MapVertices, palette: Palette
) -> dict[Cell, "Vertex"]:
    """Marks the first vertices and names those that have room. Returns whom each cell selects."""
    field, groups = (canvas.width, canvas.height - 2), scene.group_numbers()
    x, y, inside = chart.view.pixels(chart.positions.points[drawn.indices], *field)
    inside[inside] = ~canvas.written[y[inside], x[inside]]
    tried, chief = np.flatnonzero(inside)[:_MOST_NAMES_TRIED], int(inside[: drawn.chief].sum())
    cells, colours = np.column_stack([x, y])[tried].tolist(), drawn.colours[tried]
    labels = [scene.graph.labels[v] for v in drawn.indices[tried].tolist()]
    words, is_few = [named(label) for label in labels], len(tried) == inside.sum()
    clear = len(cells) if is_few else chief
    first = [i for i, v in enumerate(labels) if v == scene.selected or int(tried[i]) in drawn.going]
    placed = place_names(cells, [0] * len(cells), map(cell_len, words), field, 1, clear, first)
    most = len(placed) if is_few else field[0] * field[1] // _CELLS_A_NAME
    placed = dict(list(placed.items())[:most])
    targets = {}
    for i, (column, row) in enumerate(cells):
        style = palette.community(int(colours[i]))
        if labels[i] in groups:
            style = palette.part(groups[labels[i]])
        if i in placed or i < clear:
            canvas.chars[row, column], canvas.styles[row, column] = "●", style
            targets[column, row] = labels[i]
        if i in placed and canvas.is_free(*placed[i], cell_len(words[i])):
            left, top = placed[i]
            end = canvas.write(left, top, words[i], style + Style(bold=i < chief))
            targets |= {(each, top): labels[i] for each in range(left, end)}
    return targets


def _disc(graph: "Graph", order: "Int32s | None") -> MapPositions:
    return MapPositions.disc(graph, order)


def _still(positions: MapPositions, remains: RemainingEdges | None) -> MapScene:
    return MapScene.still(positions, (remains.tails, remains.heads) if remains else None)


def _whole_density(positions: MapPositions, view: tuple[Viewport], width: int, rows: int) -> Floats:
    return positions.density(positions.edges, *view, width, 2 * rows)


def _keys(chart: MapScene, width: int, palette: Palette) -> list[tuple[Span, Span]]:
    signs = {"left": ("█", palette.heat[-5]), "removed": ("⢕", palette.link)}
    signs["by_degree"], signs["by_cone"] = property_signs(palette)
    return [(signs[kind], (words, palette.muted)) for kind, words in chart.legend(width).items()]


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


def _place_inset(canvas: Canvas, inset: Canvas, chart: MapScene) -> None:
    """In the corner that hides least of what is left."""
    rows = canvas.height - 2
    x, y, _ = chart.view.pixels(chart.positions.points[chart.left.tails[::8]], canvas.width, rows)

    def hidden(corner: Cell) -> int:
        dx, dy = x - corner[0], y - corner[1]
        return int(((dx >= 0) & (dx < inset.width) & (dy >= 0) & (dy < inset.height)).sum())

    lefts, tops = (canvas.width - inset.width, 0), (0, rows - inset.height)
    left, top = min(((left, top) for top in tops for left in lefts), key=hidden)
    canvas.paste(left, top, inset)
    canvas.written[top : top + inset.height, left : left + inset.width] = True
