"""Turns a caller's graph into a `Graph`: networkx, igraph, pandas, a matrix, pairs or a path.

None of those libraries is imported unless the caller did so.
"""

import os
import sys
from collections.abc import Iterable, Mapping, Set, Sized
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.graph import Graph, Vertex, number_ends
from kplex.io.build import build_graph
from kplex.io.document import Document
from kplex.io.formats.array_files import entries, square_graph
from kplex.io.read import read_graph
from kplex.io.weights import (
    attribute_weights,
    check_sole_weight,
    check_weight_options,
    choose_weight,
)
from kplex.pandas_frames import adjacency_matrix, end_columns, float_type, row_pairs

if TYPE_CHECKING:
    import networkx as nx


class SparseMatrix(Protocol):
    """Any of SciPy's sparse matrices and arrays, as a type that needs no import."""

    def tocoo(self, copy: bool = ...) -> Any: ...


class IgraphGraph(Protocol):
    """An `igraph.Graph`, as a type that needs no import."""

    def get_edgelist(self) -> Any: ...


# A pandas frame counts as an iterable.
GraphLike: TypeAlias = (
    "Graph | nx.Graph[Any] | IgraphGraph | NDArray[Any] | SparseMatrix | Iterable[Any]"
    " | str | os.PathLike[str]"
)


def as_graph(
    source: Any,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
) -> Graph:
    """Any `GraphLike` as a `Graph`. The options are those of `read_graph`.

    By default, two vertices are adjacent if any edge joins them, whatever its way or weight.
    """
    if isinstance(source, str | os.PathLike):
        return read_graph(source, weight=weight, min_weight=min_weight, mutual=mutual, sheet=sheet)
    if sheet is not None:
        raise InputError("sheet applies only to the path of a workbook")
    document = Document("the graph", weight=weight, min_weight=min_weight, mutual=mutual)
    try:
        check_weight_options(document)
        graph = _convert(document, source)
    except InputError as error:
        text = str(error).replace("--min-weight", "min_weight").replace("--weight", "weight")
        raise InputError(text) from None
    return replace(graph, notes=tuple(document.notes)) if document.notes else graph


def _convert(document: Document, source: Any) -> Graph:
    if isinstance(source, Graph):
        if document.wants_weights or document.mutual:
            raise InputError(
                "a kplex.Graph has no weights or directions left: "
                "give weight, min_weight and mutual to read_graph"
            )
        return source
    if _is_a(source, "networkx", "Graph"):
        return replace(_from_networkx(document, source), name=str(source.name))
    if _is_a(source, "igraph", "Graph"):
        return _from_igraph(document, source)
    if _is_a(source, "pandas", "DataFrame"):
        return _from_frame(document, source)
    if isinstance(source, np.ndarray) or hasattr(source, "tocoo"):
        return _from_matrix(document, source)
    if isinstance(source, Mapping) and isinstance(source, Set):
        return _from_pairs(document, [edge[:2] for edge in source])  # networkx's `G.edges`
    if isinstance(source, Iterable) and not isinstance(source, Mapping | bytes):
        return _from_pairs(document, list(source))
    raise InputError(
        "expected a networkx or igraph graph, a pandas frame, an adjacency matrix, "
        f"a list of pairs or a path, not an object of type {type(source).__name__}"
    )


def _is_a(source: object, module: str, name: str) -> bool:
    """`isinstance` for a class of a library that may not have been imported."""
    return isinstance(source, getattr(sys.modules.get(module), name, ()))


def _from_networkx(document: Document, source: Any) -> Graph:
    labels, tails, heads = number_ends(source.edges(), source.nodes)
    values = [data for *_, data in source.edges(data=True)] if document.wants_weights else []
    # As networkx itself does, count an edge without a weight as 1.
    weights = attribute_weights(document, values, {name: 1 for data in values for name in data})
    directed = source.is_directed()
    return build_graph(document, labels, tails, heads, weights=weights, directed=directed)


def _from_igraph(document: Document, source: Any) -> Graph:
    vertices = range(source.vcount())
    names = source.vs["name"] if "name" in source.vs.attributes() else vertices
    if None in names or len(set(names)) < len(names):
        raise InputError('the vertices\' names are repeated or missing: mend or delete vs["name"]')
    tails, heads = np.array(source.get_edgelist(), np.int32).reshape(-1, 2).T
    values = [edge.attributes() for edge in source.es] if document.wants_weights else []
    weights = attribute_weights(document, values, {})
    directed = source.is_directed()
    return build_graph(document, names, tails, heads, weights=weights, directed=directed)


def _from_frame(document: Document, frame: Any) -> Graph:
    """The graph of a pandas adjacency matrix or edge list."""
    if (matrix := adjacency_matrix(frame)) is not None:
        check_sole_weight(document)
        return square_graph(document, number_ends((), frame.index.tolist())[0], entries(matrix))
    ends = end_columns(frame, document.weight)
    pairs = row_pairs(frame, ends)
    weights = None
    if document.wants_weights:
        others = [name for i, name in enumerate(frame.columns) if i not in ends]
        sole = document.weight is None and len(others) == 1
        unnamed = sole and not isinstance(others[0], str)
        column = frame[others[0] if unnamed else choose_weight(document, others)]
        if column.dtype.kind in "biuf":
            weights = column.to_numpy(float_type([column.dtype]), na_value=np.nan)
        else:
            weights = [document.weight_value(v) for v in column.to_numpy(object, na_value=None)]
    return build_graph(document, *number_ends(pairs), weights=weights, directed=None)


def _from_matrix(document: Document, matrix: Any) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, and this has shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"an adjacency matrix must hold real numbers, not {matrix.dtype}")
    cells = entries(matrix)
    if np.isnan(cells[2]).any():
        raise InputError("the adjacency matrix holds NaN, which is neither an edge nor its absence")
    check_sole_weight(document)
    return square_graph(document, range(matrix.shape[0]), cells)


def _from_pairs(document: Document, rows: list[Any]) -> Graph:
    """The graph of a list of pairs. A third item is a weight, or a dictionary that holds one."""
    for row in rows:
        if isinstance(row, str | bytes | Mapping) or not (
            isinstance(row, Sized) and 2 <= len(row) <= 3
        ):
            raise InputError(f"expected a list of pairs of vertices, but it holds {row!r:.60}")
    if len(rows) == 3 and all(isinstance(row, list) and len(row) == 3 for row in rows):
        raise InputError("three lists of three may be edges or a matrix: use tuples or numpy.array")
    triples: list[Any] = [(*row, {})[:3] for row in rows]
    pairs: list[tuple[Vertex, Vertex]] = [(u, v) for u, v, _ in triples]
    values = [w if isinstance(w, Mapping) else {"weight": w} for *_, w in triples]
    weights = attribute_weights(document, values, {})
    return build_graph(document, *number_ends(pairs), weights=weights, directed=None)
