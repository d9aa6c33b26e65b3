"""A layout in which communities show: common neighbours attract, and random pairs repel."""

from collections.abc import Callable

import numpy as np

from kplex.arrays import Float32s
from kplex.graph import Graph
from kplex.mapping.forces import NOBODY, attach, choose_friends, relax
from kplex.reducing.ordering import Ordering

# Only so many of the innermost vertices feel the forces. The rest settle beside a neighbour.
_MOST_MOVED = 25_000
_FRIENDS = 8
# These keep the work about the same on any graph.
_MOST_COMPARISONS, _MOST_PULLS, _MOST_SWEEPS = 400_000_000, 9_000_000, 200
# Repulsion and slack. First each community gathers, and then it is given an area.
_GATHERING, _SPREADING = (0.3, 0.01), (6.0, 0.08)
# This share of the vertices, at each side, is squeezed into the map's margin.
_STRAYS = 0.012


def lay_out(graph: Graph, ordering: Ordering, poll: Callable[[], None] = lambda: None) -> Float32s:
    """A point of the unit square for each vertex, the same every time. `poll` may raise."""
    n, random = graph.vertex_count, np.random.default_rng(0)
    points = random.standard_normal((n, 2), np.float32)
    if n < 2:
        return np.full_like(points, 0.5)
    moved = max(2, min(_MOST_MOVED, ordering.core_size(1)))
    lists = (graph.offsets, graph.adjacent, ordering.order, ordering.rank)
    friends = np.full((moved, _FRIENDS), NOBODY, np.int32)
    most_tried = int((_MOST_COMPARISONS / moved) ** 0.5)
    unmarked = np.full(n, NOBODY, np.int32)
    choose_friends(*lists, most_tried, unmarked, friends, np.zeros(friends.shape, np.float32))

    sweeps, state = min(_MOST_SWEEPS, _MOST_PULLS // friends.size), 1
    for sweep in range(sweeps):
        poll()
        forces = _GATHERING if 2 * sweep < sweeps else _SPREADING
        state = relax(friends, points, 1 - sweep / sweeps, *forces, state)
    points[moved:] *= 0.03 * points[:moved].std()
    attach(*lists, moved, points)
    return _framed(points, points[:moved])[ordering.rank]


def _framed(points: Float32s, landmarks: Float32s) -> Float32s:
    """Turned so that the landmarks' longer axis lies across, and scaled to the unit square."""
    axes = np.linalg.eigh(np.cov(landmarks.T))[1][:, ::-1].astype(np.float32)
    low, high = np.quantile(landmarks @ axes, [_STRAYS, 1 - _STRAYS], axis=0).astype(np.float32)
    centred = (2 * (points @ axes) - low - high) / np.maximum(high - low, 1e-6)
    framed: Float32s = 0.5 + 0.49 * centred / (1 + np.square(np.square(centred))) ** 0.25
    return framed
