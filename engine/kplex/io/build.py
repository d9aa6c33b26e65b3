"""Builds the `Graph` from the ties that a reader found, and notes whatever is dropped.

A tie is a pair of vertices as the file lists it, perhaps with a weight or a direction.
`min_weight` and `mutual` decide which ties become edges.
"""

import re
from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplex.compiler.arrays import Int32s
from kplex.graph import Graph, NumberLabels, Vertex
from kplex.io.document import Document
from kplex.text import counted

Mask = NDArray[np.bool_]
Tie = tuple[int, int, float | None]
"""The positions of two vertices, and the value that the file gives their tie, if any."""


WEIGHTS_IGNORED = "Weights and other values on the edges were ignored."

DIRECTIONS_MERGED = (
    "The edges have directions, which were dropped; --mutual keeps only two-way ties."
)
_DIRECTED_HEADINGS = re.compile(
    rb"(?:from|source|sender)(?![a-z]).*(?<![a-z])(?:to|target|receiver|recipient)(?![a-z])"
)
_HEADING_BYTES = 512
_MOST_TIES_SORTED = 1 << 20
_NEARLY_ALL = 0.8


def build_graph(
    document: Document,
    labels: Sequence[Vertex],
    tails: ArrayLike,
    heads: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    directed: bool | Mask | None = False,
    listed_twice: bool = False,
) -> Graph:
    """The graph of the ties `tails[i]` to `heads[i]`, which are positions in `labels`.

    The document's `min_weight` is applied first, and then its `mutual`.

    `weights` has a number for each pair, or NaN. It is needed only if `document.wants_weights`;
    otherwise a reader that passes over weights notes `WEIGHTS_IGNORED` first. `directed` may be
    given pair by pair. It is None where the file does not say, as in an edge table, whose rows
    have directions only for `mutual`. `listed_twice` is for formats that give each edge from
    both its ends, as a matrix does.
    """
    tails, heads = np.asarray(tails, np.int32), np.asarray(heads, np.int32)
    document.check_size(len(labels), len(tails))
    document.report_parsed(len(document.data))
    one_way = np.broadcast_to(True if directed is None or listed_twice else directed, len(tails))
    values = None
    if document.wants_weights and len(tails):
        kept = _by_weight(document, weights, tails != heads)
        values = None if document.weighted_ties is None else np.asarray(weights)[kept]
        tails, heads, one_way = tails[kept], heads[kept], one_way[kept]
    if document.mutual and (directed is None or listed_twice or np.any(directed)):
        kept = _mutual_ties(document, len(labels), tails, heads, one_way)
        tails, heads = tails[kept], heads[kept]
        values = None if values is None else values[kept]
        listed_twice = True
    elif document.mutual:
        document.note("The edges have no directions, so --mutual changed nothing.")
    elif directed is not None and np.any(directed):
        document.note(DIRECTIONS_MERGED)
    if document.weighted_ties is not None and values is not None:
        document.weighted_ties.append((tails, heads, values))
    graph = Graph.from_indices(labels, tails, heads)
    _note_dropped(document, graph, tails, heads, 2 if listed_twice else 1)
    if directed is None and not listed_twice and _seems_directed(document, graph, tails, heads):
        document.note(DIRECTIONS_MERGED)
    _note_if_nearly_complete(document, graph)
    return graph


def _by_weight(document: Document, weights: ArrayLike | None, joins_two: Mask) -> Mask:
    """A mask of the ties that reach `min_weight`. NaN stands for a tie without a weight.

    The notes count only ties that are true in `joins_two`, since loops are dropped anyway.
    """
    values = np.asarray(np.nan if weights is None else weights)
    if np.isnan(values).all():
        raise document.no_weights()
    if document.min_weight is None:
        document.note(WEIGHTS_IGNORED)
        document.note("--weight only names the weights. To drop weak ties, add --min-weight.")
        return np.ones_like(joins_two)
    if WEIGHTS_IGNORED in document.notes:
        document.notes.remove(WEIGHTS_IGNORED)
    values = values if values.dtype.kind == "f" else values.astype(float)
    least = float(document.min_weight)
    # As a Python float, the threshold takes the weights' precision: a float32 0.7 reaches 0.7.
    kept: Mask = values >= least
    missing = np.isnan(values)
    if unweighted := np.count_nonzero(missing & joins_two):
        document.note(f"Dropped {counted(int(unweighted), 'tie')} without a weight.")
    known = values[joins_two & ~missing]
    light = int(np.count_nonzero(known < least))
    note = f"Dropped {light:,} of {counted(len(known), 'tie')} for a weight below {least:g}"
    largest = f"; the largest is {known.max():g}" if 0 < light == len(known) else ""
    document.note(f"{note}{largest}.")
    return kept


