"""A compiled pass over a large table's usual rows, whose labels may be any text.

Every other row goes to the caller, so notes and refusals do not depend on a file's size.
"""

import itertools
from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kplex.arrays import Int32s, Int64s
from kplex.jit import kernel
from kplex.reading.cells import Row, Table
from kplex.reading.label_table import (
    ABSENT,
    LabelTable,
    add_label,
    find_label,
    has_room,
    hash_label,
)
from kplex.reading.scan import NEWLINE, Bytes, byte_at
from kplex.reading.scan_cells import DECLINED, copy_number, split_line

# Python reads less than this in a fraction of the time that compiling would take.
_LEAST_BYTES = 2 << 20
_ROWS_PER_CALL = 1 << 16
# A call that takes fewer rows than this costs more than it saves.
_WORTHWHILE_ROWS = 16
_NO_WEIGHT = -1


@dataclass
class Listing:
    """The ties so far. `index` numbers the labels in the order of their first use."""

    index: dict[str, int] = field(default_factory=dict)
    tails: "array[int]" = field(default_factory=lambda: array("i"))
    heads: "array[int]" = field(default_factory=lambda: array("i"))
    weights: "array[float]" = field(default_factory=lambda: array("d"))


class UsualRow(NamedTuple):
    """It has `width` cells, labels at `ends` that are not `special`, and a number at `weight`."""

    width: int
    ends: tuple[int, int]
    weight: int | None = None
    special: Collection[str] = ()


def unusual_rows(table: Table, start: int, usual: UsualRow, listing: Listing) -> Iterator[Row]:
    """The rows from `start` on, less usual ones that are added to `listing` in their turn."""
    data = table.document.data
    if len(data) - start < _LEAST_BYTES or max(*usual.ends, usual.weight or 0) >= usual.width:
        yield from table.rows(start)
        return
    scanner = _Scanner(table, usual, listing)
    number, turn = table.document.line_number(start), 1
    while start < len(data):
        rows = table.rows(start, number)
        yield from itertools.islice(rows, turn)
        if (following := next(rows, None)) is None:
            return
        before, line = len(listing.tails), following.line
        start = scanner.scan(line.start)
        number = line.number + data.count(b"\n", line.start, start)
        is_worthwhile = len(listing.tails) - before >= _WORTHWHILE_ROWS
        turn = 1 if is_worthwhile else min(2 * turn, _ROWS_PER_CALL)


class _Scanner:
    def __init__(self, table: Table, usual: UsualRow, listing: Listing) -> None:
        self._document, self._listing = table.document, listing
        self._data = np.frombuffer(table.document.data, np.uint8)
        special = set(usual.special)
        self._labels = LabelTable(special, room=len(self._data))
        # For each of the kernel's numbers, the listing's, which the caller's rows draw on too.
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
            self._list(tails[:count], heads[:count], self._weights[:length])
            self._document.check_size(len(self._listing.index), len(self._listing.tails))
            self._document.report_parsed(at)
            if labels.is_full:
                labels.grow()
            elif count < _ROWS_PER_CALL:
                return at

    def _list(self, tails: Int32s, heads: Int32s, weights: Bytes) -> None:
        listing, index = self._listing, self._listing.index
        self._positions.extend([index.setdefault(x, len(index)) for x in self._labels.take_new()])
        positions = np.asarray(self._positions)
        listing.tails.frombytes(positions[tails].tobytes())
        listing.heads.frombytes(positions[heads].tobytes())
        listing.weights.extend(map(float, weights.tobytes().split()))


@kernel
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
    """Where it stopped, the number of rows, and the length of their weights as text."""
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
