"""What the map of a large graph shows, and where: a viewport, and densities at any resolution."""

import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from kplex.compiler.arrays import Float32s, Int32s
from kplex_explorer.pictures.arrays import Flags, Floats, Ints

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.layout.communities import Communities
    from kplex.reduce.ordering import DegeneracyOrder

MOST_EDGES = 40_000
"""A map needs no larger sample than this."""

_MARGIN, _NARROWEST, _MOST_STRETCH = 0.12, 0.02, 1.5
_GOLDEN = 0.6180339887498949
_FEWEST_EDGES_FOR_KERNEL = 4000
_DOTS_A_PIXEL, _FEWEST_DOTS, _MOST_DOTS = 8, 2, 256


@dataclass(frozen=True)
class Viewport:
    """A part of the unit square, which is stretched to fill whatever shows it."""

    left: float = 0.0
    top: float = 0.0
    width: float = 1.0
    height: float = 1.0

    @classmethod
    def around(cls, points: Float32s) -> "Viewport":
        if not len(points):
            return cls()
        low, high = (np.array([end(axis) for axis in points.T]) for end in (np.min, np.max))
        size = (high - low) * (1 + 2 * _MARGIN)
        size = np.clip(size, min(1, max(_NARROWEST, size.max() / _MOST_STRETCH)), 1)
        return cls(*np.clip((low + high - size) / 2, 0, 1 - size).tolist(), *size.tolist())

    @property
    def zoom(self) -> float:
        return float((self.width * self.height) ** -0.5)

    def magnified(self, factor: float, x: float, y: float) -> "Viewport":
        """A part `factor` times smaller, in which the point at the shares `x` and `y` stays put."""
        width, height = self.width / factor, self.height / factor
        left, top = self.left + x * (self.width - width), self.top + y * (self.height - height)
        return Viewport(left, top, width, height)

    def part(self, inner: "Viewport") -> "Viewport":
        """What `inner` shows if this viewport takes the place of the unit square."""
        left, top = self.left + inner.left * self.width, self.top + inner.top * self.height
        return Viewport(left, top, inner.width * self.width, inner.height * self.height)

    def towards(self, goal: "Viewport", share: float) -> "Viewport":
        """The viewport that share of the way to `goal`, or `goal` itself once they are close."""
        here, there = (np.array([v.left, v.top, v.width, v.height]) for v in (self, goal))
        if np.abs(there - here).max() < 0.03 * goal.width:
            return goal
        return Viewport(*(here + share * (there - here)).tolist())

    def pixels(self, points: Float32s, width: int, height: int) -> tuple[Ints, Ints, Flags]:
        """Each point's column and row, and whether it is in view."""
        x = (points[:, 0] - self.left) * ((width - 0.01) / self.width)
        y = (points[:, 1] - self.top) * ((height - 0.01) / self.height)
        inside = (x >= 0) & (x < width) & (y >= 0) & (y < height)
        return x.astype(np.int32), y.astype(np.int32), inside


@dataclass(frozen=True, eq=False)
class EdgeSample:
    """Edges by their ends' positions in the graph, each of which stands for `weight` of them."""

    tails: Ints
    heads: Ints
    weight: float = 1.0

    @classmethod
    def of_graph(cls, graph: "Graph") -> "EdgeSample":
        """Reads the adjacency lists in place. They hold each edge twice."""
        stride = len(graph.adjacent) // MOST_EDGES + 1
        slots = np.arange(0, len(graph.adjacent), stride)
        tails = graph.offsets.searchsorted(slots, "right") - 1
        return cls(tails, graph.adjacent[slots], stride / 2)

    @classmethod
    def of_edges(cls, tails: Ints, heads: Ints) -> "EdgeSample":
        stride = len(tails) // MOST_EDGES + 1
        return cls(tails[::stride], heads[::stride], stride)


NO_EDGES = EdgeSample(np.empty(0, np.int32), np.empty(0, np.int32))


