"""Builds a root vertex's sub-problem from the vertices inside it in the degeneracy order."""

from kplex.compiler.arrays import Int64s
from kplex.compiler.bitsets import rows_at
from kplex.compiler.intrinsics import Ints, pointer
from kplex.compiler.jit import helper, kernel
from kplex.kernel.codes import (
    DEGREE,
    DROP_CONE,
    DROP_PEEL,
    NEEDS_ROOM,
    OUT_OF_BUDGET,
    PEEL,
    PRUNED_BY_DEGREE,
    PRUNED_BY_REACH,
    PRUNED_EMPTY,
    REACH,
    ROOT_DONE,
    WEAK_MEMBER,
)
from kplex.kernel.outsiders import fill_outsiders, list_outsiders
from kplex.kernel.reach import NOT_YET, gather_within_reach
from kplex.kernel.state import (
    EFFORT,
    EMPTY_MEANS,
    OUTSIDERS,
    VERTICES,
    WORDS,
    X_ROWS,
    AdjacencyLists,
    GatherScratch,
    ListingBuffer,
    SearchSettings,
    Subproblem,
    is_removed,
)
from kplex.kernel.trace import CAPACITY, Trace, note

# Values of `GatherScratch.flag` while gathering by Property 2
NEIGHBOUR, RULED_OUT = 1, 2


@helper
def peel_neighbours(
    lists: AdjacencyLists,
    marks: GatherScratch,
    facts: Ints,
    degree: int,
    too_few: int,
    trace: Trace,
) -> int:
    """The peel rule: Property 2 among the root's neighbours, until none fails it."""
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    cone, flag, seen = pointer(marks.tally, 0), pointer(marks.flag, 0), pointer(marks.seen, 0)
    while True:
        for i in range(degree):
            u = seen[i]
            shared, slot, end = 0, offsets[u], offsets[u + 1]
            while slot < end and adjacent[slot] < u:
                is_common = flag[adjacent[slot]] & NEIGHBOUR
                shared += is_common
                cone[adjacent[slot]] += is_common
                slot += 1
            cone[u] += shared
            facts[EFFORT] += slot - offsets[u]
        kept = 0
        for i in range(degree):
            u = seen[i]
            if cone[u] > too_few:
                seen[kept] = u
                kept += 1
            else:
                note(trace, (DROP_PEEL, u, cone[u], True))
                flag[u] = RULED_OUT
            cone[u] = 0
        if kept == degree:
            return degree
        degree = kept


@helper
def gather_by_cone(
    lists: AdjacencyLists,
    marks: GatherScratch,
    facts: Ints,
    root: int,
    degree: int,
    slack: int,
    trace: Trace,
) -> int:
    """List the root vertex's candidates in `marks.seen`, by Property 2, and count them.

    `slack` is lb − 2k. At −2 or more, only vertices within two hops can pass.
    """
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    cone, flag, seen = pointer(marks.tally, 0), pointer(marks.flag, 0), pointer(marks.seen, 0)
    size = degree
    for i in range(degree):
        u = seen[i]
        slot, end = offsets[u], offsets[u + 1]
        while slot < end and adjacent[slot] < root:
            v = adjacent[slot]
            seen[size] = v
            size += (cone[v] | flag[v]) == 0
            cone[v] += flag[v] != RULED_OUT
            slot += 1
        facts[EFFORT] += slot - offsets[u]
    kept = 0
    for i in range(size):
        v = seen[i]
        if cone[v] > (slack if flag[v] == NEIGHBOUR else slack + 2):
            seen[kept] = v
            kept += 1
        else:
            note(trace, (DROP_CONE, v, cone[v], flag[v] == NEIGHBOUR))
        cone[v] = 0
    return kept


@helper
def sort_ranks(ranks: Ints, spare: Ints, size: int, largest: int) -> None:
    """Sort the first `size` ranks in place, by radix, since numba's own sorts allocate."""
    bit = 1
    while bit <= largest:
        low, high = 0, 0
        for i in range(size):
            rank = ranks[i]
            is_high = rank & bit != 0
            ranks[low], spare[high] = rank, rank
            low += not is_high
            high += is_high
        for i in range(high):
            ranks[low + i] = spare[i]
        bit <<= 1


