"""The depth-first search of Algorithm 4, as a loop that can stop after any node and resume."""

from kplex.compiler.arrays import Int64s
from kplex.compiler.intrinsics import pointer
from kplex.compiler.jit import compiled_ahead, helper, inlined, sliced_kernel
from kplex.kernel.codes import (
    AT_BREAKPOINT,
    BRANCHED,
    DISE,
    FOUND_BETTER,
    IMPROVED,
    LEFT_SUBTREE,
    LISTED,
    NOBODY,
    OUT_OF_BUDGET,
    OUT_OF_ROOTS,
    PRUNED_BY_BOUND,
    PRUNED_EMPTY,
    ROOT_DONE,
)
from kplex.kernel.filters import reset_losses
from kplex.kernel.maximal import exclude_outsiders, write_down
from kplex.kernel.node import only_dise_prunes, visit
from kplex.kernel.state import (
    COUNTED_KINDS,
    COUNTING,
    DEPTH,
    EFFORT,
    EMPTY_MEANS,
    HEAVY_COUNT,
    HEAVY_FROM,
    JOINED,
    LB,
    NODE,
    NUMBER,
    ONLY_DISE,
    OUTCOME,
    RECORDING,
    ROOT,
    ROOT_LB,
    SIZE,
    TALLIES,
    TO_EXCLUDE,
    VERTEX,
    VERTICES,
    WORDS,
    AdjacencyLists,
    AdvanceLimits,
    GatherScratch,
    ListingBuffer,
    NodeView,
    SearchSettings,
    SearchStack,
    Subproblem,
    SubproblemView,
    SummaryArrays,
    is_removed,
    view_node,
    view_problem,
)
from kplex.kernel.subproblem import gather


@inlined
def choose_move(parent: NodeView, child: NodeView) -> bool:
    """Set up the parent's next branch in `child`; false if none is left (Algorithm 4, line 6)."""
    if parent.frame[OUTCOME] != BRANCHED:
        return False
    for u in parent.B:
        parent.B.discard(u)
        child.frame[VERTEX], child.frame[JOINED] = u, True
        return True
    child.frame[VERTEX], child.frame[JOINED] = parent.frame[TO_EXCLUDE], False
    parent.frame[TO_EXCLUDE] = NOBODY
    return child.frame[VERTEX] != NOBODY


@inlined
def count_node(records: SummaryArrays, node: NodeView, kind: int) -> None:
    """Add the node to the count of its kind and size, and note it if it is the first."""
    slot = pointer(records.counts, 2 * (node.frame[SIZE] * COUNTED_KINDS + kind))
    if slot[0] == 0:
        slot[1] = node.frame[NUMBER]
    slot[0] += 1


@helper
def watch_node(problem: SubproblemView, node: NodeView, records: SummaryArrays) -> bool:
    """Count the node, if the search is counting. Returns whether only DisePUB prunes it."""
    outcome, is_counting = node.frame[OUTCOME], records.status[COUNTING] != 0
    is_pruned = outcome == PRUNED_BY_BOUND
    dise_pruned = is_pruned and problem.bound == DISE and problem.rules == 0
    # A breakpoint also stops where a search with another bound has branched.
    is_tested = is_pruned or (outcome == BRANCHED and not is_counting)
    is_only_dise = is_tested and only_dise_prunes(problem, node, dise_pruned)
    if is_counting:
        count_node(records, node, outcome)
        if is_only_dise:
            count_node(records, node, ONLY_DISE)
    return is_only_dise


@inlined
def search_subproblem(
    settings: SearchSettings,
    stack: SearchStack,
    sub: Subproblem,
    limits: AdvanceLimits,
    records: SummaryArrays,
    found: ListingBuffer | None,
    words: int,
) -> int:
    """Visit nodes depth first, until the root vertex is done or a limit is met."""
    status, facts = pointer(stack.status, 0), pointer(sub.facts, 0)
    kept, heavy = pointer(records.status, 0), pointer(records.heavy, 0)
    problem = view_problem(settings, stack, sub, words, (False, status))
    # One test for both, so that a plain search pays for neither.
    is_watching = (limits.break_on_dise_only | kept[COUNTING]) != 0
    depth = status[DEPTH]
    while True:
        parent = view_node(stack.frames, stack.sets, settings, words, depth)
        node = view_node(stack.frames, stack.sets, settings, words, depth + 1)
        if not choose_move(parent, node):
            if depth == 0:
                return ROOT_DONE
            weight = status[NODE] + 1 - parent.frame[NUMBER]
            if weight >= kept[HEAVY_FROM] and 2 * kept[HEAVY_COUNT] < len(records.heavy):
                heavy[2 * kept[HEAVY_COUNT]] = parent.frame[NUMBER]
                heavy[2 * kept[HEAVY_COUNT] + 1] = weight
                kept[HEAVY_COUNT] += 1
            depth = status[DEPTH] = depth - 1
            if depth < limits.min_depth:
                return LEFT_SUBTREE
            continue

        outcome = visit(problem, parent, node, found)
        if outcome == PRUNED_EMPTY:
            outcome = facts[EMPTY_MEANS]
        depth = status[DEPTH] = depth + 1
        number = status[NODE] = status[NODE] + 1
        size = node.frame[SIZE]
        node.frame[NUMBER], node.frame[OUTCOME] = number, outcome
        status[TALLIES + outcome] += 1
        facts[EFFORT] += (size + 16 * words) * words

        if is_watching and watch_node(problem, node, records) and limits.break_on_dise_only:
            return AT_BREAKPOINT
        if outcome == IMPROVED:
            return FOUND_BETTER
        is_full = False
        if found is not None:  # noqa: SIM102 (numba folds only a lone test for None)
            if outcome == LISTED:
                is_full = write_down(found, sub, node)
        rank = pointer(sub.ranks, 0)[node.frame[VERTEX]]
        if ((size == limits.break_size) | (rank == limits.break_rank)) and node.frame[JOINED]:
            return AT_BREAKPOINT
        if number >= limits.last_node or facts[EFFORT] > limits.effort or is_full:
            return OUT_OF_BUDGET


