"""The vertices that a map draws, and where their names go, for both painters."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from kplex.graph import Graph
from kplex_explorer.pictures.arrays import Floats, Ints
from kplex_explorer.pictures.colours import DARK_COLOURS
from kplex_explorer.pictures.map import MapScene

_MOST_DRAWN, _LARGE_COMMUNITIES, _MOST_GOING = 3000, 12, 8
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))


@dataclass(frozen=True, eq=False)
class MapVertices:
    """Vertices by position in the graph, in the order in which they get names.

    `sizes` run from 0 to 1. `colours` are numbers of communities, and -1 for a small one. The
    first `chief` are the marked ones, the best connected of those `going` just now, and the hubs.
    Unless `is_complete`, most others are left out.
    """

    indices: Ints
    sizes: Floats
    colours: Ints
    chief: int
    is_complete: bool
    going: range = range(0)


def map_vertices(graph: Graph, chart: MapScene, marked: Ints, more: int = 0) -> MapVertices:
    """The `marked` vertices, some that are going, each large community's hub, then all by degree.

    If all are too many to draw, only `more` of those in view follow the hubs.
    """
    communities, shown = chart.positions.communities, (chart.left, chart.by_degree, chart.by_cone)
    if communities is None:
        return MapVertices(marked, np.zeros(len(marked)), np.full(len(marked), -1), 0, False)
    left = np.unique(np.concatenate([ends for e in shown for ends in (e.tails, e.heads)]))
    left = left[np.argsort(graph.offsets[left] - graph.offsets[left + 1], kind="stable")]
    numbers, first = np.unique(communities.of_vertex[left], return_index=True)
    hubs = left[first[numbers < _LARGE_COMMUNITIES]]
    is_complete = len(left) <= _MOST_DRAWN and chart.left.weight <= 1
    staying = np.concatenate([marked, chart.left.tails, chart.left.heads])
    going = left[~np.isin(left, staying)][:_MOST_GOING] if is_complete else left[:0]
    chief = np.append(marked, going)
    chief = np.append(chief, hubs[~np.isin(hubs, chief)])
    rest = left[~np.isin(left, chief)]
    if not is_complete:
        rest = rest[chart.view.pixels(chart.positions.points[rest], 100, 100)[2]][:more]
    indices = np.append(chief, rest)
    degrees = graph.offsets[indices + 1] - graph.offsets[indices]
    colours = communities.of_vertex[indices]
    colours = np.where(colours < len(DARK_COLOURS.communities), colours, -1)
    sizes = np.sqrt(degrees / degrees.max(initial=1))
    places = range(len(marked), len(marked) + len(going))
    return MapVertices(indices, sizes, colours, len(chief), is_complete, places)


def spread_out(cells: Ints, widths: Sequence[int], field: tuple[int, int]) -> Ints | None:
    """The nearest cells that give each name its width in a row, or None if there are none."""
    columns, rows = field
    taken, moved = np.zeros((rows, columns + 1), np.int32), cells.copy()
    for i, width in enumerate(widths):
        before = taken.cumsum(axis=1)
        y, x = np.nonzero(before[:, width:] == before[:, :-width])
        if not len(x):
            return None
        # A cell is about twice as tall as it is wide.
        best = np.hypot(x - cells[i, 0], 2 * (y - cells[i, 1])).argmin()
        moved[i] = x[best], y[best]
        taken[y[best], x[best] + 1 : x[best] + 1 + width] = 1
    return moved


def place_names(
    cells: Sequence[Sequence[int]],
    reaches: Sequence[int],
    widths: Iterable[int],
    field: tuple[int, int],
    height: int = 1,
    kept_clear: int = 0,
    first: Sequence[int] = (),
) -> dict[int, tuple[int, int]]:
    """The top left cell of each name that fits whole in a grid, by its place in `cells`.

    Names are tried in order, after those at the places `first`. Each stands its reach away from
    its vertex, and covers no other name, no vertex that has a name, and none of the first
    `kept_clear` vertices. It prefers a side where none of those is within `height - 1` cells.
    """
    columns, rows = field
    taken = [0] * rows  # A bit for each cell.

    def cover(x: int, y: int, width: int, depth: int) -> None:
        for row in range(max(y, 0), min(y + depth, rows)):
            taken[row] |= ((1 << width) - 1) << max(x, 0)

    for (x, y), reach in zip(cells[:kept_clear], reaches, strict=False):
        cover(x - reach, y - reach, 2 * reach + 1, 2 * reach + 1)
    clear, margin = taken.copy(), height - 1

    def has_rival(left: int, top: int, width: int, x: int, y: int, reach: int) -> bool:
        near = ((1 << width + 2 * margin) - 1) << left >> margin
        own = ((1 << 2 * reach + 1) - 1) << max(x - reach, 0)
        return any(
            clear[row] & near & ~(own * (abs(row - y) <= reach))
            for row in range(max(top - margin // 2, 0), min(top + height + margin // 2, rows))
        )

    placed = {}
    wanted = enumerate(zip(cells, reaches, widths, strict=False))
    for i, ((x, y), reach, width) in sorted(wanted, key=lambda each: each[0] not in first):
        if not (0 <= x < columns and 0 <= y < rows) or (i >= kept_clear and taken[y] >> x & 1):
            continue
        free = []
        for across, down in _SIDES:
            left = (x - width // 2, x + reach + 1, x - reach - width)[across]
            gap = 0 if across else reach
            top = (y - height // 2, y + gap + 1, y - gap - height)[down]
            is_inside = 0 <= left <= columns - width and 0 <= top <= rows - height
            mask = ((1 << width) - 1) << max(left, 0)
            if is_inside and not any(row & mask for row in taken[top : top + height]):
                free.append((left, top))
        if free:
            plain = (spot for spot in free if not has_rival(*spot, width, x, y, reach))
            left, top = placed[i] = next(plain, free[0])
            cover(left - 1, top, width + 2, height)
            cover(x - reach, y - reach, 2 * reach + 1, 2 * reach + 1)
    return placed
