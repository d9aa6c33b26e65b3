"""Paints a small graph as nodes and links. Links of the vertex in question are bright."""

import numpy as np
from numpy.typing import NDArray

from kplex.text import printable
from kplex_explorer.pictures.arrays import Floats, LastCallCache
from kplex_explorer.pictures.node_link import LinkKind, NodeLinkPicture
from kplex_explorer.pictures.roles import IN_S, ROLE_RANK, Role
from kplex_explorer.pictures.small_graph import DrawnVertex
from kplex_explorer.pictures.text import Caption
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
from kplex_explorer.window.painting.label_placement import LabelPlacer
from kplex_explorer.window.painting.svg import SvgFigure, tag, width_of

_NARROW, _LONGEST_INSCRIPTION, _LEAST_TYPE = 520, 3, 9
_MOST_ALL_NAMED = 40
_PLAIN = (Role.OTHER, Role.REMOVED)
_ROUNDS = 30
_BENDS = np.linspace(-0.5, 0.5, 21)


class SvgNodeLinkPainter:
    """Paints nodes and links, and keeps the points for as long as the layout and the size hold."""

    def __init__(self) -> None:
        self._spread = LastCallCache(_spread)

    def paint(self, links: NodeLinkPicture, width: float, height: float) -> SvgFigure:
        size, room = type_size(width, height), width - 2 * MARGIN
        # The foot is as high whatever it says, so that no vertex moves when the words change.
        foot = 5 if width < _NARROW else 3
        field = max(height - foot * LEADING * size - MARGIN, 4 * size)
        spacing = (width * field / max(len(links.layout), 1)) ** 0.5
        radius = float(np.clip(0.21 * spacing, 5, 1.35 * size))
        points = self._spread(links.layout, (width, field, radius))[links.places]

        keys = legend(_keys(links, size), room, size)
        said = _captions(links, room, size, foot - len(keys))
        drawing = _lines(links, points, radius) + _vertices(
            links, points, radius, size, width, field
        )
        words = rows(said, MARGIN, field + MARGIN / 2, size)
        words += rows(keys, MARGIN, height - len(keys) * LEADING * size - MARGIN / 2, size)
        title = "Who is linked to whom?" if links.subject is None else "Whom does this vertex miss?"
        return SvgFigure(title, width, height, marks.pannable(drawing, width, 0, field) + words)


def _spread(layout: Floats, frame: tuple[float, float, float]) -> Floats:
    """The layout stretched over the field, with vertices that crowd each other pushed apart."""
    width, height, radius = frame
    low = np.full(2, 1.5 * radius + 4) + np.array([MARGIN, 0])
    high = np.maximum(np.array([width, height]) - low, low)
    points: Floats = low + layout * (high - low)
    for _ in range(_ROUNDS):
        plane = points[:, 0] + 1j * points[:, 1]
        apart = plane[:, None] - plane
        gap = np.abs(apart) + 1e-6
        push = (apart / gap * np.maximum(3.5 * radius - gap, 0)).sum(axis=1) / 3
        points = np.clip(points + np.column_stack([push.real, push.imag]), low, high)
    return points


def _inner_colour(links: NodeLinkPicture) -> str:
    return (
        Role.MEMBER if any(drawn.role in IN_S for drawn in links.vertices) else Role.BEST
    ).colour


def _lines(links: NodeLinkPicture, points: Floats, radius: float) -> str:
    ends, unit = np.hstack([points[links.tails], points[links.heads]]), max(radius / 14, 0.8)
    straight = {
        LinkKind.RECEDED: (unit, "link", 0.35),
        LinkKind.PLAIN: (1.1 * unit, "link", 0.75),
        LinkKind.INNER: (1.9 * unit, _inner_colour(links), 0.9),
    }
    painted = [marks.lines(ends[links.kinds == k].tolist(), *look) for k, look in straight.items()]
    plane = points[:, 0] + 1j * points[:, 1]
    for kind, colour in ((LinkKind.BRIGHT, "text"), (LinkKind.MISS, marks.MISS_COLOUR)):
        chosen = links.kinds == kind
        pairs = zip(links.tails[chosen].tolist(), links.heads[chosen].tolist(), strict=True)
        path = "".join(_detour(plane, tail, head, radius) for tail, head in pairs)
        painted.append(marks.stroke(path, 2 * unit, colour, is_dashed=kind is LinkKind.MISS))
    return "".join(painted)


