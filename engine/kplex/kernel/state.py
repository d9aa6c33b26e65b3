"""The arrays that hold a search, and the views that the kernels take of them.

Outside a sub-problem a vertex is its rank: 0 is the innermost of the degeneracy order. Inside
one, vertices are renumbered from 0 in the same order, so the root vertex comes last.
"""

from typing import NamedTuple

from kplex.compiler.arrays import Int32s, Int64s, Words
from kplex.compiler.bitsets import BitMatrix, StoredBits, rows_at
from kplex.compiler.intrinsics import Ints, pointer
from kplex.compiler.jit import inlined
from kplex.compiler.trace import Trace
from kplex.kernel.codes import OUTCOMES

# Slots of `SearchStack.status`: where the search is
NODE, DEPTH, LB, ROOT, ROOT_LB, TALLIES = range(6)
STATUS_SLOTS = TALLIES + OUTCOMES

# Slots of `Subproblem.facts`
VERTICES, WORDS, EMPTY_MEANS, EFFORT = range(4)
PIECES_LB, PIECES_BELOW, PIECES_FOUND, OUTSIDERS = range(4, 11, 2)  # one for each kind of piece
FACT_SLOTS = OUTSIDERS + 1

# Slots of a frame. VERTEX is the one that joined S on the way here, or that left C if not JOINED.
NUMBER, VERTEX, JOINED, SIZE, OUTCOME, TO_EXCLUDE = range(6)
FRAME_SLOTS = 6

# Rows of a frame's bitsets; the planes of the loss counters follow
S_ROW, C_ROW, B_ROW, LOSS_ROW = range(4)
# Rows of scratch space, before those for one more set of counters
SPARE_ROWS = 4
# A listing's frames end in X, which is this many rows wide: it also holds the outsiders.
X_ROWS = 4

# Slots of `ListingBuffer.status`
WRITTEN, KEEPING = range(2)

# Slots of `SummaryArrays.status`
RECORDING, HEAVY_FROM, HEAVY_COUNT, COUNTING = range(4)
# The kinds of node in `SummaryArrays.counts`: each outcome, and the prunes that needed DisePUB
ONLY_DISE, COUNTED_KINDS = OUTCOMES, OUTCOMES + 1


class SearchSettings(NamedTuple):
    """The options of a search, as the integers that the kernels read."""

    k: int
    bound: int
    rules: int
    planes: int  # bits in a counter that reaches k - 1
    required: int = 0  # every solution must hold this many innermost ranks
    x_rows: int = 0  # X_ROWS in a listing
    stars_from: int = 0  # the least lb for the star rule


class AdjacencyLists(NamedTuple):
    """The graph at one lb, by rank. Lists ascend; a removed vertex has an empty one.

    If the graph is dense and `words` is not 0, `rows` holds it once more as a bit matrix.
    """

    offsets: Int64s
    adjacent: Int32s
    rows: Words
    words: int


class SearchStack(NamedTuple):
    """The path from the root to the node visited last. A copy of it is a restore point."""

    status: Int64s
    frames: Int64s
    sets: Words
    members: Int32s  # S in the order of joining


class Subproblem(NamedTuple):
    """One root vertex with its candidates, as a bit matrix, and scratch space of that size."""

    facts: Int64s
    ranks: Int32s
    matrix: Words
    spare: Words
    sets: Words  # independent sets, for the colouring rule
    owners: Int32s
    rooms: Int32s


class GatherScratch(NamedTuple):
    """Scratch space for gathering a sub-problem, one slot for each rank."""

    tally: Int32s  # zero between uses
    flag: Int32s  # zero between uses
    seen: Int32s
    queue: Int32s
    in_piece: Int32s  # twice as long, like `marked`: a half for each kind of piece
    marked: Int32s
    bits: Words  # two bitsets


class AdvanceLimits(NamedTuple):
    """The conditions under which `advance` returns: limits on its work, and breakpoints."""

    last_node: int
    effort: int
    min_depth: int
    root_end: int
    break_size: int
    break_rank: int
    break_on_dise_only: int


class SummaryArrays(NamedTuple):
    """What the search records about the tree, in arrays of fixed size."""

    status: Int64s
    heavy: Int64s  # pairs: a node, and the size of its subtree
    root_nodes: Int64s  # by rank, the node at which that vertex was the root
    counts: Int64s  # while COUNTING, by |S| and kind: how many nodes, and the first of them


class ListingBuffer(NamedTuple):
    """The k-plexes that a listing has found since the buffer was last emptied.

    Kernels take `ListingBuffer | None`. That is known when compiling, so a search for the maximum
    holds none of the listing's code.
    """

    status: Int64s
    by_size: Int64s
    ranks: Int32s  # while KEEPING, each k-plex as its size and then its vertices


class SubproblemView(NamedTuple):
    """Pointers to what stays the same for all nodes of a sub-problem."""

    k: int
    bound: int
    rules: int
    planes: int
    required: int
    stars_from: int
    lb: int
    N: BitMatrix  # closed neighbourhoods, so that `X - N[v]` is what v misses in X
    ranks: Ints
    members: Ints
    spare: BitMatrix
    sets: BitMatrix
    owners: Ints
    rooms: Ints
    trace: Trace


class NodeView(NamedTuple):
    """Pointers to one node's frame and sets on the stack."""

    frame: Ints
    S: StoredBits
    C: StoredBits
    B: StoredBits
    loss: BitMatrix
    X: StoredBits  # only in a listing: the excluded vertices that might still extend a k-plex


@inlined
def is_removed(lists: AdjacencyLists, v: int, k: int, lb: int) -> bool:
    """Whether the reduction has removed v. Below lb = k it removes nothing, not even isolated v."""
    return lb >= k and lists.offsets[v] == lists.offsets[v + 1]


@inlined
def view_problem(
    settings: SearchSettings, stack: SearchStack, sub: Subproblem, words: int, trace: Trace
) -> SubproblemView:
    """Point into the arrays of a sub-problem whose rows are `words` wide."""
    return SubproblemView(
        settings.k,
        settings.bound,
        settings.rules,
        settings.planes,
        settings.required,
        settings.stars_from,
        pointer(stack.status, 0)[LB],
        rows_at(sub.matrix, 0, words),
        pointer(sub.ranks, 0),
        pointer(stack.members, 0),
        rows_at(sub.spare, 0, words),
        rows_at(sub.sets, 0, words),
        pointer(sub.owners, 0),
        pointer(sub.rooms, 0),
        trace,
    )


@inlined
def view_node(
    frames: Int64s, sets: Words, settings: SearchSettings, words: int, depth: int
) -> NodeView:
    """Point at the node at one depth of the stack."""
    x_row = LOSS_ROW + settings.planes
    start = depth * (x_row + settings.x_rows) * words
    rows = rows_at(sets, start, words)
    loss = rows_at(sets, start + LOSS_ROW * words, words)
    X = rows_at(sets, start + x_row * words, X_ROWS * words)[0]
    frame = pointer(frames, depth * FRAME_SLOTS)
    return NodeView(frame, rows[S_ROW], rows[C_ROW], rows[B_ROW], loss, X)
