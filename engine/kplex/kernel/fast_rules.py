"""The rules that `--rules fast` adds at every node."""

from kplex.compiler.intrinsics import either
from kplex.compiler.jit import inlined
from kplex.compiler.trace import note
from kplex.kernel.bounds import OWNERS, pick_parts, take_singles
from kplex.kernel.candidate_rules import take_stars, wants_stars
from kplex.kernel.codes import (
    BRANCHED,
    DEGREE,
    DROP_DEGREE,
    DROP_LOOK_AHEAD,
    FIXPOINT,
    LOOK_AHEAD,
    NOBODY,
    PAIRS,
    PIVOT,
    POOL,
    PRUNED_BY_BOUND,
    PRUNED_BY_DEGREE,
    PRUNED_BY_POOL,
    UNLIMITED,
    WEAK_MEMBER,
    WEAKEST,
)
from kplex.kernel.large_k_rules import apply_pair_rule, apply_pool_rule, pool_rooms
from kplex.kernel.state import SIZE, NodeView, SubproblemView

# The pair rule is the dearest, and what it finds at one node it still finds a few nodes on.
_PAIRS_EVERY = 4


@inlined
def apply_degree_rule(problem: SubproblemView, node: NodeView) -> bool:
    """Property 1 inside S ∪ C. Drops candidates; false if a member of S fails it."""
    S, C, too_few = node.S, node.C, problem.lb - problem.k
    for v in C:
        degree = len((S | C) & problem.N[v]) - 1
        if degree <= too_few:
            note(problem.trace, (DROP_DEGREE, v, degree))
            C.discard(v)
    for v in S:
        degree = len((S | C) & problem.N[v]) - 1
        if degree <= too_few:
            note(problem.trace, (WEAK_MEMBER, v, degree))
            return False
    return True


@inlined
def terms_with(problem: SubproblemView, node: NodeView, v: int) -> tuple[int, int, int]:
    """The terms of the bound if v joined S.

    They are its neighbours in R, the others of R that it has room for, and the owners of parts that
    it misses. R is the set of candidates in no part, which `node.B` holds here.
    """
    R, near = node.B, problem.N[v]
    strangers, room = len(R - near), problem.k - 1 - len(node.S - near)
    strangers = either(strangers < room, strangers, room)
    return len(R & near) - (v in R), strangers, len(problem.spare[OWNERS] - near)


@inlined
def look_ahead(problem: SubproblemView, node: NodeView, budget: int) -> None:
    """Drop each candidate whose joining would bring the bound down to lb.

    `budget` is what the parts have left of β.
    """
    for v in node.C:
        neighbours, strangers, owners_missed = terms_with(problem, node, v)
        if 1 + neighbours + strangers - owners_missed <= budget:
            note(problem.trace, (DROP_LOOK_AHEAD, v, neighbours, strangers, owners_missed))
            node.C.discard(v)
            node.B.discard(v)


@inlined
def tighten(problem: SubproblemView, node: NodeView) -> tuple[int, int]:
    """Apply the bound and the rules that drop candidates, cheapest first, until C stops shrinking.

    Returns the outcome, and the budget that the parts have left.
    """
    beta, rules = problem.lb - node.frame[SIZE], problem.rules
    while True:
        candidates = len(node.C)
        pool = pool_rooms(problem, node) if rules & (POOL | PAIRS) else 0
        if rules & POOL and not apply_pool_rule(problem, node, pool):
            return PRUNED_BY_POOL, 0
        if rules & DEGREE and not apply_degree_rule(problem, node):
            return PRUNED_BY_DEGREE, 0
        if rules & FIXPOINT and rules & POOL and len(node.C) < candidates:
            continue  # at large k one drop leads to many, and these two rules are the cheapest
        budget = pick_parts(problem, node, problem.bound, node.B, beta, True)
        if wants_stars(problem, node):
            budget = take_stars(problem, node, budget)
        if len(node.B) <= budget:
            if problem.trace[0]:
                take_singles(problem, node.B, budget)
            return PRUNED_BY_BOUND, budget
        if rules & LOOK_AHEAD:
            look_ahead(problem, node, budget)
        if rules & PAIRS and len(node.C) == candidates and candidates % _PAIRS_EVERY == 0:
            apply_pair_rule(problem, node)
        if len(node.C) == candidates:
            return BRANCHED, budget
        if not rules & FIXPOINT:
            rules = 0  # one more pass, for the bound alone


@inlined
def weakest_candidate(problem: SubproblemView, node: NodeView, budget: int) -> int:
    """The candidate of least degree in S ∪ C, where a miss in S adds an eighth to the degree.

    When many must join, it decides the most.
    """
    pivot, least = NOBODY, UNLIMITED
    for v in node.C:
        key = 8 * len((node.S | node.C) & problem.N[v]) + len(node.S - problem.N[v])
        pivot, least = either(key <= least, v, pivot), either(key <= least, key, least)
    if problem.trace[0]:
        neighbours, strangers, owners_missed = terms_with(problem, node, pivot)
        ub = problem.lb + 1 + neighbours + strangers - owners_missed - budget
        note(problem.trace, (PIVOT, pivot, ub, False, True))
    return pivot


@inlined
def choose_pivot(problem: SubproblemView, node: NodeView, budget: int) -> int:
    """The candidate with which the bound would be lowest; on a tie, the one of least degree.

    Leaving out a vertex of R lowers the bound too, so R is tried first. Its best one is taken if
    joining would remove a quarter or more of the bound's lead over lb.
    """
    if problem.rules & WEAKEST and 8 * len(node.C) <= 11 * (problem.lb - node.frame[SIZE]):
        return weakest_candidate(problem, node, budget)
    choices, among_r = node.B, True
    while True:
        pivot, least = NOBODY, UNLIMITED
        for v in choices:
            neighbours, strangers, owners_missed = terms_with(problem, node, v)
            lead = 1 + neighbours + strangers - owners_missed - budget
            key = (lead << 32) + len((node.S | node.C) & problem.N[v])
            pivot, least = either(key <= least, v, pivot), either(key <= least, key, least)
        if not among_r or 4 * (least >> 32) <= 3 * (len(node.B) - budget):
            note(problem.trace, (PIVOT, pivot, problem.lb + (least >> 32), among_r, False))
            return pivot
        choices, among_r = node.C, False
