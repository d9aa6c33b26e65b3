"""The memory for one position in the search: a stack, and one root vertex's sub-problem."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kplex.compiler.arrays import Int32s, Int64s, Words
from kplex.compiler.trace import CAPACITY, COUNT, EVENT_WIDTH
from kplex.errors import TooLarge
from kplex.kernel import codes
from kplex.kernel.state import (
    B_ROW,
    C_ROW,
    DEPTH,
    FACT_SLOTS,
    FRAME_SLOTS,
    LOSS_ROW,
    OUTCOME,
    SIZE,
    SPARE_ROWS,
    STATUS_SLOTS,
    WORDS,
    ListingBuffer,
    SearchSettings,
    SearchStack,
    Subproblem,
)

# Its bit matrix takes 200 MB.
MOST_SUBPROBLEM_VERTICES = 40_000


class TraceEvent(NamedTuple):
    """One row of a kernel's trace. `kernel.codes` says what the numbers of each kind mean."""

    kind: int
    vertex: int
    a: int
    b: int
    c: int


class Workspace:
    """Owns the arrays that the kernels work in, and enlarges them as sub-problems grow."""

    def __init__(self, settings: SearchSettings) -> None:
        self.settings = settings
        self.status = np.zeros(STATUS_SLOTS, np.int64)
        self.facts = np.zeros(FACT_SLOTS, np.int64)
        self.facts[WORDS] = 1
        self.found: ListingBuffer | None = None
        self.make_room()

    def make_room(self) -> None:
        """Allocate for the width in `facts`, with some to spare. Stack and matrix start empty."""
        needed = int(self.facts[WORDS])
        if 64 * needed > MOST_SUBPROBLEM_VERTICES:
            raise TooLarge(
                f"one sub-problem has about {64 * needed:,} vertices, "
                f"and the limit is {MOST_SUBPROBLEM_VERTICES:,}"
            )
        words = max(8, needed + needed // 4)
        n, frames = 64 * words, 64 * words + 2
        rows = n * max(1, self.settings.x_rows)
        try:
            members, owners, rooms = (np.zeros(n + 1, np.int32) for _ in range(3))
            ranks = np.zeros(rows + 1, np.int32)
            sets = np.zeros(frames * self._frame_words(words), np.uint64)
            spare_rows = SPARE_ROWS + self.settings.planes
            set_rows = n if self.settings.rules & codes.COLOURING else 1
            matrix, spare, independent = (
                np.zeros(each * words, np.uint64) for each in (rows, spare_rows, set_rows)
            )
        except MemoryError:
            raise TooLarge(f"there is no memory for a sub-problem of {n:,} vertices") from None
        self.stack = SearchStack(
            self.status, np.zeros(frames * FRAME_SLOTS, np.int64), sets, members
        )
        self.sub = Subproblem(self.facts, ranks, matrix, spare, independent, owners, rooms)
        self.frames = self.stack.frames.reshape(frames, FRAME_SLOTS)
        self.close_root()

    def close_root(self) -> None:
        """Give up what is left of the current root vertex."""
        self.status[DEPTH], self.frames[0, OUTCOME] = 0, codes.PRUNED_EMPTY

    def search_below(self) -> None:
        """Branch on every candidate of the top node, an improvement that may grow further."""
        self.frames[self.depth, OUTCOME] = codes.BRANCHED
        self.frame_set(self.depth, B_ROW)[:] = self.frame_set(self.depth, C_ROW)

    @property
    def depth(self) -> int:
        return int(self.status[DEPTH])

    @property
    def members(self) -> Int32s:
        """S at the top of the stack, in the sub-problem's numbering."""
        return self.stack.members[: self.frames[self.depth, SIZE]]

    def solution(self) -> Int32s:
        """The ranks of S at the top of the stack."""
        return self.sub.ranks[self.members]

    def _frame_words(self, words: int) -> int:
        return (LOSS_ROW + self.settings.planes + self.settings.x_rows) * words

    def used_sets(self) -> Words:
        return self.stack.sets[: (self.depth + 1) * self._frame_words(int(self.facts[WORDS]))]

    def frame_set(self, depth: int, row: int) -> Words:
        """The words of one of a node's bitsets, such as its C_ROW."""
        words = int(self.facts[WORDS])
        start = depth * self._frame_words(words) + row * words
        return self.stack.sets[start : start + words]

    def neighbourhood(self, v: int) -> Words:
        words = int(self.facts[WORDS])
        return self.sub.matrix[v * words : (v + 1) * words]


def elements(bits: Words) -> list[int]:
    """The elements of a bitset, ascending."""
    as_bytes = bits.astype("<u8").view(np.uint8)
    found: list[int] = np.flatnonzero(np.unpackbits(as_bytes, bitorder="little")).tolist()
    return found


def traced(run: Callable[[Int64s], object]) -> list[TraceEvent]:
    """The events of a repeatable kernel call, which runs again if they overflow the trace."""
    capacity = 2048
    while True:
        trace = np.zeros((capacity + 1) * EVENT_WIDTH, np.int64)
        trace[CAPACITY] = capacity
        run(trace)
        count = int(trace[COUNT])
        if count <= capacity:
            rows = trace.reshape(-1, EVENT_WIDTH)[1 : count + 1]
            return [TraceEvent(*row) for row in rows.tolist()]
        capacity = count


def no_trace() -> Int64s:
    """A trace with no capacity, which switches tracing off."""
    return np.zeros(EVENT_WIDTH, np.int64)
