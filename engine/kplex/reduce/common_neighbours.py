"""Each edge's number of common neighbours: counted from scratch, or brought up to date."""

from kplex.compiler.arrays import Int32s, Words
from kplex.compiler.bitsets import rows_at
from kplex.compiler.intrinsics import count_bits, pointer
from kplex.compiler.jit import kernel
from kplex.reduce.removal_kernels import EDGE_QUEUE, UNCOUNTED, EdgeLists, RemovalTimes, lower_count


@kernel
def count_cones(
    lists: EdgeLists, cone_array: Int32s, scratch: Int32s, start: int, effort: int
) -> int:
    """Count each triangle at its outermost vertex, from rank `start` until the effort is spent.

    Returns the rank to go on from. `scratch` has two zeros for each vertex, before and after.
    """
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    edge, cone, n = pointer(lists.edge, 0), pointer(cone_array, 0), len(lists.offsets) - 1
    is_neighbour, shared = pointer(scratch, 0), pointer(scratch, n)
    for u in range(start, n):
        if effort < 0:
            return u
        first = last = offsets[u]
        while last < offsets[u + 1] and adjacent[last] < u:
            is_neighbour[adjacent[last]] = 1
            last += 1
        for slot in range(first, last):
            v = adjacent[slot]
            # v's list ends its inner part at u or before, so the scan needs no other bound.
            total, inner = 0, offsets[v]
            while adjacent[inner] < v:
                w = adjacent[inner]
                closes = is_neighbour[w]
                total += closes
                shared[w] += closes
                cone[edge[inner]] += closes
                inner += 1
            shared[v] += total
            effort -= 1 + inner - offsets[v]
        for slot in range(first, last):
            v = adjacent[slot]
            cone[edge[slot]] = shared[v]
            is_neighbour[v], shared[v] = 0, 0
    return n


@kernel
def count_cones_by_rows(
    lists: EdgeLists, cone_array: Int32s, row_array: Int32s, matrix: Words, words: int
) -> None:
    """The same counts from a bit matrix, which is quicker while that is no larger than the lists.

    `matrix` is zero, and `row_array` numbers the vertices that have an edge.
    """
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    edge, cone, row = pointer(lists.edge, 0), pointer(cone_array, 0), pointer(row_array, 0)
    N = rows_at(matrix, 0, words)
    for u in range(len(lists.offsets) - 1):
        for slot in range(offsets[u], offsets[u + 1]):
            N[row[u]].add(row[adjacent[slot]])
        for slot in range(offsets[u], offsets[u + 1]):
            if adjacent[slot] > u:
                break
            own, other = (
                pointer(matrix, row[u] * words),
                pointer(matrix, row[adjacent[slot]] * words),
            )
            shared = 0
            for word in range(words):
                shared += count_bits(own[word] & other[word])
            cone[edge[slot]] = shared


@kernel
def discount_cones(
    lists: EdgeLists, removals: RemovalTimes, removed: Int32s, too_few: int, scratch: Int32s
) -> None:
    """Take the triangles of removed edges out of the counts; queue edges that fall to `too_few`.

    `removed` is sorted by inner end, so that each such end's list is marked only once.
    """
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    edge, cone = pointer(lists.edge, 0), pointer(removals.cone, 0)
    queued, queue = pointer(removals.counters, EDGE_QUEUE), pointer(removals.edge_queue, 0)
    edge_to = pointer(scratch, 0)  # counted from 1
    for i in range(len(removed)):
        u, v = removals.inner[removed[i]], removals.outer[removed[i]]
        if i == 0 or removals.inner[removed[i - 1]] != u:
            for slot in range(offsets[u], offsets[u + 1]):
                if cone[edge[slot]] != UNCOUNTED:
                    edge_to[adjacent[slot]] = edge[slot] + 1
        cone[removed[i]], edge_to[v] = UNCOUNTED, 0
        for slot in range(offsets[v], offsets[v + 1]):
            if edge_to[adjacent[slot]] and cone[edge[slot]] != UNCOUNTED:
                lower_count(cone, edge_to[adjacent[slot]] - 1, too_few, queue, queued)
                lower_count(cone, edge[slot], too_few, queue, queued)
        if i + 1 == len(removed) or removals.inner[removed[i + 1]] != u:
            for slot in range(offsets[u], offsets[u + 1]):
                edge_to[adjacent[slot]] = 0
