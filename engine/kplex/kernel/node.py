"""One node of Algorithm 4: its candidates, its verdict and its branching set."""

from kplex.intrinsics.bits import Bits
from kplex.jit import helper, inlined
from kplex.kernel.bounds import pick_parts, take_singles
from kplex.kernel.codes import (
    BINARY,
    BRANCHED,
    DEGREE,
    DISE,
    IMPROVED,
    LOOK_AHEAD,
    LOST_REQUIRED,
    NOBODY,
    PAIRS,
    POOL,
    PRUNED_BY_BOUND,
    PRUNED_EMPTY,
    PUB,
)
from kplex.kernel.fast_rules import choose_pivot, tighten
from kplex.kernel.filters import filter_by_cone, join
from kplex.kernel.state import JOINED, SIZE, TO_EXCLUDE, VERTEX, Node, Problem


@inlined
def partition(problem: Problem, node: Node, bound: int, B: Bits) -> None:
    """Algorithm 5: B receives the candidates that the budget β = lb − |S| cannot cover."""
    beta = problem.lb - node.frame[SIZE]
    take_singles(problem, B, pick_parts(problem, node, bound, B, beta, False))


@inlined
def require_next(problem: Problem, node: Node) -> int:
    """After the root vertex the required ones join, innermost first, each as the only branch."""
    joined = node.frame[SIZE] - 1
    for v in range(joined, problem.required):
        if v not in node.C or problem.ranks[v] != v:
            return LOST_REQUIRED
    node.B.clear()
    node.B.add(joined)
    return BRANCHED


@inlined
def visit(problem: Problem, parent: Node, node: Node) -> int:
    """Algorithm 4, lines 1–4, for the move in the node's frame. Returns the outcome."""
    u = node.frame[VERTEX]
    node.frame[SIZE], node.frame[TO_EXCLUDE] = parent.frame[SIZE], NOBODY
    node.S.assign(parent.S)
    node.C.assign(parent.C - parent.B)
    node.C.discard(u)
    for plane in range(problem.planes):
        node.loss[plane].assign(parent.loss[plane])
    if node.frame[JOINED]:
        join(problem, node, u)
        # For |S| = 1, gathering the sub-problem has done this.
        if node.frame[SIZE] == 2:
            filter_by_cone(problem, node, u)

    if node.frame[SIZE] > problem.lb:
        return IMPROVED
    if len(node.C) == 0:
        return PRUNED_EMPTY
    if node.frame[SIZE] <= problem.required:
        return require_next(problem, node)
    if problem.rules & (DEGREE | LOOK_AHEAD | BINARY | POOL | PAIRS):
        outcome, budget = tighten(problem, node)
        if outcome != BRANCHED:
            return outcome
        if problem.rules & BINARY:
            node.frame[TO_EXCLUDE] = choose_pivot(problem, node, budget)
            node.B.clear()
            node.B.add(node.frame[TO_EXCLUDE])
            return BRANCHED
    partition(problem, node, problem.bound, node.B)
    return BRANCHED if len(node.B) > 0 else PRUNED_BY_BOUND


@helper
def only_dise_prunes(problem: Problem, node: Node) -> bool:
    """Whether DisePUB would leave B empty at this node, and PUB would not."""
    B, beta = problem.spare[3], problem.lb - node.frame[SIZE]
    for bound in (PUB, DISE):
        budget = pick_parts(problem, node, bound, B, beta, False)
        if (len(B) <= budget) != (bound == DISE):
            return False
    return True
