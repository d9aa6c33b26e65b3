"""The three partition bounds, and the branching sets made from them (Algorithms 1 and 5).

Each `pick_…` function moves parts out of `left` while their cost fits the budget, and returns
the budget that remains. With `gainful`, it takes only parts larger than their cost (dise > 1).
"""

from kplex.compiler.bitsets import StoredBits
from kplex.compiler.intrinsics import either
from kplex.compiler.jit import inlined
from kplex.compiler.trace import note
from kplex.kernel.codes import DISE, IN_PART, NOBODY, PART, PARTITION, PUB, SINGLE
from kplex.kernel.state import SIZE, NodeView, SubproblemView

# Rows of `SubproblemView.spare`
OWNERS, OPEN, COLOUR = range(3)


@inlined
def take_part(problem: SubproblemView, left: StoredBits, owner: int, cost: int) -> None:
    """Remove π(owner) from `left`, and so from every other part."""
    if problem.trace[0]:
        note(problem.trace, (PART, owner, cost))
        for v in left - problem.N[owner]:
            note(problem.trace, (IN_PART, v))
    left.assign(left & problem.N[owner])
    problem.spare[OWNERS].add(owner)


@inlined
def is_settled(problem: SubproblemView, left: StoredBits, budget: int) -> bool:
    """Whether B is already sure to end empty, since no part costs more than its size.

    While tracing it is false, so that the explanation shows every pick.
    """
    return len(left) <= budget and not problem.trace[0]


@inlined
def pick_by_dise(
    problem: SubproblemView, node: NodeView, left: StoredBits, budget: int, gainful: bool
) -> int:
    """Algorithm 5, lines 2–18: the part with the largest dise = |π| / cost goes first."""
    N, owners, rooms = problem.N, problem.owners, problem.rooms
    open_parts = 0
    for i in range(node.frame[SIZE]):
        v = problem.members[i]
        room = problem.k - 1 - len(node.S - N[v])
        owners[open_parts], rooms[open_parts] = v, room
        open_parts += len(left - N[v]) > room * gainful
    while budget > 0 and not is_settled(problem, left, budget):
        best, best_size, best_cost = NOBODY, 0, 1
        still_open = 0
        for i in range(open_parts):
            v, room = owners[i], rooms[i]
            size = len(left - N[v])
            cost = either(room < size, room, size)
            worth_keeping = size > room * gainful
            owners[still_open], rooms[still_open] = v, room
            still_open += worth_keeping
            # Ties go to the larger cost, then to the earlier member.
            ahead = size * best_cost + (cost > best_cost) > best_size * cost
            wins = worth_keeping & (cost <= budget) & ahead
            best = either(wins, v, best)
            best_size, best_cost = either(wins, size, best_size), either(wins, cost, best_cost)
        if best == NOBODY:
            break
        take_part(problem, left, best, best_cost)
        budget -= best_cost
        open_parts = still_open
    return budget


@inlined
def pick_in_order(
    problem: SubproblemView, node: NodeView, left: StoredBits, budget: int, gainful: bool
) -> int:
    """PUB: the members take their parts in the order of S."""
    for i in range(node.frame[SIZE]):
        v = problem.members[i]
        room = problem.k - 1 - len(node.S - problem.N[v])
        size = len(left - problem.N[v])
        cost = min(room, size)
        if size > room * gainful and cost <= budget:
            take_part(problem, left, v, cost)
            budget -= cost
    return budget


@inlined
def pick_colours(problem: SubproblemView, left: StoredBits, budget: int, gainful: bool) -> int:
    """COL: greedy independent sets, innermost vertex first, each costing at most k."""
    free, colour = problem.spare[OPEN], problem.spare[COLOUR]
    while len(left) > 0:
        free.assign(left)
        colour.clear()
        for v in left:
            if v in free:
                colour.add(v)
                free.assign(free - problem.N[v])
        size = len(colour)
        cost = min(problem.k, size)
        if cost > budget or (gainful and size == cost):
            break
        if problem.trace[0]:
            note(problem.trace, (PART, NOBODY, cost))
            for v in colour:
                note(problem.trace, (IN_PART, v))
        left.assign(left - colour)
        budget -= cost
    return budget


@inlined
def pick_parts(
    problem: SubproblemView,
    node: NodeView,
    bound: int,
    left: StoredBits,
    budget: int,
    gainful: bool,
) -> int:
    """Partition C by one of the bounds; `left` receives the candidates in no part."""
    note(problem.trace, (PARTITION, NOBODY))
    left.assign(node.C)
    problem.spare[OWNERS].clear()
    if bound == DISE:
        return pick_by_dise(problem, node, left, budget, gainful)
    if bound == PUB:
        return pick_in_order(problem, node, left, budget, gainful)
    return pick_colours(problem, left, budget, gainful)


@inlined
def take_singles(problem: SubproblemView, left: StoredBits, budget: int) -> None:
    """Algorithm 5, line 20: what remains of the budget buys the innermost vertices, at 1 each."""
    if problem.trace[0]:
        for place, v in enumerate(left):
            if place < budget:
                note(problem.trace, (SINGLE, v))
    left.discard_first(budget)
