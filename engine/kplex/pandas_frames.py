"""Finds the edges in a pandas frame, for `Graph.from_edges` and `io.convert`.

A frame is an adjacency matrix if its rows and columns are labelled alike, else an edge list.
"""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.headings import USUAL_WEIGHTS, named_ends
from kplex.text import printable


def frame_edges(frame: Any) -> tuple[Iterable[tuple[Hashable, Hashable]], list[Hashable]]:
    """A frame's edges as pairs of labels, and the vertices that it lists apart from them."""
    if (matrix := adjacency_matrix(frame)) is None:
        return row_pairs(frame, end_columns(frame)), []
    labels = frame.index.tolist()
    return ((labels[u], labels[v]) for u, v in np.argwhere(abs(matrix) > 0).tolist()), labels


def adjacency_matrix(frame: Any) -> NDArray[Any] | None:
    """The frame's cells, with the columns in the order of the rows; None for an edge list."""
    # Read from CSV, the index may hold numbers where the columns hold their text.
    position = {str(name): i for i, name in enumerate(frame.columns)}
    if len(position) < len(frame.columns):
        raise _error("some of the frame's columns share a name", "Give each its own")
    square = len(frame) == len(position) and set(map(str, frame.index)) == set(position)
    if not (square and (len(frame) > 3 or _is_small_matrix(frame))):
        return None
    try:
        matrix: NDArray[Any] = frame.to_numpy(na_value=np.nan, dtype=float_type(frame.dtypes))
    except (TypeError, ValueError):
        raise InputError("an adjacency frame must hold only numbers") from None
    return matrix[:, [position[str(label)] for label in frame.index]]


def _is_small_matrix(frame: Any) -> bool:
    """Whether a square frame of up to three rows is a matrix, and not two or three edges."""
    if list(frame.columns) != list(range(len(frame))):
        return True
    if not all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return False
    cells = frame.to_numpy(float, na_value=0)
    if np.isin(cells, (0, 1)).all() or (len(cells) == 3 and (cells == cells.T).all()):
        return True
    cause = "so small a frame without labels may be edges or a matrix"
    raise _error(cause, 'Call its columns "source" and "target", or pass a numpy array')


def float_type(dtypes: Any) -> type:
    """The float type in which to read columns. Widened, a float32 0.7 would fall below 0.7."""
    return np.float32 if all(dtype == np.float32 for dtype in dtypes) else np.float64


def row_pairs(frame: Any, ends: tuple[int, ...]) -> Iterable[tuple[Hashable, Hashable]]:
    """Each row's values in the two columns `ends`. A missing value is refused."""
    tails, heads = (frame.iloc[:, end] for end in ends)
    if (missing := tails.isna() | heads.isna()).any():
        cause = f"row {missing.idxmax()} of the frame has a missing value for a vertex"
        raise _error(cause, "Drop such rows with dropna, or fill them in")
    return zip(tails.tolist(), heads.tolist(), strict=True)


def end_columns(frame: Any, weight: str | int | None = None) -> tuple[int, ...]:
    """The positions of the two columns that hold the ends of the edges.

    They are known by their names, or as the only two that are not the weight, or not numbers.
    """
    columns = [str(name) for name in frame.columns]
    if named := named_ends(columns):
        return named
    weights = (*USUAL_WEIGHTS, str(weight).lower())
    rest = tuple(i for i, name in enumerate(columns) if name.lower() not in weights)
    kinds = [dtype.kind for dtype in frame.dtypes]
    if len(rest) == 2:
        return rest
    if frame.index.dtype.kind in "iu":  # Labelled rows suggest a matrix that is not square.
        for wanted in ("O", "Oiu"):
            if len(chosen := tuple(i for i in rest if kinds[i] in wanted)) == 2:
                return chosen
    cause = (
        "the frame's rows and columns are not labelled alike, and no two columns stand out as ends"
    )
    raise _error(cause, 'Pass only the two ends, and any weight, as in frame[["a", "b"]]')


def _error(cause: str, remedy: str) -> InputError:
    return InputError(printable(f"the graph: {cause}. {remedy}."))
