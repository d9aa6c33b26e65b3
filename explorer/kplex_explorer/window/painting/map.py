"""The map of a large graph: what is left, a ghost of what went, and what is going just now."""

from dataclasses import replace

import numpy as np

from kplex_explorer.pictures.arrays import LastCallCache
from kplex_explorer.pictures.graph_scene import GraphScene, RemainingEdges, indices_of
from kplex_explorer.pictures.map import MapPositions, MapScene, Viewport
from kplex_explorer.pictures.map_vertices import map_vertices
from kplex_explorer.pictures.roles import ROLE_RANK, Role
from kplex_explorer.pictures.small_graph import DrawnVertex
from kplex_explorer.window.painting import marks
from kplex_explorer.window.painting.captions import (
    LEADING,
    MARGIN,
    Key,
    caption,
    legend,
    rows,
    type_size,
)
from kplex_explorer.window.painting.map_layers import MapFrame, MapLayers
from kplex_explorer.window.painting.map_vertices import discs, links, names, radii_of
from kplex_explorer.window.painting.shrinking import CONE_COLOUR, DEGREE_COLOUR, LEFT_COLOUR
from kplex_explorer.window.painting.svg import SvgFigure, at, part_colour, tag, text

_LEAST_ZOOM_FOR_INSET, _MOST_STRETCH, _NARROW = 1.2, 1.35, 700
# More dots than this would hide the map, so only the chief ones are drawn.
_MOST_DOTS, _MOST_DOTS_IN_MOTION, _FEW_MARKS = 300, 100, 30
_MOST_LINKS, _MOST_LINKS_IN_MOTION = 12_000, 3000


class SvgMapPainter:
    """Paints maps as SVG. The shading is cached, so new roles cost only their dots."""

    def __init__(self, detail: float) -> None:
        self._disc, self._still = LastCallCache(MapPositions.disc), LastCallCache(_still)
        self._layers, self._inset = MapLayers(detail), MapLayers(detail / 12)

    def paint(self, scene: GraphScene, width: float, height: float) -> SvgFigure:
        chart = scene.map or self._still(self._disc(scene.graph, scene.order), scene.remains)
        size, room = type_size(width, height), width - 2 * MARGIN
        foot = 3 if width < _NARROW else 2
        field = max(height - foot * LEADING * size - MARGIN, 4 * size)
        frame = MapFrame(_widened(chart.view, width / field), width, field)
        dots = _dots(scene, chart)
        drawn = map_vertices(
            scene.graph, chart, indices_of(scene.graph, (dot.label for dot in dots))
        )
        if scene.groups:
            drawn = replace(drawn, colours=np.full_like(drawn.colours, -1))
        points = frame.place(chart.positions.points[drawn.indices])
        radii = radii_of(drawn, width, field)
        if drawn.is_complete:
            most = _MOST_LINKS_IN_MOTION if chart.is_playing else _MOST_LINKS
            drawing = links(scene.graph, drawn, points, chart.left, most) + _going(chart, frame)
        else:
            drawing = self._layers.paint(chart, frame)
        drawing += discs(scene.graph, drawn, points, radii, len(dots))
        drawing += _marks(scene, chart, dots, frame, size)
        radii[: len(dots)] = 0.4 * size
        drawing += names(scene.graph, drawn, points, radii, (width, field), max(0.65 * size, 12))
        body = marks.pannable(drawing, width, 0, field)
        if chart.view.zoom >= _LEAST_ZOOM_FOR_INSET:
            body += self._whole(chart, frame, size)
        signs = _keys(chart, size)
        if drawn.is_complete:
            signs = [
                (marks.swatch("community0", size), "colour: community, size: degree"),
                *signs[1:-1],
            ]
        groups = [
            (marks.swatch(part_colour(n), size), f"group {n + 1}") for n in range(len(scene.groups))
        ]
        keys = legend(groups or signs + marks.role_keys(dots, size), room, size)
        words = caption((chart.note,), room, size, foot - len(keys)) + keys
        body += rows(words, MARGIN, height - len(words) * LEADING * size - MARGIN / 2, size)
        title = "What is left of the graph" if chart.has_losses else "The whole graph"
        return SvgFigure(title, width, height, body)

    def _whole(self, chart: MapScene, frame: MapFrame, size: float) -> str:
        """An inset of the whole map, with a box around the part in view."""
        side, small, view = 0.3 * min(frame.width, frame.height), max(0.7 * size, 12), chart.view
        width = max(1.2 * side, 7 * small)
        x, y = max(view.left, 0) * width, max(view.top, 0) * side
        across, down = max(view.width * width, 5), max(view.height * side, 5)
        left, top = _emptiest_corner(chart, frame, width, side + 2.7 * small)
        return at(
            left,
            top,
            marks.box(-3, -3, width + 6, side + 2.7 * small + 6, "faint", 7),
            marks.box(-2, -2, width + 4, side + 2.7 * small + 4, "surface", 6),
            self._inset.paint(chart, MapFrame(Viewport(), width, side), is_inset=True),
            marks.stroke(f"M{x:.1f} {y:.1f}h{across:.1f}v{down:.1f}h{-across:.1f}z", 2, "text"),
            text(width / 2, side + 0.8 * small, "whole graph", small, "muted", "middle"),
            text(width / 2, side + 2 * small, f"zoom ×{view.zoom:.1f}", small, "text", "middle"),
        )


