"""The warm-start rule: a larger first solution, from peeling a sample of neighbourhoods.

The degeneracy order's inner end is dense on average, but the best solution often lies in a
tight community further out. Around any of its members, that community is the inner end.
"""

from typing import NamedTuple

import numpy as np

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.intrinsics import Ints, pointer
from kplex.compiler.jit import helper, kernel
from kplex.graph import Graph
from kplex.reduce.ordering import DegeneracyOrder, peel

# The sample may cost this many scans of the graph's lists.
_SCANS = 3
# A hub's further neighbours are ignored.
_MOST_NEIGHBOURS = 1024
# In a mesh at large k, a solution is far wider than a neighbourhood, so sets are also grown. That
# takes this many steps for each vertex that may be in one, and pays only if there are many.
_LEAST_K_TO_GROW, _SETS_IN_A_LARGE_CORE = 10, 50
_GROWING_EFFORT, _MOST_GROWING_EFFORT = 1000, 60_000_000
# Multiples of the golden ratio spread evenly over any range.
GOLDEN_RATIO = 0.6180339887498949


class _Neighbourhood(NamedTuple):
    """One neighbourhood as a graph of its own, and what `peel` needs for it."""

    local: Int32s  # by vertex of the whole graph, counted from 1; zero between uses
    vertices: Int32s
    offsets: Int64s
    adjacent: Int32s
    peeled: Int32s
    position: Int32s
    degree: Int32s
    starts: Int32s


def warm_start(graph: Graph, ordering: DegeneracyOrder, k: int, first: Int32s) -> Int32s:
    """The largest of `first` and the k-plexes found by peeling neighbourhoods or growing sets."""
    n, size = graph.vertex_count, _MOST_NEIGHBOURS + 2
    small = [np.empty(size, np.int32) for _ in range(5)]
    slots = min(size * size, len(graph.adjacent)) + 1
    sub = _Neighbourhood(
        np.zeros(n, np.int32),
        small[0],
        np.empty(size, np.int64),
        np.empty(slots, np.int32),
        *small[1:],
    )
    best = np.empty(max(size, len(first)), np.int32)
    best[: len(first)] = first
    lists, order = (graph.offsets, graph.adjacent), ordering.order[: ordering.allowed]
    found = _peel_neighbourhoods(
        *lists, order, ordering.rank, ordering.inner_degree, k, sub, best, len(first)
    )
    may_grow = k >= _LEAST_K_TO_GROW and found < 2 * k - 2 and ordering.allowed == n
    core = ordering.core_size(found + 1 - k) if may_grow else 0
    if core > _SETS_IN_A_LARGE_CORE * found:
        links, members = np.zeros(n, np.int32), np.empty(2 * k, np.int32)
        best = np.resize(best, len(best) + 2 * k)
        effort = min(_GROWING_EFFORT * core, _MOST_GROWING_EFFORT)
        while found < 2 * k - 2 and (core := ordering.core_size(found + 1 - k)):
            size = found + 1
            if not _grow(*lists, order[:core], k, size, effort, links, sub.local, members):
                break
            best[:size], found = members[:size], size
    return best[:found]


@helper
def _build_subgraph(
    offset_array: Int64s, adjacent_array: Int32s, sub: _Neighbourhood, size: int
) -> int:
    """Build the lists of `sub.vertices`. Returns the slots scanned."""
    offsets, adjacent = pointer(offset_array, 0), pointer(adjacent_array, 0)
    local, kept_adjacent = pointer(sub.local, 0), pointer(sub.adjacent, 0)
    kept, scanned = 0, 0
    for i in range(size):
        local[sub.vertices[i]] = i + 1
    for i in range(size):
        v = sub.vertices[i]
        sub.offsets[i] = kept
        for slot in range(offsets[v], offsets[v + 1]):
            kept_adjacent[kept] = local[adjacent[slot]] - 1
            kept += local[adjacent[slot]] > 0
        scanned += offsets[v + 1] - offsets[v]
    sub.offsets[size] = kept
    for i in range(size):
        local[sub.vertices[i]] = 0
    return scanned + 4 * kept


