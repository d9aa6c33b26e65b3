"""The fast rules that bound by the misses among the candidates: colouring, conflicts and stars."""

from kplex.compiler.bitsets import Bits
from kplex.compiler.jit import inlined
from kplex.compiler.trace import note
from kplex.kernel.bounds import take_singles
from kplex.kernel.codes import COLOURING, CONFLICTS, IN_PART, NOBODY, PART, PARTITION, STARS
from kplex.kernel.state import SIZE, NodeView, SubproblemView

# Rows of `SubproblemView.spare`. The bounds keep their owners in row 0.
FREE, NEEDED = 1, 2
# Values of `SubproblemView.owners` for a set that is in no conflict: not yet forced, and forced.
OPEN, FORCED = -1, -2


@inlined
def first(bits: Bits) -> int:
    """The least element, or NOBODY."""
    for v in bits:
        return v
    return NOBODY


@inlined
def fill_set(problem: SubproblemView, among: Bits, number: int) -> None:
    """Make the set of that number a greedy independent set, innermost vertex first."""
    chosen, free = problem.sets[number], problem.spare[FREE]
    chosen.clear()
    free.assign(among)
    v = first(free)
    while v != NOBODY:
        chosen.add(v)
        free.assign(free - problem.N[v])
        v = first(free)


@inlined
def recolour(problem: SubproblemView, count: int, v: int) -> bool:
    """Put v in a set where it has one neighbour, if that neighbour can move to a later set."""
    sets, N, state = problem.sets, problem.N, problem.owners
    for i in range(count):
        if len(sets[i] & N[v]) <= 1 and state[i] == OPEN:
            u = first(sets[i] & N[v])
            if u == NOBODY:
                sets[i].add(v)
                return True
            for j in range(i + 1, count):
                if len(sets[j] & N[u]) == 0 and state[j] == OPEN:
                    sets[i].discard(u)
                    sets[i].add(v)
                    sets[j].add(u)
                    return True
    return False


@inlined
def find_conflict(problem: SubproblemView, node: NodeView, count: int, v: int) -> bool:
    """Whether v's joining empties some set, once each set that is left with one vertex gives it.

    The sets that led there cannot all give a vertex beside v, so v adds nothing to their cost. They
    are marked with v, and take part in no other conflict.
    """
    sets, N, state, forced = problem.sets, problem.N, problem.owners, problem.rooms
    free, needed = problem.spare[FREE], problem.spare[NEEDED]
    free.assign(node.C & N[v])
    steps, i, unchanged, emptied = 0, 0, 0, NOBODY
    while unchanged < count and emptied == NOBODY:
        i, unchanged = (i if i else count) - 1, unchanged + 1
        choices = len(sets[i] & free)
        if choices <= 1 and state[i] == OPEN:
            if choices == 0:
                emptied = i
            else:
                free.assign(free & N[first(sets[i] & free)])
                state[i], forced[steps] = FORCED, i
                steps, unchanged = steps + 1, 0
    if emptied != NOBODY:
        state[emptied] = v
        needed.assign(sets[emptied] & N[v])
    for step in range(steps - 1, -1, -1):
        i = forced[step]
        state[i] = OPEN
        if emptied != NOBODY:
            u = first(sets[i] & free)
            if len(needed - N[u]) > 0:
                state[i] = v
                needed.assign((needed & N[u]) | (sets[i] & N[v]))
                needed.discard(u)
    return emptied != NOBODY


@inlined
def colour_for_clique(problem: SubproblemView, node: NodeView) -> None:
    """At k = 1, let β independent sets cover what they can of C. B receives the rest."""
    left, beta, count = node.B, problem.lb - node.frame[SIZE], 0
    left.assign(node.C)
    while count < beta and len(left) > beta - count:
        fill_set(problem, left, count)
        left.assign(left - problem.sets[count])
        problem.owners[count] = OPEN
        count += 1
    if count == beta:
        for v in left:
            if recolour(problem, count, v):
                left.discard(v)
        if problem.rules & CONFLICTS:
            for v in left:
                if find_conflict(problem, node, count, v):
                    left.discard(v)
    if problem.trace[0]:
        note_sets(problem, node, count)
    take_singles(problem, left, beta - count)


@inlined
def note_sets(problem: SubproblemView, node: NodeView, count: int) -> None:
    """Trace each set as a part, and each conflict as one part that starts with its own vertex."""
    note(problem.trace, (PARTITION, NOBODY))
    for i in range(count):
        if problem.owners[i] == OPEN:
            note(problem.trace, (PART, NOBODY, 1, COLOURING))
            for u in problem.sets[i]:
                note(problem.trace, (IN_PART, u))
    for v in node.C:
        cost = 0
        for i in range(count):
            cost += problem.owners[i] == v
        if cost:
            note(problem.trace, (PART, NOBODY, cost, CONFLICTS))
            note(problem.trace, (IN_PART, v))
            for i in range(count):
                if problem.owners[i] == v:
                    for u in problem.sets[i]:
                        note(problem.trace, (IN_PART, u))


@inlined
def wants_stars(problem: SubproblemView, node: NodeView) -> bool:
    """Whether the star rule pays here: lb is large for k, and a quarter of C or more must join."""
    is_on = problem.rules & STARS != 0 and problem.lb >= problem.stars_from
    return is_on and len(node.C) <= 4 * (problem.lb - node.frame[SIZE])


@inlined
def take_stars(problem: SubproblemView, node: NodeView, budget: int) -> int:
    """Take stars out of B, outermost centre first. Returns the budget that remains.

    A star is a candidate and, of those that it misses, one more than it has room for. They cannot
    all join, so it costs one less than its size.
    """
    left, missed = node.B, problem.spare[FREE]
    for v in range(problem.members[0] - 1, -1, -1):  # the root vertex is the outermost
        if v in left:
            cost = problem.k - len(node.S - problem.N[v])
            if cost <= budget and cost <= len(left - problem.N[v]):
                note(problem.trace, (PART, NOBODY, cost, STARS))
                note(problem.trace, (IN_PART, v))
                left.discard(v)
                missed.assign(left - problem.N[v])
                for _ in range(cost):
                    u = first(missed)
                    note(problem.trace, (IN_PART, u))
                    missed.discard(u)
                    left.discard(u)
                budget -= cost
    return budget
