"""The search at full speed, with no history."""

import contextlib
import math
import numbers
import os
import threading
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.compiler.jit import work_clock
from kplex.errors import Cancelled, InputError, TooLarge
from kplex.explain.kplex_check import obstacle
from kplex.graph import Graph, Vertex
from kplex.io.convert import GraphLike, as_graph
from kplex.kernel import codes
from kplex.options import MOST_THREADS, Options, rule_names, vertex_tuple, whole_number
from kplex.parallel.dask_connection import ClusterLost, DaskConnection
from kplex.parallel.threads import ThreadedSearch, leader_of
from kplex.parallel.units import RootRangeUnit, Unit
from kplex.progress.tracker import ProgressTracker
from kplex.result import Progress, Result
from kplex.stepping.cursor import NO_LIMITS, Cursor
from kplex.stepping.instance import Instance

if TYPE_CHECKING:
    from kplex.parallel.checkpoint import CheckpointFile
    from kplex.parallel.dask_search import DaskSearch

_SECONDS_BETWEEN_REPORTS = 0.1
# A larger solution makes no picture, so a notebook shows it as text.
_MOST_DRAWN = 120


def max_kplex(
    G: GraphLike,
    k: int,
    *,
    bound: str = "dise",
    rules: str = "fast",
    without: str | Iterable[str] = (),
    inprocessing: bool = True,
    containing: Vertex | Iterable[Vertex] = (),
    avoiding: Vertex | Iterable[Vertex] = (),
    threads: int | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
) -> Result:
    """Find a largest set of vertices in which each misses at most k − 1 of the others.

    `G` is a networkx or igraph graph, a SciPy sparse or numpy adjacency matrix, a pandas edge list
    or adjacency frame, a list of pairs, a path or a `Graph`, and is never changed. Any tie is an
    edge, unless `min_weight` keeps only those of at least that `weight`, or `mutual` only those
    that go both ways.

    `bound` is "dise", "pub" or "col". `rules` is "fast" or "paper", and `without` switches off
    fast rules by name. `threads` defaults to every core; a `node_limit` implies one. At a limit,
    or if `progress` raises `Cancelled`, the result is the best so far with a valid upper bound.

    Only k-plexes with all of `containing` and none of `avoiding` count. If there is none, the
    result is empty and its `obstacle` says who misses too many.

    The search is saved in the file `checkpoint` as it goes, and resumes from it. `scheduler` is the
    address of a Dask scheduler, whose workers then search in place of `threads`.

    >>> import networkx as nx
    >>> result = max_kplex(nx.karate_club_graph(), k=2)
    >>> result.size, result.optimal
    (6, True)

    The algorithm is DiseMKP, from Jiang, Xu, Zheng, Wang and Zhou, "A Refined Upper Bound and
    Inprocessing for the Maximum K-plex Problem", IJCAI 2023.
    """
    constraints = vertex_tuple(containing), vertex_tuple(avoiding)
    options = Options(k, bound, rules, inprocessing, rule_names(without), *constraints)
    threads, time_limit = thread_count(threads), seconds_allowed(time_limit)
    if node_limit is not None:
        node_limit, threads = min(whole_number("the node limit", node_limit), codes.UNLIMITED), 1
    graph = as_graph(G, weight, min_weight, mutual)
    options = options.in_graph(graph)
    file = None
    if checkpoint is not None:
        from kplex.parallel.checkpoint import CheckpointFile

        file = CheckpointFile(checkpoint, graph, options)
    is_local = scheduler is None or (file and file.saved and not file.saved.units)
    with contextlib.nullcontext() if is_local else DaskConnection(scheduler) as cluster:
        run = _SolveRun(graph, options, time_limit, progress, file, cluster)
        return run.solve(threads, node_limit or codes.UNLIMITED)


def thread_count(threads: int | None) -> int:
    return min(
        usable_cores() if threads is None else whole_number("threads", threads), MOST_THREADS
    )


def seconds_allowed(time_limit: float | None) -> float:
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and time_limit > 0):
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit!r}")
    return time_limit or math.inf


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _edges_among(graph: Graph, members: Int32s) -> bytes | None:
    """Two rows of int32, which hold places in `members`."""
    if not 0 < len(members) <= _MOST_DRAWN:
        return None
    is_near, rows = np.zeros(graph.vertex_count, bool), []
    for v in members.tolist():
        is_near[graph.neighbours(v)] = True
        rows.append(is_near[members])
        is_near[graph.neighbours(v)] = False
    return np.array(np.triu(rows).nonzero(), np.int32).tobytes()


class _LimitReached(Exception):
    pass


