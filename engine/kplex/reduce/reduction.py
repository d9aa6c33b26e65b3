"""Algorithm 2 for a rising lb. Nothing is thrown away, so every earlier graph can be had again."""

import functools
from collections.abc import Callable

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.graph import Graph
from kplex.kernel.state import AdjacencyLists
from kplex.reduce import removal_kernels as kernels
from kplex.reduce.common_neighbours import count_cones, count_cones_by_rows, discount_cones
from kplex.reduce.levels import ReductionLevel, ReductionRound
from kplex.reduce.ordering import DegeneracyOrder
from kplex.reduce.removal_kernels import (
    EDGE_QUEUE,
    EDGES_GONE,
    STILL_THERE,
    TIME,
    UNCOUNTED,
    VERTEX_QUEUE,
    EdgeLists,
    RemovalTimes,
)

# Updating the counts for one removed edge costs about as much as counting this many afresh.
_RECOUNT_RATIO = 8
# When a bit matrix counts. The second limit keeps that one call short, as it cannot be polled.
_WORDS_AN_EDGE, _MOST_WORDS = 4, 1 << 21
# The search gets a bit matrix too if that has at least this many edges for each word.
_EDGES_A_WORD = 2
# Steps of counting between two polls: some tens of milliseconds.
_COUNTING_EFFORT = 20_000_000


