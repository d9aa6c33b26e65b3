"""nauty's graph6, sparse6 and digraph6. networkx's readers make an object of every vertex."""

import re

import numpy as np
from numpy.typing import NDArray

from kplex.graph import Graph
from kplex.io.build import build_graph, numbered_labels
from kplex.io.document import FETCH_AGAIN, Document
from kplex.io.format_records import FORMATS

_SUFFIXES = (*FORMATS["graph6"].suffixes.split(), ".d6", ".graph6", ".sparse6")

# Each character holds six bits. The number of vertices takes one, three or six of them.
_GRAPH = re.compile(
    rb"\s*(?P<banner>>>(?:graph|sparse|digraph)6<<)?(?P<kind>[:&]?)"
    rb"(?P<size>~~[?-~]{6}|~[?-~]{3}|[?-}])(?P<body>[?-~]*+)[ \t]*\n"
)
_ZERO = ord("?")


def is_graph6(document: Document) -> bool:
    """Whether the suffix, the banner, or the lengths of the first and last lines show graph6."""
    found = _GRAPH.match(document.data)
    if document.plain_name.endswith(_SUFFIXES) or (found and found["banner"]):
        return True
    if not found:
        return False
    # A word may pass for a graph, but not above lines that do not.
    last = _GRAPH.match(document.data, document.data.rstrip().rfind(b"\n") + 1)
    return all(line and _has_its_length(line) for line in (found, last))


def read_graph6(document: Document) -> Graph:
    """Read the file's one graph. Its vertices are numbered from 0."""
    found = _GRAPH.match(document.data)
    if not found:
        raise document.unexpected(next(document.lines()), "a graph in graph6 or sparse6")
    if rest := document.data[found.end() :].split():
        cause = f"the file holds {len(rest) + 1:,} graphs, one to a line"
        raise document.error(cause, "Keep one to a file")
    n = _size(found)
    document.check_size(n, 0, 1)
    if not _has_its_length(found):
        raise document.error(f"the line is not as long as {n:,} vertices take", FETCH_AGAIN, 1)
    codes = np.frombuffer(found["body"], np.uint8) - np.uint8(_ZERO)
    bits = np.unpackbits(codes[:, None], axis=1)[:, 2:].ravel()
    labels = numbered_labels(n, first=0)
    if found["kind"] == b":":
        return build_graph(document, labels, *_sparse_ends(bits, n))
    document.check_size(n, int(np.count_nonzero(bits)), 1)
    if found["kind"] == b"&":
        tails, heads = np.divmod(np.flatnonzero(bits[: n * n]), max(n, 1))
        return build_graph(document, labels, tails, heads, directed=True)
    slots = np.flatnonzero(bits[: n * (n - 1) // 2])
    column_starts = np.arange(n) * np.arange(-1, n - 1) // 2
    heads = column_starts.searchsorted(slots, "right") - 1
    return build_graph(document, labels, slots - column_starts[heads], heads)


def _size(found: re.Match[bytes]) -> int:
    """The number of vertices that a line declares."""
    digits = found["size"][{1: 0, 4: 1, 8: 2}[len(found["size"])] :]
    return sum((digit - _ZERO) << 6 * place for place, digit in enumerate(reversed(digits)))


def _has_its_length(found: re.Match[bytes]) -> bool:
    """Whether a line is as long as its number of vertices calls for."""
    n = _size(found)
    bits = n * n if found["kind"] == b"&" else n * (n - 1) // 2
    return found["kind"] == b":" or len(found["body"]) == -(-bits // 6)


def _sparse_ends(bits: NDArray[np.uint8], n: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Decode the edges of sparse6, which is a list of steps that move a current vertex v.

    A step adds its first bit to v. Its number then moves v up to it, or is v's neighbour.
    """
    width = 1 + max(1, (n - 1).bit_length())
    steps = bits[: len(bits) - len(bits) % width].reshape(-1, width)
    numbers = np.zeros(len(steps), np.int64)
    for column in steps.T[1:]:
        numbers = 2 * numbers + column
    added = np.cumsum(steps[:, 0], dtype=np.int64)
    jumped = np.maximum.accumulate(np.append(0, numbers - added))
    v = added + jumped[:-1]
    is_edge = (numbers <= v) & (v < n)
    return numbers[is_edge], v[is_edge]
