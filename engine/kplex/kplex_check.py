"""The definition of a k-plex: each member is adjacent to all but at most k − 1 of the others."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:  # the graph module loads numba
    from kplex.graph import Graph, Vertex


def is_kplex(graph: Graph, indices: ArrayLike, k: int) -> bool:
    """Whether the vertices with these indices are all different, and form a k-plex."""
    members = np.asarray(indices, np.int64).tolist()
    return len(set(members)) == len(members) and not _too_many_misses(graph, members, k)


def missing_too_many(graph: Graph, S: Sequence[Vertex], k: int) -> dict[Vertex, int]:
    """The members that keep S from being a k-plex, in S's order, with how many each misses.

    >>> from kplex import Graph
    >>> path = Graph.from_edges(["ab", "bc", "cd"])
    >>> missing_too_many(path, "abcd", k=2), missing_too_many(path, "abc", k=2)
    ({'a': 2, 'd': 2}, {})
    """
    misses = _too_many_misses(graph, [graph.index_of(v) for v in S], k)
    return {S[place]: count for place, count in misses.items()}


def missed_in(graph: Graph, vertex: Vertex, S: Iterable[Vertex]) -> tuple[Vertex, ...]:
    """The others in S to which a vertex is not adjacent."""
    return tuple(u for u in S if u != vertex and not graph.has_edge(vertex, u))


def _too_many_misses(graph: Graph, indices: list[int], k: int) -> dict[int, int]:
    """Maps the place in `indices` of each vertex that misses k or more others to that number."""
    chosen = np.zeros(graph.vertex_count, bool)
    chosen[indices] = True
    near = (np.count_nonzero(chosen.take(graph.neighbours(v))) for v in indices)
    misses = (len(indices) - 1 - int(count) for count in near)
    return {place: count for place, count in enumerate(misses) if count >= k}