class _SolveRun:
    def __init__(
        self,
        graph: Graph,
        options: Options,
        time_limit: float,
        progress: Callable[[Progress], object] | None,
        file: "CheckpointFile | None",
        cluster: DaskConnection | None,
    ) -> None:
        self._began, self._time_limit, self._progress = work_clock(), time_limit, progress
        self._thread, self._reported = threading.get_ident(), (0, 0.0)
        self._cursor: Cursor | None = None
        self._team: ThreadedSearch | DaskSearch | None = None
        self._file, self._cluster, saved = file, cluster, file.saved if file else None
        self._earlier_nodes, self._earlier_seconds = (
            (saved.nodes, saved.seconds) if saved else (0, 0.0)
        )
        self._instance = Instance(graph, options, self._poll, saved.start if saved else None)
        self._units: list[Unit] = (
            saved.units if saved else [RootRangeUnit(0, self._instance.reduction.core)]
        )
        self._gauges = ProgressTracker(self._instance)

    @property
    def _seconds(self) -> float:
        return work_clock() - self._began

    @property
    def _nodes(self) -> int:
        nodes = self._team.nodes if self._team else self._cursor.node + 1 if self._cursor else 0
        return self._earlier_nodes + nodes

    def solve(self, threads: int, node_limit: int) -> Result:
        instance, stopped_by = self._instance, None
        try:
            search = self._search_units if self._file or self._cluster else self._search
            search(threads, node_limit)
        except (_LimitReached, TooLarge, ClusterLost) as cause:
            stopped_by = str(cause)
        except Cancelled:
            stopped_by = "cancelled"
        if stopped_by:
            self._tell_gauges()
            # The scout may have to compile first, and whoever cancels will not wait for that.
            self._gauges.conclude(scouting=stopped_by != "cancelled")
        forecast = self._gauges.forecast if stopped_by else None
        return Result(
            vertices=instance.solution(instance.lb),
            upper_bound=self._gauges.upper_bound if stopped_by else instance.lb,
            nodes=self._nodes,
            seconds=self._earlier_seconds + self._seconds,
            options=instance.options,
            reductions=tuple(instance.reduction.levels.values()),
            threads=self._team.threads if self._team else 1,
            stopped_by=stopped_by,
            estimated_nodes=forecast.nodes if forecast else None,
            obstacle=obstacle(instance.graph, instance.options),
        )._with_edges(_edges_among(instance.graph, instance.solutions[instance.lb]))

    def _search(self, threads: int, node_limit: int) -> None:
        """Algorithm 3, line 3."""
        cursor = self._cursor = leader_of(self._instance, threads)
        if cursor.root_outcome != codes.BRANCHED:
            return
        limits = NO_LIMITS._replace(last_node=node_limit - 1)
        stop = None
        # A search that never fills one slice would not repay starting threads.
        while threads == 1 or stop != codes.OUT_OF_BUDGET:
            if cursor.node == limits.last_node:
                raise _LimitReached("node limit")
            stop = cursor.lead(limits)
            if stop == codes.OUT_OF_ROOTS:
                return
            if stop == codes.FOUND_BETTER:
                self._instance.accept(cursor.solution())
                cursor.take_improvement()
            self._poll()
        if cursor.leap:
            cursor.take_improvement()
        self._team = ThreadedSearch(cursor, threads)
        self._team.run(self._poll)

    def _search_units(self, threads: int, node_limit: int) -> None:
        """The same search, with what is left of it known at every moment."""
        instance, file = self._instance, self._file
        if file and file.saved and not self._units:
            return

        def poll() -> None:
            self._poll()
            if self._nodes - self._earlier_nodes >= node_limit:
                raise _LimitReached("node limit")
            if file and file.is_due:
                file.update(instance, *self._standing())

        if file:
            file.write(instance, *self._standing())
        try:
            if self._cluster:
                from kplex.parallel.dask_search import DaskSearch

                self._team = DaskSearch(instance, self._cluster, self._units)
                self._team.run(poll)
            else:
                cursor = leader_of(instance, threads)
                self._team = ThreadedSearch(cursor, threads, self._units)
                self._team.run(poll, node_limit)
        finally:
            if file:
                file.update(instance, *self._standing())

    def _standing(self) -> tuple[list[Unit], int, float]:
        units = self._team.units_left() if self._team else self._units
        return units, self._nodes, self._earlier_seconds + self._seconds

    def _tell_gauges(self) -> None:
        searched = self._team.unsearched_from if self._team else self._cursor and self._cursor.root
        self._gauges.note(searched or 0, self._nodes, self._seconds)

    def _poll(self) -> None:
        if threading.get_ident() != self._thread:
            return
        self._tell_gauges()
        self._gauges.work()
        seconds, (reported_lb, reported_at) = self._seconds, self._reported
        lb, is_due = self._instance.lb, seconds - reported_at >= _SECONDS_BETWEEN_REPORTS
        if self._progress and (is_due or lb > reported_lb):
            self._reported = lb, seconds
            left, gauges = self._instance.reduction.size, self._gauges
            self._progress(
                Progress(lb, self._nodes, seconds, *left, gauges.upper_bound, gauges.forecast)
            )
        if seconds > self._time_limit:
            raise _LimitReached("time limit")
