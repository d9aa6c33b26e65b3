"""The vertices that a map draws, and where their names go, for both painters."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from kplex.graph import Graph
from kplex_explorer.pictures.arrays import Floats, Ints
from kplex_explorer.pictures.colours import DARK_COLOURS
from kplex_explorer.pictures.map import MapScene

_MOST_DRAWN, _LARGE_COMMUNITIES = 3000, 12
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))


@dataclass(frozen=True, eq=False)
class MapVertices:
    """Vertices by position in the graph, in the order in which they get names.

    `sizes` run from 0 to 1. `colours` are numbers of communities, and -1 for a small one. The
    first `chief` are the marked ones and the hubs. Unless `is_complete`, there are no others.
    """

    indices: Ints
    sizes: Floats
    colours: Ints
    chief: int
    is_complete: bool


def map_vertices(graph: Graph, chart: MapScene, marked: Ints) -> MapVertices:
    """The `marked` vertices, each large community's hub among those left, then all by degree."""
    communities, shown = chart.positions.communities, (chart.left, chart.by_degree, chart.by_cone)
    if communities is None:
        return MapVertices(marked, np.zeros(len(marked)), np.full(len(marked), -1), 0, False)
    left = np.unique(np.concatenate([ends for e in shown for ends in (e.tails, e.heads)]))
    left = left[np.argsort(graph.offsets[left] - graph.offsets[left + 1], kind="stable")]
    numbers, first = np.unique(communities.of_vertex[left], return_index=True)
    hubs = left[first[numbers < _LARGE_COMMUNITIES]]
    chief = np.append(marked, hubs[~np.isin(hubs, marked)])
    is_complete = len(left) <= _MOST_DRAWN and chart.left.weight <= 1
    indices = np.append(chief, left[~np.isin(left, chief)]) if is_complete else chief
    degrees = graph.offsets[indices + 1] - graph.offsets[indices]
    colours = communities.of_vertex[indices]
    colours = np.where(colours < len(DARK_COLOURS.communities), colours, -1)
    sizes = np.sqrt(degrees / degrees.max(initial=1))
    return MapVertices(indices, sizes, colours, len(chief), is_complete)


def place_names(
    cells: Sequence[Sequence[int]],
    reaches: Sequence[int],
    widths: Iterable[int],
    field: tuple[int, int],
    height: int = 1,
    kept_clear: int = 0,
) -> dict[int, tuple[int, int]]:
    """The top left cell of each name that fits whole in a grid, by its place in `cells`.

    Names are tried in order. Each stands its reach away from its vertex, and covers no other name,
    no vertex that has a name, and none of the first `kept_clear` vertices.
    """
    columns, rows = field
    taken = [0] * rows  # A bit for each cell.

    def cover(x: int, y: int, width: int, depth: int) -> None:
        for row in range(max(y, 0), min(y + depth, rows)):
            taken[row] |= ((1 << width) - 1) << max(x, 0)

    for (x, y), reach in zip(cells[:kept_clear], reaches, strict=False):
        cover(x - reach, y - reach, 2 * reach + 1, 2 * reach + 1)
    placed = {}
    for i, ((x, y), reach, width) in enumerate(zip(cells, reaches, widths, strict=False)):
        if not (0 <= x < columns and 0 <= y < rows) or (i >= kept_clear and taken[y] >> x & 1):
            continue
        for across, down in _SIDES:
            left = (x - width // 2, x + reach + 1, x - reach - width)[across]
            top = (y - height // 2, y + reach + 1, y - reach - height)[down]
            is_inside = 0 <= left <= columns - width and 0 <= top <= rows - height
            mask = ((1 << width) - 1) << max(left, 0)
            if is_inside and not any(row & mask for row in taken[top : top + height]):
                placed[i] = left, top
                cover(left - 1, top, width + 2, height)
                cover(x - reach, y - reach, 2 * reach + 1, 2 * reach + 1)
                break
    return placed
