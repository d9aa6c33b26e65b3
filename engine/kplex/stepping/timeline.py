"""One run of the search that can be rewound, by replaying from the nearest restore point."""

import bisect
from dataclasses import dataclass

import numpy as np

from kplex.compiler.activity import work_clock
from kplex.kernel import codes
from kplex.kernel.state import (
    HEAVY_COUNT,
    HEAVY_FROM,
    NUMBER,
    OUTCOME,
    RECORDING,
    TALLIES,
    AdvanceLimits,
    SummaryArrays,
)
from kplex.rules import REASONS
from kplex.stepping.cursor import NO_LIMITS, Cursor, RestorePoint
from kplex.stepping.instance import Instance

_HEAVY_SUBTREES, _FIRST_HEAVY_FROM = 1 << 17, 256


class SubtreeSummaries:
    """Remembers the sizes of heavy subtrees, and where each root vertex's subtree begins.

    Its memory is fixed, so it forgets the lighter subtrees as the run grows.
    """

    def __init__(self, ranks: int) -> None:
        sizes = (4, 2 * _HEAVY_SUBTREES, ranks + 1, 1)
        self.records = SummaryArrays(*(np.zeros(size, np.int64) for size in sizes))
        self._status, self._heavy = self.records.status, self.records.heavy.reshape(-1, 2)
        self._status[RECORDING], self._status[HEAVY_FROM] = True, _FIRST_HEAVY_FROM
        self._cut_short: dict[int, int] = {}
        self._sorted = self._heavy[:0].T

    def make_room(self) -> None:
        """Forget the lighter subtrees when the table fills."""
        status = self._status
        while status[HEAVY_COUNT] > _HEAVY_SUBTREES * 3 // 4:
            status[HEAVY_FROM] *= 2
            heavy = self._heavy[: status[HEAVY_COUNT]]
            kept = heavy[heavy[:, 1] >= status[HEAVY_FROM]]
            heavy[: len(kept)], status[HEAVY_COUNT] = kept, len(kept)
            self._sorted = self._heavy[:0].T

    def cut_short(self, path: list[int]) -> None:
        """Note that the subtrees on this path end at its last node, an improvement."""
        self._cut_short.update((node, path[-1] + 1 - node) for node in path)

    def subtree_size(self, node: int) -> int | None:
        """The nodes in a subtree, or None for a light one, which is quicker to replay."""
        if node in self._cut_short:
            return self._cut_short[node]
        if self._sorted.shape[1] != self._status[HEAVY_COUNT]:
            heavy = self._heavy[: self._status[HEAVY_COUNT]]
            self._sorted = heavy[heavy[:, 0].argsort()].T.copy()
        nodes, sizes = self._sorted
        place = int(nodes.searchsorted(node))
        return int(sizes[place]) if place < len(nodes) and nodes[place] == node else None


# Long enough that Python's share is small, short enough that a pause feels immediate.
SLICE_SECONDS = 0.015
# Past either limit, every other restore point is dropped, and going back takes twice as long.
MOST_RESTORE_POINTS, MOST_RESTORE_BYTES = 16_384, 96 << 20


@dataclass(frozen=True)
class Breakpoints:
    """Where a run stops.

    That is at an improvement, when |S| reaches `depth`, when the vertex of that `rank` joins S, or
    at a node that DisePUB prunes and PUB would not.
    """

    improvement: bool = False
    depth: int | None = None
    rank: int | None = None
    dise_only: bool = False

    def limits(self) -> AdvanceLimits:
        return NO_LIMITS._replace(
            break_size=codes.NOBODY if self.depth is None else self.depth,
            break_rank=codes.NOBODY if self.rank is None else self.rank,
            break_on_dise_only=int(self.dise_only),
        )

    def stops_at_improvement(self, cursor: Cursor) -> bool:
        """Whether to stop at an improvement, where the kernel does not test the breakpoints."""
        S = cursor.solution()
        return self.improvement or len(S) == self.depth or int(S[-1]) == self.rank


