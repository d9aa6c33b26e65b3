"""Matrix Market, with the loose or missing banners that Network Repository's files have."""

import numpy as np
from numpy.typing import ArrayLike

from kplex.compiler.arrays import Int32s
from kplex.graph import Graph
from kplex.io.build import WEIGHTS_IGNORED, build_bipartite, build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, LEAVE_OUT_WEIGHTS, Document, DocumentLine, wholes
from kplex.io.format_records import FORMATS
from kplex.io.formats.metis import is_metis
from kplex.io.tables.cells import TextTable, number
from kplex.io.tables.scan_numbers import NumberLineShape, scan_pairs
from kplex.io.weights import check_sole_weight, column_weights

_COMMENTS = "%#"


def read_matrix_market(document: Document) -> Graph:
    """Read a sparse or dense matrix. One that is not square gives a bipartite graph."""
    banner = FORMATS["mtx"].match(document.data)
    words = banner[1].lower().split() if banner else []
    body = banner.end() if banner else 0
    lines = (line for line in document.content_lines(_COMMENTS) if line.start >= body)
    first = next(lines, None)
    if first is None:
        raise document.error("the line with the matrix's size is missing", FETCH_AGAIN)
    dense = b"array" in words
    header = first if dense else _commented_size(document, first) or first
    size = wholes(header.text.lstrip("%# \t").split())
    if len(size) != (2 if dense else 3):
        raise document.unexpected(header, "the numbers of rows, columns and entries")
    rows, columns = size[:2]
    document.check_size(rows if rows == columns else rows + columns, sum(size[2:]), header.number)
    if not banner or header is not first:
        document.note(f"Line {header.number} was taken for the size of a Matrix Market matrix.")
    if document.wants_weights and b"complex" in words:
        raise document.error("its values are complex numbers", LEAVE_OUT_WEIGHTS)
    weights: ArrayLike | None
    if dense:
        tails, heads, weights = _dense_entries(document, header, list(lines), rows, columns, words)
    else:
        entry = next(lines, None) if header is first else first
        width = max(2, len(entry.text.split())) if entry else 2
        tails, heads = _listed_entries(document, header, NumberLineShape(width, 1, rows, columns))
        document.check_edge_count(size[2], len(tails), header.number)
        weights = column_weights(document, header.end, 2, _COMMENTS)
    labels = numbered_labels(rows)
    if rows != columns:
        right = numbered_labels(columns)
        return build_bipartite(document, labels, right, tails, heads, weights=weights)
    directed = b"general" in words if banner else None
    if b"skew-symmetric" in words and document.wants_weights:
        # The other triangle holds the same values with the opposite sign.
        tails, heads, directed = np.append(tails, heads), np.append(heads, tails), True
        weights = np.append(np.asarray(weights), -np.asarray(weights))
    return build_graph(document, labels, tails, heads, weights=weights, directed=directed)


def _commented_size(document: Document, first: DocumentLine) -> DocumentLine | None:
    """The size in the last comment, unless the first line after it can be the size."""
    start = document.data.rfind(b"\n", 0, len(document.data[: first.start].rstrip())) + 1
    comment = next(document.lines(start))
    size = wholes(comment.text.lstrip("%# \t").split())
    if len(size) != 3 or comment.start == first.start:
        return None
    if len(wholes(first.text.split())) < 3:
        return comment
    following = document.data[first.start :].rstrip().count(b"\n")
    return comment if following + 1 == size[2] and following != int(first.text.split()[2]) else None


def _listed_entries(
    document: Document, header: DocumentLine, shape: NumberLineShape
) -> tuple[Int32s, Int32s]:
    """The rows and columns, from 0, of a sparse matrix's entries."""

    def read_unusual(line: DocumentLine) -> tuple[int, int] | None:
        fields = line.text.split()
        if not fields or fields[0][0] in _COMMENTS:
            return None
        if len(fields) != shape.width:
            raise document.unexpected(line, f"an entry of {shape.width} numbers")
        row = document.vertex_index(fields[0], shape.last_tail, line)
        return row, document.vertex_index(fields[1], shape.last_head, line)

    if shape.width > 2 and document.min_weight is None:
        document.note(WEIGHTS_IGNORED)
        document.note("Every listed entry of the matrix is an edge, whatever its value.")
    return scan_pairs(document, header.end, shape, read_unusual)


def _dense_entries(
    document: Document,
    header: DocumentLine,
    lines: list[DocumentLine],
    rows: int,
    columns: int,
    words: list[bytes],
) -> tuple[Int32s, Int32s, ArrayLike]:
    """The rows, columns and values of a dense matrix's cells other than 0.

    Values come column by column; of a symmetric matrix, only those of the lower triangle.
    """
    values = []
    for line in lines:
        parts = [number(part) for part in line.text.split()]
        if None in parts or len(parts) != 1 + (b"complex" in words):
            raise document.unexpected(line, "one value")
        if parts not in ([0], [1]):
            document.note(WEIGHTS_IGNORED)
        values.append(parts[0] or parts[-1] or 0.0)
    general = b"general" in words or rows != columns
    skipped = int(b"skew-symmetric" in words)
    expected = rows * columns if general else rows * (rows + 1) // 2 - skipped * rows
    if len(values) != expected:
        cause = f"the size calls for {expected:,} values, but the file has {len(values):,}"
        raise document.error(cause, FETCH_AGAIN, header.number)
    present = np.flatnonzero(values)
    if general:
        heads, tails = np.divmod(present, rows)
    else:
        heads, tails = (side[present] for side in np.triu_indices(rows, skipped))
    check_sole_weight(document)
    return tails.astype(np.int32), heads.astype(np.int32), np.array(values, float)[present]


def is_without_banner(table: TextTable) -> bool:
    """Whether the first row is the size of a matrix that has lost its banner."""
    size = table.first_numbers
    later = [row.line.text.split() for row in table.sample[1:]]
    if len(size) != 3 or not later or len({len(fields) for fields in later}) > 1:
        return False
    rows, columns, entries = size
    named = FORMATS["mtx"].has_suffix(table.document.plain_name)
    if len(later[0]) == 2 and (rows == columns or named):
        return entries > 1 or not is_metis(table)
    places = [wholes(fields[:2]) for fields in later]
    if not all(len(at) == 2 and 0 < at[0] <= rows and 0 < at[1] <= columns for at in places):
        return False
    # As an edge, the row would be a loop at the highest vertex, which is unlikely.
    if rows == columns and (named or entries >= len(later) > 2):
        return True
    return (named or rows == columns or len(later[0]) == 2) and entries == table.count_later_lines()
