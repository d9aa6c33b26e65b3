"""Reads numpy and SciPy arrays: from .npy, .npz and MATLAB's .mat files, or from a caller.

Nothing is unpickled, and sizes are checked before an array is loaded.
"""

import io
import math
import struct
import zlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.graph import Graph, NumberLabels, Vertex
from kplex.io.build import WEIGHTS_IGNORED, build_bipartite, build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, Document, quoted
from kplex.io.opening.guards import check_inflated, guarded, zip_members
from kplex.io.weights import check_sole_weight

_USUAL_NAMES = ("a", "adj", "adjacency", "network", "edges", "edge_index")
_SPARSE_PARTS = ("indices", "indptr", "shape")
_MAT_HEADER = 128
_MAT_MATRIX, _MAT_COMPRESSED = 14, 15
_MAT_NUMBER_TYPES = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13)
_MAT_NUMBER_CLASSES = range(5, 16)
_MAT_SPARSE, _MAT_LOGICAL, _MAT_COMPLEX = 5, 0x200, 0x800
_MAT_OTHER_KINDS = ("cell", "struct", "object", "char", "function", "opaque", "unknown")
Entries = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]


def read_npy(document: Document) -> Graph:
    """Read numpy's file of one array."""
    check_sole_weight(document)
    with guarded(document, "npy"):
        _checked_shape(document, document.data)
        matrix = _load_array(document.data)
    return _array_graph(document, matrix, first=0)


def read_npz(document: Document) -> Graph:
    """Read a sparse matrix that SciPy saved, or one of the arrays that numpy saved."""
    with guarded(document, "npz"):
        arrays = {name.removesuffix(".npy"): data for name, data in zip_members(document).items()}
        # Beside a sparse matrix there may be pickled metadata, which is never opened.
        if prefix := _sparse_prefix(document, arrays):
            arrays = {name: data for name, data in arrays.items() if name.startswith(prefix)}
        shapes = {name: _checked_shape(document, data) for name, data in arrays.items()}
        if {"format", "shape", "data"} <= shapes.keys():
            from scipy.sparse import load_npz

            check_sole_weight(document)
            document.check_size(int(_load_array(arrays["shape"]).max()), 0)
            matrix = _validated(load_npz(io.BytesIO(document.data)))
        elif prefix:
            from scipy.sparse import csr_array

            check_sole_weight(document)
            indices, offsets, shape = (_load_array(arrays[prefix + p]) for p in _SPARSE_PARTS)
            document.check_size(int(shape.max()), len(indices))
            stored = arrays.get(f"{prefix}data")
            values = _load_array(stored) if stored else np.ones(len(indices))
            matrix = _validated(csr_array((values, indices, offsets), shape=tuple(shape)))
        else:
            matrix = _load_array(arrays[_choose_array(document, shapes)])
    return _array_graph(document, matrix, first=0)


def read_mat(document: Document) -> Graph:
    """Read one numeric variable of a MATLAB file of version 5 to 7."""
    from scipy.io import loadmat, whosmat

    with guarded(document, "MATLAB"):
        _check_mat(document)
        listed = whosmat(io.BytesIO(document.data))
        if len({name for name, _, _ in listed}) < len(listed):
            raise ValueError("two variables share a name")
        shapes = {name: size for name, size, kind in listed if kind not in _MAT_OTHER_KINDS}
        name = _choose_array(document, shapes)
        document.check_size(max(shapes[name]), 0)
        matrix = _validated(loadmat(io.BytesIO(document.data), variable_names=[name])[name])
    return _array_graph(document, matrix, first=1)


def _sparse_prefix(document: Document, arrays: dict[str, bytes]) -> str | None:
    """How the names start of the arrays that hold a sparse adjacency matrix, such as "adj_"."""
    for prefix in (name.removesuffix("indptr") for name in arrays if name.endswith("indptr")):
        is_whole = all(prefix + part in arrays for part in _SPARSE_PARTS)
        if is_whole and prefix.lower().startswith(("adj", "a_")):
            document.note(f"Read the sparse matrix in the arrays {quoted(prefix + '*')}.")
            return prefix
    return None


def _checked_shape(document: Document, data: bytes) -> tuple[int, ...]:
    """The shape in an .npy header. Pickled objects and missing bytes are refused."""
    stream, npy = io.BytesIO(data), np.lib.format
    first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        cause = "it holds pickled Python objects, which could run any code if they were read"
        raise document.error(cause, "Save an array of numbers, or use scipy.sparse.save_npz")
    if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise document.error(f"an array of shape {shape} takes more bytes than it has", FETCH_AGAIN)
    return shape


def _load_array(data: bytes) -> Any:
    return np.load(io.BytesIO(data), allow_pickle=False)


