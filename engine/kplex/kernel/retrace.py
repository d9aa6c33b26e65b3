"""Runs the search's own functions again on one node, with the trace on."""

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.intrinsics import pointer
from kplex.compiler.jit import sliced_kernel
from kplex.compiler.trace import note
from kplex.kernel.advance import open_root
from kplex.kernel.bounds import pick_parts, take_singles
from kplex.kernel.codes import LEFT_OVER, UNLIMITED
from kplex.kernel.filters import join
from kplex.kernel.node import visit
from kplex.kernel.state import (
    DEPTH,
    WORDS,
    ListingBuffer,
    SearchSettings,
    SearchStack,
    Subproblem,
    view_node,
    view_problem,
)


@sliced_kernel
def retrace_visit(
    settings: SearchSettings,
    stack: SearchStack,
    sub: Subproblem,
    found: ListingBuffer | None,
    trace: Int64s,
) -> int:
    """Repeat the last visit, which leaves the stack as it was."""
    words, depth = sub.facts[WORDS], stack.status[DEPTH]
    problem = view_problem(settings, stack, sub, words, (True, pointer(trace, 0)))
    parent = view_node(stack.frames, stack.sets, settings, words, depth - 1)
    node = view_node(stack.frames, stack.sets, settings, words, depth)
    return visit(problem, parent, node, found)


@sliced_kernel
def trace_bound(
    settings: SearchSettings,
    stack: SearchStack,
    sub: Subproblem,
    bound: int,
    budget: int,
    trace: Int64s,
) -> None:
    """Run a bound on the top node: Algorithm 5, or Algorithm 1 if the budget is UNLIMITED."""
    words = sub.facts[WORDS]
    problem = view_problem(settings, stack, sub, words, (True, pointer(trace, 0)))
    node = view_node(stack.frames, stack.sets, settings, words, stack.status[DEPTH])
    left = problem.spare[3]
    remaining = pick_parts(problem, node, bound, left, budget, False)
    if budget != UNLIMITED:
        take_singles(problem, left, remaining)
    for v in left:
        note(problem.trace, (LEFT_OVER, v))


@sliced_kernel
def plant(
    settings: SearchSettings, stack: SearchStack, sub: Subproblem, S: Int32s, trace: Int64s
) -> None:
    """Make frame 0 the node with that S, branching on all its candidates."""
    words = sub.facts[WORDS]
    problem = view_problem(settings, stack, sub, words, (True, pointer(trace, 0)))
    open_root(settings, stack, sub)
    node = view_node(stack.frames, stack.sets, settings, words, 0)
    for i in range(len(S)):
        join(problem, node, S[i])
    node.B.assign(node.C)
