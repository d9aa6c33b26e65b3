"""Paints a map's vertices, links and names."""

import numpy as np

from kplex.graph import Graph
from kplex.text import named
from kplex_explorer.pictures.arrays import Floats
from kplex_explorer.pictures.graph_scene import places
from kplex_explorer.pictures.map import EdgeSample
from kplex_explorer.pictures.map_vertices import MapVertices, place_names
from kplex_explorer.window.painting import marks
from kplex_explorer.window.painting.svg import about, safe, tag, text, width_of

_MOST_NAMES_TRIED, _AREA_OF_A_NAME, _CELLS_A_LINE = 160, 45, 5


def community_colour(number: int) -> str:
    return "link" if number < 0 else f"community{number}"


def radii_of(drawn: MapVertices, width: float, height: float) -> Floats:
    largest = min(0.55 * (width * height / max(len(drawn.indices), 1)) ** 0.5, 13)
    return np.asarray(largest * (0.1 + 0.9 * drawn.sizes) if drawn.is_complete else 3 + drawn.sizes)


def links(graph: Graph, drawn: MapVertices, points: Floats, edges: EdgeSample, most: int) -> str:
    """About `most` of the edges, each in its community's colour, or grey between two."""
    once = edges.tails < edges.heads if edges.weight < 1 else slice(None)
    place, stride = places(graph, drawn.indices), len(edges.tails[once]) // most + 1
    tails, heads = (place[ends[once][::stride]] for ends in (edges.tails, edges.heads))
    colours = np.where(drawn.colours[tails] == drawn.colours[heads], drawn.colours[tails], -1)
    ends, opacity = np.hstack([points[tails], points[heads]]), min(1.6 / (len(tails) + 1) ** 0.2, 1)
    return "".join(
        marks.lines(ends[colours == c].tolist(), 0.7, community_colour(c), opacity)
        for c in np.unique(colours).tolist()
    )


def discs(graph: Graph, drawn: MapVertices, points: Floats, radii: Floats, first: int) -> str:
    """A disc for each vertex from `first` on, which answers to a hover and to a click."""
    columns = (
        each[first:][::-1].tolist() for each in (drawn.indices, points, radii, drawn.colours)
    )
    return "".join(
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" class="{community_colour(colour)}" '
        f'fill="currentColor" data-vertex="{safe(about(graph.labels[v]))}">'
        f"<title>{safe(graph.labels[v])}</title></circle>"
        for v, (x, y), radius, colour in zip(*columns, strict=True)
    )


def names(
    graph: Graph,
    drawn: MapVertices,
    points: Floats,
    radii: Floats,
    field: tuple[float, float],
    size: float,
) -> str:
    """As many whole names as fit, the chief ones in bold."""
    cell = 1.2 * size / _CELLS_A_LINE
    words = [named(graph.labels[v]) for v in drawn.indices[:_MOST_NAMES_TRIED].tolist()]
    sizes = [size if i < drawn.chief else 0.85 * size for i in range(len(words))]
    widths = [int(width_of(w, s) / cell) + 2 for w, s in zip(words, sizes, strict=True)]
    placed = place_names(
        (points[: len(words)] // cell).astype(int).tolist(),
        (radii[: len(words)] // cell).astype(int).tolist(),
        widths,
        (int(field[0] / cell), int(field[1] / cell)),
        _CELLS_A_LINE,
        max(drawn.chief, len(words) * (len(drawn.indices) <= _MOST_NAMES_TRIED)),
        drawn.going,
    )
    most = int(field[0] * field[1] / (_AREA_OF_A_NAME * size**2))
    if len(drawn.indices) <= _MOST_NAMES_TRIED:
        most = len(placed)
    painted = []
    for i, (left, top) in list(placed.items())[: max(most, drawn.chief)]:
        x, y, width = left * cell, top * cell, widths[i] * cell
        bold = "text bold" if i < drawn.chief else "text"
        painted.append(marks.box(x, y, width, 1.2 * size, "paper", size / 3, 0.65))
        # Widths are estimates, so a name is anchored at the end that is next to its vertex.
        side = int(points[i, 0] > x) + int(points[i, 0] > x + width)
        start, anchor = x + (cell, width / 2, width - cell)[side], ("start", "middle", "end")[side]
        painted.append(text(start, y + 0.6 * size, words[i], sizes[i], bold, anchor))
    return tag("g", *painted, classes="names", pointer_events="none")
