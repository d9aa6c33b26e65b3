"""One compiled pass over the usual rows of a large table whose labels may be any text.

The kernel splits a line as `cells.py` would, or declines it. Declined rows go to the caller, so
notes and errors do not depend on a file's size. The data is UTF-8 and ends with a line feed,
which bounds each loop.
"""

import itertools
from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kplex.compiler.arrays import Int32s, Int64s
from kplex.compiler.jit import helper, inlined, machine_kernel
from kplex.io.tables.cells import TableRow, TextTable
from kplex.io.tables.label_table import (
    ABSENT,
    LabelTable,
    add_label,
    find_label,
    has_room,
    hash_label,
)
from kplex.io.tables.scan_numbers import (
    NEWLINE,
    NINE,
    PERCENT,
    SPACE,
    TAB,
    ZERO,
    Bytes,
    byte_at,
    skip_blanks,
)

DECLINED = -1

_QUOTE, _HASH, _BRACE, _CLOSING_BRACE, _PARENTHESIS, _SLASH = b'"#{}(/'
_PLUS, _MINUS, _POINT, _COMMA, _SMALL_E, _CAPITAL_E = b"+-.,eE"
# Below the length at which the csv module refuses a cell.
_LONGEST_CELL = 100_000
# Python reads less than this in a fraction of the time that compiling would take.
_LEAST_BYTES = 2 << 20
_ROWS_PER_CALL = 1 << 16
# A call that takes fewer rows than this costs more than it saves.
_WORTHWHILE_ROWS = 16
_NO_WEIGHT = -1


@dataclass
class ScannedTies:
    """The ties so far. `index` numbers the labels in the order of their first use."""

    index: dict[str, int] = field(default_factory=dict)
    tails: "array[int]" = field(default_factory=lambda: array("i"))
    heads: "array[int]" = field(default_factory=lambda: array("i"))
    weights: "array[float]" = field(default_factory=lambda: array("d"))


class UsualRowShape(NamedTuple):
    """The rows that the kernel may take.

    They have `width` cells, labels at `ends` that are not `special`, and a number at `weight`.
    """

    width: int
    ends: tuple[int, int]
    weight: int | None = None
    special: Collection[str] = ()


def unusual_rows(
    table: TextTable, start: int, usual: UsualRowShape, ties: ScannedTies
) -> Iterator[TableRow]:
    """The rows from `start` on, less usual ones that are added to `ties` in their turn."""
    data = table.document.data
    if len(data) - start < _LEAST_BYTES or max(*usual.ends, usual.weight or 0) >= usual.width:
        yield from table.rows(start)
        return
    scanner = _LabelScanner(table, usual, ties)
    number, python_rows = table.document.line_number(start), 1
    while start < len(data):
        rows = table.rows(start, number)
        yield from itertools.islice(rows, python_rows)
        if (following := next(rows, None)) is None:
            return
        before, line = len(ties.tails), following.line
        start = scanner.scan(line.start)
        number = line.number + data.count(b"\n", line.start, start)
        is_worthwhile = len(ties.tails) - before >= _WORTHWHILE_ROWS
        python_rows = 1 if is_worthwhile else min(2 * python_rows, _ROWS_PER_CALL)


class _LabelScanner:
    """Runs the kernel, and appends the rows that it takes to a `ScannedTies`."""

    def __init__(self, table: TextTable, usual: UsualRowShape, ties: ScannedTies) -> None:
        self._document, self._listing = table.document, ties
        self._data = np.frombuffer(table.document.data, np.uint8)
        special = set(usual.special)
        self._labels = LabelTable(special, room=len(self._data))
        # For each of the kernel's numbers, that of `ties`, which the caller's rows draw on too.
        self._positions = array("i", [ABSENT] * len(special))
        weight = _NO_WEIGHT if usual.weight is None else usual.weight
        self._shape = (ord(table.separator), *usual.ends, weight, len(special))
        self._cells = np.empty((2, usual.width), np.int64)
        self._ends = np.empty((2, _ROWS_PER_CALL), np.int32)
        self._weights = np.empty(0 if usual.weight is None else len(self._data), np.uint8)

    def scan(self, at: int) -> int:
        """Add the rows from an offset on, and give the offset of the first unusual one."""
        labels, (starts, ends), (tails, heads) = self._labels, self._cells, self._ends
        while True:
            table = labels.slots, labels.pool, labels.state
            at, count, length = _scan(
                self._data, at, self._shape, table, starts, ends, tails, heads, self._weights
            )
            self._append(tails[:count], heads[:count], self._weights[:length])
            self._document.check_size(len(self._listing.index), len(self._listing.tails))
            self._document.report_parsed(at)
            if labels.is_full:
                labels.grow()
            elif count < _ROWS_PER_CALL:
                return at

    def _append(self, tails: Int32s, heads: Int32s, weights: Bytes) -> None:
        ties, index = self._listing, self._listing.index
        self._positions.extend([index.setdefault(x, len(index)) for x in self._labels.take_new()])
        positions = np.asarray(self._positions)
        ties.tails.frombytes(positions[tails].tobytes())
        ties.heads.frombytes(positions[heads].tobytes())
        ties.weights.extend(map(float, weights.tobytes().split()))


