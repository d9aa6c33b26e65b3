"""One node of Algorithm 4: its candidates, its verdict and its branching set."""

from kplex.compiler.bitsets import StoredBits
from kplex.compiler.jit import helper, inlined
from kplex.kernel.bounds import pick_parts, take_singles
from kplex.kernel.candidate_rules import colour_for_clique, wants_stars
from kplex.kernel.codes import (
    BINARY,
    BRANCHED,
    COLOURING,
    DEGREE,
    DISE,
    IMPROVED,
    LISTED,
    LOOK_AHEAD,
    LOST_REQUIRED,
    NOBODY,
    NOT_MAXIMAL,
    PAIRS,
    POOL,
    PRUNED_BY_BOUND,
    PRUNED_EMPTY,
    PUB,
    STARS,
)
from kplex.kernel.fast_rules import choose_pivot, tighten
from kplex.kernel.filters import filter_by_cone, join
from kplex.kernel.maximal import is_extended, loosest_candidate
from kplex.kernel.state import (
    JOINED,
    SIZE,
    TO_EXCLUDE,
    VERTEX,
    ListingBuffer,
    NodeView,
    SubproblemView,
)


@inlined
def partition(problem: SubproblemView, node: NodeView, bound: int, B: StoredBits) -> None:
    """Algorithm 5: B receives the candidates that the budget β = lb − |S| cannot cover."""
    beta = problem.lb - node.frame[SIZE]
    take_singles(problem, B, pick_parts(problem, node, bound, B, beta, False))


@inlined
def require_next(problem: SubproblemView, node: NodeView, required: int) -> int:
    """Make the next required vertex the only branch, or prune if one is no longer a candidate.

    The required vertices join right after the root vertex, innermost first.
    """
    joined = node.frame[SIZE] - 1
    for v in range(joined, required):
        if v not in node.C or problem.ranks[v] != v:
            return LOST_REQUIRED
    node.B.clear()
    node.B.add(joined)
    return BRANCHED


@inlined
def branch_on(node: NodeView, pivot: int) -> None:
    """The binary rule: one branch with the pivot in S, and one with it out of C."""
    node.frame[TO_EXCLUDE] = pivot
    node.B.clear()
    node.B.add(pivot)


@inlined
def is_binary(problem: SubproblemView, node: NodeView) -> bool:
    """Whether to branch by the binary rule. Where stars prune, B makes the smaller tree."""
    return problem.rules & BINARY != 0 and not wants_stars(problem, node)


@inlined
def apply_bound(problem: SubproblemView, node: NodeView) -> tuple[int, int]:
    """Bound the node. Returns the outcome, and the budget that the parts have left.

    It fills B, unless branching is binary.
    """
    if problem.rules & (DEGREE | LOOK_AHEAD | BINARY | POOL | PAIRS | STARS):
        outcome, budget = tighten(problem, node)
        if outcome != BRANCHED or is_binary(problem, node):
            return outcome, budget
    partition(problem, node, problem.bound, node.B)
    return (BRANCHED if len(node.B) > 0 else PRUNED_BY_BOUND), 0


@inlined
def judge_for_listing(problem: SubproblemView, parent: NodeView, node: NodeView) -> int:
    """Give a listing's node its outcome. There lb is fixed, and S goes on growing past it."""
    beta, budget = problem.lb - node.frame[SIZE], 0
    # With a small lb, the root vertex may be the last of the required ones.
    required = problem.required - (problem.ranks[problem.members[0]] < problem.required)
    is_forced = node.frame[SIZE] <= required
    if beta >= 0 and len(node.C) == 0:
        return PRUNED_EMPTY
    if is_forced:
        outcome = require_next(problem, node, required)
    elif beta >= 0:
        outcome, budget = apply_bound(problem, node)
    else:
        outcome = BRANCHED
        node.B.assign(node.C)
    if outcome != BRANCHED:
        return outcome
    if is_extended(problem, parent, node):
        return NOT_MAXIMAL
    if is_forced:
        return BRANCHED
    pivot = loosest_candidate(problem, node)
    if pivot == NOBODY:
        return LISTED
    if problem.rules & BINARY:
        # While the bound is likely to prune, aim at that; after it, at making S ∪ C a k-plex.
        if beta >= 3 and len(node.C) >= 2 * beta:
            pivot = choose_pivot(problem, node, budget)
        branch_on(node, pivot)
    return BRANCHED


@inlined
def visit(
    problem: SubproblemView, parent: NodeView, node: NodeView, found: ListingBuffer | None
) -> int:
    """Make the move in the node's frame, and return its outcome (Algorithm 4, lines 1–4)."""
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

    if found is not None:
        return judge_for_listing(problem, parent, node)
    if node.frame[SIZE] > problem.lb:
        return IMPROVED
    if len(node.C) == 0:
        return PRUNED_EMPTY
    if node.frame[SIZE] <= problem.required:
        return require_next(problem, node, problem.required)
    if problem.rules & COLOURING:
        colour_for_clique(problem, node)
        return BRANCHED if len(node.B) > 0 else PRUNED_BY_BOUND
    outcome, budget = apply_bound(problem, node)
    if outcome == BRANCHED and is_binary(problem, node):
        branch_on(node, choose_pivot(problem, node, budget))
    return outcome


@helper
def only_dise_prunes(problem: SubproblemView, node: NodeView, dise_pruned: bool) -> bool:
    """Whether DisePUB would leave B empty at this node, and PUB would not.

    `dise_pruned` says that the first half is known already.
    """
    B, beta = problem.spare[3], problem.lb - node.frame[SIZE]
    for bound in (PUB, DISE):
        budget = pick_parts(problem, node, bound, B, beta, False)
        if (len(B) <= budget) != (bound == DISE):
            return False
        if dise_pruned:
            break
    return True
