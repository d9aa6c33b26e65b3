"""Kernels of Algorithm 2. They remove nothing: they stamp vertices and edges with a time."""

from typing import NamedTuple

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.bitsets import rows_at
from kplex.compiler.intrinsics import Ints, pointer
from kplex.compiler.jit import inlined, kernel
from kplex.kernel.state import AdjacencyLists

STILL_THERE = 2**31 - 1
UNCOUNTED = -1

# Slots of `RemovalTimes.counters`
TIME, EDGES_GONE, VERTEX_QUEUE, EDGE_QUEUE = range(4)


class EdgeLists(NamedTuple):
    """Ascending adjacency lists by rank, with the number of the edge in each slot."""

    offsets: Int64s
    adjacent: Int32s
    edge: Int32s


class RemovalTimes(NamedTuple):
    """When each vertex and edge went. A removed vertex's degree stays what it was then."""

    counters: Int64s
    outer: Int32s  # the ends of each edge
    inner: Int32s
    degree: Int32s
    cone: Int32s
    vertex_time: Int32s
    edge_time: Int32s
    edge_log: Int32s  # edges in the order of removal
    vertex_queue: Int32s
    edge_queue: Int32s


@kernel
def fill_offsets(
    graph_offsets: Int64s, graph_adjacent: Int32s, order: Int32s, rank: Int32s, offsets: Int64s
) -> None:
    """Fill `offsets` for the adjacency lists of the innermost vertices' subgraph."""
    source, ranks, n = pointer(graph_adjacent, 0), pointer(rank, 0), len(offsets) - 1
    slots = 0
    for v in range(n):
        offsets[v] = slots
        for slot in range(graph_offsets[order[v]], graph_offsets[order[v] + 1]):
            slots += ranks[source[slot]] < n
    offsets[n] = slots


@kernel
def renumber(
    graph_offsets: Int64s,
    graph_adjacent: Int32s,
    order: Int32s,
    rank_array: Int32s,
    lists: EdgeLists,
    removals: RemovalTimes,
) -> None:
    """Fill `lists`, whose offsets are set, with the subgraph of the innermost vertices."""
    source, rank = pointer(graph_adjacent, 0), pointer(rank_array, 0)
    offsets, filled = pointer(lists.offsets, 0), pointer(removals.degree, 0)
    adjacent, edge = pointer(lists.adjacent, 0), pointer(lists.edge, 0)
    outer, inner = pointer(removals.outer, 0), pointer(removals.inner, 0)
    n, edges = len(lists.offsets) - 1, 0
    for v in range(n):
        # v's list holds its inner neighbours by now, because each of them came before.
        for slot in range(offsets[v], offsets[v] + filled[v]):
            u = adjacent[slot]
            twin = offsets[u] + filled[u]
            adjacent[twin], edge[twin], edge[slot] = v, edges, edges
            outer[edges], inner[edges] = v, u
            filled[u] += 1
            edges += 1
        for slot in range(graph_offsets[order[v]], graph_offsets[order[v] + 1]):
            u = rank[source[slot]]
            if v < u < n:
                adjacent[offsets[u] + filled[u]] = v
                filled[u] += 1


@kernel
def compact(lists: EdgeLists, removals: RemovalTimes, time: int, result: EdgeLists) -> None:
    """Copy what was there at a given time. `result` needs one spare slot."""
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    edge, edge_time = pointer(lists.edge, 0), pointer(removals.edge_time, 0)
    kept_adjacent, kept_edge = pointer(result.adjacent, 0), pointer(result.edge, 0)
    n, kept = len(lists.offsets) - 1, 0
    for v in range(n):
        result.offsets[v] = kept
        if removals.vertex_time[v] >= time:
            for slot in range(offsets[v], offsets[v + 1]):
                kept_adjacent[kept], kept_edge[kept] = adjacent[slot], edge[slot]
                kept += edge_time[edge[slot]] >= time
    result.offsets[n] = kept


@kernel
def fill_rows(lists: AdjacencyLists, count: int) -> None:
    """Write the first `count` lists into the bit matrix, which is zero."""
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    rows = rows_at(lists.rows, 0, lists.words)
    for v in range(count):
        for slot in range(offsets[v], offsets[v + 1]):
            rows[v].add(adjacent[slot])


@kernel
def remove_vertices(lists: EdgeLists, removals: RemovalTimes, too_few: int) -> int:
    """Algorithm 2, line 2: the queued vertices go, and each one that this leaves too few edges."""
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    edge, edge_time = pointer(lists.edge, 0), pointer(removals.edge_time, 0)
    counters, degree = pointer(removals.counters, 0), pointer(removals.degree, 0)
    queue, log = pointer(removals.vertex_queue, 0), pointer(removals.edge_log, 0)
    queued = pointer(removals.counters, VERTEX_QUEUE)
    removed = 0
    while removed < queued[0]:
        v = queue[removed]
        removed += 1
        removals.vertex_time[v] = counters[TIME]
        for slot in range(offsets[v], offsets[v + 1]):
            if edge_time[edge[slot]] == STILL_THERE:
                edge_time[edge[slot]] = counters[TIME]
                log[counters[EDGES_GONE]] = edge[slot]
                counters[EDGES_GONE] += 1
                lower_count(degree, adjacent[slot], too_few, queue, queued)
        counters[TIME] += 1
    queued[0] = 0
    return removed


@kernel
def remove_edges(removals: RemovalTimes, too_few: int, cone_stamp: Int32s) -> None:
    """Algorithm 2, line 3: the queued edges all go at one time."""
    counters, degree = pointer(removals.counters, 0), pointer(removals.degree, 0)
    queue, log = pointer(removals.vertex_queue, 0), pointer(removals.edge_log, 0)
    queued = pointer(removals.counters, VERTEX_QUEUE)
    edge_time = pointer(removals.edge_time, 0)
    for i in range(counters[EDGE_QUEUE]):
        e = removals.edge_queue[i]
        if edge_time[e] == STILL_THERE:
            edge_time[e], cone_stamp[e] = counters[TIME], removals.cone[e]
            log[counters[EDGES_GONE]] = e
            counters[EDGES_GONE] += 1
            lower_count(degree, removals.outer[e], too_few, queue, queued)
            lower_count(degree, removals.inner[e], too_few, queue, queued)
    counters[EDGE_QUEUE] = 0
    counters[TIME] += 1


@inlined
def lower_count(counts: Ints, item: int, too_few: int, queue: Ints, queued: Ints) -> None:
    """Take 1 from a degree or a cone, and queue its vertex or edge if that makes it too low."""
    counts[item] -= 1
    if counts[item] == too_few:
        queue[queued[0]] = item
        queued[0] += 1