@helper
def open_root(settings: SearchSettings, stack: SearchStack, sub: Subproblem) -> None:
    """Make frame 0 a node with S empty, whose one branch is the sub-problem's last vertex."""
    top = view_node(stack.frames, stack.sets, settings, sub.facts[WORDS], 0)
    top.frame[SIZE], top.frame[OUTCOME], top.frame[TO_EXCLUDE] = 0, BRANCHED, NOBODY
    top.S.clear()
    top.C.clear()
    top.B.clear()
    for v in range(sub.facts[VERTICES]):
        top.C.add(v)
    top.B.add(sub.facts[VERTICES] - 1)
    reset_losses(settings.k, settings.planes, top)


@inlined
def open_next_root(
    settings: SearchSettings,
    lists: AdjacencyLists,
    marks: GatherScratch,
    stack: SearchStack,
    sub: Subproblem,
    limits: AdvanceLimits,
    records: SummaryArrays,
    found: ListingBuffer | None,
    no_trace: Int64s,
) -> int:
    """Gather the next root vertex and return ROOT_DONE, or say why that cannot be done."""
    status = pointer(stack.status, 0)
    root = status[ROOT] + 1
    while root < limits.root_end and is_removed(lists, root, settings.k, status[LB]):
        root += 1
    if root >= limits.root_end:
        return OUT_OF_ROOTS
    stack.frames[OUTCOME] = PRUNED_EMPTY  # frame 0's sets mean nothing once the width changes
    stop = gather(settings, lists, marks, sub, root, status[LB], limits.effort, found, no_trace)
    if stop != ROOT_DONE:
        return stop
    status[ROOT], status[ROOT_LB] = root, status[LB]
    if records.status[RECORDING]:
        records.root_nodes[root] = status[NODE] + 1
    open_root(settings, stack, sub)
    if found is not None:
        exclude_outsiders(settings, stack, sub)
    return ROOT_DONE


@compiled_ahead
@sliced_kernel
def advance_any_width(
    settings: SearchSettings,
    lists: AdjacencyLists,
    marks: GatherScratch,
    stack: SearchStack,
    sub: Subproblem,
    limits: AdvanceLimits,
    records: SummaryArrays,
    found: ListingBuffer | None,
    no_trace: Int64s,
) -> int:
    """`advance` without its copies for each width: slower, but compiled in half the time."""
    sub.facts[EFFORT], stop = 0, ROOT_DONE
    while stop == ROOT_DONE:
        stop = search_subproblem(settings, stack, sub, limits, records, found, sub.facts[WORDS])
        if stop == ROOT_DONE:
            stop = open_next_root(
                settings, lists, marks, stack, sub, limits, records, found, no_trace
            )
    return stop


@sliced_kernel
def advance(
    settings: SearchSettings,
    lists: AdjacencyLists,
    marks: GatherScratch,
    stack: SearchStack,
    sub: Subproblem,
    limits: AdvanceLimits,
    records: SummaryArrays,
    found: ListingBuffer | None,
    no_trace: Int64s,
) -> int:
    """Search on from the node visited last, root vertex after root vertex. Says why it stopped."""
    sub.facts[EFFORT], stop = 0, ROOT_DONE
    while stop == ROOT_DONE:
        # The same source for every width; with a constant one, its loops over words unroll.
        words = sub.facts[WORDS]
        if words == 1:
            stop = search_subproblem(settings, stack, sub, limits, records, found, 1)
        elif words == 2:
            stop = search_subproblem(settings, stack, sub, limits, records, found, 2)
        elif words == 4:
            stop = search_subproblem(settings, stack, sub, limits, records, found, 4)
        elif words == 8:
            stop = search_subproblem(settings, stack, sub, limits, records, found, 8)
        else:
            stop = search_subproblem(settings, stack, sub, limits, records, found, words)
        if stop == ROOT_DONE:
            stop = open_next_root(
                settings, lists, marks, stack, sub, limits, records, found, no_trace
            )
    return stop


advance.stand_in = advance_any_width
