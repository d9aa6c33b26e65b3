"""Makes the simple graph from a file's pairs of vertices, and notes what that drops."""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from kplex.arrays import Int32s
from kplex.graph import Graph, NumberLabels, Vertex
from kplex.reading.document import Document
from kplex.reading.ties import Mask, heavy_enough, returned
from kplex.text import counted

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
