"""pandas frames: an adjacency matrix if rows and columns are labelled alike, else an edge list."""

from typing import Any

import numpy as np

from kplex.errors import InputError
from kplex.graph import Graph, number_ends
from kplex.io.build import build_graph
from kplex.io.document import Document
from kplex.io.formats.numeric_matrix import entries, square_graph
from kplex.io.tables.headings import named_ends
from kplex.io.weights import USUAL_WEIGHTS, check_sole_weight, choose_weight

_PICK_ENDS = 'Pass only the two ends, and any weight, as in frame[["a", "b"]]'


def frame_graph(document: Document, frame: Any) -> Graph:
    # Read from CSV, the index may hold numbers where the columns hold their text.
    columns = [str(name) for name in frame.columns]
    if len(set(columns)) < len(columns):
        raise document.error("some of the frame's columns share a name", "Give each its own")
    square = len(frame) == len(columns) and set(map(str, frame.index)) == set(columns)
    if square and (len(frame) > 3 or _is_small_matrix(document, frame)):
        return _from_adjacency(document, frame, columns)
    return _from_edge_list(document, frame, columns)


def _is_small_matrix(document: Document, frame: Any) -> bool:
    """With pandas' own numbers for labels, two or three edges are square too."""
    if list(frame.columns) != list(range(len(frame))):
        return True
    if not all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return False
    cells = frame.to_numpy(float, na_value=0)
    if np.isin(cells, (0, 1)).all() or (len(cells) == 3 and (cells == cells.T).all()):
        return True
    cause = "so small a frame without labels may be edges or a matrix"
    raise document.error(cause, 'Call its columns "source" and "target", or pass a numpy array')


def _from_adjacency(document: Document, frame: Any, columns: list[str]) -> Graph:
    position = {name: i for i, name in enumerate(columns)}
    try:
        matrix = frame.to_numpy(na_value=np.nan, dtype=_precision(frame.dtypes))
    except (TypeError, ValueError):
        raise InputError("an adjacency frame must hold only numbers") from None
    check_sole_weight(document)
    matrix = matrix[:, [position[str(label)] for label in frame.index]]
    labels, *_ = number_ends((), frame.index.tolist())
    return square_graph(document, labels, entries(matrix))


def _precision(dtypes: Any) -> type:
    """Widened, a float32 0.7 would fall short of a threshold of 0.7."""
    return np.float32 if all(dtype == np.float32 for dtype in dtypes) else np.float64


def _from_edge_list(document: Document, frame: Any, columns: list[str]) -> Graph:
    ends = _ends(document, frame, columns)
    tails, heads = (frame.iloc[:, end] for end in ends)
    if (missing := tails.isna() | heads.isna()).any():
        cause = f"row {missing.idxmax()} of the frame has a missing value for a vertex"
        raise document.error(cause, "Drop such rows with dropna, or fill them in")
    weights = None
    if document.wants_weights:
        others = [name for i, name in enumerate(frame.columns) if i not in ends]
        sole = document.weight is None and len(others) == 1 and len(columns) == 3
        unnamed = sole and not isinstance(others[0], str)
        column = frame[others[0] if unnamed else choose_weight(document, others)]
        if column.dtype.kind in "biuf":
            weights = column.to_numpy(_precision([column.dtype]), na_value=np.nan)
        else:
            weights = [document.weight_value(v) for v in column.to_numpy(object, na_value=None)]
    numbered = number_ends(zip(tails.tolist(), heads.tolist(), strict=True))
    return build_graph(document, *numbered, weights=weights, directed=None)


def _ends(document: Document, frame: Any, columns: list[str]) -> tuple[int, ...]:
    """By their names; else the only two that are not the weight, or not numbers."""
    if named := named_ends(columns):
        return named
    weights = (*USUAL_WEIGHTS, str(document.weight).lower())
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
    raise document.error(cause, _PICK_ENDS)
