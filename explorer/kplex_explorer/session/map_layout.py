"""The map of a large graph: where its vertices lie, and which edges each frame shows."""

import contextlib
import functools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from kplex.errors import Cancelled
from kplex.explain.removal_order import RemovalOrder
from kplex.layout.spring_layout import spring_layout
from kplex.stepping.instance import Instance, RemainingGraph
from kplex_explorer.pictures.arrays import Flags
from kplex_explorer.pictures.graph_scene import places
from kplex_explorer.pictures.map import (
    MOST_EDGES,
    EdgeSample,
    MapPositions,
    MapScene,
    Viewport,
    map_positions,
    positions_by_graph,
)

# Smaller graphs are drawn vertex by vertex wherever there is room, so they are spared the kernel.
_MOST_WITHOUT_LAYOUT = 100
_SECONDS_TO_CLOSE_IN = 0.3
_MOST_LAID_OUT_AFRESH = 200


class MapLayout:
    """Makes a session's map scenes. Vertices lie on a disc until `lay_out` has finished.

    Only `lay_out` may be called from another thread.
    """

    def __init__(self, instance: Instance, removals: RemovalOrder) -> None:
        self._instance = instance
        self._positions = positions_by_graph.get(instance.graph) or MapPositions.disc(
            instance.graph, instance.ordering.order
        )
        self._edges_from = functools.lru_cache(maxsize=1)(removals.edges_from)
        self._cached_scene = functools.lru_cache(maxsize=2)(self._make_scene)
        self._view = self._goal = Viewport()
        self._seconds = 0.0

    @property
    def needs_layout(self) -> bool:
        is_large = self._instance.graph.vertex_count > _MOST_WITHOUT_LAYOUT
        return is_large and self._positions.communities is None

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
        communities = positions.communities
        if remains and communities and 2 < len(remains.vertices) <= _MOST_LAID_OUT_AFRESH:
            place, points = places(self._instance.graph, remains.vertices), positions.points.copy()
            tails, heads = (place[e].astype(np.int32) for e in (remains.tails, remains.heads))
            own = communities.of_vertex[remains.vertices]
            points[remains.vertices] = spring_layout(tails, heads, own)
            left = EdgeSample.of_edges(remains.tails, remains.heads)
            return MapScene(
                MapPositions(points, left, communities), Viewport(), left, has_losses=True
            )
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
