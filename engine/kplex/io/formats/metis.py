"""METIS graphs: a header, then a line of neighbours for each vertex."""

import re
from typing import NamedTuple

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.compiler.jit import kernel
from kplex.errors import InputError
from kplex.graph import Graph
from kplex.io.build import WEIGHTS_IGNORED, build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, Document, DocumentLine, wholes
from kplex.io.format_records import FORMATS
from kplex.io.tables.cells import TextTable
from kplex.io.tables.scan_numbers import (
    NEWLINE,
    PERCENT,
    SPACE,
    Bytes,
    byte_at,
    chunk_ends,
    read_number,
    skip_blanks,
)
from kplex.io.weights import check_sole_weight

_FLAGS = re.compile(r"[01]{1,3}")


class _MetisHeader(NamedTuple):
    """The counts of vertices and edges, and the layout of the lines below.

    A line has `leading` numbers about its vertex, then a neighbour at every `stride`.
    """

    n: int
    m: int
    leading: int
    stride: int


def _parse_header(text: str) -> _MetisHeader | None:
    """Parse `n m [flags [weights]]`, or give None. The flags are for sizes, vertex weights and
    edge weights.
    """
    numbers = wholes(text.split())
    if not 2 <= len(numbers) <= 4:
        return None
    n, m, flags, weights = numbers + [0, 1][len(numbers) - 2 :]
    if not _FLAGS.fullmatch(str(flags)) or weights >= 1 << 16:
        return None
    sized, vertex_weighted, edge_weighted = map(int, f"{flags:03}")
    return _MetisHeader(n, m, sized + vertex_weighted * max(weights, 1), 1 + edge_weighted)


def is_metis(table: TextTable) -> bool:
    """Whether a table of numbers is a METIS header and lists of neighbours, and not edges."""
    document = table.document
    header = _parse_header(table.sample[0].line.text)
    if header is None or not table.first_numbers:
        return False
    named = FORMATS["metis"].has_suffix(document.plain_name)
    lists = []
    for row in table.sample[1:]:
        numbers = wholes(row.line.text.split())
        neighbours = numbers[header.leading :: header.stride]
        if not numbers or not all(0 < v <= header.n for v in neighbours):
            # A faulty METIS file is still told by its uneven lines.
            return named and len({len(row.line.text.split()) for row in table.sample[1:]}) > 1
        lists.append(numbers)
    widths = [len(numbers) for numbers in lists]
    if len(set(widths)) > 1 and (named or 2 * widths.count(2) < len(widths)):
        return True
    if named and (not lists or header.m != table.count_later_lines()):
        return True
    # Edges hardly ever pass for lists in which every edge appears from both ends.
    if not lists or (header.m == 0 and not header.leading):
        return False
    try:
        read_metis(Document(document.name, document.data))
    except InputError:
        return False
    return True


def read_metis(document: Document) -> Graph:
    """Read the lists of neighbours, and check that they give each edge from both its ends."""
    line = next(document.content_lines("%#"), None)
    if line is None:
        raise document.error("the METIS header is missing", FETCH_AGAIN)
    header = _parse_header(line.text)
    if header is None:
        raise document.unexpected(line, 'a METIS header such as "34 78"')
    document.check_size(header.n, header.m, line.number)
    data = np.frombuffer(document.data, np.uint8)
    capacity = (len(data) - line.end) // len("1 ")
    tails, heads = np.empty(capacity, np.int32), np.empty(capacity, np.int32)
    at, row, count = line.end, 0, 0
    for stop in chunk_ends(document, at):
        at, row, count = _scan_lists(data, at, stop, tuple(header), tails, heads, row, count)
        if at < stop:
            raise _bad_line(document, header, at, row)
    # Lines for the last vertices may be missing if they were blank: the count then still agrees.
    if count != 2 * header.m or (header.leading and row < header.n):
        cause = (
            f"the METIS header calls for {header.n:,} lines with {2 * header.m:,} neighbours in "
            f"all, but the file has {min(row, header.n):,} with {count:,}"
        )
        raise document.error(cause, f"{FETCH_AGAIN}, or correct the counts", line.number)
    tails, heads = tails[:count], heads[:count]
    labels = numbered_labels(header.n)
    if header.leading:
        document.note("Vertex weights were ignored.")
    if header.stride > 1:
        document.note(WEIGHTS_IGNORED)
    weights = _weights(document, header, line) if document.wants_weights else None
    graph = build_graph(document, labels, tails, heads, weights=weights, listed_twice=True)
    unfiltered = Graph.from_indices(labels, tails, heads) if weights or document.mutual else graph
    if not np.array_equal(np.bincount(tails, minlength=header.n), np.diff(unfiltered.offsets)):
        cause = "the METIS lists disagree: some edge is not listed once from each end"
        remedy = "List each edge from both ends, and no loops or repeats"
        raise document.error(cause, remedy, line.number)
    return graph


def _weights(document: Document, header: _MetisHeader, first: DocumentLine) -> list[float] | None:
    if header.stride == 1:
        return None
    check_sole_weight(document)
    lists = (line.text.split() for line in document.content_lines("%") if line.start > first.start)
    return [float(weight) for fields in lists for weight in fields[header.leading + 1 :: 2]]


def _bad_line(document: Document, header: _MetisHeader, at: int, row: int) -> InputError:
    """The error for the line at offset `at`, which is that of vertex `row`."""
    wanted = f"METIS neighbours from 1 to {header.n}"
    if row >= header.n:
        wanted = f"the end of the file after {header.n:,} METIS vertices"
    elif header.leading or header.stride > 1:
        wanted += ", with the weights that the header calls for"
    return document.unexpected(next(document.lines(at)), wanted)


@kernel
def _scan_lists(
    data: Bytes,
    start: int,
    stop: int,
    header: tuple[int, ...],
    tails: Int32s,
    heads: Int32s,
    row: int,
    count: int,
) -> tuple[int, int, int]:
    """Append (vertex, neighbour) pairs up to `stop` or a faulty line."""
    n, _, leading, stride = header
    while start < stop:
        at = skip_blanks(data, start, SPACE)
        if byte_at(data, at) == PERCENT:
            while byte_at(data, at) != NEWLINE:
                at += 1
        else:
            to_skip = leading
            while byte_at(data, at) != NEWLINE:
                value, at = read_number(data, at)
                if value < 0 or row >= n or not (to_skip or 1 <= value <= n):
                    return start, row, count
                if to_skip:
                    to_skip -= 1
                else:
                    tails[count], heads[count] = row, value - 1
                    count += 1
                    to_skip = stride - 1
                at = skip_blanks(data, at, SPACE)
            if to_skip and row < n:
                break
            row += 1
        start = at + 1
    return start, row, count
