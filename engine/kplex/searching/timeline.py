"""One run of the search that can be rewound: checkpoints, and replay from the nearest one."""

import bisect
from dataclasses import dataclass

from kplex.jit import work_clock
from kplex.kernel import codes
from kplex.kernel.state import NUMBER, OUTCOME, TALLIES, Limits
from kplex.outcomes import REASONS
from kplex.searching.cursor import NO_LIMITS, Checkpoint, Cursor
from kplex.searching.instance import Instance
from kplex.searching.summaries import Summaries

# Long enough that Python's share is small, short enough that a pause feels immediate.
SLICE_SECONDS = 0.015
# Past either limit, every other checkpoint is dropped, and going back takes twice as long.
MOST_CHECKPOINTS, MOST_CHECKPOINT_BYTES = 16_384, 96 << 20


@dataclass(frozen=True)
class Breakpoints:
    """Where `run` stops: at an improvement, when |S| reaches `depth`, when the vertex of that
    `rank` joins S, or at a node that DisePUB prunes and PUB would not."""

    improvement: bool = False
    depth: int | None = None
    rank: int | None = None
    dise_only: bool = False

    def limits(self) -> Limits:
        return NO_LIMITS._replace(
            break_size=codes.NOBODY if self.depth is None else self.depth,
            break_rank=codes.NOBODY if self.rank is None else self.rank,
            break_on_dise_only=int(self.dise_only),
        )

    def stops_at_improvement(self, cursor: Cursor) -> bool:
        """The kernel returns at every improvement, before it looks at any breakpoint."""
        S = cursor.solution()
        return self.improvement or len(S) == self.depth or int(S[-1]) == self.rank


class Timeline:
    """`cursor` is the current position, and `frontier` the furthest one reached."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.cursor = Cursor(instance, SLICE_SECONDS)
        self.summaries = Summaries(instance.reduction.core)
        self.frontier = self.cursor.save()
        self.finished = False
        self.seconds = 0.0
        self.improvements: list[int] = []
        """The nodes after which lb rose, by their own S or by the local search."""
        self.lbs = [instance.first_lb]
        """The first lb, and the one after each of those."""
        self.cuts: list[int] = []
        """Those of them that ended their root vertex's subtree."""
        self._checkpoints = [self.frontier]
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

    def advance(self, limits: Limits) -> int:
        """One slice forward. Returns the kernel's reason for stopping."""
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
        is_due = has_risen or self.seconds - self._saved_at >= self._spacing
        if is_due and cursor.is_at_node:
            self._keep(self.frontier)

    def _keep(self, checkpoint: Checkpoint) -> None:
        self._checkpoints.append(checkpoint)
        self._saved_at, self._bytes = self.seconds, self._bytes + checkpoint.bytes
        if len(self._checkpoints) > MOST_CHECKPOINTS or self._bytes > MOST_CHECKPOINT_BYTES:
            self._checkpoints = [
                each
                for i, each in enumerate(self._checkpoints)
                if i % 2 == 0 or each.node in self._pinned
            ]
            self._spacing *= 2
            self._bytes = sum(c.bytes for c in self._checkpoints if c.node not in self._pinned)

    def approach(self, node: int) -> bool:
        """One slice towards a node. True on arrival, or at the last node if it lies beyond."""
        cursor = self.cursor
        if self.finished:
            node = min(node, self.frontier.node)
        place = bisect.bisect_right(self._checkpoints, node, key=lambda each: each.node)
        nearest = self._checkpoints[place - 1]
        if self.frontier.node < node + self.frontier.is_at_node:
            nearest = self.frontier
        is_past = cursor.node > node or (cursor.node == node and not cursor.is_at_node)
        if is_past or cursor.node < nearest.node:
            cursor.restore(nearest)
        if cursor.node < node:
            self.advance(NO_LIMITS._replace(last_node=node))
        return (cursor.node == node and cursor.is_at_node) or (self.at_end and node > cursor.node)

    def seek(self, node: int) -> None:
        while not self.approach(node):
            pass

    def settle(self) -> None:
        """Return to the node visited last, if a slice ended between two nodes."""
        self.seek(self.cursor.node)