class Timeline:
    """A search in which one can go to any node, backwards or forwards.

    `cursor` is the current position, and `frontier` the furthest one reached.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.cursor = Cursor(instance, SLICE_SECONDS)
        self.summaries = SubtreeSummaries(instance.reduction.core)
        self.frontier = self.cursor.save()
        self.finished = False
        self.seconds = 0.0
        self.improvements: list[int] = []
        """The nodes after which lb rose, by their own S or by the local search."""
        self.lbs = [instance.first_lb]
        """The first lb, and the one after each of those."""
        self.cuts: list[int] = []
        """Those of them that ended their root vertex's subtree."""
        self._restore_points = [self.frontier]
        self._pinned = {0}
        self._spacing, self._saved_at, self._bytes = 0.6 * SLICE_SECONDS, 0.0, 0

    @property
    def visited(self) -> int:
        return self.frontier.node + 1

    @property
    def at_end(self) -> bool:
        return self.finished and self.cursor.node == self.frontier.node

    @property
    def tallies(self) -> dict[str, int]:
        """Visited nodes by the reason for their verdict."""
        return dict(zip(REASONS, self.frontier.status[TALLIES:].tolist(), strict=True))

    def lb_at(self, node: int) -> int:
        """The lb with which a visited node was entered."""
        return self.lbs[bisect.bisect_left(self.improvements, node)]

    @property
    def outcome(self) -> int:
        cursor = self.cursor
        return int(cursor.frames[cursor.depth, OUTCOME]) if cursor.node else cursor.root_outcome

    def advance(self, limits: AdvanceLimits) -> int:
        """Go forward by one slice of time, and return the kernel's reason for stopping."""
        cursor, began = self.cursor, work_clock()
        if self.at_end:
            return codes.OUT_OF_ROOTS
        is_new = cursor.node == self.frontier.node
        if cursor.next_lb > cursor.lb:
            cursor.take_improvement()
        if is_new:
            self.summaries.make_room()
            stop = cursor.lead(limits, self.summaries.records)
            self._record(began)
        else:
            # The kernel knows nothing of the local search, and would run past its finds.
            ahead = [node for node in self.improvements if node > cursor.node]
            last_node = min(limits.last_node, self.frontier.node, *ahead[:1])
            stop = cursor.advance(limits._replace(last_node=last_node))
        if stop == codes.OUT_OF_ROOTS:
            self.finished = True
            self.settle()
            self.frontier = cursor.save()
        return stop

    def _record(self, began: float) -> None:
        cursor = self.cursor
        self.frontier = cursor.save()
        if cursor.improved:
            self.instance.accept(cursor.solution())
        if has_risen := cursor.next_lb > cursor.lb:
            self.instance.lists(cursor.next_lb)
            self.lbs.append(cursor.next_lb)
            self.improvements.append(cursor.node)
            self._pinned.add(cursor.node)
            if cursor.ends_root:
                self.cuts.append(cursor.node)
                self.summaries.cut_short(cursor.frames[1 : cursor.depth + 1, NUMBER].tolist())
        self.seconds += work_clock() - began
        # Each slice in Python is long enough, and its time may be off the clock.
        is_due = has_risen or not cursor.is_compiled
        is_due |= self.seconds - self._saved_at >= self._spacing
        if is_due and cursor.is_at_node:
            self._keep(self.frontier)

    def _keep(self, point: RestorePoint) -> None:
        self._restore_points.append(point)
        self._saved_at, self._bytes = self.seconds, self._bytes + point.bytes
        if len(self._restore_points) > MOST_RESTORE_POINTS or self._bytes > MOST_RESTORE_BYTES:
            self._restore_points = [
                each
                for i, each in enumerate(self._restore_points)
                if i % 2 == 0 or each.node in self._pinned
            ]
            self._spacing *= 2
            self._bytes = sum(c.bytes for c in self._restore_points if c.node not in self._pinned)

    def approach(self, node: int) -> bool:
        """Go one slice towards a node. True on arrival, or at the last node if it lies beyond."""
        cursor = self.cursor
        if self.finished:
            node = min(node, self.frontier.node)
        place = bisect.bisect_right(self._restore_points, node, key=lambda each: each.node)
        nearest = self._restore_points[place - 1]
        if self.frontier.node < node + self.frontier.is_at_node:
            nearest = self.frontier
        is_past = cursor.node > node or (cursor.node == node and not cursor.is_at_node)
        if is_past or cursor.node < nearest.node:
            cursor.restore(nearest)
        if cursor.node < node:
            self.advance(NO_LIMITS._replace(last_node=node))
        return (cursor.node == node and cursor.is_at_node) or (self.at_end and node > cursor.node)

    def seek(self, node: int) -> None:
        """Go to a node, or to the last one if there are fewer."""
        while not self.approach(node):
            pass

    def settle(self) -> None:
        """Return to the node visited last, if a slice ended between two nodes."""
        self.seek(self.cursor.node)