def _going(chart: MapScene, frame: MapFrame) -> str:
    """The links that are being removed just now, in the colour of the property that takes them."""
    painted = ""
    for colour, edges in ((DEGREE_COLOUR, chart.by_degree), (CONE_COLOUR, chart.by_cone)):
        stride = len(edges.tails) // _MOST_LINKS_IN_MOTION + 1
        ends = [
            frame.place(chart.positions.points[e[::stride]]) for e in (edges.tails, edges.heads)
        ]
        if len(edges.tails):
            painted += marks.lines(np.hstack(ends).tolist(), 1, colour, 0.7)
    return painted


def _emptiest_corner(chart: MapScene, frame: MapFrame, width: float, height: float) -> list[float]:
    """Where a box of that size hides least of what is left."""
    ends = np.append(chart.left.tails[::8], chart.left.heads[::8])
    points = frame.place(chart.positions.points[ends])
    lefts, tops = (frame.width - width - MARGIN, MARGIN), (MARGIN, frame.height - height - MARGIN)

    def hidden(corner: list[float]) -> int:
        within = points - corner
        return int(((within > -MARGIN) & (within < (width, height))).all(axis=1).sum())

    return min(([left, top] for top in tops for left in lefts), key=hidden)


def _still(positions: MapPositions, remains: RemainingEdges | None) -> MapScene:
    return MapScene.still(positions, (remains.tails, remains.heads) if remains else None)


def _widened(view: Viewport, aspect: float) -> Viewport:
    """Takes in more at the sides, or above and below, rather than stretch the map far."""
    width = max(view.width, view.height * aspect / _MOST_STRETCH)
    height = max(view.height, view.width / aspect / _MOST_STRETCH)
    left, top = view.left - (width - view.width) / 2, view.top - (height - view.height) / 2
    return Viewport(left, top, width, height)


def _dots(scene: GraphScene, chart: MapScene) -> list[DrawnVertex]:
    """The chief ones first: the selected vertex, those with a role, and the survivors if few."""
    roles, remains, labels = scene.marks(), scene.remains, scene.graph.labels
    if scene.only is not None:
        roles = {v: roles[v] for v in scene.only if v in roles}
    elif not chart.is_playing and chart.positions.communities is None:
        left = range(scene.graph.vertex_count) if remains is None else remains.vertices
        if len(left) <= _MOST_DOTS:
            roles = {labels[int(i)]: Role.OTHER for i in left} | roles
    if scene.selected is not None and scene.selected not in roles:
        is_left = remains is None or scene.graph.index_of(scene.selected) in remains.vertices
        roles[scene.selected] = Role.OTHER if is_left else Role.REMOVED
    ranked = sorted(roles, key=lambda v: (v != scene.selected, ROLE_RANK[roles[v]]))
    most = _MOST_DOTS_IN_MOTION if chart.is_playing else _MOST_DOTS
    return [DrawnVertex(v, roles[v], scene.parts.get(v), v in scene.best) for v in ranked[:most]]


def _marks(
    scene: GraphScene, chart: MapScene, dots: list[DrawnVertex], frame: MapFrame, size: float
) -> str:
    points = frame.place(
        chart.positions.points[indices_of(scene.graph, (dot.label for dot in dots))]
    )
    inside = ((points >= 0) & (points <= (frame.width, frame.height))).all(axis=1)
    radius = size * float(np.clip(0.1 * chart.view.zoom**0.5, 0.18, 0.3))
    if not chart.is_playing and len(scene.marks()) <= _FEW_MARKS:
        radius = 0.4 * size
    shapes = {role: marks.shape(role, radius) for role in {dot.role for dot in dots}}
    shapes[Role.OTHER] = tag("circle", r=0.13 * size, fill="currentColor")
    painted, numbers = [], scene.group_numbers()
    for i in np.flatnonzero(inside)[::-1].tolist():
        dot, body = dots[i], shapes[dots[i].role]
        if dot.label in numbers:
            disc = tag("circle", r=0.45 * size, fill="currentColor")
            digits = text(0, 0, numbers[dot.label] + 1, 0.6 * size, "paper bold", "middle")
            body = tag("g", disc, digits, classes=part_colour(numbers[dot.label]))
        if dot.label == (scene.subject if scene.selected is None else scene.selected):
            body += marks.halo(radius + 5)
        painted.append(marks.vertex(dot, *points[i].tolist(), body))
    return "".join(painted)


def _keys(chart: MapScene, size: float) -> list[Key]:
    colours = {"left": LEFT_COLOUR, "by_degree": DEGREE_COLOUR, "by_cone": CONE_COLOUR}
    signs = {kind: marks.swatch(colour, size) for kind, colour in colours.items()}
    signs["removed"] = marks.swatch("link", size, 0.6)
    return [(signs[kind], words) for kind, words in chart.legend().items()]