class Reduction:
    """Runs Algorithm 2 at each lb, and records when each vertex and edge was removed.

    Vertices are ranks. The first to go are just the outer end of the degeneracy order. Only the
    `core` inside them is ever copied; a vertex outside it went at the time n − 1 − rank.
    `with_rows` adds a bit matrix to the lists of a dense graph.
    """

    def __init__(
        self, graph: Graph, ordering: DegeneracyOrder, k: int, lb: int, with_rows: bool = False
    ) -> None:
        self._with_rows = with_rows
        self.graph, self.ordering, self.k = graph, ordering, k
        self.core = n = ordering.core_size(lb - k + 1)
        self.levels: dict[int, ReductionLevel] = {}
        self.end_times: dict[int, int] = {}
        self.round_starts: list[int] = []
        self.rounds: list[ReductionRound] = []

        source = (graph.offsets, graph.adjacent, ordering.order, ordering.rank)
        offsets = np.empty(n + 1, np.int64)
        kernels.fill_offsets(*source, offsets)
        m = int(offsets[n]) // 2
        self.base = EdgeLists(offsets, _ints(2 * m), _ints(2 * m))
        self.removals = RemovalTimes(
            counters=np.array([graph.vertex_count - n, 0, 0, 0], np.int64),
            outer=_ints(m),
            inner=_ints(m),
            degree=np.zeros(n, np.int32),
            cone=_ints(m),
            vertex_time=np.full(n, STILL_THERE, np.int32),
            edge_time=np.full(m, STILL_THERE, np.int32),
            edge_log=_ints(m),
            vertex_queue=_ints(n),
            edge_queue=_ints(m),
        )
        kernels.renumber(*source, self.base, self.removals)
        self.cone_stamp = np.full(m, UNCOUNTED, np.int32)

        self._working = self.base
        self._scratch = np.zeros(2 * n, np.int32)
        self._counted_until: int | None = None  # how much of the edge log the cones reflect
        self._vertices = n
        self._reported = (graph.vertex_count, graph.edge_count, 0)
        self._cached_lists = functools.lru_cache(maxsize=2)(self._lists_at)

    def reduce(self, lb: int, poll: Callable[[], None]) -> ReductionLevel:
        """Run Algorithm 2, unless it has run at this lb. If `poll` raises, discard this object."""
        if lb in self.levels:
            return self.levels[lb]
        removals, least_degree, least_cone = self.removals, lb - self.k + 1, lb - 2 * self.k + 1
        weak = (removals.degree < least_degree) & (removals.vertex_time == STILL_THERE)
        self._enqueue(removals.vertex_queue, VERTEX_QUEUE, weak)
        first_round, is_new_lb = len(self.rounds), True
        while True:
            poll()
            self._vertices -= kernels.remove_vertices(self._working, removals, least_degree - 1)
            edges_between = self._edges
            if least_cone > 0 and self._edges:
                self._queue_weak_edges(least_cone, is_new_lb, poll)
                kernels.remove_edges(removals, least_degree - 1, self.cone_stamp)
            self._close_round(lb, len(self.rounds) - first_round + 1, edges_between)
            is_new_lb = False
            if self._edges == edges_between:
                break
        self.end_times[lb] = int(removals.counters[TIME])
        rounds = tuple(self.rounds[first_round:])
        self.levels[lb] = ReductionLevel(lb, self._vertices, self._edges, rounds)
        return self.levels[lb]

    @property
    def size(self) -> tuple[int, int]:
        """The vertices and edges left now."""
        return self._vertices, self._edges

    @property
    def _edges(self) -> int:
        return len(self.removals.outer) - int(self.removals.counters[EDGES_GONE])

    def _queue_weak_edges(self, least_cone: int, is_new_lb: bool, poll: Callable[[], None]) -> None:
        """Queue the edges that fail Property 2, after updating the counts the cheaper way."""
        removals, gone = self.removals, int(self.removals.counters[EDGES_GONE])
        removed = removals.edge_log[self._counted_until : gone]
        recount = self._counted_until is None or len(removed) * _RECOUNT_RATIO > self._edges
        if recount:
            self._recount(poll)
        elif len(removed):
            removed = removed[removals.inner[removed].argsort()]
            discount_cones(self._working, removals, removed, least_cone - 1, self._scratch)
        self._counted_until = gone
        if recount or is_new_lb:
            weak = (removals.cone < least_cone) & (removals.edge_time == STILL_THERE)
            self._enqueue(removals.edge_queue, EDGE_QUEUE, weak)

    def _recount(self, poll: Callable[[], None]) -> None:
        if len(self._working.adjacent) > 2 * self._edges + 1:
            self._working = self._compacted(self._working, STILL_THERE, self._edges)
        words = (self._vertices + 63) // 64
        if self._vertices * words <= min(_WORDS_AN_EDGE * self._edges, _MOST_WORDS):
            rows = np.cumsum(self.removals.vertex_time == STILL_THERE, dtype=np.int32) - 1
            matrix = np.zeros(self._vertices * words, np.uint64)
            count_cones_by_rows(self._working, self.removals.cone, rows, matrix, words)
            return
        rank = 0
        while rank < self.core:
            rank = count_cones(
                self._working, self.removals.cone, self._scratch, rank, _COUNTING_EFFORT
            )
            poll()

    def _enqueue(self, queue: Int32s, slot: int, chosen: np.ndarray) -> None:
        found = np.flatnonzero(chosen)
        queue[: len(found)], self.removals.counters[slot] = found, len(found)

    def _close_round(self, lb: int, number: int, edges_between: int) -> None:
        """Record the round, if it removed anything. `edges_between` were left after line 2."""
        vertices, edges, start = self._reported
        self._reported = (*self.size, int(self.removals.counters[TIME]))
        if (vertices, edges) != self.size:
            by_degree = vertices - self._vertices, edges - edges_between
            by_cone = edges_between - self._edges
            barred = 0 if self.rounds else len(self.ordering.barred)
            self.rounds.append(ReductionRound(lb, number, *by_degree, by_cone, *self.size, barred))
            self.round_starts.append(start)

    def _compacted(self, lists: EdgeLists, time: int, edges: int) -> EdgeLists:
        """A copy of the lists with only the `edges` edges that were there at that time."""
        slots = 2 * edges + 1
        result = EdgeLists(np.empty_like(lists.offsets), _ints(slots), _ints(slots))
        kernels.compact(lists, self.removals, time, result)
        return result

    def lists_at(self, lb: int) -> AdjacencyLists:
        """The graph as it was once reduced at this lb."""
        edges = self.levels[lb].edges
        same = min(at for at, level in list(self.levels.items()) if level.edges == edges)
        return self._cached_lists(same)

    def _lists_at(self, lb: int) -> AdjacencyLists:
        edges = self.levels[lb].edges
        offsets, adjacent, _ = self._compacted(self.base, self.end_times[lb], edges)
        rows = int(offsets.searchsorted(offsets[-1]))  # up to the last vertex with an edge
        words = (rows + 63) // 64
        if not self._with_rows or _EDGES_A_WORD * rows * words > edges:
            rows = words = 0
        lists = AdjacencyLists(offsets, adjacent, np.zeros(rows * words + 1, np.uint64), words)
        if words:
            kernels.fill_rows(lists, rows)
        return lists


def _ints(size: int) -> Int32s:
    return np.empty(size, np.int32)
