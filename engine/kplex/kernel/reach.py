"""The reach rule: a root's candidates while lb < 2k − 2, when Property 2 rules out nothing.

A better solution contains one of exactly lb + 1 vertices, each with d = lb + 1 − k neighbours or
more. That limits how far its root's component extends. If it has several components, each is a
*piece* of at most k − 1 vertices, and all but one are *small*: half the solution or less. Most
sparse graphs have few small pieces or none, and then far vertices are no candidates.
"""

from kplex.compiler.intrinsics import Ints, pointer
from kplex.compiler.jit import helper
from kplex.compiler.trace import Trace, note
from kplex.kernel.codes import BALL, NOBODY
from kplex.kernel.state import (
    EFFORT,
    PIECES_BELOW,
    PIECES_FOUND,
    PIECES_LB,
    AdjacencyLists,
    GatherScratch,
)

NOT_YET = NOBODY
ANY, SMALL = range(2)


@helper
def piece_size(k: int, lb: int, kind: int) -> int:
    """The most vertices that a piece of this kind, ANY or SMALL, can have."""
    return k - 1 if kind == ANY else (lb + 1) // 2


@helper
def widest_radius(vertices: int, d: int) -> int:
    """The longest shortest path in a connected graph of that many vertices and least degree d."""
    radius = 1
    while True:
        length = radius + 1
        # Every third vertex of the path has d neighbours that the others cannot share.
        needed = d + 2 if length == 2 else (length // 3 + 1) * (d + 1) + length % 3
        if max(needed, length + 1) > vertices:
            return radius
        radius = length


@helper
def peel_ball(
    lists: AdjacencyLists,
    marks: GatherScratch,
    facts: Ints,
    root: int,
    vertices: int,
    d: int,
    trace: Trace,
) -> int:
    """List in `marks.seen` who could share a component of that size with `root` as its outermost.

    Returns their number, the root included, or 0 if the root itself is peeled away.
    """
    offsets, adjacent = pointer(lists.offsets, 0), pointer(lists.adjacent, 0)
    degree, layer = pointer(marks.tally, 0), pointer(marks.flag, 0)
    ball, queue = pointer(marks.seen, 0), pointer(marks.queue, 0)
    radius = widest_radius(vertices, d)
    ball[0], layer[root] = root, 1
    size, scanned, peeled = 1, 0, 0
    while scanned < size:
        u = ball[scanned]
        scanned += 1
        shared = 0
        for slot in range(offsets[u], offsets[u + 1]):
            v = adjacent[slot]
            if v > root:
                break
            shared += layer[v] == 2
            if layer[v] == 0 and layer[u] <= radius:
                ball[size], layer[v] = v, layer[u] + 1
                size += 1
            degree[u] += layer[v] > 0
        facts[EFFORT] += 1 + offsets[u + 1] - offsets[u]
        # Property 2 for a component of this size, between the root and a vertex two hops away
        if layer[u] == 3 and shared < 2 * d + 2 - vertices:
            degree[u] = -1
        if degree[u] < d:
            queue[peeled] = u
            peeled += 1

    scanned = 0
    while scanned < peeled:
        u = queue[scanned]
        scanned += 1
        for slot in range(offsets[u], offsets[u + 1]):
            v = adjacent[slot]
            if v > root:
                break
            if layer[v] > 0:
                degree[v] -= 1
                if degree[v] == d - 1:
                    queue[peeled] = v
                    peeled += 1
    note(trace, (BALL, root, radius, size, size - peeled))

    root_stays, kept = degree[root] >= d, 0
    for i in range(size):
        u = ball[i]
        ball[kept] = u
        kept += degree[u] >= d
        degree[u], layer[u] = 0, 0
    return kept if root_stays else 0


@helper
def mark_pieces(
    lists: AdjacencyLists,
    marks: GatherScratch,
    facts: Ints,
    root: int,
    k: int,
    lb: int,
    kind: int,
    effort: int,
) -> bool:
    """Find the pieces of one kind inside the root. False if the effort ran out; the work is kept.

    A vertex's mark is 1 + the innermost rank that a piece holding it may have as its outermost.
    """
    seen, n = pointer(marks.seen, 0), len(marks.seen)
    mark, vertices = pointer(marks.in_piece, kind * n), piece_size(k, lb, kind)
    if facts[PIECES_LB + kind] != lb:
        facts[PIECES_LB + kind], facts[PIECES_BELOW + kind], facts[PIECES_FOUND + kind] = lb, 0, 0
        for v in range(n):
            mark[v] = 0
    for other in range(facts[PIECES_BELOW + kind], root):
        for i in range(peel_ball(lists, marks, facts, other, vertices, lb + 1 - k, (False, facts))):
            if mark[seen[i]] == 0:
                mark[seen[i]] = other + 1
                pointer(marks.marked, kind * n)[facts[PIECES_FOUND + kind]] = seen[i]
                facts[PIECES_FOUND + kind] += 1
        facts[PIECES_BELOW + kind] = other + 1
        if facts[EFFORT] > effort:
            return False
    return True


@helper
def gather_within_reach(
    lists: AdjacencyLists,
    marks: GatherScratch,
    facts: Ints,
    root: int,
    k: int,
    lb: int,
    effort: int,
    trace: Trace,
) -> int:
    """List the root and its candidates in `marks.seen`, and count them; 0 rules the root out.

    Returns NOT_YET when the effort ran out while finding the pieces.
    """
    seen, listed, n = pointer(marks.seen, 0), pointer(marks.flag, 0), len(marks.seen)
    d, partners = lb + 1 - k, NOBODY
    if peel_ball(lists, marks, facts, root, piece_size(k, lb, ANY), d, (False, facts)):
        is_small = peel_ball(lists, marks, facts, root, piece_size(k, lb, SMALL), d, (False, facts))
        partners = ANY if is_small else SMALL
        if not mark_pieces(lists, marks, facts, root, k, lb, partners, effort):
            return NOT_YET

    size = within_reach = peel_ball(lists, marks, facts, root, lb + 1, d, trace)
    if partners != NOBODY:
        mark, marked = pointer(marks.in_piece, partners * n), pointer(marks.marked, partners * n)
        for i in range(within_reach):
            listed[seen[i]] = 1
        for i in range(facts[PIECES_FOUND + partners]):
            if mark[marked[i]] <= root and not listed[marked[i]]:
                seen[size] = marked[i]
                size += 1
        for i in range(within_reach):
            listed[seen[i]] = 0
    return size