def _validated(matrix: Any) -> Any:
    """The matrix, with its indices checked if it is sparse: SciPy's compiled code trusts them."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
        # That check skips this test when the last offset is 0 or less.
        if (matrix.indptr[1:] < matrix.indptr[:-1]).any():
            raise ValueError("a sparse matrix's offsets are out of order")
    return matrix


def _choose_array(document: Document, shapes: dict[str, tuple[int, ...]]) -> str:
    """The name of the array to read: the one that `weight` names, else the only likely one."""
    tables = [name for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 1]
    if not tables:
        cause = "it holds no matrix of numbers, outside any struct or cell"
        raise document.error(cause, "Save the adjacency matrix as a variable of its own")
    if document.weight in tables:
        return str(document.weight)
    square = [name for name in tables if shapes[name][0] == shapes[name][1]]
    likely = [name for name in tables if name.lower() in _USUAL_NAMES] or square or tables
    if len(likely) > 1 or (len(tables) > 1 and document.weight is not None):
        cause = f"it holds several matrices: {', '.join(map(quoted, tables[:12]))}"
        raise document.error(cause, "Name one with --weight")
    check_sole_weight(document)
    if len(shapes) > 1:
        document.note(f"Read the matrix {quoted(likely[0])}, and none of the other variables.")
    return likely[0]


def _check_mat(document: Document) -> None:
    """Check a MATLAB file's structure first: SciPy inflates without limit, and can crash."""
    order = ">" if document.data[_MAT_HEADER - 2 : _MAT_HEADER] == b"MI" else "<"
    total = 0
    for kind, body in _elements(memoryview(document.data)[_MAT_HEADER:], order):
        if kind == _MAT_COMPRESSED:
            inflated = zlib.decompressobj().decompress(body, document.allowed_bytes - total + 1)
            total += len(inflated)
            check_inflated(document, total)
            kind, body = next(_elements(memoryview(inflated), order))
        if kind == _MAT_MATRIX and body:
            _check_variable(list(_elements(body, order)), order)


def _check_variable(parts: list[tuple[int, memoryview]], order: str) -> None:
    """Refuse a numeric variable whose parts are not those that its flags call for.

    Flags, shape and name come first. Sparse indices and imaginary values are further parts.
    """
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    kind = flags & 0xFF
    if kind in _MAT_NUMBER_CLASSES or flags & _MAT_LOGICAL:
        expected = 4 + 2 * (kind == _MAT_SPARSE) + bool(flags & _MAT_COMPLEX)
        if kind not in _MAT_NUMBER_CLASSES or len(parts) != expected or len(parts[0][1]) != 8:
            raise ValueError("a matrix does not have the parts that it declares")
        if any(number_type not in _MAT_NUMBER_TYPES for number_type, _ in parts):
            raise ValueError("a matrix has an unknown type of number")


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the bytes of each of the data elements of which a MATLAB file is made."""
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # A short element shares eight bytes with its tag.
            yield kind & 0xFFFF, data[at + 4 : at + 8]
            at += 8
            continue
        if at + 8 + size > len(data):
            raise ValueError("it ends inside a variable")
        yield kind, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if kind == _MAT_COMPRESSED else -size % 8)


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
    """The graph of an adjacency matrix, given its `entries`."""
    rows, columns, values = _without_nan(document, cells)
    return build_graph(
        document, labels, rows, columns, weights=values, directed=None, listed_twice=True
    )


def _array_graph(document: Document, matrix: Any, first: int) -> Graph:
    """The graph of a stored array, with its vertices numbered from `first`.

    A square is an adjacency matrix, two columns or rows are edges, and any other is bipartite.
    """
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
    rows, columns, values = _without_nan(document, entries(matrix))
    right = numbered_labels(width, first)
    return build_bipartite(document, labels, right, rows, columns, weights=values)


def _without_nan(document: Document, cells: Entries) -> Entries:
    """The entries that are not NaN. It notes any that are, and any weights."""
    rows, columns, values = cells
    if (missing := np.isnan(values)).any():
        document.note("Cells that hold NaN were taken for no tie.")
        rows, columns, values = rows[~missing], columns[~missing], values[~missing]
    if (values != 1).any():
        document.note(WEIGHTS_IGNORED)
    return rows, columns, values


def _edge_array(document: Document, pairs: NDArray[Any]) -> Graph:
    """The graph of an array with a row of two vertex numbers for each edge."""
    if pairs.shape[1] != 2 or not (np.abs(pairs) < 2**53).all() or (pairs != pairs.round()).any():
        cause = f"its array of shape {pairs.T.shape} is neither square nor pairs of whole numbers"
        raise document.error(cause, "Save an adjacency matrix, or save the table as CSV")
    document.check_size(0, len(pairs))
    document.note("The array was taken for a list of edges.")
    numbers, ends = np.unique(pairs.astype(np.int64).ravel(), return_inverse=True)
    return build_graph(document, NumberLabels(numbers), ends[::2], ends[1::2], directed=None)
