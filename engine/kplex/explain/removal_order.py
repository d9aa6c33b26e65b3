"""The order in which Algorithm 2 removed the edges, for playing a reduction edge by edge.

A moment is the number of edges gone. Property 1 takes its vertices generation by generation, each
with its edges. Property 2 takes a round's edges all at once; here they go one after another, those
with fewest common neighbours first.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s, Int64s
from kplex.explain.generations import Cascade, cascade_of
from kplex.reduce.levels import RemovalCounts
from kplex.reduce.reduction import Reduction
from kplex.reduce.removal_kernels import EDGES_GONE, STILL_THERE, UNCOUNTED

NEVER = np.iinfo(np.int64).max


@dataclass(frozen=True, eq=False)
class TimedEdges:
    """Edges by vertex index, with the `moment` at which each goes. Each stands for `weight`."""

    tails: Int32s
    heads: Int32s
    moment: Int64s
    is_by_cone: NDArray[np.bool_]
    weight: int


class RemovalOrder:
    """Reads from a `Reduction` what was left at each moment, and when each edge went."""

    def __init__(self, reduction: Reduction) -> None:
        self._reduction = reduction
        self._outer_edges = reduction.graph.edge_count - len(reduction.removals.outer)
        self._gone_at = np.full(reduction.graph.vertex_count, NEVER)
        self._rounds_timed = 0
        self._tallies = [RemovalCounts(reduction.graph.vertex_count, reduction.graph.edge_count)]

    @property
    def tallies(self) -> list[RemovalCounts]:
        """The whole graph, and then the graph after each round so far."""
        for done in self._reduction.rounds[len(self._tallies) - 1 :]:
            self._tallies.append(self._tallies[-1].after(done))
        return self._tallies

    def tally(self, rounds_done: int, moment: int) -> RemovalCounts:
        """The counts at a moment within the round that follows `rounds_done` others."""
        before, after = self.tallies[rounds_done : rounds_done + 2]
        by_degree = min(after.by_degree, moment - before.by_cone)
        vertices = after.vertices
        if by_degree < after.by_degree:
            gone = self._moments_of(rounds_done).searchsorted(moment, "right")
            vertices = before.vertices - int(gone)
        return RemovalCounts(
            vertices, self._tallies[0].edges - moment, by_degree, moment - by_degree
        )

    def cascade(self, rounds_done: int) -> Cascade:
        """The generations of the round that follows `rounds_done` others."""
        return cascade_of(self._reduction, rounds_done)

    def vertices_left(self, moment: int) -> Int32s:
        """The indices of the vertices that are still there at a moment, ascending."""
        return np.flatnonzero(self._vertex_moments() > moment).astype(np.int32)

    def vertices_going(self, start: int, end: int) -> Int32s:
        """The indices of the vertices that are there at `start` and gone at `end`, ascending."""
        moments = self._vertex_moments()
        return np.flatnonzero((moments > start) & (moments <= end)).astype(np.int32)

    def _vertex_moments(self) -> Int64s:
        """For each vertex, the first moment at which it is gone, or `NEVER`."""
        for place in range(self._rounds_timed, len(self._reduction.rounds)):
            self._gone_at[self.cascade(place).vertices] = self._moments_of(place)
            self._rounds_timed = place + 1
        return self._gone_at

    def _moments_of(self, place: int) -> Int64s:
        """When each vertex of a round's cascade is gone: with its last edge, within the round."""
        before, after = self.tallies[place : place + 2]
        least = min(1, after.by_degree - before.by_degree)
        return before.gone + np.maximum(self.cascade(place).edges_gone, least)

    def edges_from(self, moment: int, most: int) -> TimedEdges:
        """The edges that are there when some round begins, or an even sample of about `most`."""
        reduction, removals = self._reduction, self._reduction.removals
        # Powers of two, so that a sample keeps its edges for as long as it can.
        stride = 1 << ((reduction.graph.edge_count - moment) // most).bit_length()
        first = max(0, moment - self._outer_edges)
        places = np.arange(first + -first % stride, removals.counters[EDGES_GONE], stride)
        going = removals.edge_log[places]
        turn = removals.edge_time[going].astype(np.int64) << 32 | reduction.cone_stamp[going] + 1
        staying = stride * np.flatnonzero(removals.edge_time[::stride] == STILL_THERE)
        edges: Int64s = np.concatenate([going[turn.argsort(kind="stable")], staying])
        tails, heads = self._outside_core(stride if moment < self._outer_edges else 0)
        is_by_cone = np.append(np.zeros(len(tails), bool), reduction.cone_stamp[edges] != UNCOUNTED)
        moments = np.full(len(is_by_cone), NEVER)
        moments[len(tails) : len(tails) + len(places)] = places + self._outer_edges
        tails = np.append(tails, reduction.ordering.order[removals.outer[edges]])
        heads = np.append(heads, reduction.ordering.order[removals.inner[edges]])
        gone_at = self._vertex_moments()
        with_an_end = np.minimum(gone_at[tails], gone_at[heads])
        is_with_an_end = ~is_by_cone & (with_an_end != NEVER)
        moments[is_with_an_end] = with_an_end[is_with_an_end] - 1
        return TimedEdges(tails, heads, moments, is_by_cone, stride)

    def _outside_core(self, stride: int) -> tuple[Int32s, Int32s]:
        """A sample of the edges that have an end outside the core; none at 0."""
        graph, rank = self._reduction.graph, self._reduction.ordering.rank
        slots = np.arange(0, len(graph.adjacent) if stride else 0, stride or 1)
        tails = (graph.offsets.searchsorted(slots, "right") - 1).astype(np.int32)
        heads = graph.adjacent[slots]
        chosen = (rank[tails] > rank[heads]) & (rank[tails] >= self._reduction.core)
        return tails[chosen], heads[chosen]
