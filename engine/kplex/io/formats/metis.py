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


class MetisHeader(NamedTuple):
    """A line has `leading` numbers about its vertex, then a neighbour at every `stride`."""

    n: int
    m: int
    leading: int
    stride: int


def parse_header(text: str) -> MetisHeader | None:
    """From `n m [flags [weights]]`, where the flags are sizes, vertex weights and edge weights."""
    numbers = wholes(text.split())
    if not 2 <= len(numbers) <= 4:
        return None
    n, m, flags, weights = numbers + [0, 1][len(numbers) - 2 :]
    if not _FLAGS.fullmatch(str(flags)) or weights >= 1 << 16:
        return None
    sized, vertex_weighted, edge_weighted = map(int, f"{flags:03}")
    return MetisHeader(n, m, sized + vertex_weighted * max(weights, 1), 1 + edge_weighted)


def read_metis(document: Document) -> Graph:
    line = next(document.content_lines("%#"), None)
    if line is None:
        raise document.error("the METIS header is missing", FETCH_AGAIN)
    header = parse_header(line.text)
    if header is None:
        raise document.unexpected(line, 'a METIS header such as "34 78"')
    document.check_size(header.n, header.m, line.number)
    data = np.frombuffer(document.data, np.uint8)
    capacity = (len(data) - line.end) // len("1 ")
    tails, heads = np.empty(capacity, np.int32), np.empty(capacity, np.int32)
    at, row, count = line.end, 0, 0
    for stop in chunk_ends(document, at):
        at, row, count = _scan_lists(
            data, at, stop, header.n, header.leading, header.stride, tails, heads, row, count
        )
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
    whole = Graph.from_indices(labels, tails, heads) if weights or document.mutual else graph
    if not np.array_equal(np.bincount(tails, minlength=header.n), np.diff(whole.offsets)):
        cause = "the METIS lists disagree: some edge is not listed once from each end"
        raise document.error(
            cause, "List each edge from both ends, and no loops or repeats", line.number
        )
    return graph


def _weights(document: Document, header: MetisHeader, first: DocumentLine) -> list[float] | None:
    if header.stride == 1:
        return None
    check_sole_weight(document)
    lists = (line.text.split() for line in document.content_lines("%") if line.start > first.start)
    return [float(weight) for fields in lists for weight in fields[header.leading + 1 :: 2]]


def _bad_line(document: Document, header: MetisHeader, at: int, row: int) -> InputError:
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
    n: int,
    leading: int,
    stride: int,
    tails: Int32s,
    heads: Int32s,
    row: int,
    count: int,
) -> tuple[int, int, int]:
    """Append (vertex, neighbour) pairs up to `stop` or a faulty line."""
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
