"""Shapes and lines in SVG. A vertex's role is a shape and a colour; its part, a colour."""

import cmath
import math
from collections.abc import Iterable

from kplex.text import named
from kplex_explorer.pictures.roles import Role, roles_in_legend
from kplex_explorer.pictures.small_graph import DrawnVertex
from kplex_explorer.window.painting.captions import Key
from kplex_explorer.window.painting.svg import about, at, hint, part_colour, tag, text

MISS_COLOUR = "vermilion"
MISSED_NAME = f"{MISS_COLOUR} bold"
_FATES = {
    Role.VIOLATOR: "in S, and misses too many",
    Role.MEMBER: "in S",
    Role.PICKED: "a candidate",
    Role.BRANCH: "a candidate to branch on",
    Role.CANDIDATE: "a candidate",
    Role.BEST: "in the best solution",
    Role.DROPPED: "filtered out of C",
    Role.OTHER: "still in the graph",
    Role.REMOVED: "removed by reduction",
}
# The distance of each corner from the middle, clockwise from the top.
_CORNERS = {
    Role.VIOLATOR: (1.45,) * 3,
    Role.BRANCH: (1.25,) * 4,
    Role.BEST: (1.3, 0.84) * 5,
}
_HOLLOW = (Role.CANDIDATE, Role.DROPPED, Role.OTHER, Role.REMOVED)


def colour_of(drawn: DrawnVertex) -> str:
    return drawn.role.colour if drawn.part is None else part_colour(drawn.part)


def fate(drawn: DrawnVertex) -> str:
    """What hovering over a vertex says of it."""
    part = "" if drawn.part is None else f", taken by pick {drawn.part + 1}"
    best = f"; {_FATES[Role.BEST]}" * (drawn.is_best and drawn.role is not Role.BEST)
    return f"{named(drawn.label)}: {_FATES[drawn.role]}{part}{best}"


def shape(role: Role, radius: float) -> str:
    """A role's shape, centred on the origin, in the colour of the group that holds it."""
    if role is Role.PICKED:
        side, corner = 1.84 * radius, -0.92 * radius
        return box(corner, corner, side, side, rounding=radius / 5)
    if reaches := _CORNERS.get(role):
        turn = math.tau / len(reaches)
        corners = (cmath.rect(radius * r, i * turn - math.pi / 2) for i, r in enumerate(reaches))
        points = " ".join(f"{corner.real:.1f},{corner.imag:.1f}" for corner in corners)
        return tag("polygon", points=points, fill="currentColor")
    if role not in _HOLLOW:
        return tag("circle", r=radius, fill="currentColor")
    weight = max(1, radius / (6 if role is Role.CANDIDATE else 12))
    ring = tag(
        "circle",
        classes="hollow link" if role is Role.OTHER else "hollow",
        r=radius - weight / 2,
        stroke="currentColor",
        stroke_width=weight,
        stroke_dasharray="2 3" if role is Role.REMOVED else None,
    )
    end = 0.7 * radius
    stroke = lines([(-end, end, end, -end)], weight, opacity=0.7)
    return ring + stroke * (role is Role.DROPPED)


def inscription(drawn: DrawnVertex, words: str, size: float) -> str:
    """Text on the vertex's own shape."""
    colour = "paper bold" if drawn.role not in _HOLLOW else "bold" * (drawn.role is Role.CANDIDATE)
    return text(0, 0, words, size, colour, "middle")


def halo(radius: float, colour: str = "text") -> str:
    """A ring that singles out a vertex."""
    return tag(
        "circle", classes=colour, r=radius, fill="none", stroke="currentColor", stroke_width=2.5
    )


def vertex(
    drawn: DrawnVertex, x: float, y: float, *children: str, opacity: float | None = None
) -> str:
    """Groups a vertex's shapes at a point, so that it can be hovered over and clicked."""
    name, told = about(drawn.label), hint(fate(drawn))
    colour, key = colour_of(drawn), f"vertex {drawn.label!r}"
    return at(x, y, told, *children, classes=colour, key=key, data_vertex=name, opacity=opacity)


def role_keys(vertices: Iterable[DrawnVertex], size: float) -> list[Key]:
    """Legend entries for the roles. One that comes in several parts' colours gets the first."""
    ranked = sorted(
        vertices, key=lambda drawn: -1 if drawn.part is None else drawn.part, reverse=True
    )
    colours = {drawn.role: colour_of(drawn) for drawn in ranked}
    return [
        (tag("g", shape(role, 0.42 * size), classes=colours[role]), role.word)
        for role in roles_in_legend(colours)
    ]


def box(
    x: float,
    y: float,
    width: float,
    height: float,
    colour: str = "",
    rounding: float | None = None,
    opacity: float | None = None,
) -> str:
    place = {"x": x, "y": y, "width": max(width, 0), "height": max(height, 0)}
    return tag(
        "rect", classes=colour, key="", rx=rounding, opacity=opacity, fill="currentColor", **place
    )


def swatch(colour: str, size: float, opacity: float | None = None) -> str:
    return box(-0.4 * size, -0.4 * size, 0.8 * size, 0.8 * size, colour, 0.15 * size, opacity)


def stroke(
    path: str,
    weight: float,
    colour: str = "",
    opacity: float | None = None,
    is_dashed: bool = False,
) -> str:
    if not path:
        return ""
    return tag(
        "path",
        classes=colour,
        d=path,
        fill="none",
        stroke="currentColor",
        stroke_width=weight,
        stroke_linecap="round",
        stroke_linejoin="round",
        stroke_dasharray=f"{1.6 * weight:.1f} {2.2 * weight:.1f}" if is_dashed else None,
        opacity=opacity,
    )


def lines(
    ends: Iterable[Iterable[float]],
    weight: float,
    colour: str = "",
    opacity: float | None = None,
    is_dashed: bool = False,
) -> str:
    """Straight lines as one element. Each of `ends` holds the x and y of a start and of an end."""
    path = "".join(f"M{x:.1f} {y:.1f}L{to_x:.1f} {to_y:.1f}" for x, y, to_x, to_y in ends)
    return stroke(path, weight, colour, opacity, is_dashed)


def line_sign(size: float, colour: str, is_dashed: bool = False) -> str:
    return lines([(-0.55 * size, 0, 0.55 * size, 0)], 2.5, colour, is_dashed=is_dashed)


def pannable(drawing: str, width: float, top: float, bottom: float) -> str:
    """Wraps a drawing that a page may pan and zoom, clipped to between `top` and `bottom`."""
    name = f"field-{width:.0f}-{top:.0f}-{bottom:.0f}"
    field = tag("clipPath", box(0, top, width, bottom - top), id=name)
    return field + tag("g", tag("g", drawing, classes="pan"), clip_path=f"url(#{name})")


def curve(start: complex, via: complex, end: complex) -> str:
    """A quadratic curve as path data."""
    return "M{} Q{} {}".format(*(f"{p.real:.1f} {p.imag:.1f}" for p in (start, via, end)))
