"""A force-directed layout in which communities show: similar neighbours attract, others repel.

In the kernels, vertices are ranks of the degeneracy order, and points are x, y pairs.
"""

from collections.abc import Callable

import numpy as np

from kplex.compiler.arrays import Float32s, Int32s, Int64s
from kplex.compiler.jit import inlined, machine_kernel
from kplex.graph import Graph
from kplex.reduce.ordering import DegeneracyOrder

NOBODY = -1
_REPULSIONS = 3
_LONGEST_PUSH = 4.0
# Keeps two vertices at one spot from flying apart.
_SOFTENING = 0.02
# Only so many of the innermost vertices feel the forces. The rest settle beside a neighbour.
_MOST_MOVED = 25_000
_SIMILAR_KEPT = 8
# These keep the work about the same on any graph.
_MOST_COMPARISONS, _MOST_PULLS, _MOST_SWEEPS = 400_000_000, 9_000_000, 200
# Repulsion and slack. First each community gathers, and then it is given an area.
_CONTRACTING, _SPREADING = (0.3, 0.01), (6.0, 0.08)
# This share of the vertices, at each side, is squeezed into the map's margin.
_OUTLIER_SHARE = 0.012


def lay_out(
    graph: Graph, ordering: DegeneracyOrder, poll: Callable[[], None] = lambda: None
) -> Float32s:
    """An x, y in the unit square for each vertex, the same every time. `poll` may raise."""
    n, random = graph.vertex_count, np.random.default_rng(0)
    points = random.standard_normal((n, 2), np.float32)
    if n < 2:
        return np.full_like(points, 0.5)
    moved = max(2, min(_MOST_MOVED, ordering.core_size(1)))
    lists = (graph.offsets, graph.adjacent, ordering.order, ordering.rank)
    similar = np.full((moved, _SIMILAR_KEPT), NOBODY, np.int32)
    most_tried = int((_MOST_COMPARISONS / moved) ** 0.5)
    unmarked = np.full(n, NOBODY, np.int32)
    _choose_similar(*lists, most_tried, unmarked, similar, np.zeros(similar.shape, np.float32))

    sweeps, state = min(_MOST_SWEEPS, _MOST_PULLS // similar.size), 1
    for sweep in range(sweeps):
        poll()
        forces = _CONTRACTING if 2 * sweep < sweeps else _SPREADING
        state = _apply_forces(similar, points, 1 - sweep / sweeps, *forces, state)
    points[moved:] *= 0.03 * points[:moved].std()
    _place_outer(*lists, moved, points)
    return _fit_to_square(points, points[:moved])[ordering.rank]


def _fit_to_square(points: Float32s, moved: Float32s) -> Float32s:
    """Rotate the points so that `moved` is widest along x, and scale them to the unit square."""
    axes = np.linalg.eigh(np.cov(moved.T))[1][:, ::-1].astype(np.float32)
    low, high = np.quantile(moved @ axes, [_OUTLIER_SHARE, 1 - _OUTLIER_SHARE], axis=0).astype(
        np.float32
    )
    centred = (2 * (points @ axes) - low - high) / np.maximum(high - low, 1e-6)
    framed: Float32s = 0.5 + 0.49 * centred / (1 + np.square(np.square(centred))) ** 0.25
    return framed


@inlined
def _next_random(state: int) -> int:
    """The next state of a linear congruential generator."""
    return (state * 1103515245 + 12345) & 0x7FFFFFFF


@machine_kernel
def _choose_similar(
    offsets: Int64s,
    adjacent: Int32s,
    order: Int32s,
    rank: Int32s,
    most_tried: int,
    marked_by: Int32s,
    similar: Int32s,
    similarity: Float32s,
) -> None:
    """Fill each row of `similar` with the neighbours that have most neighbours in common.

    Only ranks that have a row count. Of a long list, `most_tried` evenly spaced entries do.
    """
    count, kept = similar.shape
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
            while place > 0 and similarity[r, place - 1] < share:
                place -= 1
                if place + 1 < kept:
                    similar[r, place + 1] = similar[r, place]
                    similarity[r, place + 1] = similarity[r, place]
            if place < kept:
                similar[r, place], similarity[r, place] = rank[u], share


@machine_kernel
def _apply_forces(
    similar: Int32s, points: Float32s, rate: float, repulsion: float, slack: float, state: int
) -> int:
    """Pull each pair of similar vertices together, and push one of them off a few random ones.

    Pairs nearer than the square root of `slack` hardly pull. Returns the next random state.
    """
    count, kept = similar.shape
    for v in range(count):
        x, y = points[v, 0] * 1.0, points[v, 1] * 1.0
        for place in range(kept):
            u = similar[v, place]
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


@machine_kernel
def _place_outer(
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