def _detour(plane: NDArray[np.complex128], tail: int, head: int, radius: float) -> str:
    """The straightest curve that passes clear of other vertices, lest it seem to end at one."""
    start, end = plane[tail], plane[head]
    # Seen so that the line runs from 0 to 1, a curve is a parabola.
    others = (np.delete(plane, [tail, head]) - start) / (end - start or 1)
    others = others[(others.real > 0) & (others.real < 1)]
    gaps = np.abs(others.imag - 2 * _BENDS[:, None] * others.real * (1 - others.real))
    grazes = np.maximum(1.6 - gaps * abs(end - start) / radius, 0) ** 2
    bend = _BENDS[(grazes.sum(axis=1) + np.abs(_BENDS)).argmin()]
    return marks.curve(start, start + (end - start) * complex(0.5, bend), end)


def _vertices(
    links: NodeLinkPicture, points: Floats, radius: float, size: float, width: float, height: float
) -> str:
    """Short labels stand on their shapes, and others beside them, the chief ones first."""
    labels = [printable(drawn.label) for drawn in links.vertices]
    widest = max((width_of(label, 1) for label in labels), default=1)
    inner = min(1.1 * radius, 1.45 * radius / max(widest, 0.1))
    is_inscribed = widest <= width_of("0" * _LONGEST_INSCRIPTION, 1) and inner >= _LEAST_TYPE
    radius *= 1 if is_inscribed else 0.7
    near = {links.subject, *links.heads[links.kinds >= LinkKind.BRIGHT].tolist()}
    missed = set(links.heads[links.kinds == LinkKind.MISS].tolist())
    is_chief = [
        links.subject is None or i in near or drawn.role in IN_S
        for i, drawn in enumerate(links.vertices)
    ]
    is_named = [
        chief or drawn.role not in _PLAIN or len(labels) <= _MOST_ALL_NAMED
        for chief, drawn in zip(is_chief, links.vertices, strict=True)
    ]
    names = LabelPlacer(points[is_named], 1.2 * radius, width, height)

    def precedence(i: int) -> tuple[bool, bool, int]:
        return i != links.subject, i not in near, ROLE_RANK[links.vertices[i].role]

    painted = []
    for i in sorted(range(len(labels)), key=precedence):
        drawn, is_subject = links.vertices[i], i == links.subject
        body = marks.shape(drawn.role, radius)
        if i in near and i not in missed and drawn.role is Role.OTHER:
            body += marks.halo(radius - 1)
        if is_inscribed:
            body += marks.inscription(drawn, labels[i], inner)
        elif is_named[i]:
            reach = radius * (1.6 if is_subject or i in missed else 1.2)
            body += names.beside(points[i], labels[i], max(0.8 * size, 13), reach, is_subject)
        if i in missed:
            body += marks.halo(1.38 * radius, marks.MISS_COLOUR)
        if not is_chief[i]:
            body = tag("circle", classes="hollow", r=0.9 * radius) + tag("g", body, opacity=0.5)
        painted.append(
            marks.vertex(drawn, *points[i], body, marks.halo(1.45 * radius) * is_subject)
        )
    return "".join(reversed(painted))


def _keys(links: NodeLinkPicture, size: float) -> list[Key]:
    signs = {
        LinkKind.MISS: marks.line_sign(size, marks.MISS_COLOUR, is_dashed=True),
        LinkKind.BRIGHT: marks.line_sign(size, "text"),
        None: tag("g", marks.shape(Role.OTHER, 0.42 * size), opacity=0.6),
    }
    lines = [(signs[kind], words) for kind, words in links.line_legend.items()]
    return lines + marks.role_keys(links.vertices, size)


def _captions(links: NodeLinkPicture, width: float, size: float, most: int) -> list[str]:
    if links.subject is None:
        return caption(_members(links.vertices), width, size, most, f"{_inner_colour(links)} bold")
    misses = caption(links.misses, width, size, max(most - 1, min(most, 1)), marks.MISSED_NAME)
    return misses + caption(links.neighbours, width, size, most - len(misses))


def _members(vertices: tuple[DrawnVertex, ...]) -> Caption:
    if members := tuple(drawn.label for drawn in vertices if drawn.role in IN_S):
        return ("S: ", members, ".")
    best = tuple(drawn.label for drawn in vertices if drawn.is_best)
    return ("The best solution: ", best, ".") if best else ()
