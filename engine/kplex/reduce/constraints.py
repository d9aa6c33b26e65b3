"""Applies `containing` and `avoiding`: the vertices ruled out, the order and a first solution."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s, Int64s
from kplex.graph import Graph
from kplex.options import Options
from kplex.reduce.ordering import AVOIDED, CANNOT_JOIN, TOO_FAR, DegeneracyOrder


def constrained(graph: Graph, options: Options, k: int) -> tuple[DegeneracyOrder, Int32s]:
    """The order, with the required vertices innermost, and a first solution that holds them.

    Neither depends on the rules, so a checkpoint can be resumed under others.
    """
    required = np.array([graph.index_of(v) for v in options.containing], np.int32)
    barred = np.zeros(graph.vertex_count, np.int8)
    barred[[graph.index_of(v) for v in options.avoiding]] = AVOIDED
    first = _first_solution(graph, required, barred, k, options.fixed_lb) if len(required) else None
    is_free = barred == 0
    required = required[is_free[required]]
    is_free[required] = False
    order = np.concatenate([required, _order_among(graph, is_free), np.flatnonzero(barred)])
    ordering = DegeneracyOrder.given(graph, order.astype(np.int32))
    ordering = replace(ordering, barred=barred[order[len(order) - np.count_nonzero(barred) :]])
    return ordering, ordering.first_solution(k) if first is None else first


def _order_among(graph: Graph, is_kept: NDArray[np.bool_]) -> Int64s:
    """The degeneracy order of the graph among those vertices."""
    kept, place = np.flatnonzero(is_kept), np.cumsum(is_kept, dtype=np.int32) - 1
    stays = np.repeat(is_kept, np.diff(graph.offsets)) & is_kept[graph.adjacent]
    offsets = np.append(0, stays.cumsum())[graph.offsets[np.append(kept, graph.vertex_count)]]
    return kept[
        DegeneracyOrder.of(Graph(range(len(kept)), offsets, place[graph.adjacent[stays]])).order
    ]


def _first_solution(
    graph: Graph, required: Int32s, barred: NDArray[np.int8], k: int, fixed_lb: int | None
) -> Int32s:
    """A greedy k-plex around the required vertices. Bars those that no larger one can hold."""
    plex = _GrowingKplex(graph, k, np.flatnonzero(barred == 0))
    for v in required.tolist():
        plex.add(v)
    if (plex.inside[required] < len(required) - k).any():
        barred[barred == 0] = CANNOT_JOIN
        return required[:0]
    may_join = plex.candidates
    closeness = np.zeros(graph.vertex_count, np.int64)
    least_cone = np.full(graph.vertex_count, graph.vertex_count, np.int64)
    for v in required.tolist():
        cone = _closed_cones(graph, v)
        closeness += cone
        np.minimum(least_cone, cone, out=least_cone)
    while len(C := plex.candidates):
        nearest = C[plex.inside[C] == plex.inside[C].max()]
        plex.add(int(nearest[closeness[nearest].argmax()]))
    barred[barred == 0] = CANNOT_JOIN
    lb = len(plex.S) if fixed_lb is None else min(fixed_lb, graph.vertex_count)
    barred[may_join] = np.where(least_cone[may_join] + 2 * k - 2 <= lb, TOO_FAR, 0)
    barred[plex.S] = 0
    return np.array(plex.S, np.int32)


def _closed_cones(graph: Graph, v: int) -> Int64s:
    """Each vertex's common neighbours with v, and 2 more if they are adjacent (Property 2)."""
    cones = np.zeros(graph.vertex_count, np.int64)
    cones[graph.neighbours(v)] = 2
    for u in graph.neighbours(v).tolist():
        cones[graph.neighbours(u)] += 1
    return cones


class _GrowingKplex:
    """A k-plex built vertex by vertex, with its candidates. `inside` counts neighbours in it."""

    def __init__(self, graph: Graph, k: int, candidates: Int64s) -> None:
        self._graph, self._k, self.candidates = graph, k, candidates
        self.S: list[int] = []
        self.inside = np.zeros(graph.vertex_count, np.int32)

    def add(self, v: int) -> None:
        self.S.append(v)
        self.inside[self._graph.neighbours(v)] += 1
        needed, C = len(self.S) + 1 - self._k, self.candidates
        C = C[(v != C) & (self.inside[C] >= needed)]
        for member in self.S:
            if len(C) and self.inside[member] < needed:
                C = C[np.isin(C, self._graph.neighbours(member))]
        self.candidates = C
