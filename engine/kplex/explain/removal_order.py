"""The order in which Algorithm 2 removed the edges, for playing a reduction edge by edge.

A moment is the number of edges gone. Property 2 takes a round's edges all at once; here they go
one after another, those with fewest common neighbours first.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s, Int64s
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
        vertices = after.vertices if by_degree == after.by_degree else self._vertices_at(moment)
        return RemovalCounts(
            vertices, self._tallies[0].edges - moment, by_degree, moment - by_degree
        )

    def _vertices_at(self, moment: int) -> int:
        removals = self._reduction.removals
        if moment < self._outer_edges:
            return self._tallies[0].vertices - int(self._peeled.searchsorted(moment, "right")) + 1
        time = removals.edge_time[removals.edge_log[moment - self._outer_edges]]
        return int(np.count_nonzero(removals.vertex_time >= time))

    @cached_property
    def _peeled(self) -> Int64s:
        """The moment at which each vertex outside the core begins to go, outermost first."""
        degrees = self._reduction.ordering.inner_degree[self._reduction.core :][::-1]
        return np.append(0, degrees.cumsum(dtype=np.int64))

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
        tails, heads, moments = self._outside_core(stride if moment < self._outer_edges else 0)
        order = reduction.ordering.order
        return TimedEdges(
            np.append(tails, order[removals.outer[edges]]),
            np.append(heads, order[removals.inner[edges]]),
            np.concatenate([moments, places + self._outer_edges, np.full(len(staying), NEVER)]),
            np.append(np.zeros(len(tails), bool), reduction.cone_stamp[edges] != UNCOUNTED),
            stride,
        )

    def _outside_core(self, stride: int) -> tuple[Int32s, Int32s, Int64s]:
        """A sample of the edges outside the core, which went with their outer ends; none at 0."""
        graph, rank = self._reduction.graph, self._reduction.ordering.rank
        slots = np.arange(0, len(graph.adjacent) if stride else 0, stride or 1)
        tails = (graph.offsets.searchsorted(slots, "right") - 1).astype(np.int32)
        heads = graph.adjacent[slots]
        chosen = (rank[tails] > rank[heads]) & (rank[tails] >= self._reduction.core)
        tails, heads = tails[chosen], heads[chosen]
        return tails, heads, self._peeled[graph.vertex_count - 1 - rank[tails]]