@machine_kernel
def _scan(
    data: Bytes,
    at: int,
    shape: tuple[int, int, int, int, int],
    table: tuple[Int64s, Bytes, Int64s],
    starts: Int64s,
    ends: Int64s,
    tails: Int32s,
    heads: Int32s,
    weights: Bytes,
) -> tuple[int, int, int]:
    """Take usual rows from an offset on, until one is unusual or an array is full.

    Returns where it stopped, the number of rows, and the length of their weights as text.
    """
    separator, tail, head, weight, specials = shape
    slots, pool, state = table
    count = length = 0
    while at < len(data) and count < len(tails) and has_room(slots, state):
        if byte_at(data, at) == NEWLINE:
            at += 1
            continue
        following = split_line(data, at, separator, starts, ends)
        if following == DECLINED or starts[tail] == ends[tail] or starts[head] == ends[head]:
            break
        tail_code = hash_label(data, starts[tail], ends[tail], slots, state)
        head_code = hash_label(data, starts[head], ends[head], slots, state)
        u = find_label(data, starts[tail], ends[tail], tail_code, slots, pool)
        v = find_label(data, starts[head], ends[head], head_code, slots, pool)
        if ABSENT < u < specials or ABSENT < v < specials:
            break
        if weight != _NO_WEIGHT:
            longer = copy_number(data, starts[weight], ends[weight], weights, length)
            if longer == DECLINED:
                break
            length = longer
        if u == ABSENT:
            u = add_label(data, starts[tail], ends[tail], tail_code, slots, pool, state)
        if v == ABSENT:
            v = add_label(data, starts[head], ends[head], head_code, slots, pool, state)
        tails[count], heads[count] = u, v
        count += 1
        at = following
    return at, count, length


@inlined
def split_line(data: Bytes, at: int, separator: int, starts: Int64s, ends: Int64s) -> int:
    """Put a line's cells in `starts` and `ends`, and give the next line's offset, or DECLINED.

    The line must have as many cells as `starts` has room for.

    A cell that only Python can read is given as empty.
    """
    if _may_be_comment(data, skip_blanks(data, at, SPACE)):
        return DECLINED
    count = 0
    while True:
        while byte_at(data, at) == SPACE or (byte_at(data, at) == TAB and separator == SPACE):
            at += 1
        if separator == SPACE and (
            byte_at(data, at) == NEWLINE or _starts_comment(data, at, count)
        ):
            break
        if separator == SPACE and byte_at(data, at) == _PARENTHESIS:  # a tuple may hold spaces
            return DECLINED
        if byte_at(data, at) == _QUOTE:
            start, end, at = _quoted_cell(data, at + 1, separator)
        else:
            start, end, at = _bare_cell(data, at, separator)
        if count == len(starts) or not _ends_cell(byte_at(data, at), separator):
            return DECLINED
        if at - start > _LONGEST_CELL:
            return DECLINED
        if separator != SPACE:
            start, end = _stripped(data, start, end)
        starts[count], ends[count] = start, end
        count += 1
        if byte_at(data, at) == NEWLINE:
            break
        at += 1
    if separator != SPACE and byte_at(data, at - 1) == _CLOSING_BRACE:  # networkx's attributes
        return DECLINED
    while byte_at(data, at) != NEWLINE:
        at += 1
    return at + 1 if count == len(starts) else DECLINED


