"""Makes the simple graph from a file's pairs of vertices, and notes what that drops."""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from kplex.graph import Graph, NumberLabels
from kplex.reading.document import Document
from kplex.text import counted

WEIGHTS_IGNORED = "Weights and other values on the edges were ignored."


def build_graph(
    document: Document,
    labels: Sequence[str],
    tails: ArrayLike,
    heads: ArrayLike,
    *,
    directed: bool = False,
    listed_twice: bool = False,
) -> Graph:
    """`listed_twice` is for formats that give each edge from both its ends."""
    tails, heads = np.asarray(tails, np.int32), np.asarray(heads, np.int32)
    document.check_size(len(labels), len(tails))
    document.report_parsed(len(document.data))
    graph = Graph.from_indices(labels, tails, heads)
    if directed:
        document.note("The edges have directions, which were merged.")
    listings = 2 if listed_twice else 1
    if dropped := len(tails) - listings * graph.edge_count:
        loops = int(np.count_nonzero(tails == heads))
        if loops:
            document.note(f"Dropped {counted(loops, 'loop')}.")
        if dropped > loops:
            repeats = counted((dropped - loops) // listings, "edge")
            document.note(f"Dropped {repeats} that repeated or reversed another.")
    return graph


def numbered_labels(count: int, first: int = 1) -> NumberLabels:
    return NumberLabels(range(first, first + count))


def build_bipartite(
    document: Document,
    left: Sequence[str],
    right: Sequence[str],
    tails: ArrayLike,
    heads: ArrayLike,
) -> Graph:
    """For sides that are named independently, so that one name may stand for two vertices."""
    document.note('The graph is bipartite: labels start with "L" on one side, "R" on the other.')
    shifted = np.asarray(heads, np.int32) + len(left)
    return build_graph(document, _SidedLabels(left, right), tails, shifted)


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
