"""Paints groups inside their network, and beside it each as a ring with every member's name."""

from dataclasses import replace

import numpy as np

from kplex.graph import Graph
from kplex.text import counted, named
from kplex_explorer.pictures.answer_in_network import AnswerInNetworkScene
from kplex_explorer.pictures.arrays import Floats, Ints
from kplex_explorer.pictures.graph_scene import edges_among
from kplex_explorer.pictures.map import MOST_EDGES
from kplex_explorer.pictures.map_vertices import map_vertices
from kplex_explorer.window.painting import marks
from kplex_explorer.window.painting.captions import MARGIN
from kplex_explorer.window.painting.map_layers import MapFrame, MapLayers
from kplex_explorer.window.painting.map_vertices import discs, links, names, radii_of
from kplex_explorer.window.painting.svg import SvgFigure, at, part_colour, tag, text, width_of

_TYPE, _LEAST_PITCH, _MOST_PITCH, _WIDEST_RING, _DETAIL = 13, 16, 40, 170, 6.0
# The rows that a group's heading and the gap below the group take.
_EXTRA_ROWS = 2


def paint_answer_in_network(scene: AnswerInNetworkScene, width: float, height: float) -> SvgFigure:
    """The figure grows if naming every member takes more room than it has."""
    graph, groups = scene.graph, scene.groups
    members = np.concatenate([graph.adjacent[:0], *groups])
    longest = max((width_of(named(graph.labels[v]), _TYPE) for v in members.tolist()), default=0)
    panel = 2 * longest + _WIDEST_RING + 2 * _TYPE
    field = max(width - panel - 2 * MARGIN, width / 2)
    rows = [(len(group) + 1) // 2 + _EXTRA_ROWS for group in groups]
    pitch = float(np.clip(height / max(sum(rows), 1), _LEAST_PITCH, _MOST_PITCH))
    top = max(height - pitch * sum(rows), 0) / 2
    body = _network(scene, members, MapFrame(scene.map.view, field, height))
    for number, (group, count) in enumerate(zip(groups, rows, strict=True)):
        name = f"Group {number + 1}" if len(groups) > 1 else "The group"
        ring = _ring(graph, group, name, pitch)
        body += at(field + MARGIN + panel / 2, top, ring, classes=part_colour(number))
        top += pitch * count
    title = "The group" if len(groups) == 1 else counted(len(groups), "group")
    size = max(width, field + panel + 2 * MARGIN), max(height, top)
    return SvgFigure(f"{title} in the network", *size, body)


def _network(scene: AnswerInNetworkScene, members: Ints, frame: MapFrame) -> str:
    """The whole graph in grey, so that only the groups have a colour."""
    graph, chart = scene.graph, scene.map
    drawn = map_vertices(graph, chart, members)
    drawn = replace(drawn, colours=np.full_like(drawn.colours, -1), chief=len(members))
    points = frame.place(chart.positions.points[drawn.indices])
    radii = radii_of(drawn, frame.width, frame.height)
    radii[: len(members)] = np.maximum(radii[: len(members)], 7)
    if drawn.is_complete:
        rest = links(graph, drawn, points, chart.left, MOST_EDGES)
    else:
        rest = MapLayers(_DETAIL).paint(chart, frame)
    body = tag("g", rest, discs(graph, drawn, points, radii, len(members)), opacity=0.6)
    start, dots = 0, ""
    for number, group in enumerate(scene.groups):
        own = slice(start, start + len(group))
        body += tag("g", _ties(graph, group, points[own]), classes=part_colour(number))
        shapes = _dots(points[own], radii[own])
        if len(scene.groups) > 1:
            shapes += "".join(
                text(x, y, number + 1, 10, "paper bold", "middle") for x, y in points[own].tolist()
            )
        dots += tag("g", shapes, classes=part_colour(number))
        start += len(group)
    return body + names(graph, drawn, points, radii, (frame.width, frame.height), _TYPE - 1) + dots


def _ring(graph: Graph, group: Ints, name: str, pitch: float) -> str:
    """Members on the two sides of an ellipse, a row apart, so that their names never meet."""
    rows = (len(group) + 1) // 2
    row, side = np.divmod(np.arange(len(group)), 2)
    bulge = np.sqrt(1 - ((2 * row + 1 - rows) / rows) ** 2)
    points = np.column_stack([(side - 0.5) * _WIDEST_RING * bulge, (row + 1.6) * pitch])
    ties = counted(len(edges_among(graph, None, group)[0]), "tie")
    heading = f"{name}: {counted(len(group), 'member')}, {ties}"
    painted = [text(0, 0.5 * pitch, heading, _TYPE + 1, "bold", "middle")]
    painted.append(
        _ties(graph, group, points) + _dots(points, np.full(len(group), min(pitch / 4, 7)))
    )
    for v, (x, y) in zip(group.tolist(), points.tolist(), strict=True):
        beside, anchor = (x - _TYPE, "end") if x < 0 else (x + _TYPE, "start")
        painted.append(text(beside, y, named(graph.labels[v]), _TYPE, "text", anchor))
    return "".join(painted)


def _ties(graph: Graph, group: Ints, points: Floats) -> str:
    ends = np.hstack([points[each] for each in edges_among(graph, None, group)])
    return marks.lines(ends.tolist(), 1, opacity=0.5)


def _dots(points: Floats, radii: Floats) -> str:
    return "".join(
        tag("circle", cx=x, cy=y, r=radius, fill="currentColor")
        for (x, y), radius in zip(points.tolist(), radii.tolist(), strict=True)
    )
