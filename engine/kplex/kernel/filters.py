"""How a vertex joins S, and which candidates that rules out (Algorithm 4, line 1; Property 2).

A vertex's loss is its number of non-neighbours in S; for a member, that is δ. All losses are
kept at once as binary counters, one bitset for each bit. They start at 2^planes − k, so all ones
means k − 1, and the k-th miss carries out.
"""

from kplex.compiler.jit import inlined
from kplex.compiler.trace import note
from kplex.kernel.codes import DROP_CONE, DROP_LOSS, DROP_SATURATED
from kplex.kernel.state import SIZE, NodeView, SubproblemView


@inlined
def reset_losses(k: int, planes: int, node: NodeView) -> None:
    """Start every candidate's count of non-neighbours in S at zero."""
    for plane in range(planes):
        node.loss[plane].clear()
        if ((1 << planes) - k) >> plane & 1:
            node.loss[plane].assign(node.C)


@inlined
def join(problem: SubproblemView, node: NodeView, u: int) -> None:
    """Move u into S, and drop each candidate with which S would no longer be a k-plex."""
    N, C = problem.N, node.C
    problem.members[node.frame[SIZE]] = u
    node.frame[SIZE] += 1
    node.S.add(u)
    C.discard(u)

    carry = problem.spare[0]
    carry.assign((node.S | C) - N[u])
    for plane in range(problem.planes):
        bit = node.loss[plane]
        bit.assign((bit | carry) - (bit & carry))
        carry.assign(carry - bit)
    if problem.trace[0]:
        for v in carry:
            note(problem.trace, (DROP_LOSS, v, len(node.S - N[v])))
    C.assign(C - carry)

    saturated = problem.spare[0]
    saturated.assign(node.S - N[u])
    saturated.add(u)
    for plane in range(problem.planes):
        saturated.assign(saturated & node.loss[plane])
    for member in saturated:
        if problem.trace[0]:
            for v in C - N[member]:
                note(problem.trace, (DROP_SATURATED, v, member))
        C.assign(C & N[member])


@inlined
def filter_by_cone(problem: SubproblemView, node: NodeView, u: int) -> None:
    """Property 2 between the member u and each candidate, counted inside S ∪ C."""
    N = problem.N
    for v in node.C:
        # Closed neighbourhoods add 2 for an adjacent pair, which is just the property's γ.
        shared = len((node.S | node.C) & N[u] & N[v])
        if shared + 2 * problem.k - 2 <= problem.lb:
            note(problem.trace, (DROP_CONE, v, shared - 2 * (v in N[u]), v in N[u]))
            node.C.discard(v)
