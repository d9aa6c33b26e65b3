"""A graph's communities, by the Louvain method with many vertices moving at once."""

import weakref
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s, Int64s
from kplex.graph import Graph

# Of a larger graph, only the vertices of highest degree and a sample of their edges are used.
_MOST_VERTICES, _MOST_EDGES = 12_000, 120_000
_SWEEPS, _SHARE_MOVING, _JOINING_ROUNDS = 24, 0.6, 6


@dataclass(frozen=True, eq=False)
class Communities:
    """A partition of the vertices into communities, numbered from the largest.

    `of_vertex` has each vertex's community, and `hubs` each community's vertex of highest degree.
    """

    of_vertex: Int32s
    hubs: Int32s
    sizes: Int32s


_found: weakref.WeakKeyDictionary[Graph, Communities] = weakref.WeakKeyDictionary()


def find_communities(graph: Graph) -> Communities:
    """The communities of a graph: the same every time, and worked out once."""
    if graph not in _found:
        by_degree = np.argsort(-np.diff(graph.offsets), kind="stable")
        _, first, found, sizes = np.unique(
            _partition(graph, by_degree)[by_degree],
            return_index=True,
            return_inverse=True,
            return_counts=True,
        )
        order = np.lexsort((first, -sizes))
        of_vertex = np.empty(graph.vertex_count, np.int32)
        of_vertex[by_degree] = np.argsort(order)[found]
        hubs = by_degree[first[order]].astype(np.int32)
        _found[graph] = Communities(of_vertex, hubs, sizes[order].astype(np.int32))
    return _found[graph]


def _partition(graph: Graph, by_degree: Int64s) -> Int64s:
    """A number for each vertex, which is the same within a community."""
    random, n = np.random.default_rng(0), graph.vertex_count
    inner = by_degree[:_MOST_VERTICES]
    place = np.full(n, -1, np.int32)
    place[inner] = np.arange(len(inner))
    tails, heads = (place[ends] for ends in graph.edge_indices())
    among = np.flatnonzero((tails >= 0) & (heads >= 0))
    if len(among) > _MOST_EDGES:
        among = random.choice(among, _MOST_EDGES, replace=False)
    found = np.full(n, -1, np.int64)
    found[inner] = _louvain(len(inner), tails[among], heads[among], random)
    is_placed = np.zeros(n, np.bool_)
    is_placed[inner[tails[among]]] = is_placed[inner[heads[among]]] = True
    # Each other vertex joins a neighbour's community.
    owners = np.repeat(np.arange(n, dtype=np.int32), np.diff(graph.offsets))
    slots = np.flatnonzero(~is_placed[owners])
    for _ in range(_JOINING_ROUNDS):
        joining = slots[is_placed[graph.adjacent[slots]]]
        found[owners[joining]] = found[graph.adjacent[joining]]
        is_placed[owners[joining]] = True
        slots = slots[~is_placed[owners[slots]]]
    return np.where(is_placed, found, n + np.arange(n))


def _louvain(count: int, tails: Int32s, heads: Int32s, random: np.random.Generator) -> Int64s:
    """Move vertices between communities, merge each community into a vertex, and repeat."""
    found: Int64s = np.arange(count)
    rows: Int64s = np.append(tails, heads).astype(np.int64)
    columns: Int64s = np.append(heads, tails).astype(np.int64)
    weights = np.ones(len(rows))
    while len(rows):
        kept, merged = np.unique(_move(count, rows, columns, weights, random), return_inverse=True)
        if len(kept) == count:
            break
        found, count = merged[found], len(kept)
        pairs, pair = np.unique(merged[rows] * count + merged[columns], return_inverse=True)
        rows, columns = np.divmod(pairs, count)
        weights = np.bincount(pair, weights).astype(np.float64)
    return found


def _move(
    count: int,
    rows: Int64s,
    columns: Int64s,
    weights: NDArray[np.float64],
    random: np.random.Generator,
) -> Int64s:
    """Each vertex's community, after random shares of them have moved to raise modularity."""
    from scipy.sparse import csr_array

    own, degrees = np.arange(count), np.bincount(rows, weights, count)
    # A loop of almost no weight makes staying one of the choices, and the winner of a tie.
    weights = np.append(weights * (rows != columns), np.full(count, 1e-6))
    links = csr_array((weights, (np.append(rows, own), np.append(columns, own))), (count, count))
    for _ in range(_SWEEPS):
        choices = links @ csr_array((np.ones(count), own, np.arange(count + 1)), (count, count))
        mover, goal = np.repeat(np.arange(count), np.diff(choices.indptr)), choices.indices
        others = np.bincount(own, degrees, count)[goal] - degrees[mover] * (goal == own[mover])
        gains = choices.data - degrees[mover] * others / degrees.sum()
        is_best = gains == np.maximum.reduceat(gains, choices.indptr[:-1])[mover]
        best = own.copy()
        best[mover[is_best]] = goal[is_best]
        if (best == own).all():
            break
        own = np.where(random.random(count) < _SHARE_MOVING, best, own)
    return own
