"""Runs one search on a Dask cluster, as short tasks that each search some units of work.

A unit counts as unsearched until its task has reported, so a lost worker loses only a task.
The units of an overdue task are dealt out again, and its worker gets no more until it reports.
"""

import logging
import math
import time
import uuid
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from kplex.errors import TooLarge
from kplex.graph import Graph
from kplex.parallel.dask_connection import ClusterLost, DaskConnection, explain_failure
from kplex.parallel.dask_worker import WorkerReport, WorkerSetup, kplex_search_task
from kplex.parallel.units import BranchUnit, RootRangeUnit, Unit, within
from kplex.stepping.instance import InheritedStart, Instance

# Dask spends some milliseconds on a task. The short task is for when others wait for a share.
LONG_TASK_SECONDS, SHORT_TASK_SECONDS = 1.0, 0.1
# One runs while the next is on its way.
_TASKS_A_THREAD = 2
_SECONDS_BETWEEN_POLLS, _SECONDS_BETWEEN_WORKER_COUNTS = 0.1, 1.0
# When a task is overdue. Slow reports raise this, since tasks may really take that long.
FIRST_PATIENCE_SECONDS = 4.0


@dataclass
class _RunningTask:
    """The units that a worker was given at the time `began`. None are left once it is overdue."""

    worker: str
    units: list[Unit]
    began: float


class DaskSearch:
    """Deals units of work to Dask's workers. It has the same members as `ThreadedSearch`.

    `threads` is the most that the cluster had at once.
    """

    def __init__(self, instance: Instance, connection: DaskConnection, units: list[Unit]) -> None:
        self._instance, self._connection, self._name = instance, connection, uuid.uuid4().hex
        graph, core = instance.graph, instance.reduction.core
        # Labels may be any objects, which a worker could not always load.
        bare = Graph(range(graph.vertex_count), graph.offsets, graph.adjacent)
        start = InheritedStart(instance.ordering.order[:core], instance.solutions[instance.lb])
        options = replace(
            instance.options,
            containing=tuple(map(graph.index_of, instance.options.containing)),
            avoiding=tuple(map(graph.index_of, instance.options.avoiding)),
        )
        self._setup = WorkerSetup(bare, options, start)
        self._waiting = within(units, instance.first_root(), core)
        self._running: dict[Any, _RunningTask] = {}
        self._workers: dict[str, int] = {}
        self._has_setup: set[str] = set()
        self._counted_at, self._roots_a_task = -math.inf, 1
        self._patience = FIRST_PATIENCE_SECONDS
        self.nodes, self.threads = 0, 1

    @property
    def unsearched_from(self) -> int:
        return min((unit.first for unit in self.units_left()), default=self._core)

    @property
    def _core(self) -> int:
        return self._instance.reduction.core

    def units_left(self) -> list[Unit]:
        return [*self._waiting, *(unit for task in self._running.values() for unit in task.units)]

    def run(self, poll: Callable[[], None]) -> None:
        while self.units_left():
            self._count_workers()
            self._take_back_overdue()
            self._deal()
            for future in self._connection.finished(list(self._running), _SECONDS_BETWEEN_POLLS):
                self._collect(future)
            poll()

    def _count_workers(self) -> None:
        if time.monotonic() - self._counted_at < _SECONDS_BETWEEN_WORKER_COUNTS:
            return
        had_workers = bool(self._workers) or self._counted_at == -math.inf
        self._workers, self._counted_at = self._connection.threads(), time.monotonic()
        self.threads = max(self.threads, sum(self._workers.values()))
        if had_workers and not self._workers:
            address = self._connection.address
            logging.getLogger("kplex").warning("waiting for a worker to join %s", address)

    def _take_back_overdue(self) -> None:
        for task in self._running.values():
            if task.worker not in self._workers or time.monotonic() - task.began > self._patience:
                self._waiting, task.units = within(self._waiting + task.units, 0, self._core), []
        # Dask may fetch a sound worker's report together with a stopped one's, so it never comes.
        latest = max((task.began for task in self._running.values()), default=math.inf)
        if time.monotonic() - latest > 2 * self._patience:
            self._running.clear()
            self._patience *= 2

    def _free_places(self) -> list[str]:
        """A worker for each task that could be given out, the idlest first."""
        load = Counter(task.worker for task in self._running.values())
        overdue = {task.worker for task in self._running.values() if not task.units}
        places = [
            (place / threads, worker)
            for worker, threads in self._workers.items()
            for place in range(load[worker], _TASKS_A_THREAD * threads)
            if worker not in overdue
        ]
        return [worker for _, worker in sorted(places)]

    def _deal(self) -> None:
        free = self._free_places()
        roots = sum(
            unit.end - unit.first for unit in self._waiting if isinstance(unit, RootRangeUnit)
        )
        places = _TASKS_A_THREAD * self.threads
        seconds = LONG_TASK_SECONDS if len(free) == 1 or roots > places else SHORT_TASK_SECONDS
        most_roots = min(self._roots_a_task, math.ceil(roots / places))
        for given, worker in enumerate(free):
            share, rest = _share(self._waiting, len(free) - given, most_roots)
            if not share:
                break
            setup = None if worker in self._has_setup else self._setup
            best = self._instance.solutions[self._instance.lb]
            arguments = (self._name, setup, share, best, seconds)
            future = self._connection.submit(kplex_search_task, *arguments, worker=worker)
            self._running[future] = _RunningTask(worker, share, time.monotonic())
            self._waiting = rest
            self._has_setup.add(worker)

    def _collect(self, future: Any) -> None:
        task = self._running[future]
        try:
            report: WorkerReport | None = future.result()
        except TooLarge:
            raise
        except Exception as error:
            self._connection.threads()  # A lost scheduler is not the task's failure.
            raise ClusterLost(f"a task failed: {explain_failure(error)}") from None
        if report is None:
            self._has_setup.discard(task.worker)
        else:
            self._instance.accept(self._instance.ordering.rank[report.best])
            self.nodes += report.nodes
            roots = self._roots_a_task
            self._roots_a_task = max(1, roots // 2) if report.units else min(4 * roots, self._core)
        left = report.units if report and task.units else task.units
        took = time.monotonic() - task.began
        self._patience = max(FIRST_PATIENCE_SECONDS, 2 * took, 0.9 * self._patience)
        self._waiting = within(self._waiting + left, 0, self._core)
        del self._running[future]
        self._instance.lists(self._instance.lb)  # The progress tracker reads the reduced graph.


def _share(units: list[Unit], takers: int, roots: int) -> tuple[list[Unit], list[Unit]]:
    """One taker's share and the rest: branches of all depths, and the next roots to go on with."""
    share: list[Unit] = []
    rest: list[Unit] = []
    branches = 0
    for unit in units:
        if isinstance(unit, BranchUnit):
            (rest if branches % takers else share).append(unit)
            branches += 1
        else:
            cut = min(unit.end, unit.first + roots)
            roots -= cut - unit.first
            share += within([unit], unit.first, cut)
            rest += within([unit], cut, unit.end)
    return share, rest
