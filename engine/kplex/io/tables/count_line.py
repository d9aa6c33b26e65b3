"""Reads the counts of vertices and edges above an edge list, in its first rows or in comments."""

import re
from collections.abc import Sequence

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.io.document import FETCH_AGAIN, Document, DocumentLine
from kplex.io.tables.cells import TableRow

_SNAP_COUNT = re.compile(rb"^# *Nodes: *\d+,? +Edges: *(\d{1,18})\b", re.MULTILINE)
_KONECT_COUNT = re.compile(rb"\A% *(?:sym|asym|bip)\b.*\n% *(\d{1,18}) +(\d{1,18}) +(\d{1,18}) *\n")
_BARE_COUNT = re.compile(rb"^[#%] *(\d{1,9}) +(?:\1 +)?(\d{1,18})\s*\Z", re.MULTILINE)
_IF_EDGE = "if it is an edge, use --format pairs"


def check_commented_count(document: Document, preamble: bytes, found: int) -> None:
    """Refuse a file with fewer edges than a comment of SNAP or KONECT declares."""
    count = _SNAP_COUNT.search(preamble) or _KONECT_COUNT.search(preamble)
    if count and found < int(count[1]) != 2 * found:
        document.check_edge_count(int(count[1]), found, document.line_number(count.start(1)))


def commented_sizes(document: Document, preamble: bytes) -> tuple[int, int]:
    """How many vertices KONECT declares for each column, or zeros."""
    counts = _KONECT_COUNT.match(preamble)
    if not counts:
        return 0, 0
    left, right = int(counts[2]), int(counts[3])
    document.check_size(max(left, right), 0, document.line_number(counts.start(2)))
    return left, right


def declared_in_comment(document: Document, preamble: bytes, tails: Int32s, heads: Int32s) -> range:
    """The vertex numbers of a last comment `n m` or `n n m`, if `m` rows follow."""
    counts = _BARE_COUNT.search(preamble)
    if not counts or int(counts[2]) not in (len(tails), 2 * len(tails)):
        return range(0)
    n = int(counts[1])
    document.check_size(n, len(tails), document.line_number(counts.start()))
    return _vertex_numbers(n, tails, heads)


def declared_in_row(
    document: Document,
    line: DocumentLine,
    counts: list[int],
    tails: Int32s,
    heads: Int32s,
    names: list[str] | None,
) -> range | None:
    """The vertex numbers that the line declares, given the edges after it.

    None if the line is an edge; empty if it holds counts, but the vertices are not 0 or 1 to n.
    """
    (n, m), rows = counts, len(tails)
    if rows == 0:
        return None
    numbers, highest = _vertex_numbers(n, tails, heads), int(max(tails.max(), heads.max()))
    fits = names is None and highest < numbers.stop
    if m == rows and names and all(name.isdigit() and len(name) < 10 for name in names[1:]):
        # Only the would-be count is too long to be stored as a number.
        document.check_size(n, m, line.number)
    # Some count each edge from both its ends.
    doubled = m == 2 * rows and n + 1 < m <= n * (n - 1)
    if fits and (m == rows or doubled or (m < rows and m == _distinct_edges(tails, heads))):
        document.check_size(n, m, line.number)
    elif m == rows and n == len(np.union1d(tails, heads)):
        numbers = range(0)
    elif m == rows > 1 and _may_count_spare_vertices(counts, tails, heads, names):
        cause = f"this may be an edge, or counts of {n:,} vertices and the {m:,} edges that follow"
        raise document.error(
            cause, "Skip it with --header, or keep it with --no-header", line.number
        )
    else:
        if fits:
            _report_wrong_count(document, line, n, m, rows, highest)
        return None
    document.note(f"Line {line.number} was taken for counts of vertices and edges; {_IF_EDGE}.")
    return numbers


def _may_count_spare_vertices(
    counts: list[int], tails: Int32s, heads: Int32s, names: list[str] | None
) -> bool:
    """Whether `n` exceeds the vertices that have edges, and `n m` would not join two of them."""
    used = np.union1d(tails, heads)
    # Text labels are numbered as they come, so the first row's are 0 and 1.
    return counts[0] > len(used) and not np.isin([0, 1] if names else counts, used).all()


def declared_alone(
    document: Document,
    counts: Sequence[TableRow],
    tails: Int32s,
    heads: Int32s,
    names: list[str] | None,
) -> range:
    """The vertex numbers declared by lines of one number each: `n`, `m`, or `n` and then `m`."""
    line, n, rows = counts[0].line, int(counts[0].cells[0]), len(tails)
    if len(counts) > 1 and (m := int(counts[1].cells[0])) != 2 * rows:
        document.check_edge_count(m, rows, counts[1].line.number)
    numbers = _vertex_numbers(n, tails, heads)
    spare = numbers.stop - 1 - int(max(tails.max(), heads.max()))
    if len(counts) == 1 and n == rows and (names or spare):
        document.note(f"Line {line.number} was taken for the count of edges.")
        return range(0)
    if (names or spare < 0) and n != len(np.union1d(tails, heads)):
        raise document.unexpected(line, "an edge, or the count of the vertices or edges below")
    document.check_size(n, rows, line.number)
    document.note(f"Line {line.number} was taken for the count of vertices.")
    return numbers


def _vertex_numbers(n: int, tails: Int32s, heads: Int32s) -> range:
    """The numbers of `n` vertices: from 0 if an edge has that end, else from 1."""
    return range(1, n + 1) if min(tails.min(), heads.min()) else range(n)


def _distinct_edges(tails: Int32s, heads: Int32s) -> int:
    keys = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    keys = np.sort(keys[tails != heads])
    return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(len(keys))


def _report_wrong_count(
    document: Document, line: DocumentLine, n: int, m: int, rows: int, highest: int
) -> None:
    """Refuse or note a first row `n m` in which `n` fits the vertices, but `m` is not the row
    count.
    """
    if m > n * (n - 1):
        return
    if m > n + 1 or min(n, m) > highest + 1:
        cause = f"this looks like counts of {n:,} vertices and {m:,} edges, but {rows:,} follow"
        raise document.error(cause, f"{FETCH_AGAIN}; {_IF_EDGE}", line.number)
    document.note(f"Line {line.number} was read as an edge, not as counts of vertices and edges.")
