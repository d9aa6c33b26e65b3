"""Kernels of the map. Vertices are ranks of the degeneracy order, and points are x, y pairs.

A layout in which communities show: common neighbours attract, and random pairs repel.
"""

from collections.abc import Callable

import numpy as np

from kplex.compiler.arrays import Float32s, Int32s, Int64s
from kplex.compiler.jit import inlined, kernel
from kplex.graph import Graph
from kplex.reduce.ordering import DegeneracyOrder

NOBODY = -1
_REPULSIONS = 3
_LONGEST_PUSH = 4.0
# Keeps two vertices at one spot from flying apart.
_SOFTENING = 0.02


@inlined
def _next_random(state: int) -> int:
    return (state * 1103515245 + 12345) & 0x7FFFFFFF


@kernel
def choose_friends(
    offsets: Int64s,
    adjacent: Int32s,
    order: Int32s,
    rank: Int32s,
    most_tried: int,
    marked_by: Int32s,
    friends: Int32s,
    likeness: Float32s,
) -> None:
    """Fill each row of `friends` with the neighbours that have most neighbours in common.

    Only ranks that have a row count. Of a long list, `most_tried` evenly spaced entries do.
    """
    count, kept = friends.shape
    for r in range(count):
        v = order[r]
        degree, inner = offsets[v + 1] - offsets[v], 0
        for slot in range(offsets[v], offsets[v + 1]):
            marked_by[adjacent[slot]] = r
            inner += rank[adjacent[slot]] < count
        seen, every = 0, inner // most_tried + 1
        for slot in range(offsets[v], offsets[v + 1]):
            u = adjacent[slot]
            seen += rank[u] < count
            if rank[u] >= count or seen % every:
                continue
            other, common = offsets[u + 1] - offsets[u], 0
            stride, at = other // most_tried + 1, offsets[u]
            while at < offsets[u + 1]:
                common += stride * (marked_by[adjacent[at]] == r)
                at += stride
            share, place = (common + 1) / (degree + other), kept
            while place > 0 and likeness[r, place - 1] < share:
                place -= 1
                if place + 1 < kept:
                    friends[r, place + 1] = friends[r, place]
                    likeness[r, place + 1] = likeness[r, place]
            if place < kept:
                friends[r, place], likeness[r, place] = rank[u], share


@kernel
def relax(
    friends: Int32s, points: Float32s, rate: float, repulsion: float, slack: float, state: int
) -> int:
    """Pull each pair of friends together once, and push one of them off a few random vertices.

    Friends nearer than the root of `slack` hardly pull. Returns the next random state.
    """
    count, kept = friends.shape
    for v in range(count):
        x, y = points[v, 0] * 1.0, points[v, 1] * 1.0
        for place in range(kept):
            u = friends[v, place]
            if u == NOBODY:
                break
            dx, dy = points[u, 0] - x, points[u, 1] - y
            square = dx * dx + dy * dy
            pull = min(0.5, 2 * rate / (1 + square)) * square / (square + slack)
            points[u, 0] -= pull * dx
            points[u, 1] -= pull * dy
            move_x, move_y = pull * dx, pull * dy
            for _ in range(_REPULSIONS):
                state = _next_random(state)
                w = state * count >> 31
                dx, dy = x - points[w, 0], y - points[w, 1]
                square = dx * dx + dy * dy
                push = rate * min(_LONGEST_PUSH, repulsion / ((_SOFTENING + square) * (1 + square)))
                move_x, move_y = move_x + push * dx, move_y + push * dy
            x, y = x + move_x, y + move_y
        points[v, 0], points[v, 1] = x, y
    return state


@kernel
def attach(
    offsets: Int64s, adjacent: Int32s, order: Int32s, rank: Int32s, first: int, points: Float32s
) -> None:
    """Move each rank from `first` on, which holds an offset, beside its nearest inner neighbour."""
    for r in range(first, len(order)):
        anchor = NOBODY
        for slot in range(offsets[order[r]], offsets[order[r] + 1]):
            if anchor < rank[adjacent[slot]] < r:
                anchor = rank[adjacent[slot]]
        if anchor == NOBODY:
            anchor = r % first
        points[r, 0] += points[anchor, 0]
        points[r, 1] += points[anchor, 1]


# Only so many of the innermost vertices feel the forces. The rest settle beside a neighbour.
_MOST_MOVED = 25_000
_FRIENDS = 8
# These keep the work about the same on any graph.
_MOST_COMPARISONS, _MOST_PULLS, _MOST_SWEEPS = 400_000_000, 9_000_000, 200
# Repulsion and slack. First each community gathers, and then it is given an area.
_GATHERING, _SPREADING = (0.3, 0.01), (6.0, 0.08)
# This share of the vertices, at each side, is squeezed into the map's margin.
_STRAYS = 0.012


def lay_out(
    graph: Graph, ordering: DegeneracyOrder, poll: Callable[[], None] = lambda: None
) -> Float32s:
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