@dataclass(frozen=True, eq=False)
class MapPositions:
    """A fixed point of the unit square for each vertex, and a sample of the whole graph's edges."""

    points: Float32s
    edges: EdgeSample
    communities: "Communities | None" = None

    @classmethod
    def disc(cls, graph: "Graph", order: Int32s | None = None) -> "MapPositions":
        """Positions that need no layout: a spiral from the innermost or highest-degree vertex."""
        ranked = np.argsort(-np.diff(graph.offsets), kind="stable") if order is None else order
        turns = np.arange(len(ranked), dtype=np.float64)
        radius = 0.48 * np.sqrt(turns / max(1, len(ranked))).astype(np.float32)
        angle = (turns * _GOLDEN % 1 * 2 * np.pi).astype(np.float32)
        points = np.empty((len(ranked), 2), np.float32)
        points[ranked] = 0.5 + np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
        return cls(points, EdgeSample.of_graph(graph))

    def frame(self, edges: EdgeSample) -> Viewport:
        return Viewport.around(self.points.take(np.append(edges.tails, edges.heads), axis=0))

    def density(self, edges: EdgeSample, view: Viewport, width: int, height: int) -> Floats:
        """How many edges lie in each pixel, row by row.

        An edge is spread along its line, thickest at the ends, so that the long ones between
        communities do not fog them. The more pixels there are, the more it looks like a line.
        """
        count = len(edges.tails)
        dots = int(np.clip(_DOTS_A_PIXEL * width * height // (count + 1), _FEWEST_DOTS, _MOST_DOTS))
        tails, heads = (self.points.take(ends, axis=0) for ends in (edges.tails, edges.heads))
        # Each edge has its own phase, which does not depend on the sample that it is in.
        phase = ((edges.tails * _GOLDEN + edges.heads * _GOLDEN**0.5) % 1).astype(np.float32)
        even = (np.arange(dots, dtype=np.float32)[:, None] + phase) / dots
        near, far = np.square(np.square(even)), np.square(np.square(1 - even))
        along = np.square(near) / (np.square(near) + np.square(far))
        spots = np.stack([tails[:, i] + along * (heads[:, i] - tails[:, i]) for i in (0, 1)])
        x, y, inside = view.pixels(spots.reshape(2, -1).T, width, height)
        counts = np.bincount((y * width + x)[inside], minlength=width * height)
        return counts.reshape(height, width).astype(np.float64) * (edges.weight / dots)


positions_by_graph: "weakref.WeakKeyDictionary[Graph, MapPositions]" = weakref.WeakKeyDictionary()


def map_positions(
    graph: "Graph",
    ordering: "DegeneracyOrder | None" = None,
    poll: Callable[[], None] = lambda: None,
) -> MapPositions:
    """The positions of a graph's vertices on the map, worked out once for each graph."""
    from kplex.layout.communities import find_communities
    from kplex.layout.force_layout import lay_out
    from kplex.layout.spring_layout import spring_layout
    from kplex.reduce.ordering import DegeneracyOrder

    if graph not in positions_by_graph:
        poll()
        communities = find_communities(graph)
        if max(graph.edge_count, graph.vertex_count / 2) < _FEWEST_EDGES_FOR_KERNEL:
            points = spring_layout(*graph.edge_indices(), communities.of_vertex)
        else:
            points = lay_out(graph, ordering or DegeneracyOrder.of(graph), poll)
        positions_by_graph[graph] = MapPositions(points, EdgeSample.of_graph(graph), communities)
    return positions_by_graph[graph]


@dataclass(frozen=True, eq=False)
class MapScene:
    """The map at one moment: the part in `view`, and the edges that are `left`.

    `by_degree` and `by_cone` are the edges that Properties 1 and 2 are removing just now.
    """

    positions: MapPositions
    view: Viewport
    left: EdgeSample
    by_degree: EdgeSample = NO_EDGES
    by_cone: EdgeSample = NO_EDGES
    has_losses: bool = False
    is_playing: bool = False
    is_awaiting_layout: bool = False

    @property
    def note(self) -> str:
        """The sentence above the legend."""
        if self.is_awaiting_layout:
            return "Laying out the map… Until then, the core is in the middle."
        return ""

    def legend(self, width: int = 80) -> dict[str, str]:
        """What the legend says of each kind of edge, in words that suit `width` characters."""
        if not self.has_losses:
            return {"left": "where the edges are"}
        is_wide, going = width >= 70 or not self.is_playing, "going by " * (width >= 76)
        entries = {"left": "edges left" if is_wide else "left"}
        for kind, edges, number in (("by_degree", self.by_degree, 1), ("by_cone", self.by_cone, 2)):
            if len(edges.tails):
                entries[kind] = f"{going}Property {number}"
        return entries | {"removed": "removed" if is_wide else "gone"}

    @classmethod
    def still(cls, positions: MapPositions, edges: tuple[Ints, Ints] | None) -> "MapScene":
        """A map at rest: the whole graph, or else closed in on the edges that are left of it."""
        if edges is None:
            return cls(positions, Viewport(), positions.edges)
        left = EdgeSample.of_edges(*edges)
        return cls(positions, positions.frame(left), left, has_losses=True)