@kernel
def _peel_neighbourhoods(
    offsets: Int64s,
    adjacent: Int32s,
    order: Int32s,
    rank: Int32s,
    inner_degree: Int32s,
    k: int,
    sub: _Neighbourhood,
    best: Int32s,
    lb: int,
) -> int:
    """Peel sampled neighbourhoods, keep the largest k-plex in `best`, and return its size."""
    core, effort = len(order), _SCANS * len(adjacent)
    for attempt in range(len(order)):
        while core > 0 and inner_degree[core - 1] <= lb - k:
            core -= 1
        if attempt >= core or effort < 0:
            break
        centre = order[int(attempt * GOLDEN_RATIO % 1.0 * core)]
        sub.vertices[0], size = centre, 1
        for slot in range(offsets[centre], offsets[centre + 1]):
            if rank[adjacent[slot]] < core and size <= _MOST_NEIGHBOURS:
                sub.vertices[size] = adjacent[slot]
                size += 1
        effort -= _build_subgraph(offsets, adjacent, sub, size)
        peel(size, sub.offsets, sub.adjacent, sub.peeled, sub.position, sub.degree, sub.starts)
        for i in range(size - lb):
            if sub.degree[sub.peeled[i]] >= size - i - k:
                lb = size - i
                for j in range(lb):
                    best[j] = sub.vertices[sub.peeled[i + j]]
                break
    return lb


@helper
def _best_neighbour(
    offsets: Ints, adjacent: Ints, links: Ints, is_member: Ints, member: int
) -> tuple[int, int, int]:
    """A member's best neighbour outside the set, its score, and the slots scanned.

    The best has the most links to the set, and then the most neighbours that have one too.
    """
    best, most, scanned = -1, 0, 0
    for slot in range(offsets[member], offsets[member + 1]):
        v = adjacent[slot]
        if not is_member[v]:
            score = links[v] << 20
            for further in range(offsets[v], offsets[v + 1]):
                score += links[adjacent[further]] > 0 and not is_member[adjacent[further]]
            scanned += 1 + offsets[v + 1] - offsets[v]
            if score > most:
                best, most = v, score
    return best, most, scanned


@kernel
def _grow(
    offset_array: Int64s,
    adjacent_array: Int32s,
    seeds: Int32s,
    k: int,
    size: int,
    effort: int,
    link_array: Int32s,
    member_flags: Int32s,
    members: Int32s,
) -> bool:
    """Grow a set from one seed after another, until one is a k-plex of that size in `members`.

    The next vertex is a neighbour of a member that has too few. `link_array` counts each vertex's
    neighbours in the set; it and `member_flags` are zero before and after.
    """
    offsets, adjacent = pointer(offset_array, 0), pointer(adjacent_array, 0)
    links, is_member = pointer(link_array, 0), pointer(member_flags, 0)
    for attempt in range(len(seeds)):
        v, count, lacking = seeds[int(attempt * GOLDEN_RATIO % 1.0 * len(seeds))], 0, 0
        while v >= 0 and count < size:
            members[count], is_member[v] = v, 1
            count += 1
            for slot in range(offsets[v], offsets[v + 1]):
                links[adjacent[slot]] += 1
            lacking, v, most = 0, -1, 0
            for i in range(count):
                lacking += links[members[i]] < size - k
            for i in range(count):
                if links[members[i]] < size - k or not lacking:
                    u, score, scanned = _best_neighbour(
                        offsets, adjacent, links, is_member, members[i]
                    )
                    effort -= 1 + scanned
                    if score > most:
                        v, most = u, score
        for i in range(count):
            is_member[members[i]] = 0
            for slot in range(offsets[members[i]], offsets[members[i] + 1]):
                links[adjacent[slot]] = 0
        if count == size and not lacking:
            return True
        if effort < 0:
            break
    return False
