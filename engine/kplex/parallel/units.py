"""Units of work. Each names a family of vertex sets, so any bound and any rules can search it.

Vertices are ranks. A set's root is its outermost vertex.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.kernel import codes
from kplex.kernel.state import B_ROW, C_ROW, DEPTH, OUTCOME, S_ROW, TO_EXCLUDE, VERTICES, WORDS
from kplex.stepping.cursor import NO_LIMITS, Cursor, RestorePoint
from kplex.stepping.workspace import elements


@dataclass(frozen=True)
class RootRangeUnit:
    """The sets whose root has a rank from `first` to `end` − 1."""

    first: int
    end: int


@dataclass(frozen=True)
class BranchUnit:
    """The sets between S and S ∪ C that hold a vertex of B, if B has any. Their root is in S."""

    S: tuple[int, ...]
    C: tuple[int, ...]
    B: tuple[int, ...] = ()

    @property
    def first(self) -> int:
        return max(self.S)

    @property
    def end(self) -> int:
        return self.first + 1


Unit = RootRangeUnit | BranchUnit


def within(units: Iterable[Unit], first: int, end: int) -> list[Unit]:
    """What the units hold of those roots, innermost first, with touching ranges joined."""
    kept: list[Unit] = []
    for unit in sorted(units, key=lambda unit: unit.first):
        low, high = max(first, unit.first), min(end, unit.end)
        if low >= high:
            continue
        if isinstance(unit, BranchUnit):
            kept.append(unit)
        elif kept and isinstance(last := kept[-1], RootRangeUnit) and last.end >= low:
            kept[-1] = RootRangeUnit(last.first, max(last.end, high))
        else:
            kept.append(RootRangeUnit(low, high))
    return kept


@dataclass(frozen=True)
class StackPosition:
    """A cursor's stack inside a root vertex, with what it takes to read it."""

    stack: RestorePoint
    ranks: Int32s
    words: int

    @classmethod
    def of(cls, cursor: Cursor) -> "StackPosition":
        ranks = cursor.sub.ranks[: cursor.facts[VERTICES]].copy()
        return cls(cursor.save(), ranks, int(cursor.facts[WORDS]))

    def open_branches(self) -> Iterator[BranchUnit]:
        """What the kernel's `choose_move` has yet to hand out, the last one first."""
        frames = self.stack.frames
        sets = self.stack.sets.reshape(len(frames), -1, self.words)
        for frame, rows in zip(frames, sets, strict=True):
            if frame[OUTCOME] != codes.BRANCHED:
                continue
            S, C, B = (self.ranks[elements(rows[row])].tolist() for row in (S_ROW, C_ROW, B_ROW))
            if frame[TO_EXCLUDE] != codes.NOBODY:
                excluded = self.ranks[frame[TO_EXCLUDE]]
                yield BranchUnit(tuple(S), tuple(v for v in C if v != excluded))
            if len(B) == 1:
                yield BranchUnit((*S, *B), tuple(v for v in C if v != B[0]))
            elif B:
                yield BranchUnit(tuple(S), tuple(C), tuple(B))


def enter(cursor: Cursor, branch: BranchUnit) -> bool:
    """Leave the cursor with the branch as all that is left of its root. False if it is hopeless.

    The kernel itself lets S join, one vertex at a time, so that its own state is built for it.
    The last step is left to the next `advance`.
    """
    cursor.start_at_root(branch.first)
    if not _visit_one(cursor, branch):
        return False
    cursor.status[DEPTH] = 0
    ranks = cursor.sub.ranks[: cursor.facts[VERTICES]].tolist()
    numbers = {rank: v for v, rank in enumerate(ranks)}
    if not all(rank in numbers for rank in branch.S):
        return False
    _set_row(cursor, C_ROW, [numbers[rank] for rank in branch.S + branch.C if rank in numbers])
    root, *others = sorted(branch.S, reverse=True)
    # The kernel expects the required vertices next, innermost first.
    others.sort(key=lambda rank: min(rank, cursor.settings.required))
    steps = [{numbers[rank]} for rank in (root, *others)]
    if branch.B:
        steps.append({numbers[rank] for rank in branch.B if rank in numbers})
    for step in steps[:-1]:
        if not (_branch_on(cursor, step) and _visit_one(cursor, branch)):
            return False
        if cursor.improved:
            cursor.instance.accept(cursor.solution())
        elif cursor.frames[cursor.depth, OUTCOME] != codes.BRANCHED:
            return False
    return _branch_on(cursor, steps[-1])


def _branch_on(cursor: Cursor, vertices: set[int]) -> bool:
    """Make those of them that are still candidates the top node's only branches."""
    B = vertices.intersection(elements(cursor.frame_set(cursor.depth, C_ROW)))
    _set_row(cursor, B_ROW, list(B))
    frame = cursor.frames[cursor.depth]
    frame[OUTCOME], frame[TO_EXCLUDE] = codes.BRANCHED, codes.NOBODY
    return bool(B)


def _visit_one(cursor: Cursor, branch: BranchUnit) -> bool:
    limits = NO_LIMITS._replace(last_node=cursor.node + 1, root_end=branch.end)
    while cursor.node < limits.last_node:
        if cursor.advance(limits) == codes.OUT_OF_ROOTS:
            return False
    return True


def _set_row(cursor: Cursor, row: int, vertices: list[int]) -> None:
    words = cursor.frame_set(cursor.depth, row)
    chosen = np.zeros(64 * len(words), bool)
    chosen[vertices] = True
    words[:] = np.packbits(chosen, bitorder="little").view("<u8")
