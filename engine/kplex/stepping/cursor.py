"""A position in the search tree that can move forward, and be saved and restored."""

import time
from dataclasses import dataclass

import numpy as np

from kplex.compiler.arrays import Int32s, Int64s, Words
from kplex.kernel import codes
from kplex.kernel.advance import advance
from kplex.kernel.state import (
    EFFORT,
    HEAVY_FROM,
    LB,
    NODE,
    NUMBER,
    OUTCOME,
    ROOT,
    ROOT_LB,
    TALLIES,
    AdvanceLimits,
    GatherScratch,
    SummaryArrays,
)
from kplex.kernel.subproblem import gather
from kplex.local_search.schedule import LocalImprovement
from kplex.stepping.instance import Instance
from kplex.stepping.listing_queue import new_found
from kplex.stepping.workspace import Workspace, no_trace

NO_LIMITS = AdvanceLimits(
    last_node=codes.UNLIMITED,
    effort=codes.UNLIMITED,
    min_depth=0,
    root_end=codes.UNLIMITED,
    break_size=codes.NOBODY,
    break_rank=codes.NOBODY,
    break_on_dise_only=0,
)
# A unit of effort takes from one to some tens of nanoseconds.
_FIRST_EFFORT, _MOST_EFFORT_A_SECOND = 200_000, 2e9
# As Python, this much takes about ten milliseconds.
_EFFORT_IN_PYTHON = 1500


@dataclass(frozen=True, slots=True)
class RestorePoint:
    """A copy of a cursor's stack, to which any cursor of the same search can return."""

    status: Int64s
    frames: Int64s
    sets: Words
    members: Int32s

    @property
    def node(self) -> int:
        return int(self.status[NODE])

    @property
    def is_at_node(self) -> bool:
        return int(self.frames[-1, NUMBER]) == self.node

    @property
    def bytes(self) -> int:
        return self.frames.nbytes + self.sets.nbytes + self.members.nbytes


