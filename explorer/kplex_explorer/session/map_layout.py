"""The map of a large graph: where its vertices lie, and which edges each frame shows."""

import contextlib
import functools
import math
import weakref
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from kplex.errors import Cancelled
from kplex.explain.removal_order import RemovalOrder
from kplex.graph import Graph
from kplex.layout.force_layout import lay_out
from kplex.reduce.ordering import DegeneracyOrder
from kplex.stepping.instance import Instance, RemainingGraph
from kplex_explorer.pictures.arrays import Flags
from kplex_explorer.pictures.map import MOST_EDGES, EdgeSample, MapPositions, MapScene, Viewport

# Smaller graphs are drawn vertex by vertex wherever there is room, so they are spared the kernel.
_MOST_WITHOUT_LAYOUT = 100
_SECONDS_TO_CLOSE_IN = 0.3

_positions_by_graph: weakref.WeakKeyDictionary[Graph, MapPositions] = weakref.WeakKeyDictionary()


def map_positions(
    graph: Graph, ordering: DegeneracyOrder | None = None, poll: Callable[[], None] = lambda: None
) -> MapPositions:
    """The positions of a graph's vertices on the map, worked out once for each graph."""
    if graph not in _positions_by_graph:
        points = lay_out(graph, ordering or DegeneracyOrder.of(graph), poll)
        _positions_by_graph[graph] = MapPositions(points, EdgeSample.of_graph(graph))
    return _positions_by_graph[graph]


class MapLayout:
    """Makes a session's map scenes. Vertices lie on a disc until `lay_out` has finished.

    Only `lay_out` may be called from another thread.
    """

    def __init__(self, instance: Instance, removals: RemovalOrder) -> None:
        self._instance = instance
        self._positions = _positions_by_graph.get(instance.graph) or MapPositions.disc(
            instance.graph, instance.ordering.order
        )
        self._edges_from = functools.lru_cache(maxsize=1)(removals.edges_from)
        self._cached_scene = functools.lru_cache(maxsize=2)(self._make_scene)
        self._view = self._goal = Viewport()
        self._seconds = 0.0

    @property
    def needs_layout(self) -> bool:
        is_large = self._instance.graph.vertex_count > _MOST_WITHOUT_LAYOUT
        return is_large and not self._positions.shows_communities

    @property
    def is_closing_in(self) -> bool:
        """Whether the view is still zooming towards what remains of the graph."""
        return self._view != self._goal

    def lay_out(self, poll: Callable[[], None]) -> None:
        with contextlib.suppress(Cancelled):
            self._positions = map_positions(self._instance.graph, self._instance.ordering, poll)

    def static_scene(self, remains: RemainingGraph | None) -> MapScene:
        """The map of a reduced graph, or of the whole one for None. Repeats are cached."""
        scene = self._cached_scene(self._positions, remains)
        self._view = self._goal = scene.view
        return scene

    def _make_scene(self, positions: MapPositions, remains: RemainingGraph | None) -> MapScene:
        scene = MapScene.still(positions, (remains.tails, remains.heads) if remains else None)
        return replace(scene, is_awaiting_layout=self.needs_layout)

    def frame(self, begun: int, flash_from: int, moment: int, seconds: float) -> MapScene:
        """One frame of the reduction animation, `seconds` after its start.

        The other arguments are moments in the order of removals: the rounds began at `begun`, edges
        removed from `flash_from` on are flashing, and those from `moment` on are still there.
        """
        positions, edges = self._positions, self._edges_from(begun, MOST_EDGES)

        def sample(chosen: Flags) -> EdgeSample:
            places = np.flatnonzero(chosen)
            return EdgeSample(edges.tails[places], edges.heads[places], edges.weight)

        is_shown, is_left = edges.moment >= flash_from, edges.moment >= moment
        is_going = is_shown & ~is_left
        self._goal = positions.frame(sample(is_shown))
        passed, self._seconds = max(0.0, seconds - self._seconds), seconds
        share = 1 - math.exp(-passed / _SECONDS_TO_CLOSE_IN) if moment else 1.0
        self._view = self._view.towards(self._goal, share)
        return MapScene(
            positions,
            self._view,
            sample(is_left),
            sample(is_going & ~edges.is_by_cone),
            sample(is_going & edges.is_by_cone),
            has_losses=moment > 0,
            is_playing=True,
            is_awaiting_layout=self.needs_layout,
        )
