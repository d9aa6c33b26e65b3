"""The fast rules for large k, where members have much room and a candidate misses many of them.

Both look only at the *crowded* members: those that miss more candidates than they have room for.
"""

from kplex.compiler.bitsets import Bits
from kplex.compiler.intrinsics import either
from kplex.compiler.jit import inlined
from kplex.compiler.trace import note
from kplex.kernel.codes import DROP_PAIR, DROP_POOL, POOL_OVERDRAWN
from kplex.kernel.state import SIZE, SPARE_ROWS, VERTEX, NodeView, SubproblemView

# Rows of `SubproblemView.spare`. The bounds keep their owners in row 0, and COL writes to 1 and 2.
SCRATCH, CHOSEN, CROWDED = 1, 2, 3


@inlined
def pool_rooms(problem: SubproblemView, node: NodeView) -> int:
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
def count_losses(problem: SubproblemView, node: NodeView) -> int:
    """How many crowded members each candidate misses, in binary. Returns the planes in use."""
    carry, planes = problem.spare[SCRATCH], 0
    for members, member in enumerate(problem.spare[CROWDED], 1):
        if members >> planes and planes < problem.planes:
            problem.spare[SPARE_ROWS + planes].clear()
            planes += 1
        carry.assign(node.C - problem.N[member])
        for plane in range(planes):
            bit = problem.spare[SPARE_ROWS + plane]
            bit.assign((bit | carry) - (bit & carry))
            carry.assign(carry - bit)
    return planes


@inlined
def least_losses(
    problem: SubproblemView, node: NodeView, planes: int, wanted: int
) -> tuple[int, int]:
    """The sum of that many least losses, and the largest of them, found bit by bit from the top."""
    tied, cheaper, dearest = problem.spare[SCRATCH], problem.spare[CHOSEN], 0
    tied.assign(node.C)
    cheaper.clear()
    for plane in range(planes - 1, -1, -1):
        bit = problem.spare[SPARE_ROWS + plane]
        without = len(tied - bit)
        if without >= wanted:
            tied.assign(tied - bit)
        else:
            cheaper.assign(cheaper | (tied - bit))
            tied.assign(tied & bit)
            wanted, dearest = wanted - without, dearest | 1 << plane
    used = wanted * dearest
    for plane in range(planes):
        used += len(cheaper & problem.spare[SPARE_ROWS + plane]) << plane
    return used, dearest


@inlined
def losing_more_than(problem: SubproblemView, node: NodeView, planes: int, most: int) -> Bits:
    """The candidates that miss more than `most` crowded members."""
    tied, above = problem.spare[SCRATCH], problem.spare[CHOSEN]
    tied.assign(node.C)
    above.clear()
    for plane in range(either(most >> planes == 0, planes, 0) - 1, -1, -1):
        bit = problem.spare[SPARE_ROWS + plane]
        if most >> plane & 1:
            tied.assign(tied & bit)
        else:
            above.assign(above | (tied & bit))
    return above


@inlined
def apply_pool_rule(problem: SubproblemView, node: NodeView, pool: int) -> bool:
    """Drop the candidates that would not fit in the pooled room beside the β cheapest.

    A candidate uses up room in every member that it misses, and β + 1 of them must fit. Returns
    false if not even the cheapest do.
    """
    crowded, wanted = problem.spare[CROWDED], problem.lb + 1 - node.frame[SIZE]
    if len(node.C) < wanted:
        return True  # the bound will say so more plainly
    planes = count_losses(problem, node)
    used, dearest = least_losses(problem, node, planes, wanted)
    if used > pool:
        note(problem.trace, (POOL_OVERDRAWN, node.frame[VERTEX], used, pool, len(crowded)))
        return False
    too_dear = losing_more_than(problem, node, planes, pool - used + dearest)
    if problem.trace[0]:
        for v in too_dear:
            note(problem.trace, (DROP_POOL, v, len(crowded - problem.N[v]), used - dearest, pool))
    node.C.assign(node.C - too_dear)
    return True


@inlined
def apply_pair_rule(problem: SubproblemView, node: NodeView) -> None:
    """Property 2 between each crowded member and each candidate, with the room that both have."""
    N, S, C = problem.N, node.S, node.C
    beta, rooms, common = problem.lb - node.frame[SIZE], problem.rooms, problem.spare[SCRATCH]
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
