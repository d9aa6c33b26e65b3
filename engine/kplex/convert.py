"""Callers' graphs as a `Graph`. Neither networkx nor SciPy is imported unless the caller did."""

import os
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.graph import Graph
from kplex.reading.read import read_graph

if TYPE_CHECKING:
    import networkx as nx


class SparseMatrix(Protocol):
    def tocoo(self, copy: bool = ...) -> Any: ...


GraphLike: TypeAlias = (
    "Graph | nx.Graph[Any] | NDArray[Any] | SparseMatrix | str | os.PathLike[str]"
)


def as_graph(source: Any) -> Graph:
    """Two vertices are adjacent if any edge joins them, in either direction, whatever its weight.

    A matrix's vertices are its row numbers, and each entry other than 0 is an edge.
    """
    if isinstance(source, Graph):
        return source
    if isinstance(source, str | os.PathLike):
        return read_graph(source)
    if (networkx := sys.modules.get("networkx")) and isinstance(source, networkx.Graph):
        return replace(Graph.from_edges(source.edges(), source.nodes), name=str(source.name))
    if isinstance(source, np.ndarray) or hasattr(source, "tocoo"):
        return _from_matrix(source)
    raise InputError(
        "expected a networkx graph, an adjacency matrix or a path, "
        f"not an object of type {type(source).__name__}"
    )


def _from_matrix(matrix: Any) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, and this has shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"an adjacency matrix must hold real numbers, not {matrix.dtype}")
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(matrix)
        values = np.asarray(matrix)[rows, columns]
    else:
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        rows, columns, values = entries.row, entries.col, entries.data
    if np.isnan(values).any():
        raise InputError("the adjacency matrix holds NaN, which is neither an edge nor its absence")
    return Graph.from_indices(range(matrix.shape[0]), rows, columns)