@helper
def padded_words(size: int) -> int:
    """Words in a row, rounded up to a width for which the search has its own copy."""
    words = (size + 63) >> 6
    return 4 if words == 3 else 8 if 4 < words < 8 else words


@helper
def fill_matrix(lists: AdjacencyLists, marks: GatherScratch, sub: Subproblem, size: int) -> None:
    """Write the closed neighbourhoods of the vertices in `marks.seen` into the bit matrix."""
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    facts, ranks = pointer(sub.facts, 0), pointer(sub.ranks, 0)
    position = pointer(marks.flag, 0)  # counted from 1
    N = rows_at(sub.matrix, 0, facts[WORDS])
    for i in range(size):
        u = marks.seen[i]
        ranks[i], position[u] = u, i + 1
        N[i].clear()
        N[i].add(i)
        slot, end = offsets[u], offsets[u + 1]
        while slot < end and adjacent[slot] < u:
            j = position[adjacent[slot]] - 1
            if j >= 0:
                N[i].add(j)
                N[j].add(i)
            slot += 1
        facts[EFFORT] += slot - offsets[u] + facts[WORDS]
    for i in range(size):
        position[ranks[i]] = 0


@kernel
def gather(
    settings: SearchSettings,
    lists: AdjacencyLists,
    marks: GatherScratch,
    sub: Subproblem,
    root: int,
    lb: int,
    effort: int,
    found: ListingBuffer | None,
    trace_rows: Int64s,
) -> int:
    """Build a root vertex's sub-problem in `sub`, and return ROOT_DONE.

    NEEDS_ROOM or OUT_OF_BUDGET asks to be called again, with more memory or more effort.
    """
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    facts, seen, flag = pointer(sub.facts, 0), pointer(marks.seen, 0), pointer(marks.flag, 0)
    k, rules = settings.k, settings.rules
    trace = (trace_rows[CAPACITY] > 0, pointer(trace_rows, 0))
    first, degree = offsets[root], 0
    while first + degree < offsets[root + 1] and adjacent[first + degree] < root:
        degree += 1

    size, empty_means = 0, PRUNED_EMPTY
    if rules & DEGREE and degree <= lb - k:
        note(trace, (WEAK_MEMBER, root, degree))
        empty_means = PRUNED_BY_DEGREE
    elif lb >= 2 * k - 2:
        for i in range(degree):
            seen[i] = adjacent[first + i]
            flag[seen[i]] = NEIGHBOUR
        size = degree
        if rules & PEEL and lb >= 2 * k:
            size = peel_neighbours(lists, marks, facts, size, lb - 2 * k, trace)
        size = gather_by_cone(lists, marks, facts, root, size, lb - 2 * k, trace)
        for i in range(degree):
            flag[adjacent[first + i]] = 0
    elif rules & REACH:
        size = gather_within_reach(lists, marks, facts, root, k, lb, effort, trace)
        if size == NOT_YET:
            return OUT_OF_BUDGET
        if size == 0:
            empty_means = PRUNED_BY_REACH
        else:
            size -= 1
            seen[0] = seen[size]  # it listed the root first
    else:
        for v in range(root):
            seen[size] = v
            size += not is_removed(lists, v, k, lb)

    sort_ranks(seen, pointer(marks.queue, 0), size, root)
    seen[size] = root
    size += 1
    facts[VERTICES], facts[WORDS], facts[EMPTY_MEANS] = size, padded_words(size), empty_means
    facts[EFFORT] += 8 * size
    if found is not None:
        facts[OUTSIDERS] = list_outsiders(lists, marks, facts, root, k, lb)
        facts[WORDS] = padded_words(max(size, (size + facts[OUTSIDERS]) // X_ROWS + 1))
    if 64 * facts[WORDS] > len(sub.owners):
        return NEEDS_ROOM
    fill_matrix(lists, marks, sub, size)
    if found is not None:
        fill_outsiders(lists, marks, sub, root)
    return ROOT_DONE