def _mutual_ties(document: Document, n: int, tails: Int32s, heads: Int32s, one_way: Mask) -> Mask:
    """A mask of the ties whose reverse is listed too. An undirected one is its own reverse."""
    forth, back = tails.astype(np.int64) * n + heads, heads.astype(np.int64) * n + tails
    kept: Mask = np.isin(back, np.concatenate([forth, back[~one_way]]))
    if lone := len(np.unique(forth[~kept])):
        document.note(f"Dropped {counted(lone, 'tie')} that went only one way.")
        if not kept[tails != heads].any():
            document.note("No tie goes both ways. If each is listed once, leave out --mutual.")
    else:
        document.note("Every tie goes both ways, so --mutual changed nothing.")
    return kept


def _note_dropped(
    document: Document, graph: Graph, tails: Int32s, heads: Int32s, listings: int
) -> None:
    """Note the loops and repeats that were dropped. Each edge is due `listings` times."""
    if len(tails) == graph.edge_count and listings == 1:
        return
    if loops := int(np.count_nonzero(tails == heads)):
        document.note(f"Dropped {counted(loops, 'loop')}.")
    if (repeats := (len(tails) - loops) // listings - graph.edge_count) > 0:
        document.note(f"Dropped {counted(repeats, 'edge')} that repeated or reversed another.")
    elif repeats < 0 and not document.mutual:
        document.note(DIRECTIONS_MERGED)


def _seems_directed(document: Document, graph: Graph, tails: Int32s, heads: Int32s) -> bool:
    """Whether a file that does not say has one-way ties that `mutual` is likely meant to drop.

    The signs are headings such as "from" and "to", or other ties that go both ways.
    """
    head = document.data[:_HEADING_BYTES].lower()
    if not head or b"undirected" in head:
        return False
    is_headed = bool(_DIRECTED_HEADINGS.search(head))
    joins_two, edges = tails != heads, graph.edge_count
    ties = int(np.count_nonzero(joins_two))
    # In a larger file, repeats pass for reversed ties: sorting them would slow the reading.
    if edges < ties <= _MOST_TIES_SORTED:
        # np.unique hashes, which takes a second for a million ties. Sorting is far quicker.
        keys = np.sort((tails.astype(np.int64) * graph.vertex_count + heads)[joins_two])
        ties = 1 + int(np.count_nonzero(np.diff(keys)))
    return ties < 2 * edges and (is_headed or ties > edges)


def _note_if_nearly_complete(document: Document, graph: Graph) -> None:
    pairs = graph.vertex_count * (graph.vertex_count - 1) // 2
    if WEIGHTS_IGNORED in document.notes and graph.edge_count >= _NEARLY_ALL * pairs > 3:
        document.note(
            f"Without its weights the graph is complete or nearly so ({graph.edge_count:,} of "
            f"{pairs:,} pairs); --min-weight keeps only the strong ties."
        )


def numbered_labels(count: int, first: int = 1) -> NumberLabels:
    """The labels of `count` vertices that are numbered from `first`."""
    return NumberLabels(range(first, first + count))


def build_bipartite(
    document: Document,
    left: Sequence[str],
    right: Sequence[str],
    tails: ArrayLike,
    heads: ArrayLike,
    *,
    weights: ArrayLike | None = None,
) -> Graph:
    """Like `build_graph`, for two sides that are named independently of each other.

    `tails` are positions in `left`, and `heads` in `right`.
    """
    labels: Sequence[str]
    is_numbered = isinstance(left, NumberLabels) or isinstance(right, NumberLabels)
    if not is_numbered and set(left).isdisjoint(right):
        document.note("The graph is bipartite: the rows are one side, and the columns the other.")
        labels = [*left, *right]
    else:
        document.note(
            'The graph is bipartite: labels start with "L" on one side, "R" on the other.'
        )
        labels = _BipartiteLabels(left, right)
    shifted = np.asarray(heads, np.int32) + len(left)
    return build_graph(document, labels, tails, shifted, weights=weights)


class _BipartiteLabels(Sequence[str]):
    """The labels of the left side after an "L", then those of the right side after an "R"."""

    def __init__(self, left: Sequence[str], right: Sequence[str]) -> None:
        self._left, self._right = left, right

    def __len__(self) -> int:
        return len(self._left) + len(self._right)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        at, split = range(len(self))[index], len(self._left)
        if isinstance(at, range):
            return [self[i] for i in at]
        return f"L{self._left[at]}" if at < split else f"R{self._right[at - split]}"
