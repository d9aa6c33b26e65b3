"""A listing's outsiders: the vertices beyond the root vertex that might extend one of its k-plexes.

They never join S, so they get rows of the matrix, after the root's, but no columns.
"""

from kplex.compiler.bitsets import rows_at
from kplex.compiler.intrinsics import Ints, pointer
from kplex.compiler.jit import helper
from kplex.kernel.state import (
    EFFORT,
    OUTSIDERS,
    VERTICES,
    WORDS,
    AdjacencyLists,
    GatherScratch,
    Subproblem,
    is_removed,
)


@helper
def list_outsiders(
    lists: AdjacencyLists, marks: GatherScratch, facts: Ints, root: int, k: int, lb: int
) -> int:
    """List the outsiders in `marks.queue`, and count them. `marks.seen` holds the sub-problem."""
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    cone, flag, queue = pointer(marks.tally, 0), pointer(marks.flag, 0), pointer(marks.queue, 0)
    size, count = facts[VERTICES], 0
    if size <= lb:
        return 0
    # Property 2 between the root and an outsider, in a k-plex of lb + 2 vertices
    needed = lb + 4 - 2 * k
    if needed <= 0:
        for v in range(root + 1, len(lists.offsets) - 1):
            queue[count] = v
            count += not is_removed(lists, v, k, lb)
        return count

    for slot in range(offsets[root], offsets[root + 1]):
        flag[adjacent[slot]] = 1
    for i in range(size):
        u = marks.seen[i]
        worth = 2 if u == root else flag[u]
        slot = offsets[u + 1] - 1
        while worth and slot >= offsets[u] and adjacent[slot] > root:
            v = adjacent[slot]
            queue[count] = v
            count += cone[v] == 0
            cone[v] += worth
            slot -= 1
        facts[EFFORT] += offsets[u + 1] - slot
    for slot in range(offsets[root], offsets[root + 1]):
        flag[adjacent[slot]] = 0

    kept = 0
    for i in range(count):
        v = queue[i]
        queue[kept] = v
        kept += cone[v] >= needed
        cone[v] = 0
    return kept


@helper
def fill_outsiders(lists: AdjacencyLists, marks: GatherScratch, sub: Subproblem, root: int) -> None:
    """Write each outsider's neighbours in the sub-problem as a further row of the bit matrix."""
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    facts, ranks = pointer(sub.facts, 0), pointer(sub.ranks, 0)
    position = pointer(marks.flag, 0)  # counted from 1
    N, size = rows_at(sub.matrix, 0, facts[WORDS]), facts[VERTICES]
    for i in range(size):
        position[ranks[i]] = i + 1
    for i in range(size, size + facts[OUTSIDERS]):
        x = ranks[i] = marks.queue[i - size]
        N[i].clear()
        slot, end = offsets[x], offsets[x + 1]
        while slot < end and adjacent[slot] <= root:
            if position[adjacent[slot]]:
                N[i].add(position[adjacent[slot]] - 1)
            slot += 1
        facts[EFFORT] += slot - offsets[x] + facts[WORDS]
    for i in range(size):
        position[ranks[i]] = 0
