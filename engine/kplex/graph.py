"""The graph that every other part reads: simple, undirected, immutable, with its users' labels."""

import bisect
import difflib
import itertools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import ArrayLike

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.intrinsics import prefetch
from kplex.compiler.jit import kernel
from kplex.errors import InputError
from kplex.pandas_frames import frame_edges
from kplex.text import named

if TYPE_CHECKING:
    import networkx as nx

Vertex = Hashable

# Comparing spellings is slow, so only this many labels are tried.
_MOST_COMPARED = 100_000


class NumberLabels(Sequence[str]):
    """Labels that are ascending integers, made into strings only when they are asked for."""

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
    """A simple undirected graph that cannot be changed.

    Make one with `read_graph`, `Graph.from_edges` or `Graph.from_indices`. A vertex has a
    label, which is the name that you gave it, and an index, which is its position in `labels`.

    Attributes
    ----------
    labels : sequence of hashable
        The label of each vertex. All differ.
    offsets : numpy.ndarray of int64
        Where each vertex's neighbours start in `adjacent`, and last its length.
    adjacent : numpy.ndarray of int32
        The indices of the neighbours of vertex 0, then of vertex 1, and so on, each ascending.
    name : str
        The name of the file or networkx graph that it came from, or "".
    format : str
        The format of the file that it was read from, or "".
    notes : tuple of str
        A sentence for each thing that was guessed or dropped when it was read.

    Examples
    --------
    >>> path = Graph.from_edges([("a", "b"), ("b", "c"), ("b", "a")])
    >>> path.labels, path.edge_count
    (('a', 'b', 'c'), 2)
    """

    labels: Sequence[Vertex]
    offsets: Int64s
    adjacent: Int32s
    name: str = ""
    format: str = ""
    notes: tuple[str, ...] = ()

    @classmethod
    def from_indices(cls, labels: Sequence[Vertex], tails: ArrayLike, heads: ArrayLike) -> "Graph":
        """Make a graph from labels and two arrays of indices, which is quickest for large graphs.

        Parameters
        ----------
        labels : sequence of hashable
            A different label for each vertex.
        tails, heads : array_like of int
            Edge i joins `labels[tails[i]]` and `labels[heads[i]]`.

        Returns
        -------
        Graph
            The graph, without directions, loops and repeated edges.

        Examples
        --------
        >>> list(Graph.from_indices("abc", [0, 2], [1, 1]).edges())
        [('a', 'b'), ('b', 'c')]
        """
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
        """Make a graph from pairs of labels.

        Parameters
        ----------
        edges : iterable of pairs, or pandas.DataFrame
            The two ends of each edge. A frame may be an edge list or an adjacency matrix. None and
            NaN are refused as labels.
        vertices : iterable of hashable, optional
            Labels that come first in the numbering, and need no edge.

        Returns
        -------
        Graph
            The graph, without directions, loops and repeated edges.

        Examples
        --------
        >>> Graph.from_edges([("a", "b")], vertices=["z"]).labels
        ('z', 'a', 'b')
        """
        if hasattr(edges, "iloc") and hasattr(edges, "columns"):
            edges, listed = frame_edges(edges)
            vertices = (*vertices, *listed)
        return cls.from_indices(*number_ends(edges, vertices))

    @property
    def vertex_count(self) -> int:
        """The number of vertices.

        Examples
        --------
        >>> path = Graph.from_edges([("a", "b"), ("b", "c")])
        >>> path.vertex_count
        3
        """
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        """The number of edges.

        Examples
        --------
        >>> path = Graph.from_edges([("a", "b"), ("b", "c")])
        >>> path.edge_count
        2
        """
        return len(self.adjacent) // 2

    def neighbours(self, index: int) -> Int32s:
        """The neighbours of a vertex, by index.

        Parameters
        ----------
        index : int
            The vertex's position in `labels`.

        Returns
        -------
        numpy.ndarray of int32
            The neighbours' indices, ascending. It is a view of `adjacent`: do not change it.

        Examples
        --------
        >>> path = Graph.from_edges([("a", "b"), ("b", "c")])
        >>> path.neighbours(path.index_of("b")).tolist()
        [0, 2]
        """
        return self.adjacent[self.offsets[index] : self.offsets[index + 1]]

    def index_of(self, label: Vertex) -> int:
        """The index of the vertex with a label.

        Parameters
        ----------
        label : hashable
            The vertex's label.

        Returns
        -------
        int
            Its position in `labels`.

        Raises
        ------
        InputError
            If the graph has no such vertex.

        Examples
        --------
        >>> path = Graph.from_edges([("a", "b"), ("b", "c")])
        >>> path.index_of("c")
        2
        """
        if (index := self._find(label)) is None:
            advice = f". Did you mean {near}?" if (near := self._nearest(label)) else ""
            raise InputError(f"{self.name or 'the graph'} has no vertex {label!r}{advice}")
        return index

    def find_vertex(self, typed: str) -> str:
        """The label that a person means by what they typed.

        Parameters
        ----------
        typed : str
            A label, or a numeric one as explanations write it: "#84" for "84". Letter case
            is ignored if that leaves one match.

        Returns
        -------
        str
            The label. One that is exactly as typed comes first.

        Raises
        ------
        InputError
            If the graph has no such vertex.

        Examples
        --------
        >>> graph = Graph.from_edges([("84", "7"), ("7", "#7")])
        >>> graph.find_vertex("#84"), graph.find_vertex("#7")
        ('84', '#7')
        """
        bare = typed[1:]
        if self._find(typed) is None and named(bare) == typed and self._find(bare) is not None:
            return bare
        if self._find(typed) is None and len(alike := self._in_any_case(typed)) == 1:
            return alike[0]
        self.index_of(typed)
        return typed

    def _in_any_case(self, typed: str) -> list[str]:
        labels: Sequence[Vertex] = () if isinstance(self.labels, NumberLabels) else self.labels
        folded = typed.casefold()
        return [v for v in labels if isinstance(v, str) and v.casefold() == folded]

    def _nearest(self, label: Vertex) -> str:
        """The labels that may have been meant by an unknown one, in words; or ""."""
        if not isinstance(label, str):
            return repr(str(label)) if self._find(str(label)) is not None else ""
        if isinstance(self.labels, NumberLabels):
            return ""
        folded, tried = label.casefold(), itertools.islice(self.labels, _MOST_COMPARED)
        spelled = {str(v).casefold(): v for v in tried}
        close = [text for text in spelled if text == folded or text.startswith(f"{folded} ")]
        close = close or difflib.get_close_matches(folded, spelled)
        near: Sequence[Vertex] = self._in_any_case(label) or [spelled[text] for text in close]
        return " or ".join(map(repr, near[:3]))

    def _find(self, label: Vertex) -> int | None:
        labels = self.labels
        return labels.find(label) if isinstance(labels, NumberLabels) else self._index.get(label)

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        """Whether an edge joins two vertices.

        Parameters
        ----------
        u, v : hashable
            The labels of the vertices, in either order.

        Returns
        -------
        bool
            True if they are adjacent.

        Raises
        ------
        InputError
            If the graph has no such vertex.

        Examples
        --------
        >>> path = Graph.from_edges([("a", "b"), ("b", "c")])
        >>> path.has_edge("b", "a"), path.has_edge("a", "c")
        (True, False)
        """
        row, target = self.neighbours(self.index_of(u)), self.index_of(v)
        slot = int(row.searchsorted(target))
        return slot < len(row) and int(row[slot]) == target

    def edge_indices(self) -> tuple[Int32s, Int32s]:
        """Each edge once, by the indices of its ends.

        Returns
        -------
        tails, heads : numpy.ndarray of int32
            The smaller and the larger index of each edge.

        Examples
        --------
        >>> path = Graph.from_edges([("a", "b"), ("b", "c")])
        >>> [ends.tolist() for ends in path.edge_indices()]
        [[0, 1], [1, 2]]
        """
        tails = np.repeat(np.arange(self.vertex_count, dtype=np.int32), np.diff(self.offsets))
        upward = tails < self.adjacent
        return tails[upward], self.adjacent[upward]

    def edges(self) -> Iterator[tuple[Vertex, Vertex]]:
        """Each edge once, by the labels of its ends.

        Yields
        ------
        tuple
            Two labels, in the order of `labels`.

        Examples
        --------
        >>> path = Graph.from_edges([("a", "b"), ("b", "c")])
        >>> list(path.edges())
        [('a', 'b'), ('b', 'c')]
        """
        tails, heads = self.edge_indices()
        for u, v in zip(tails.tolist(), heads.tolist(), strict=True):
            yield self.labels[u], self.labels[v]

    def subgraph(self, vertices: Iterable[Vertex]) -> "Graph":
        """The graph induced by some of the vertices.

        Parameters
        ----------
        vertices : iterable of hashable
            The labels of the vertices to keep.

        Returns
        -------
        Graph
            Those vertices, numbered in the order given, and all edges between them.

        Raises
        ------
        InputError
            If the graph has no such vertex.

        Examples
        --------
        >>> path = Graph.from_edges([("a", "b"), ("b", "c")])
        >>> list(path.subgraph(["c", "b"]).edges())
        [('c', 'b')]
        """
        labels = tuple(dict.fromkeys(vertices))
        indices = [self.index_of(label) for label in labels]
        position = np.full(self.vertex_count, -1, np.int32)
        position[indices] = np.arange(len(labels))
        rows = [self.neighbours(index) for index in indices]
        heads = position[np.concatenate([self.adjacent[:0], *rows])]
        tails = np.repeat(np.arange(len(labels)), [len(row) for row in rows])
        return Graph.from_indices(labels, tails[heads > tails], heads[heads > tails])

    def to_networkx(self) -> "nx.Graph[Vertex]":
        """Copy the graph to networkx.

        Returns
        -------
        networkx.Graph
            A new graph with the same name, vertices and edges.

        Examples
        --------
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


# A large graph's lists are written all over memory, so their ends are fetched this far ahead.
_AHEAD = 12


def adjacency_lists(n: int, tails: Int32s, heads: Int32s) -> tuple[Int64s, Int32s]:
    """Sorted, symmetric adjacency lists, as `Graph.offsets` and `Graph.adjacent`, in O(n + m).

    Loops and repeated pairs are dropped.
    """
    offsets = np.zeros(n + 1, np.int64)
    ends = np.empty(n, np.int64)
    neighbours = np.empty(2 * len(tails), np.int32)
    if not _scatter(tails, heads, offsets, ends, neighbours):
        unsorted, neighbours = neighbours, np.empty_like(neighbours)
        _sort_and_merge(offsets, ends, unsorted, neighbours)
    return offsets, neighbours[: offsets[n]]


@kernel
def _scatter(
    tails: Int32s, heads: Int32s, offsets: Int64s, ends: Int64s, neighbours: Int32s
) -> bool:
    """Fill the lists in the pairs' order; true if each came out strictly ascending."""
    for i in range(len(tails)):
        if tails[i] != heads[i]:
            offsets[tails[i] + 1] += 1
            offsets[heads[i] + 1] += 1
    for v in range(len(ends)):
        ends[v] = offsets[v]
        offsets[v + 1] += offsets[v]
    for i in range(len(tails)):
        if i + 2 * _AHEAD < len(tails):
            for side in (tails, heads):
                prefetch(ends, side[i + 2 * _AHEAD])
                prefetch(neighbours, ends[side[i + _AHEAD]])
        u, v = tails[i], heads[i]
        if u != v:
            neighbours[ends[u]] = v
            neighbours[ends[v]] = u
            ends[u] += 1
            ends[v] += 1
    for v in range(len(ends)):
        for slot in range(offsets[v] + 1, offsets[v + 1]):
            if neighbours[slot - 1] >= neighbours[slot]:
                return False
    return True


@kernel
def _sort_and_merge(offsets: Int64s, ends: Int64s, unsorted: Int32s, neighbours: Int32s) -> None:
    """Sort each list and drop its repeats. Transposing a symmetric matrix sorts its rows."""
    n = len(ends)
    for v in range(n):
        ends[v] = offsets[v]
    for v in range(n):
        for slot in range(offsets[v], offsets[v + 1]):
            if slot + 2 * _AHEAD < offsets[n]:
                prefetch(ends, unsorted[slot + 2 * _AHEAD])
                prefetch(neighbours, ends[unsorted[slot + _AHEAD]])
            u = unsorted[slot]
            neighbours[ends[u]] = v
            ends[u] += 1
    kept = 0
    for v in range(n):
        start, previous = offsets[v], -1
        offsets[v] = kept
        for slot in range(start, ends[v]):
            if neighbours[slot] != previous:
                previous = neighbours[slot]
                neighbours[kept] = previous
                kept += 1
    offsets[n] = kept
