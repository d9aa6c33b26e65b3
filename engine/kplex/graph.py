"""The graph that every other part reads: simple, undirected, immutable, with its users' labels."""

import bisect
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import ArrayLike

from kplex.arrays import Int32s, Int64s
from kplex.csr import adjacency_lists
from kplex.errors import InputError

if TYPE_CHECKING:
    import networkx as nx

Vertex = Hashable


class NumberLabels(Sequence[str]):
    """Ascending integers shown as strings, without an object for each of millions of vertices."""

    def __init__(self, numbers: range | Int64s) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        if isinstance(index, slice):
            return NumberLabels(self._numbers[index])
        return str(self._numbers[index])

    def find(self, label: Vertex) -> int | None:
        """The position of a label, or None."""
        if not (isinstance(label, str) and len(label) < 20 and label.removeprefix("-").isdecimal()):
            return None
        position = bisect.bisect_left(self._numbers, int(label))
        return position if position < len(self) and self[position] == label else None


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A simple undirected graph. Vertex i is called `labels[i]`, and labels are distinct.

    `format` names the file format it was read from, and `notes` each liberty taken on the way.

    >>> path = Graph.from_edges([("a", "b"), ("b", "c"), ("b", "a")])
    >>> path.vertex_count, path.edge_count
    (3, 2)
    """

    labels: Sequence[Vertex]
    offsets: Int64s
    adjacent: Int32s
    name: str = ""
    format: str = ""
    notes: tuple[str, ...] = ()

    @classmethod
    def from_indices(cls, labels: Sequence[Vertex], tails: ArrayLike, heads: ArrayLike) -> "Graph":
        """From pairs of positions in `labels`. Directions, loops and repeats are dropped."""
        first, second = np.asarray(tails), np.asarray(heads)
        if first.shape != second.shape or first.ndim != 1:
            raise InputError("the two ends of the edges must be flat arrays of one length")
        if any(len(e) and not 0 <= e.min() <= e.max() < len(labels) for e in (first, second)):
            raise InputError(f"an edge names a vertex outside 0 to {len(labels) - 1}")
        ends = (np.require(e, np.int32, ["C", "W"]) for e in (first, second))
        return cls(labels, *adjacency_lists(len(labels), *ends))

    @classmethod
    def from_edges(
        cls, edges: Iterable[tuple[Vertex, Vertex]], vertices: Iterable[Vertex] = ()
    ) -> "Graph":
        """From pairs of labels, or a pandas edge list. None and NaN are refused.

        `vertices` come first in the numbering, and need no edge.
        """
        if hasattr(edges, "iloc") and hasattr(edges, "columns"):
            from kplex.convert import as_graph

            table = as_graph(edges)
            edges, vertices = table.edges(), (*vertices, *table.labels)
        return cls.from_indices(*number_ends(edges, vertices))

    @property
    def vertex_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.adjacent) // 2

    def neighbours(self, index: int) -> Int32s:
        """The positions of a vertex's neighbours, ascending."""
        return self.adjacent[self.offsets[index] : self.offsets[index + 1]]

    def index_of(self, label: Vertex) -> int:
        """The position of a vertex in `labels`."""
        labels = self.labels
        index = labels.find(label) if isinstance(labels, NumberLabels) else self._index.get(label)
        if index is None:
            raise InputError(f"{self.name or 'the graph'} has no vertex {label!r}")
        return index

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        row, target = self.neighbours(self.index_of(u)), self.index_of(v)
        slot = int(row.searchsorted(target))
        return slot < len(row) and int(row[slot]) == target

    def edge_indices(self) -> tuple[Int32s, Int32s]:
        """Each edge once, as two arrays of positions with the smaller one first."""
        tails = np.repeat(np.arange(self.vertex_count, dtype=np.int32), np.diff(self.offsets))
        upward = tails < self.adjacent
        return tails[upward], self.adjacent[upward]

    def edges(self) -> Iterator[tuple[Vertex, Vertex]]:
        """Each edge once, by its labels."""
        tails, heads = self.edge_indices()
        for u, v in zip(tails.tolist(), heads.tolist(), strict=True):
            yield self.labels[u], self.labels[v]

    def subgraph(self, vertices: Iterable[Vertex]) -> "Graph":
        """The graph induced by `vertices`, numbered in their order."""
        labels = tuple(dict.fromkeys(vertices))
        indices = [self.index_of(label) for label in labels]
        position = np.full(self.vertex_count, -1, np.int32)
        position[indices] = np.arange(len(labels))
        rows = [self.neighbours(index) for index in indices]
        heads = position[np.concatenate([self.adjacent[:0], *rows])]
        tails = np.repeat(np.arange(len(labels)), [len(row) for row in rows])
        return Graph.from_indices(labels, tails[heads > tails], heads[heads > tails])

    def to_networkx(self) -> "nx.Graph[Vertex]":
        """A new networkx graph with the same name, vertices and edges.

        >>> list(Graph.from_edges([("a", "b")], vertices="c").to_networkx().degree)
        [('c', 0), ('a', 1), ('b', 1)]
        """
        import networkx as nx

        graph: nx.Graph[Vertex] = nx.Graph()
        graph.name = self.name
        graph.add_nodes_from(self.labels)
        graph.add_edges_from(self.edges())
        return graph

    @cached_property
    def _index(self) -> dict[Vertex, int]:
        return {label: i for i, label in enumerate(self.labels)}

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Graph{name}: {self.vertex_count} vertices, {self.edge_count} edges>"


def number_ends(
    edges: Iterable[tuple[Vertex, Vertex]], vertices: Iterable[Vertex] = ()
) -> tuple[tuple[Vertex, ...], list[int], list[int]]:
    """The labels in order of appearance, and the two ends of each edge as positions among them."""
    try:
        index = {label: i for i, label in enumerate(dict.fromkeys(vertices))}
        ends = [index.setdefault(end, len(index)) for u, v in edges for end in (u, v)]
    except (TypeError, ValueError) as error:
        raise InputError(f"each edge must be a pair of hashable vertices ({error})") from error
    for label in index:
        if _is_missing(label):
            raise InputError(
                f"{label} marks a missing value, and cannot be a vertex: drop it first"
            )
    return tuple(index), ends[::2], ends[1::2]


def _is_missing(label: Vertex) -> bool:
    try:
        return label is None or bool(label != label)
    except TypeError:  # pandas' NA is neither equal to itself nor unequal.
        return True