@inlined
def _may_be_comment(data: Bytes, at: int) -> bool:
    byte = byte_at(data, at)
    return (byte == _HASH) | (byte == PERCENT) | (byte == _SLASH) or _may_be_unicode_space(data, at)


@inlined
def _starts_comment(data: Bytes, at: int, cells_before: int) -> bool:
    byte = byte_at(data, at)
    return cells_before >= 2 and (byte == _HASH) | (byte == _BRACE)


@inlined
def _ends_cell(byte: int, separator: int) -> bool:
    return (byte == separator) | (byte == NEWLINE) | ((byte == TAB) & (separator == SPACE))


@inlined
def _is_text(byte: int) -> bool:
    return (byte != _QUOTE) & ((byte >= SPACE) | (byte == TAB))


@inlined
def _bare_cell(data: Bytes, start: int, separator: int) -> tuple[int, int, int]:
    """The start and end of the text, and the offset at which reading stopped."""
    at = start
    while _is_text(byte_at(data, at)) and not _ends_cell(byte_at(data, at), separator):
        at += 1
    return start, at, at


@helper
def _quoted_cell(data: Bytes, start: int, separator: int) -> tuple[int, int, int]:
    """Like `_bare_cell`. To decline, it stops at the opening quote, which ends no cell."""
    declined, at, is_plain = (start, start, start - 1), start, True
    if separator == SPACE and _starts_comment(data, start, 2):
        return declined
    while True:
        # Python's reader drops the spaces between any quote and a separator.
        if byte_at(data, at) == SPACE:
            return declined
        while _is_text(byte_at(data, at)):
            at += 1
        if byte_at(data, at) != _QUOTE:
            return declined
        if byte_at(data, at + 1) != _QUOTE:
            return start, at if is_plain else start, at + 1
        at += 2
        is_plain = False
        if byte_at(data, at) == SPACE and byte_at(data, skip_blanks(data, at, TAB)) != separator:
            at = skip_blanks(data, at, TAB)


@inlined
def _stripped(data: Bytes, start: int, end: int) -> tuple[int, int]:
    while start < end and byte_at(data, start) <= SPACE:
        start += 1
    while start < end and byte_at(data, end - 1) <= SPACE:
        end -= 1
    last = end - 1
    while last > start and byte_at(data, last) & 0xC0 == 0x80:
        last -= 1
    if start < end and (_may_be_unicode_space(data, start) or _may_be_unicode_space(data, last)):
        end = start
    return start, end


@inlined
def _may_be_unicode_space(data: Bytes, at: int) -> bool:
    """True for each character beyond ASCII that `str.strip` removes, and for some punctuation."""
    if byte_at(data, at) < 0xC2:
        return False
    pair = byte_at(data, at) << 8 | byte_at(data, at + 1)
    if pair == 0xE380:
        return byte_at(data, at + 2) == 0x80
    return (pair == 0xC285) | (pair == 0xC2A0) | (pair == 0xE19A) | (0xE280 <= pair <= 0xE281)


@helper
def copy_number(data: Bytes, start: int, end: int, text: Bytes, length: int) -> int:
    """Append a cell to `text` as a line, if `cells.number` would read it. Gives the new length."""
    first = _after_sign(data, start, end)
    at = _after_digits(data, first, end)
    digits = at - first
    if at < end and (byte_at(data, at) == _POINT) | (byte_at(data, at) == _COMMA):
        at = _after_digits(data, at + 1, end)
        digits = at - first - 1
    if at < end and (byte_at(data, at) == _SMALL_E) | (byte_at(data, at) == _CAPITAL_E):
        first = _after_sign(data, at + 1, end)
        at = _after_digits(data, first, end)
        digits *= at - first
    if at < end or not digits:
        return DECLINED
    for at in range(start, end):
        text[length] = _POINT if byte_at(data, at) == _COMMA else byte_at(data, at)
        length += 1
    text[length] = NEWLINE
    return length + 1


@inlined
def _after_sign(data: Bytes, at: int, end: int) -> int:
    return at + (at < end and (byte_at(data, at) == _PLUS) | (byte_at(data, at) == _MINUS))


@inlined
def _after_digits(data: Bytes, at: int, end: int) -> int:
    while at < end and ZERO <= byte_at(data, at) <= NINE:
        at += 1
    return at
