"""Property 1's cascade within one round of the reduction, generation by generation.

A generation is all the vertices that fail once the earlier generations have gone. The reduction
needs no such order, so it is worked out here, and only for the rounds that someone asks about.
"""

import weakref
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.intrinsics import pointer
from kplex.compiler.jit import kernel
from kplex.reduce.reduction import Reduction
from kplex.reduce.removal_kernels import EdgeLists

_NOT_GOING, _WAITING = -2, -1


@dataclass(frozen=True, eq=False)
class Cascade:
    """The `vertices` that one round removed, by index in the graph, earliest generation first.

    For each, `generation` counts from 1, or is 0 if the constraints barred it; `neighbours` is what
    it had when its generation began; and `edges_gone` counts the round's edges up to its own.
    """

    vertices: Int32s
    generation: Int32s
    neighbours: Int32s
    edges_gone: Int64s

    @property
    def generations(self) -> int:
        """The number of the last generation."""
        return int(self.generation[-1]) if len(self.generation) else 0

    def place_of(self, vertex: int) -> int:
        """Where one of `vertices` stands among them."""
        ascending, places = self._sorted
        return int(places[ascending.searchsorted(np.int32(vertex))])

    @cached_property
    def _sorted(self) -> tuple[Int32s, Int64s]:
        places = self.vertices.argsort()
        return self.vertices[places], places

    def count_until(self, generation: int) -> int:
        """How many vertices have gone once this generation has."""
        return int(self.generation.searchsorted(np.int32(generation), "right"))

    def edges_until(self, generation: int) -> int:
        """How many edges have gone with them."""
        count = self.count_until(generation)
        return int(self.edges_gone[count - 1]) if count else 0


_cascades: weakref.WeakKeyDictionary[Reduction, dict[int, Cascade]] = weakref.WeakKeyDictionary()


def cascade_of(reduction: Reduction, place: int) -> Cascade:
    """The cascade of `reduction.rounds[place]`, worked out once."""
    known = _cascades.setdefault(reduction, {})
    if place not in known:
        known[place] = _find_cascade(reduction, place)
    return known[place]


def _find_cascade(reduction: Reduction, place: int) -> Cascade:
    done, since = reduction.rounds[place], reduction.round_starts[place]
    graph, order, removals = reduction.graph, reduction.ordering.order, reduction.removals
    # Each vertex takes one tick of the reduction's clock, before the round's edges do.
    times = removals.vertex_time
    going = np.flatnonzero((times >= since) & (times < since + done.vertices_by_degree))
    lists = reduction.base
    if not place:  # Only the first round reaches outside the core, so it goes by index, not rank.
        going = np.append(order[reduction.core :][::-1], order[going])
        lists = EdgeLists(graph.offsets, graph.adjacent, lists.edge)
    queue, neighbours, edges = (np.zeros(len(going), np.int32) for _ in range(3))
    generation = np.full(len(lists.offsets) - 1, _NOT_GOING, np.int32)
    generation[going] = _WAITING
    generation[going[: done.barred]] = 0
    sort_into_generations(
        lists,
        removals.edge_time,
        since,
        done.lb - reduction.k,
        going.astype(np.int32),
        generation,
        np.zeros_like(generation),
        queue,
        neighbours,
        edges,
    )
    vertices = order[queue] if place else queue
    return Cascade(vertices, generation[queue], neighbours, edges.cumsum(dtype=np.int64))


@kernel
def sort_into_generations(
    lists: EdgeLists,
    edge_time: Int32s,
    since: int,
    too_few: int,
    going: Int32s,
    generation_array: Int32s,
    degree_array: Int32s,
    queue: Int32s,
    neighbours: Int32s,
    edges: Int32s,
) -> None:
    """Remove `going` again, first in first out, from the graph as it was at the time `since`.

    Fills `queue` with the order, and for each place in it `neighbours` and the `edges` it takes.
    """
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    generation, degree = pointer(generation_array, 0), pointer(degree_array, 0)
    edge, times, queued = pointer(lists.edge, 0), pointer(edge_time, 0), 0
    for i in range(len(going)):
        v = going[i]
        for slot in range(offsets[v], offsets[v + 1]):
            if since == 0 or times[edge[slot]] >= since:
                degree[v] += 1
        if generation[v] == _WAITING and degree[v] <= too_few:
            generation[v] = 1
        if generation[v] != _WAITING:
            queue[queued] = v
            queued += 1
    counted = 0
    for i in range(len(going)):
        v = queue[i]
        while counted < queued and generation[queue[counted]] == generation[v]:
            neighbours[counted] = degree[queue[counted]]
            counted += 1
        edges[i] = degree[v]
        for slot in range(offsets[v], offsets[v + 1]):
            if since == 0 or times[edge[slot]] >= since:
                u = adjacent[slot]
                degree[u] -= 1
                if generation[u] == _WAITING and degree[u] <= too_few:
                    generation[u] = generation[v] + 1
                    queue[queued] = u
                    queued += 1
