"""Matrix Market, with the loose or missing banners that Network Repository's files have."""

import re

import numpy as np

from kplex.arrays import Int32s
from kplex.graph import Graph
from kplex.reading.build import WEIGHTS_IGNORED, build_bipartite, build_graph, numbered_labels
from kplex.reading.cells import number
from kplex.reading.document import FETCH_AGAIN, Document, Line, wholes
from kplex.reading.scan import Shape, scan_pairs

BANNER = re.compile(rb"\s*+%*+[ \t]*+matrixmarket\b(.*)", re.IGNORECASE)

_COMMENTS = "%#"


def read_matrix_market(document: Document) -> Graph:
    banner = BANNER.match(document.data)
    words = banner[1].lower().split() if banner else []
    body = banner.end() if banner else 0
    lines = (line for line in document.content_lines(_COMMENTS) if line.start >= body)
    header = next(lines, None)
    if header is None:
        raise document.error("the line with the matrix's size is missing", FETCH_AGAIN)
    dense = b"array" in words
    size = wholes(header.text.split())
    if len(size) != (2 if dense else 3):
        raise document.unexpected(header, "the numbers of rows, columns and entries")
    rows, columns = size[:2]
    document.check_size(rows if rows == columns else rows + columns, sum(size[2:]), header.number)
    if not banner:
        document.note(f"Line {header.number} was taken for the size of a Matrix Market matrix.")
    if dense:
        tails, heads = _dense_entries(document, header, list(lines), rows, columns, words)
    else:
        first = next(lines, None)
        width = max(2, len(first.text.split())) if first else 2
        tails, heads = _listed_entries(document, header, Shape(width, 1, rows, columns))
        document.check_edge_count(size[2], len(tails), header.number)
    labels = numbered_labels(rows)
    if rows != columns:
        return build_bipartite(document, labels, numbered_labels(columns), tails, heads)
    return build_graph(document, labels, tails, heads, directed=b"general" in words)


def _listed_entries(document: Document, header: Line, shape: Shape) -> tuple[Int32s, Int32s]:
    def read_odd(line: Line) -> tuple[int, int] | None:
        fields = line.text.split()
        if not fields or fields[0][0] in _COMMENTS:
            return None
        if len(fields) != shape.width:
            raise document.unexpected(line, f"an entry of {shape.width} numbers")
        row = document.vertex_index(fields[0], shape.last_tail, line)
        return row, document.vertex_index(fields[1], shape.last_head, line)

    if shape.width > 2:
        document.note("The matrix's values were ignored: every listed entry is an edge.")
    return scan_pairs(document, header.end, shape, read_odd)


def _dense_entries(
    document: Document, header: Line, lines: list[Line], rows: int, columns: int, words: list[bytes]
) -> tuple[Int32s, Int32s]:
    """Values come column by column; of a symmetric matrix, only those of the lower triangle."""
    values = []
    for line in lines:
        parts = [number(part) for part in line.text.split()]
        if None in parts or len(parts) != 1 + (b"complex" in words):
            raise document.unexpected(line, "one value")
        if parts not in ([0], [1]):
            document.note(WEIGHTS_IGNORED)
        values.append(any(parts))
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
    return tails.astype(np.int32), heads.astype(np.int32)
