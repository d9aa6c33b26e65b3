"""numpy's .npy and .npz, and MATLAB's .mat. Nothing is unpickled, and sizes are checked first."""

import io
import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from kplex.graph import Graph
from kplex.io.document import FETCH_AGAIN, Document, quoted
from kplex.io.formats.numeric_matrix import stored_graph
from kplex.io.opening.guards import check_inflated, guarded, zip_members
from kplex.io.weights import check_sole_weight

Shapes = dict[str, tuple[int, ...]]

_USUAL_NAMES = ("a", "adj", "adjacency", "network", "edges", "edge_index")
_MAT_HEADER = 128
_MAT_MATRIX, _MAT_COMPRESSED = 14, 15
_MAT_NUMBER_TYPES = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13)
_MAT_NUMBER_CLASSES = range(5, 16)
_MAT_SPARSE, _MAT_LOGICAL, _MAT_COMPLEX = 5, 0x200, 0x800
_MAT_OTHER_KINDS = ("cell", "struct", "object", "char", "function", "opaque", "unknown")


def read_npy(document: Document) -> Graph:
    check_sole_weight(document)
    with guarded(document, "npy"):
        _checked_shape(document, document.data)
        matrix = _array(document.data)
    return stored_graph(document, matrix, first=0)


def read_npz(document: Document) -> Graph:
    with guarded(document, "npz"):
        arrays = {name.removesuffix(".npy"): data for name, data in zip_members(document).items()}
        shapes = {name: _checked_shape(document, data) for name, data in arrays.items()}
        if {"format", "shape", "data"} <= shapes.keys():
            from scipy.sparse import load_npz

            check_sole_weight(document)
            document.check_size(int(_array(arrays["shape"]).max()), 0)
            matrix = _validated(load_npz(io.BytesIO(document.data)))
        else:
            matrix = _array(arrays[_choose(document, shapes)])
    return stored_graph(document, matrix, first=0)


def read_mat(document: Document) -> Graph:
    from scipy.io import loadmat, whosmat

    with guarded(document, "MATLAB"):
        _check_mat(document)
        listed = whosmat(io.BytesIO(document.data))
        if len({name for name, _, _ in listed}) < len(listed):
            raise ValueError("two variables share a name")
        name = _choose(
            document, {n: size for n, size, kind in listed if kind not in _MAT_OTHER_KINDS}
        )
        document.check_size(max(next(size for n, size, _ in listed if n == name)), 0)
        matrix = _validated(loadmat(io.BytesIO(document.data), variable_names=[name])[name])
    return stored_graph(document, matrix, first=1)


def _checked_shape(document: Document, data: bytes) -> tuple[int, ...]:
    stream, npy = io.BytesIO(data), np.lib.format
    first_version = npy.read_magic(stream) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0)(
        stream
    )
    if dtype.hasobject:
        cause = "it holds pickled Python objects, which could run any code if they were read"
        raise document.error(cause, "Save an array of numbers, or use scipy.sparse.save_npz")
    if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise document.error(f"an array of shape {shape} takes more bytes than it has", FETCH_AGAIN)
    return shape


def _array(data: bytes) -> Any:
    return np.load(io.BytesIO(data), allow_pickle=False)


def _validated(matrix: Any) -> Any:
    """SciPy's compiled code trusts a sparse matrix's indices."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
        # That check skips this test when the last offset is 0 or less.
        if (matrix.indptr[1:] < matrix.indptr[:-1]).any():
            raise ValueError("a sparse matrix's offsets are out of order")
    return matrix


def _choose(document: Document, shapes: Shapes) -> str:
    """The array that `weight` names; else the only one that can be meant."""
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
    """SciPy inflates without limit, and crashes on a malformed matrix."""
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
    """Flags, shape and name come first. Sparse indices and imaginary values are further parts."""
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    kind = flags & 0xFF
    if kind in _MAT_NUMBER_CLASSES or flags & _MAT_LOGICAL:
        expected = 4 + 2 * (kind == _MAT_SPARSE) + bool(flags & _MAT_COMPLEX)
        if kind not in _MAT_NUMBER_CLASSES or len(parts) != expected or len(parts[0][1]) != 8:
            raise ValueError("a matrix does not have the parts that it declares")
        if any(number_type not in _MAT_NUMBER_TYPES for number_type, _ in parts):
            raise ValueError("a matrix has an unknown type of number")


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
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
