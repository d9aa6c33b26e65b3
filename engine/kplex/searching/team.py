"""Several threads on one search. They share lb, deal out root vertices, and split the last ones."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from kplex.kernel import codes
from kplex.kernel.state import B_ROW, DEPTH, OUTCOME, TO_EXCLUDE
from kplex.searching.cursor import NO_LIMITS, Checkpoint, Cursor

# An idle thread waits up to one slice for work.
SLICE_SECONDS = 0.002


@dataclass(frozen=True)
class _Task:
    """The root vertices of ranks `first` to `end` − 1; or part of the first one's subtree."""

    first: int
    end: int
    part: Checkpoint | None = None


class Team:
    """Takes over from a cursor that has searched alone so far, and uses the calling thread too."""

    def __init__(self, leader: Cursor, threads: int) -> None:
        self._instance, self._leader, self._threads = leader.instance, leader, threads
        self._changed, self._improving = threading.Condition(), threading.Lock()
        self._lb, self._next_root = self._instance.lb, leader.root + 1
        self._waiting = [_Task(leader.root, leader.root + 1, leader.save())]
        self._running: dict[Cursor, _Task] = {}
        self._failure: BaseException | None = None
        self.nodes = leader.node + 1

    @property
    def unsearched_from(self) -> int:
        with self._changed:
            tasks = (*self._waiting, *self._running.values())
            return min([self._next_root, *(task.first for task in tasks)])

    def run(self, poll: Callable[[], None]) -> None:
        """Search to the end. What `poll` or a thread raises stops them all, and is raised here."""
        helpers = [
            threading.Thread(target=self._help, daemon=True) for _ in range(self._threads - 1)
        ]
        for thread in helpers:
            thread.start()
        self._work(self._leader, poll)
        for thread in helpers:
            thread.join()
        if self._failure:
            raise self._failure

    def _help(self) -> None:
        self._work(Cursor(self._instance, SLICE_SECONDS), lambda: None)

    def _work(self, cursor: Cursor, poll: Callable[[], None]) -> None:
        try:
            roots = 1
            while task := self._take(cursor, roots, poll):
                began = time.perf_counter()
                self._search(cursor, task, poll)
                was_quick = time.perf_counter() - began < SLICE_SECONDS / 2
                roots = min(2 * roots, 1 << 16) if was_quick else max(1, roots // 2)
        except BaseException as failure:
            with self._changed:
                self._failure = self._failure or failure
                self._changed.notify_all()

    def _take(self, cursor: Cursor, roots: int, poll: Callable[[], None]) -> _Task | None:
        with self._changed:
            if self._failure:
                return None
            self._running.pop(cursor, None)
            while not self._failure:
                if self._waiting:
                    return self._running.setdefault(cursor, self._waiting.pop())
                if self._next_root < self._instance.reduction.core:
                    first, self._next_root = self._next_root, self._next_root + roots
                    return self._running.setdefault(cursor, _Task(first, self._next_root))
                if not self._running:
                    self._changed.notify_all()
                    break
                self._changed.wait(10 * SLICE_SECONDS)
                poll()
        return None

    def _search(self, cursor: Cursor, task: _Task, poll: Callable[[], None]) -> None:
        if task.part:
            cursor.restore(task.part)
        else:
            cursor.start_at_root(task.first)
        stop = codes.OUT_OF_BUDGET
        while stop != codes.OUT_OF_ROOTS and not self._failure:
            if cursor.lb != self._lb:
                cursor.set_lb(self._lb)
            before = cursor.node
            stop = cursor.advance(NO_LIMITS._replace(root_end=task.end))
            if stop == codes.FOUND_BETTER:
                self._improve(cursor)
            with self._changed:
                self.nodes += cursor.node - before
                if self._next_root >= self._instance.reduction.core and not self._waiting:
                    task = self._running[cursor] = self._share(cursor, task, stop)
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

    def _share(self, cursor: Cursor, task: _Task, stop: int) -> _Task:
        """Offer the task's later roots, or else its shallowest open branches. Returns the rest."""
        if stop == codes.OUT_OF_ROOTS or not cursor.depth:
            return task
        if cursor.root + 1 < task.end:
            self._waiting.append(_Task(cursor.root + 1, task.end))
        elif part := _split_off(cursor):
            self._waiting.append(_Task(cursor.root, task.end, part))
        self._changed.notify()
        return _Task(cursor.root, cursor.root + 1)


def _split_off(cursor: Cursor) -> Checkpoint | None:
    """Move the branches left at the shallowest node that has any into a checkpoint."""
    top = cursor.depth
    for depth, frame in enumerate(cursor.frames[:top]):
        has_more = frame[TO_EXCLUDE] != codes.NOBODY or cursor.frame_set(depth, B_ROW).any()
        if frame[OUTCOME] == codes.BRANCHED and has_more:
            cursor.status[DEPTH] = depth
            part = cursor.save()
            cursor.status[DEPTH], frame[OUTCOME] = top, codes.PRUNED_EMPTY
            return part
    return None
