"""What a listing adds to a node: the excluded set X, the test of S ∪ C as a whole, and the output.

With lb fixed one below the least size, the rules drop only candidates that are in no k-plex large
enough. Those cannot extend one either, so X needs only the vertices left to other branches.
"""

from kplex.compiler.bitsets import Bits
from kplex.compiler.intrinsics import either, pointer
from kplex.compiler.jit import helper, inlined
from kplex.compiler.trace import note
from kplex.kernel.codes import EXTENDS, LOOSEST, NOBODY
from kplex.kernel.state import (
    JOINED,
    KEEPING,
    OUTSIDERS,
    VERTEX,
    VERTICES,
    WORDS,
    WRITTEN,
    ListingBuffer,
    NodeView,
    SearchSettings,
    SearchStack,
    Subproblem,
    SubproblemView,
    view_node,
)

# Row of `SubproblemView.spare`: S ∪ C, from `is_extended` on
WHOLE = 1


@helper
def exclude_outsiders(settings: SearchSettings, stack: SearchStack, sub: Subproblem) -> None:
    """Start the excluded set X, at the bottom of the stack, as the set of all outsiders."""
    X = view_node(stack.frames, stack.sets, settings, sub.facts[WORDS], 0).X
    X.clear()
    for x in range(sub.facts[VERTICES], sub.facts[VERTICES] + sub.facts[OUTSIDERS]):
        X.add(x)


@inlined
def is_extended(problem: SubproblemView, parent: NodeView, node: NodeView) -> bool:
    """Work out X. True if one of its vertices could join every k-plex within S ∪ C."""
    N, k, X, whole = problem.N, problem.k, node.X, problem.spare[WHOLE]
    X.assign(parent.X)
    for v in parent.B:
        X.add(v)
    if not node.frame[JOINED]:
        X.add(node.frame[VERTEX])
    whole.assign(node.S | node.C)
    size = len(whole)
    for x in X:
        degree = len(whole & N[x])
        if (degree <= problem.lb + 1 - k) | (len(node.S - N[x]) >= k):
            X.discard(x)
        elif size - degree < k:
            fits = True
            for v in whole - N[x]:
                fits &= len(whole - N[v]) < k - 1
            if fits:
                note(problem.trace, (EXTENDS, x, size - degree))
                return True
    return False


@inlined
def misses_most(problem: SubproblemView, among: Bits, least: int) -> tuple[int, int]:
    """Who misses the most of S ∪ C, and how many; NOBODY if none misses `least`."""
    loosest, most = NOBODY, least - 1
    for v in among:
        misses = len(problem.spare[WHOLE] - problem.N[v])
        loosest, most = either(misses > most, v, loosest), either(misses > most, misses, most)
    return loosest, most


@inlined
def loosest_candidate(problem: SubproblemView, node: NodeView) -> int:
    """A candidate that keeps S ∪ C from being a k-plex, or NOBODY if it is one."""
    loosest, misses = misses_most(problem, problem.spare[WHOLE], problem.k)
    note(problem.trace, (LOOSEST, loosest, misses))
    if loosest != NOBODY and loosest in node.S:
        return misses_most(problem, node.C - problem.N[loosest], 1)[0]
    return loosest


@inlined
def write_down(found: ListingBuffer, sub: Subproblem, node: NodeView) -> bool:
    """Record S ∪ C as a maximal k-plex. True if the buffer might not hold another."""
    status, size = pointer(found.status, 0), len(node.S | node.C)
    pointer(found.by_size, 0)[size] += 1
    if not status[KEEPING]:
        return False
    out, ranks = pointer(found.ranks, status[WRITTEN]), pointer(sub.ranks, 0)
    out[0] = size
    for place, v in enumerate(node.S | node.C):
        out[1 + place] = ranks[v]
    status[WRITTEN] += 1 + size
    return status[WRITTEN] + len(found.by_size) > len(found.ranks)