def new_marks(vertices: int) -> GatherScratch:
    """Allocate the scratch space for gathering sub-problems."""
    slots = (np.zeros(n * (vertices + 1), np.int32) for n in (1, 1, 1, 1, 2, 2))
    return GatherScratch._make([*slots, np.zeros(2 * (vertices // 64 + 1), np.uint64)])


def no_records() -> SummaryArrays:
    """Arrays that make the kernel record nothing about the tree."""
    records = SummaryArrays(*(np.zeros(4, np.int64) for _ in SummaryArrays._fields))
    records.status[HEAVY_FROM] = codes.UNLIMITED
    return records


class Cursor(Workspace):
    """A position in the search tree, at first node 0.

    A call of `advance` moves it forward for up to about `slice_seconds`. `is_compiled` says
    whether the last one ran as machine code.
    """

    def __init__(self, instance: Instance, slice_seconds: float) -> None:
        super().__init__(instance.settings)
        self.instance = instance
        self._slice_seconds, self._effort = slice_seconds, _FIRST_EFFORT
        self.is_compiled = False
        self._marks = new_marks(instance.reduction.core)
        self._no_trace, self._no_records = no_trace(), no_records()
        self._gathered: tuple[int, int] | None = None
        if instance.settings.x_rows:
            self.found = new_found(instance.reduction.core, instance.collector)
        first_root = instance.first_root()
        self.status[LB], self.status[ROOT] = instance.first_lb, first_root - 1
        has_roots = first_root < instance.reduction.core
        self.root_outcome = codes.BRANCHED if has_roots else codes.PRUNED_BY_BOUND
        self.status[TALLIES + self.root_outcome] = 1
        self.lists = instance.lists(instance.first_lb)

    @property
    def node(self) -> int:
        return int(self.status[NODE])

    @property
    def lb(self) -> int:
        """The lb with which the current node was visited."""
        return int(self.status[LB])

    @property
    def root(self) -> int:
        return int(self.status[ROOT])

    @property
    def improved(self) -> bool:
        return int(self.frames[self.depth, OUTCOME]) == codes.IMPROVED

    @property
    def local_improvement(self) -> LocalImprovement | None:
        """What the local search found after the current node, until that is taken."""
        local_improvement = self.instance.local_search.improvements.get(self.node)
        return local_improvement if local_improvement and local_improvement.size > self.lb else None

    @property
    def next_lb(self) -> int:
        """The lb with which the next node will be visited."""
        return (
            local_improvement.size
            if (local_improvement := self.local_improvement)
            else self.lb + self.improved
        )

    @property
    def ends_root(self) -> bool:
        """Whether lb rises here in a way that cuts off the rest of the root vertex's subtree."""
        return bool(self.local_improvement) or (
            self.improved and self.instance.options.inprocessing
        )

    @property
    def is_at_node(self) -> bool:
        """False between two nodes, once backtracking has begun."""
        return int(self.frames[self.depth, NUMBER]) == self.node

    def start_at_root(self, rank: int) -> None:
        """Make the first vertex left from that rank on the next root vertex."""
        self.close_root()
        self.status[ROOT] = rank - 1

    def set_lb(self, lb: int) -> None:
        self.status[LB], self.lists = lb, self.instance.lists(lb)

    def take_improvement(self) -> None:
        """Raise lb after an improvement, and leave its root vertex (Algorithm 4, lines 9–11).

        A root vertex can raise lb only by 1.
        """
        ends_root = self.ends_root
        self.set_lb(self.next_lb)
        if ends_root:
            self.close_root()
        else:
            self.frames[self.depth, OUTCOME] = codes.PRUNED_EMPTY

    def lead(self, limits: AdvanceLimits, records: SummaryArrays | None = None) -> int:
        """Advance into nodes that nobody has visited, and run the local search when it is due."""
        local = self.instance.local_search
        if self.local_improvement:
            self.take_improvement()
        stop = self.advance(limits._replace(last_node=min(limits.last_node, local.due)), records)
        # A round waits for a node that has not raised lb itself.
        if self.node >= local.due and self.is_at_node and not self.improved:
            self.instance.search_locally(self.node)
        return stop

    def advance(
        self, limits: AdvanceLimits = NO_LIMITS, records: SummaryArrays | None = None
    ) -> int:
        """Visit the next nodes, and return the kernel's reason for stopping."""
        root_end = min(limits.root_end, self.instance.reduction.core)
        limits = limits._replace(effort=self._effort, root_end=root_end)
        rest = (records or self._no_records, self.found, self._no_trace)
        while True:
            state = (self.settings, self.lists, self._marks, self.stack, self.sub)
            self.is_compiled = self.is_compiled or advance.is_compiled_for(*state, limits, *rest)
            if not self.is_compiled and self._slice_seconds:
                limits = limits._replace(effort=_EFFORT_IN_PYTHON)
            began = time.perf_counter()
            stop = advance(*state, limits, *rest)
            self._gathered = self._subproblem_key() if self.depth else None
            if stop != codes.NEEDS_ROOM:
                break
            self.make_room()
        if self.found and self.instance.collector:
            self.instance.collector.take(self.found)
        if self.facts[EFFORT] > self._effort:
            speed_up = min(4.0, self._slice_seconds / (time.perf_counter() - began + 1e-6))
            most = _MOST_EFFORT_A_SECOND * self._slice_seconds
            self._effort = int(max(_FIRST_EFFORT, min(self._effort * speed_up, most)))
        return stop

    def _subproblem_key(self) -> tuple[int, int]:
        return self.root, int(self.status[ROOT_LB])

    def gather_root(self, trace: Int64s) -> None:
        """Build the current root vertex's sub-problem again, exactly as it was."""
        root, lb = self._gathered = self._subproblem_key()
        state = (self.settings, self.instance.lists(lb), self._marks, self.sub)
        while gather(*state, root, lb, codes.UNLIMITED, self.found, trace) == codes.NEEDS_ROOM:
            self.make_room()

    def save(self) -> RestorePoint:
        """Copy the current position."""
        frames = self.frames[: self.depth + 1]
        return RestorePoint(
            self.status.copy(), frames.copy(), self.used_sets().copy(), self.members.copy()
        )

    def restore(self, point: RestorePoint) -> None:
        """Go to a saved position."""
        self.status[:] = point.status
        self.lists = self.instance.lists(self.lb)
        if self.depth and self._gathered != self._subproblem_key():
            self.gather_root(self._no_trace)
        self.return_to(point)

    def return_to(self, point: RestorePoint) -> None:
        """Go to a saved position in the current sub-problem, which is quicker than `restore`."""
        self.status[:] = point.status
        self.frames[: len(point.frames)] = point.frames
        self.stack.members[: len(point.members)] = point.members
        if self.depth:
            self.stack.sets[: len(point.sets)] = point.sets
        else:
            self.close_root()
