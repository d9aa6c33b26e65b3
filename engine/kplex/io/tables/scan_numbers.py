"""One compiled pass over lines that hold two vertex numbers.

The kernel takes only lines of the usual shape. It stops at any other, and Python decides.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s
from kplex.compiler.intrinsics import element
from kplex.compiler.jit import inlined, kernel
from kplex.io.document import Document, DocumentLine

Bytes = NDArray[np.uint8]

LARGEST_NUMBER = 2**31 - 1
NEWLINE, SPACE, TAB, ZERO, NINE, PERCENT = b"\n \t09%"
_QUOTE, _HASH, _BRACE = b'"#{'
_CHUNK = 1 << 22
_SHORTEST_LINE = len("1 2\n")


class NumberLineShape(NamedTuple):
    """The lines that the kernel may take: `width` fields that start with two vertex numbers.

    Those run from `first` to `last_tail` and `last_head`, and are stored less `first`.
    """

    width: int
    first: int = 0
    last_tail: int = LARGEST_NUMBER
    last_head: int = LARGEST_NUMBER
    separator: int = SPACE
    # A letter that starts each line, as in DIMACS, or 0.
    prefix: int = 0


def scan_pairs(
    document: Document,
    start: int,
    shape: NumberLineShape,
    read_unusual: Callable[[DocumentLine], tuple[int, int] | None],
) -> tuple[Int32s, Int32s]:
    """The pairs from `start` on. `read_unusual` gives any other line's pair, or None to skip it."""
    data = np.frombuffer(document.data, np.uint8)
    # Pages that are never written cost nothing, so the bound need not be tight.
    capacity = (len(data) - start) // _SHORTEST_LINE + 1
    tails, heads = np.empty(capacity, np.int32), np.empty(capacity, np.int32)
    count, at = 0, start
    known_offset, known_number = 0, 1
    for stop in chunk_ends(document, start):
        while at < stop:
            at, count = _scan(data, at, stop, tuple(shape), tails, heads, count)
            if at < stop:
                known_number += document.data.count(b"\n", known_offset, at)
                line = next(document.lines(at, known_number))
                known_offset, at = at, line.end
                if pair := read_unusual(line):
                    tails[count], heads[count] = pair
                    count += 1
        document.check_size(0, count)
    return tails[:count], heads[:count]


def chunk_ends(document: Document, start: int) -> Iterator[int]:
    """Offsets of line ends some megabytes apart, with progress reported between them."""
    while start < len(document.data):
        document.report_parsed(start)
        start = document.data.find(b"\n", start + _CHUNK) + 1 or len(document.data)
        yield start


@inlined
def byte_at(data: Bytes, at: int) -> int:
    # An unsigned index spares the test for a negative one.
    return element(data, at)


@inlined
def skip_blanks(data: Bytes, at: int, separator: int) -> int:
    """The offset after any spaces, and after any tabs unless they are the separator."""
    while byte_at(data, at) == SPACE or (byte_at(data, at) == TAB and separator != TAB):
        at += 1
    return at


@inlined
def read_number(data: Bytes, start: int) -> tuple[int, int]:
    """The number at `start` and the offset after it; -1 if it is absent, padded or too long."""
    at, value = start, 0
    while ZERO <= byte_at(data, at) <= NINE:
        value = 10 * value + byte_at(data, at) - ZERO
        at += 1
    length = at - start
    if length == 0 or length > 10 or (byte_at(data, start) == ZERO and length > 1):
        value = -1
    return value, at


@inlined
def _count_rest(data: Bytes, at: int, separator: int) -> tuple[int, int]:
    """How many more fields the line has, and where it ends; -1 if only Python can tell."""
    fields, after_gap, in_remark = 0, False, False
    while byte_at(data, at) != NEWLINE:
        byte = byte_at(data, at)
        if byte == _QUOTE and not in_remark:
            return -1, at
        if byte == separator != SPACE:
            fields += 1
        elif byte == SPACE or byte == TAB:  # noqa: SIM109
            after_gap = True
        elif separator == SPACE and after_gap:
            in_remark |= (byte == _HASH) | (byte == _BRACE)
            fields += not in_remark
            after_gap = False
        elif fields == 0 and not in_remark:
            return -1, at
        at += 1
    return fields, at


@kernel
def _scan(
    data: Bytes,
    start: int,
    stop: int,
    shape: tuple[int, ...],
    tails: Int32s,
    heads: Int32s,
    count: int,
) -> tuple[int, int]:
    """Append pairs up to `stop` or an unusual line. The data's last line feed bounds each loop."""
    width, first, last_tail, last_head, separator, prefix = shape
    while start < stop:
        at = start
        if prefix:
            if byte_at(data, at) != prefix:
                break
            at += 1
        at = skip_blanks(data, at, separator)
        if byte_at(data, at) == NEWLINE and not prefix:
            start = at + 1
            continue
        tail, at = read_number(data, at)
        gap = byte_at(data, at)
        if gap != separator and not (gap == TAB and separator == SPACE):
            break
        head, at = read_number(data, skip_blanks(data, at + 1, separator))
        rest, at = _count_rest(data, at, separator)
        if rest + 2 != width or not (first <= tail <= last_tail and first <= head <= last_head):
            break
        tails[count], heads[count] = tail - first, head - first
        count += 1
        start = at + 1
    return start, count
