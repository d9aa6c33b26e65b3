"""Which of the listed ties become edges: those that are heavy enough, and go both ways.

Makes the simple graph from a file's pairs of vertices, and notes what that drops.
"""

import math
import numbers
from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplex.compiler.arrays import Int32s
from kplex.graph import Graph, NumberLabels, Vertex
from kplex.io.document import Document
from kplex.text import counted

Mask = NDArray[np.bool_]


def check_choices(document: Document) -> None:
    least, weight = document.min_weight, document.weight
    if least is not None and not (isinstance(least, numbers.Real) and math.isfinite(least)):
        raise document.error(f"the least weight {least!r} is no number", "Give one such as 0.5")
    if isinstance(weight, bool) or not isinstance(weight, str | numbers.Integral | None):
        raise document.error(f"{weight!r} cannot name a weight", "Give a name or a column's number")


def heavy_enough(document: Document, weights: NDArray[np.floating], joins_two: Mask) -> Mask:
    """NaN stands for a tie without a weight. Loops are not counted, since they go anyway."""
    assert document.min_weight is not None
    least = float(document.min_weight)
    # As a Python float, the threshold takes the weights' precision: a float32 0.7 reaches 0.7.
    kept: Mask = weights >= least
    missing = np.isnan(weights)
    if unweighed := np.count_nonzero(missing & joins_two):
        document.note(f"Dropped {counted(int(unweighed), 'tie')} without a weight.")
    known = weights[joins_two & ~missing]
    light = int(np.count_nonzero(known < least))
    note = f"Dropped {light:,} of {counted(len(known), 'tie')} for a weight below {least:g}"
    document.note(
        f"{note}; the largest is {known.max():g}." if 0 < light == len(known) else f"{note}."
    )
    return kept


def returned(document: Document, n: int, tails: Int32s, heads: Int32s, one_way: Mask) -> Mask:
    """The ties whose reverse is listed too. An undirected one is its own reverse."""
    forth, back = tails.astype(np.int64) * n + heads, heads.astype(np.int64) * n + tails
    kept: Mask = np.isin(back, np.concatenate([forth, back[~one_way]]))
    if lone := len(np.unique(forth[~kept])):
        document.note(f"Dropped {counted(lone, 'tie')} that went only one way.")
        if not kept[tails != heads].any():
            document.note("No tie goes both ways. If each is listed once, leave out --mutual.")
    else:
        document.note("Every tie goes both ways, so --mutual changed nothing.")
    return kept


WEIGHTS_IGNORED = "Weights and other values on the edges were ignored."

_DIRECTIONS_MERGED = "The edges have directions, which were merged."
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
    """Applies the document's `min_weight`, and then its `mutual`.

    `weights` has a number for each pair, or NaN. It is needed only if `document.wants_weights`;
    otherwise a reader that passes over weights notes `WEIGHTS_IGNORED` first.
    `directed` may be given pair by pair. It is None where the file does not say, as in an edge
    table, whose rows have directions only for `mutual`.
    `listed_twice` is for formats that give each edge from both its ends, as a matrix does.
    """
    tails, heads = np.asarray(tails, np.int32), np.asarray(heads, np.int32)
    document.check_size(len(labels), len(tails))
    document.report_parsed(len(document.data))
    one_way = np.broadcast_to(True if directed is None or listed_twice else directed, len(tails))
    if document.wants_weights and len(tails):
        kept = _by_weight(document, weights, tails != heads)
        tails, heads, one_way = tails[kept], heads[kept], one_way[kept]
    if document.mutual and (directed is None or listed_twice or np.any(directed)):
        kept = returned(document, len(labels), tails, heads, one_way)
        tails, heads = tails[kept], heads[kept]
        listed_twice = True
    elif document.mutual:
        document.note("The edges have no directions, so --mutual changed nothing.")
    elif directed is not None and np.any(directed):
        document.note(_DIRECTIONS_MERGED)
    graph = Graph.from_indices(labels, tails, heads)
    _note_dropped(document, graph, tails, heads, 2 if listed_twice else 1)
    _note_if_nearly_complete(document, graph)
    return graph


def _by_weight(document: Document, weights: ArrayLike | None, joins_two: Mask) -> Mask:
    values = np.asarray(np.nan if weights is None else weights)
    if np.isnan(values).all():
        raise document.no_weights()
    if document.min_weight is None:
        document.note(WEIGHTS_IGNORED)
        document.note("--weight alone drops no tie; --min-weight does.")
        return np.ones_like(joins_two)
    if WEIGHTS_IGNORED in document.notes:
        document.notes.remove(WEIGHTS_IGNORED)
    return heavy_enough(
        document, values if values.dtype.kind == "f" else values.astype(float), joins_two
    )


def _note_dropped(
    document: Document, graph: Graph, tails: Int32s, heads: Int32s, listings: int
) -> None:
    if len(tails) == graph.edge_count and listings == 1:
        return
    if loops := int(np.count_nonzero(tails == heads)):
        document.note(f"Dropped {counted(loops, 'loop')}.")
    if (repeats := (len(tails) - loops) // listings - graph.edge_count) > 0:
        document.note(f"Dropped {counted(repeats, 'edge')} that repeated or reversed another.")
    elif repeats < 0 and not document.mutual:
        document.note(_DIRECTIONS_MERGED)


def _note_if_nearly_complete(document: Document, graph: Graph) -> None:
    pairs = graph.vertex_count * (graph.vertex_count - 1) // 2
    if WEIGHTS_IGNORED in document.notes and graph.edge_count >= _NEARLY_ALL * pairs > 3:
        document.note(
            f"Without its weights the graph is complete or nearly so ({graph.edge_count:,} of "
            f"{pairs:,} pairs); --min-weight keeps only the strong ties."
        )


def numbered_labels(count: int, first: int = 1) -> NumberLabels:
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
    """For sides that are named independently, so that one name may stand for two vertices."""
    document.note('The graph is bipartite: labels start with "L" on one side, "R" on the other.')
    shifted = np.asarray(heads, np.int32) + len(left)
    return build_graph(document, _SidedLabels(left, right), tails, shifted, weights=weights)


class _SidedLabels(Sequence[str]):
    def __init__(self, left: Sequence[str], right: Sequence[str]) -> None:
        self._left, self._right = left, right

    def __len__(self) -> int:
        return len(self._left) + len(self._right)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        position = range(len(self))[index]
        if isinstance(position, range):
            return [self[i] for i in position]
        split = len(self._left)
        return (
            f"L{self._left[position]}" if position < split else f"R{self._right[position - split]}"
        )
