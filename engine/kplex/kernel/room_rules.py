"""The fast rules for large k, where members have much room and a candidate misses many of them.

Both look only at the *crowded* members: those that miss more candidates than they have room for.
"""

from kplex.jit import inlined
from kplex.kernel.codes import DROP_PAIR, DROP_POOL, POOL_OVERDRAWN
from kplex.kernel.state import SIZE, VERTEX, Node, Problem
from kplex.kernel.trace import note

# Rows of `Problem.spare`. The bounds keep their owners in row 0, which the pivot still needs.
CROWDED, COMMON = 1, 2


@inlined
def pool_rooms(problem: Problem, node: Node) -> int:
    """Find the crowded members, and add up their room."""
    crowded, pool = problem.spare[CROWDED], 0
    crowded.clear()
    for member in node.S:
        room = problem.k - 1 - len(node.S - problem.N[member])
        if len(node.C - problem.N[member]) > room:
            crowded.add(member)
            pool += room
    return pool


@inlined
def apply_pool_rule(problem: Problem, node: Node, pool: int) -> bool:
    """A candidate uses up room in every member that it misses, and β + 1 of them must fit.

    Drops those that would not fit beside the β cheapest; false if not even the cheapest do.
    """
    crowded, with_loss = problem.spare[CROWDED], problem.rooms
    most = len(crowded)
    for loss in range(most + 1):
        with_loss[loss] = 0
    for v in node.C:
        with_loss[len(crowded - problem.N[v])] += 1
    wanted, used, dearest = problem.lb + 1 - node.frame[SIZE], 0, 0
    for loss in range(most + 1):
        taken = min(wanted, with_loss[loss])
        wanted, used = wanted - taken, used + taken * loss
        if wanted == 0:
            dearest = loss
            break
    if used > pool:
        note(problem.trace, (POOL_OVERDRAWN, node.frame[VERTEX], used, pool, most))
        return False
    for v in node.C:
        loss = len(crowded - problem.N[v])
        if used - dearest + loss > pool:
            note(problem.trace, (DROP_POOL, v, loss, used - dearest, pool))
            node.C.discard(v)
    return True


@inlined
def apply_pair_rule(problem: Problem, node: Node) -> None:
    """Property 2 between each crowded member and each candidate, with the room that both have."""
    N, S, C = problem.N, node.S, node.C
    beta, rooms, common = problem.lb - node.frame[SIZE], problem.rooms, problem.spare[COMMON]
    for v in C:
        rooms[v] = problem.k - 1 - len(S - N[v])
    for member in problem.spare[CROWDED]:
        room = problem.k - 1 - len(S - N[member])
        common.assign(C & N[member])
        for v in C:
            # v counts itself: among the common ones, or else in the member's room.
            shared = len(common & N[v])
            if shared + room + rooms[v] <= beta:
                is_near = v in common
                spare = room + rooms[v] - 1 + is_near
                note(problem.trace, (DROP_PAIR, v, member, shared - is_near, spare))
                C.discard(v)
                common.discard(v)
