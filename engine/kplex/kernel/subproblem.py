"""Builds a root vertex's sub-problem from the vertices inside it in the degeneracy order."""

from kplex.compiler.arrays import Int64s
from kplex.compiler.bitsets import rows_at
from kplex.compiler.intrinsics import Ints, pointer
from kplex.compiler.jit import helper, sliced_kernel
from kplex.compiler.trace import CAPACITY, Trace, note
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
def gather_from_rows(
    lists: AdjacencyLists, marks: GatherScratch, facts: Ints, root: int, slack: int, trace: Trace
) -> int:
    """`peel_neighbours` and `gather_by_cone` in one, on a dense graph's bit matrix."""
    rows, seen = rows_at(lists.rows, 0, lists.words), pointer(marks.seen, 0)
    scratch = rows_at(marks.bits, 0, (root >> 6) + 1)
    near, weak = scratch[0], scratch[1]
    near.clear()
    for v in rows[root]:
        if v < root:
            near.add(v)
    while slack >= 0:
        weak.clear()
        for v in near:
            cone = len(near & rows[v])
            if cone <= slack:
                note(trace, (DROP_PEEL, v, cone, True))
                weak.add(v)
        facts[EFFORT] += len(near) * lists.words
        if len(weak) == 0:
            break
        near.assign(near - weak)
    size = 0
    for v in range(root):
        is_near = v in rows[root]
        if is_near and v not in near:
            continue
        cone = len(near & rows[v])
        if cone > (slack if is_near else slack + 2):
            seen[size] = v
            size += 1
        elif is_near or cone:
            note(trace, (DROP_CONE, v, cone, is_near))
    facts[EFFORT] += root * lists.words
    return size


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


@helper
def fill_matrix_from_rows(
    lists: AdjacencyLists, marks: GatherScratch, sub: Subproblem, size: int
) -> None:
    """`fill_matrix` for a dense graph. Each row is made from its edges or its misses, the fewer."""
    facts, ranks, position = pointer(sub.facts, 0), pointer(sub.ranks, 0), pointer(marks.flag, 0)
    rows, N = rows_at(lists.rows, 0, lists.words), rows_at(sub.matrix, 0, facts[WORDS])
    chosen = rows_at(marks.bits, 0, (marks.seen[size - 1] >> 6) + 1)[0]
    everyone = rows_at(sub.spare, 0, facts[WORDS])[0]
    chosen.clear()
    everyone.clear()
    for i in range(size):
        ranks[i] = marks.seen[i]
        position[ranks[i]] = i
        chosen.add(ranks[i])
        everyone.add(i)
    for i in range(size):
        row = rows[ranks[i]]
        degree = len(chosen & row)
        if 2 * degree < size:
            N[i].clear()
            for v in chosen & row:
                N[i].add(position[v])
        else:
            N[i].assign(everyone)
            for v in chosen - row:
                N[i].discard(position[v])
        N[i].add(i)
        facts[EFFORT] += lists.words + min(degree, size - degree)
    for i in range(size):
        position[ranks[i]] = 0


@sliced_kernel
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
    elif lb >= 2 * k - 2 and lists.words and degree:
        size = gather_from_rows(lists, marks, facts, root, lb - 2 * k, trace)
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
    if lists.words and degree:
        fill_matrix_from_rows(lists, marks, sub, size)
    else:
        fill_matrix(lists, marks, sub, size)
    if found is not None:
        fill_outsiders(lists, marks, sub, root)
    return ROOT_DONE
