"""Matrices held as numpy or SciPy objects, whether they came from a file or from a caller."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.graph import Graph, NumberLabels, Vertex
from kplex.io.build import WEIGHTS_IGNORED, build_bipartite, build_graph, numbered_labels
from kplex.io.document import Document

Entries = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]


def entries(matrix: Any) -> Entries:
    """The rows, columns and values of the cells other than 0."""
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(matrix)
        return rows, columns, np.asarray(matrix)[rows, columns]
    listed = matrix.tocoo(copy=True)
    listed.sum_duplicates()
    listed.eliminate_zeros()
    return listed.row, listed.col, listed.data


def square_graph(document: Document, labels: Sequence[Vertex], cells: Entries) -> Graph:
    rows, columns, values = _ties(document, cells)
    return build_graph(
        document, labels, rows, columns, weights=values, directed=None, listed_twice=True
    )


def stored_graph(document: Document, matrix: Any, first: int) -> Graph:
    """A square is an adjacency matrix, two columns or rows are edges, and the rest two-mode."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        cause = f"its array, {matrix.dtype} of shape {matrix.shape}, is not a table of real numbers"
        raise document.error(cause, "Save an adjacency matrix, or two columns of vertex numbers")
    height, width = matrix.shape
    dense = isinstance(matrix, np.ndarray)
    if dense and height != width and not np.isin(matrix, (0, 1)).all():
        return _edge_array(document, matrix if width == 2 else matrix.T)
    document.check_size(height if height == width else height + width, 0)
    document.check_size(0, int(np.count_nonzero(matrix)) if dense else matrix.nnz)
    labels = numbered_labels(height, first)
    if height == width:
        return square_graph(document, labels, entries(matrix))
    rows, columns, values = _ties(document, entries(matrix))
    right = numbered_labels(width, first)
    return build_bipartite(document, labels, right, rows, columns, weights=values)


def _ties(document: Document, cells: Entries) -> Entries:
    rows, columns, values = cells
    if (missing := np.isnan(values)).any():
        document.note("Cells that hold NaN were taken for no tie.")
        rows, columns, values = rows[~missing], columns[~missing], values[~missing]
    if (values != 1).any():
        document.note(WEIGHTS_IGNORED)
    return rows, columns, values


def _edge_array(document: Document, pairs: NDArray[Any]) -> Graph:
    if pairs.shape[1] != 2 or not (np.abs(pairs) < 2**53).all() or (pairs != pairs.round()).any():
        cause = f"its array of shape {pairs.T.shape} is neither square nor pairs of whole numbers"
        raise document.error(cause, "Save an adjacency matrix, or save the table as CSV")
    document.check_size(0, len(pairs))
    document.note("The array was taken for a list of edges.")
    numbers, ends = np.unique(pairs.astype(np.int64).ravel(), return_inverse=True)
    return build_graph(document, NumberLabels(numbers), ends[::2], ends[1::2], directed=None)
