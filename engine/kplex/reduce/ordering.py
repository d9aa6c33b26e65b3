"""The degeneracy order, and the k-plex at its inner end."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.intrinsics import pointer, prefetch
from kplex.compiler.jit import kernel
from kplex.graph import Graph

# Why a vertex is barred from a search with constraints
AVOIDED, CANNOT_JOIN, TOO_FAR = range(1, 4)


@dataclass(frozen=True)
class DegeneracyOrder:
    """The vertices in the reverse of the order in which removing the least degree takes them.

    `order[rank]` is a vertex's index in the graph, and `rank` is the inverse. Rank 0 is innermost,
    and is peeled last. `inner_degree[rank]` counts the neighbours of smaller rank. `barred` has a
    reason for each of the outermost vertices that the constraints keep out of the search.
    """

    order: Int32s
    rank: Int32s
    inner_degree: Int32s
    barred: NDArray[np.int8] = field(default_factory=lambda: np.zeros(0, np.int8))

    @property
    def allowed(self) -> int:
        """How many vertices, from the innermost, the constraints let into the search."""
        return len(self.order) - len(self.barred)

    @classmethod
    def of(cls, graph: Graph) -> "DegeneracyOrder":
        """Compute a graph's degeneracy order."""
        n = graph.vertex_count
        peeled, position, degree, starts = (np.empty(n + 1, np.int32) for _ in range(4))
        peel(n, graph.offsets, graph.adjacent, peeled, position, degree, starts)
        order = peeled[:n][::-1].copy()
        return cls(order, n - 1 - position[:n], degree[order])

    def starting_with(self, graph: Graph, inner: Int32s) -> "DegeneracyOrder":
        """This order, but beginning with `inner`, which may have broken ties differently."""
        if np.array_equal(self.order[: len(inner)], inner):
            return self
        order = np.concatenate([inner, self.order[~np.isin(self.order, inner)]])
        return replace(self.given(graph, order), barred=self.barred)

    @classmethod
    def given(cls, graph: Graph, order: Int32s) -> "DegeneracyOrder":
        """Adopt an order as it is, and compute its ranks and inner degrees."""
        rank = np.argsort(order).astype(np.int32)
        tails = np.repeat(rank, np.diff(graph.offsets))
        degrees = np.bincount(tails[rank[graph.adjacent] < tails], minlength=len(order))
        return cls(order, rank, degrees.astype(np.int32))

    def first_solution(self, k: int) -> Int32s:
        """The most innermost vertices that form a k-plex. It has min(n, k) of them or more."""
        sizes = np.arange(1, self.allowed + 1)
        return self.order[: sizes[self.inner_degree[: self.allowed] >= sizes - k].max(initial=0)]

    def core_size(self, least_degree: int) -> int:
        """How many vertices stay when those of a smaller degree are peeled, again and again."""
        degrees = self.inner_degree[: self.allowed]
        return int(np.flatnonzero(degrees >= least_degree).max(initial=-1)) + 1


@kernel
def peel(
    n: int,
    offset_array: Int64s,
    adjacent_array: Int32s,
    peeled_array: Int32s,
    position_array: Int32s,
    degree_array: Int32s,
    start_array: Int32s,
) -> None:
    """Remove a vertex of least degree n times, in O(n + m), keeping vertices sorted by degree."""
    offsets, adjacent = pointer(offset_array, 0), pointer(adjacent_array, 0)
    peeled, position = pointer(peeled_array, 0), pointer(position_array, 0)
    degree, starts = pointer(degree_array, 0), pointer(start_array, 0)
    for d in range(n):
        starts[d] = 0
    for v in range(n):
        degree[v] = offsets[v + 1] - offsets[v]
        starts[degree[v]] += 1
    for d in range(1, n):
        starts[d] += starts[d - 1]
    for v in range(n):
        starts[degree[v]] -= 1
        position[v] = starts[degree[v]]
        peeled[position[v]] = v
    for i in range(n):
        v = peeled[i]
        # The order ahead will change a little, but most of this is still needed when it comes.
        prefetch(offset_array, peeled[min(i + 4, n - 1)])
        prefetch(adjacent_array, offsets[peeled[min(i + 2, n - 1)]])
        for slot in range(offsets[v], offsets[v + 1]):
            prefetch(position_array, adjacent[slot])
            prefetch(degree_array, adjacent[slot])
        for slot in range(offsets[v], offsets[v + 1]):
            u = adjacent[slot]
            if position[u] > i:
                front = max(starts[degree[u]], i + 1)
                displaced = peeled[front]
                peeled[position[u]], position[displaced] = displaced, position[u]
                peeled[front], position[u] = u, front
                starts[degree[u]] = front + 1
                degree[u] -= 1
