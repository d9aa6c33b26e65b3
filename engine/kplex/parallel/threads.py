"""Several threads on one search. They share lb, deal out root vertices, and split the last ones."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from kplex.kernel import codes
from kplex.kernel.state import B_ROW, DEPTH, OUTCOME, TO_EXCLUDE
from kplex.parallel.units import BranchUnit, RootRangeUnit, StackPosition, Unit, enter, within
from kplex.stepping.cursor import NO_LIMITS, Cursor
from kplex.stepping.instance import Instance

# An idle thread waits up to one slice for work.
SLICE_SECONDS = 0.002


def leader_of(instance: Instance, threads: int) -> Cursor:
    """The cursor that starts a search. A lone thread shares no work, so its slices are longer."""
    return Cursor(instance, SLICE_SECONDS if threads > 1 else 0.02)


@dataclass(frozen=True)
class _RootTask:
    """One thread's work: the root vertices of ranks `first` to `end` − 1.

    If `part` is given, it is all that is left of the first of them.
    """

    first: int
    end: int
    part: StackPosition | BranchUnit | None = None

    def units(self) -> Iterator[Unit]:
        if self.part:
            yield from (
                self.part.open_branches() if isinstance(self.part, StackPosition) else [self.part]
            )
        yield RootRangeUnit(self.first + bool(self.part), self.end)


class ThreadedSearch:
    """Searches units of work on several threads, of which the caller's is one.

    Given no units, it takes over from a `leader` that has searched alone so far.
    """

    def __init__(self, leader: Cursor, threads: int, units: list[Unit] | None = None) -> None:
        self._instance, self._leader = leader.instance, leader
        self._changed, self._improving = threading.Condition(), threading.Lock()
        self._lb, self._node_limit = self._instance.lb, codes.UNLIMITED
        self._waiting: list[_RootTask] = []
        self._running: dict[Cursor, _RootTask] = {}
        self._failure: BaseException | None = None
        self.nodes, self.threads, core = 0, threads, self._instance.reduction.core
        if units is None:
            self.nodes, units = leader.node + 1, [RootRangeUnit(leader.root + 1, core)]
            if leader.depth:
                self._waiting.append(
                    _RootTask(leader.root, leader.root + 1, StackPosition.of(leader))
                )
        # Both lists are taken from the end.
        units = sorted(within(units, self._instance.first_root(), core), key=lambda u: -u.first)
        self._roots = [unit for unit in units if isinstance(unit, RootRangeUnit)]
        self._waiting += [_RootTask(u.first, u.end, u) for u in units if isinstance(u, BranchUnit)]

    @property
    def unsearched_from(self) -> int:
        """The innermost rank whose root vertex is not fully searched."""
        with self._changed:
            left: list[RootRangeUnit | _RootTask] = [
                *self._roots,
                *self._waiting,
                *self._running.values(),
            ]
            return min((work.first for work in left), default=self._instance.reduction.core)

    def units_left(self) -> list[Unit]:
        """At any moment, all that is left, as of each thread's last slice."""
        with self._changed:
            roots, tasks = list(self._roots), (*self._waiting, *self._running.values())
        units = [*roots, *(unit for task in tasks for unit in task.units())]
        return within(units, 0, self._instance.reduction.core)

    def run(self, poll: Callable[[], None], node_limit: int = codes.UNLIMITED) -> None:
        """Search to the end. What `poll` or a thread raises stops them all, and is raised here.

        A lone thread polls when it has visited exactly `node_limit` nodes.
        """
        self._node_limit = node_limit
        helpers = []
        with self._sharing_failure():
            for _ in range(self.threads - 1):
                thread = threading.Thread(target=self._help, daemon=True)
                thread.start()
                helpers.append(thread)
            self._work(self._leader, poll)
        for thread in helpers:
            thread.join()
        if self._failure:
            raise self._failure

    def _help(self) -> None:
        with self._sharing_failure():
            self._work(Cursor(self._instance, SLICE_SECONDS), lambda: None)

    def _work(self, cursor: Cursor, poll: Callable[[], None]) -> None:
        roots = 1
        while task := self._take(cursor, roots, poll):
            began = time.perf_counter()
            self._search(cursor, task, poll)
            was_quick = time.perf_counter() - began < SLICE_SECONDS / 2
            roots = min(2 * roots, 1 << 16) if was_quick else max(1, roots // 2)

    @contextlib.contextmanager
    def _sharing_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException as failure:
            with self._changed:
                self._failure = self._failure or failure
                self._changed.notify_all()

    def _take(self, cursor: Cursor, roots: int, poll: Callable[[], None]) -> _RootTask | None:
        with self._changed:
            if self._failure:
                return None
            self._running.pop(cursor, None)
            while not self._failure:
                # Work is entered before it is struck off, since Ctrl-C may come between any lines.
                if self._waiting:
                    self._running[cursor] = self._waiting[-1]
                    return self._waiting.pop()
                if self._roots:
                    first, end = self._roots[-1].first, self._roots[-1].end
                    task = self._running[cursor] = _RootTask(first, min(end, first + roots))
                    self._roots[-1:] = [RootRangeUnit(task.end, end)] if task.end < end else []
                    return task
                if not self._running:
                    self._changed.notify_all()
                    break
                self._changed.wait(10 * SLICE_SECONDS)
                poll()
        return None

    def _search(self, cursor: Cursor, task: _RootTask, poll: Callable[[], None]) -> None:
        if isinstance(task.part, StackPosition):
            cursor.restore(task.part.stack)
        elif task.part:
            cursor.set_lb(self._lb)
            if not enter(cursor, task.part):
                return
        else:
            cursor.start_at_root(task.first)
        stop = codes.OUT_OF_BUDGET
        while stop != codes.OUT_OF_ROOTS and not self._failure:
            if cursor.lb != self._lb:
                cursor.set_lb(self._lb)
            before = cursor.node
            last_node = before + self._node_limit - self.nodes
            stop = cursor.advance(NO_LIMITS._replace(last_node=last_node, root_end=task.end))
            if stop == codes.FOUND_BETTER:
                self._improve(cursor)
            with self._changed:
                self.nodes += cursor.node - before
                task = self._running[cursor] = self._rest_of(task, cursor, stop)
            self._search_locally()
            poll()

    def _search_locally(self) -> None:
        local = self._instance.local_search
        if self.nodes >= local.due and self._improving.acquire(blocking=False):
            try:
                if self.nodes >= local.due:
                    self._instance.search_locally(self.nodes)
                    self._lb = self._instance.lb
            finally:
                self._improving.release()

    def _improve(self, cursor: Cursor) -> None:
        with self._improving:
            self._instance.accept(cursor.solution())
            self._instance.lists(self._instance.lb)
            self._lb = self._instance.lb
        # An inner root may be unfinished, so this one can raise lb by more than 1.
        cursor.search_below()

    def _rest_of(self, task: _RootTask, cursor: Cursor, stop: int) -> _RootTask:
        """What is left of a task after a slice, less what it gives away if other threads are idle.

        It gives its later roots, or else its shallowest branches.
        """
        root, end = cursor.root, task.end
        if stop == codes.OUT_OF_ROOTS:
            return _RootTask(self._instance.reduction.core, end)
        if not cursor.depth:
            return _RootTask(root + 1, end)
        if self.threads > 1 and not (self._roots or self._waiting):
            if root + 1 < end:
                self._waiting.append(_RootTask(root + 1, end))
            elif part := _split_off(cursor):
                self._waiting.append(_RootTask(root, end, part))
            self._changed.notify()
            end = root + 1
        return _RootTask(root, end, StackPosition.of(cursor))


def _split_off(cursor: Cursor) -> StackPosition | None:
    """Take from the cursor the branches left at its shallowest node that has any."""
    top = cursor.depth
    for depth, frame in enumerate(cursor.frames[:top]):
        has_more = frame[TO_EXCLUDE] != codes.NOBODY or cursor.frame_set(depth, B_ROW).any()
        if frame[OUTCOME] == codes.BRANCHED and has_more:
            cursor.status[DEPTH] = depth
            part = StackPosition.of(cursor)
            cursor.status[DEPTH], frame[OUTCOME] = top, codes.PRUNED_EMPTY
            return part
    return None
