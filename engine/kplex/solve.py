"""`max_kplex`: the search at full speed, with its limits, threads and checkpoints."""

import contextlib
import os
import threading
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import numpy as np

from kplex.compiler.activity import work_clock
from kplex.compiler.arrays import Int32s
from kplex.errors import Cancelled, TooLarge
from kplex.explain.why_no_kplex import obstacle
from kplex.graph import Graph, Vertex
from kplex.io.convert import GraphLike, as_graph
from kplex.kernel import codes
from kplex.options import (
    MOST_THREADS,
    Options,
    rule_names,
    seconds_allowed,
    vertex_tuple,
    whole_number,
)
from kplex.parallel.dask_connection import ClusterLost, DaskConnection
from kplex.parallel.threads import ThreadedSearch, leader_of
from kplex.parallel.units import RootRangeUnit, Unit
from kplex.pieces import pieces_of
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
# The time limit of a follow-up search when the time is used up: a limit must be above 0.
LEAST_SECONDS = 1e-3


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
    sheet: str | None = None,
) -> Result:
    """Find a largest set of vertices in which each misses at most k − 1 of the others.

    Parameters
    ----------
    G
        A networkx or igraph graph, a SciPy sparse or numpy adjacency matrix, a pandas edge list or
        adjacency frame, a list of pairs, a path or a `Graph`. It is never changed.
    k
        A whole number of at least 1. With 1, the answer is a clique.
    bound
        The upper bound that prunes: "dise" (DisePUB), "pub" or "col".
    rules
        "fast" for further pruning rules, or "paper" for the algorithm as published. The fast rules
        stop once the upper bound meets the best size; the paper's search their whole tree.
    without
        The name of a fast rule to switch off, or several.
    inprocessing
        Whether to reduce the graph again at each better solution.
    containing, avoiding
        A vertex or several that the k-plex must hold, or must not. If none can, the result is empty
        and its `obstacle` says who misses too many.
    threads
        How many threads may search. The default is one for each core.
    time_limit
        The most seconds to search, without reading and compiling.
    node_limit
        The most nodes to visit. It implies one thread.
    progress
        Called with a `Progress` at each improvement and ten times a second. It may raise
        `Cancelled`.
    weight
        The attribute or column that holds the weights. The default is "weight" or "value".
    min_weight
        Keep only the ties of at least this weight. By default, any tie is an edge.
    mutual
        Keep only the ties that go both ways.
    sheet
        The name of the sheet to read, if the file is a workbook.
    checkpoint
        A file in which the search is saved as it goes, and from which it resumes.
    scheduler
        The address of a Dask scheduler, whose workers then search in place of `threads`.

    Returns
    -------
    Result
        A largest k-plex. At a limit or after `Cancelled`, the best so far with a valid upper bound.
        `kplex.draw(G, result, "group.png")` makes a figure of it inside the network.

    Raises
    ------
    InputError
        If the graph or an argument cannot be used.

    See Also
    --------
    max_kplex_groups : Further groups, among the vertices that this one leaves.
    draw : A figure for a report.

    References
    ----------
    The algorithm is DiseMKP, from Jiang, Xu, Zheng, Wang and Zhou, "A Refined Upper Bound and
    Inprocessing for the Maximum K-plex Problem", IJCAI 2023.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> result = kplex.max_kplex(nx.karate_club_graph(), k=2)
    >>> result.size, result.optimal
    (6, True)
    """
    constraints = vertex_tuple(containing), vertex_tuple(avoiding)
    options = Options(k, bound, rules, inprocessing, rule_names(without), *constraints)
    threads, time_limit = thread_count(threads), seconds_allowed(time_limit)
    if node_limit is not None:
        node_limit, threads = min(whole_number("the node limit", node_limit), codes.UNLIMITED), 1
    graph = as_graph(G, weight, min_weight, mutual, sheet)
    options = options.in_graph(graph)
    with contextlib.ExitStack() as held:
        file = cluster = None
        if checkpoint is not None:
            from kplex.parallel.checkpoint import CheckpointFile

            file = held.enter_context(CheckpointFile(checkpoint, graph, options))
        if scheduler is not None and not (file and file.saved and not file.saved.units):
            cluster = held.enter_context(DaskConnection(scheduler))
        run = _SolveRun(graph, options, time_limit, progress, file, cluster)
        return run.solve(threads, node_limit or codes.UNLIMITED)


def thread_count(threads: int | None) -> int:
    """The number of threads to use: the one given, checked, or else one for each core."""
    wanted = usable_cores() if threads is None else whole_number("threads", threads)
    return min(wanted, MOST_THREADS)


def usable_cores() -> int:
    """How many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _edges_among(graph: Graph, members: Int32s) -> bytes | None:
    """The edges between members, as two rows of int32 places in `members`; None if too many."""
    if not 0 < len(members) <= _MOST_DRAWN:
        return None
    is_near, rows = np.zeros(graph.vertex_count, bool), []
    for v in members.tolist():
        is_near[graph.neighbours(v)] = True
        rows.append(is_near[members])
        is_near[graph.neighbours(v)] = False
    return np.array(np.triu(rows).nonzero(), np.int32).tobytes()


class _LimitReached(Exception):
    """Unwinds the search at a time or node limit. Its message becomes `stopped_by`."""


class _Proven(Exception):
    """Unwinds the search when the upper bound has met lb, so that no branch left can beat it."""


class _SolveRun:
    """One call of `max_kplex`: runs the search, watches its limits and reports its progress."""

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
        self._stops_at_proof = options.rules == "fast"
        self._cursor: Cursor | None = None
        self._parallel: ThreadedSearch | DaskSearch | None = None
        self._file, self._cluster, saved = file, cluster, file.saved if file else None
        self._earlier_nodes = saved.nodes if saved else 0
        self._earlier_seconds = saved.seconds if saved else 0.0
        self._instance = Instance(graph, options, self._poll, saved.start if saved else None)
        self._units: list[Unit] = (
            saved.units if saved else [RootRangeUnit(0, self._instance.reduction.core)]
        )
        self._tracker = ProgressTracker(self._instance)

    @property
    def _seconds(self) -> float:
        return work_clock() - self._began

    @property
    def _nodes(self) -> int:
        nodes = (
            self._parallel.nodes if self._parallel else self._cursor.node + 1 if self._cursor else 0
        )
        return self._earlier_nodes + nodes

    def solve(self, threads: int, node_limit: int) -> Result:
        """Search until the end, a proof or a limit, and build the result."""
        instance, stopped_by = self._instance, None
        try:
            search = self._search_units if self._file or self._cluster else self._search
            search(threads, node_limit)
        except _Proven:
            self._save_as_finished()
        except (_LimitReached, TooLarge, ClusterLost) as cause:
            stopped_by = str(cause)
        except Cancelled:
            stopped_by = "cancelled"
        if stopped_by:
            self._update_tracker()
            # Predicting lb may have to compile first, and whoever cancels will not wait for that.
            self._tracker.finish_estimates(predict_lb=stopped_by != "cancelled")
            is_met = self._tracker.upper_bound == instance.lb
            # Whoever cancels must still be heard, so that no further search follows this one.
            if is_met and self._stops_at_proof and stopped_by != "cancelled":
                stopped_by = None
                self._save_as_finished()
        forecast = self._tracker.forecast if stopped_by else None
        graph, members = instance.graph, instance.solutions[instance.lb]
        return Result(
            vertices=instance.solution(instance.lb),
            upper_bound=self._tracker.upper_bound if stopped_by else instance.lb,
            nodes=self._nodes,
            seconds=self._earlier_seconds + self._seconds,
            options=instance.options,
            reductions=tuple(instance.reduction.levels.values()),
            threads=self._parallel.threads if self._parallel else 1,
            stopped_by=stopped_by,
            estimated_nodes=forecast.nodes if forecast else None,
            obstacle=obstacle(graph, instance.options),
        )._with_edges(_edges_among(graph, members), pieces_of(graph, members, instance.options.k))

    def _search(self, threads: int, node_limit: int) -> None:
        """Algorithm 3, line 3. It begins on one thread, and starts the others if it lasts."""
        cursor = self._cursor = leader_of(self._instance, threads)
        if cursor.root_outcome != codes.BRANCHED:
            return
        limits = NO_LIMITS._replace(last_node=node_limit - 1)
        stop = None
        # A search that never fills one slice would not repay starting threads, and they cannot
        # run Python side by side.
        while threads == 1 or stop != codes.OUT_OF_BUDGET or not cursor.is_compiled:
            if cursor.node == limits.last_node:
                raise _LimitReached("node limit")
            stop = cursor.lead(limits)
            if stop == codes.OUT_OF_ROOTS:
                return
            if stop == codes.FOUND_BETTER:
                self._instance.accept(cursor.solution())
                cursor.take_improvement()
            self._poll()
        if cursor.local_improvement:
            cursor.take_improvement()
        self._parallel = ThreadedSearch(cursor, threads)
        self._parallel.run(self._poll)

    def _search_units(self, threads: int, node_limit: int) -> None:
        """The same search as units of work, which a checkpoint can save and a cluster can share."""
        instance, file = self._instance, self._file
        if file and file.saved and not self._units:
            return

        def poll() -> None:
            self._poll()
            if self._nodes - self._earlier_nodes >= node_limit:
                raise _LimitReached("node limit")
            if file and file.is_due:
                file.update(instance, *self._checkpoint_state())

        if file:
            file.write(instance, *self._checkpoint_state())
        try:
            if self._cluster:
                from kplex.parallel.dask_search import DaskSearch

                self._parallel = DaskSearch(instance, self._cluster, self._units)
                self._parallel.run(poll)
            else:
                cursor = leader_of(instance, threads)
                self._parallel = ThreadedSearch(cursor, threads, self._units)
                self._parallel.run(poll, node_limit)
        finally:
            if file:
                file.update(instance, *self._checkpoint_state())

    def _checkpoint_state(self) -> tuple[list[Unit], int, float]:
        """The units left, and the nodes and seconds spent, earlier runs included."""
        units = self._parallel.units_left() if self._parallel else self._units
        return units, self._nodes, self._earlier_seconds + self._seconds

    def _save_as_finished(self) -> None:
        if self._file:
            _, nodes, seconds = self._checkpoint_state()
            self._file.update(self._instance, [], nodes, seconds)

    def _update_tracker(self) -> None:
        parallel, cursor = self._parallel, self._cursor
        searched = parallel.unsearched_from if parallel else cursor and cursor.root
        self._tracker.note(searched or 0, self._nodes, self._seconds)

    def _poll(self) -> None:
        """Report progress, and stop at a proof or the time limit. Only the caller's thread does."""
        if threading.get_ident() != self._thread:
            return
        self._update_tracker()
        self._tracker.work()
        seconds, (reported_lb, reported_at) = self._seconds, self._reported
        lb, is_due = self._instance.lb, seconds - reported_at >= _SECONDS_BETWEEN_REPORTS
        if self._progress and (is_due or lb > reported_lb):
            self._reported = lb, seconds
            left, tracker = self._instance.reduction.size, self._tracker
            self._progress(
                Progress(lb, self._nodes, seconds, *left, tracker.upper_bound, tracker.forecast)
            )
        if self._stops_at_proof and self._tracker.is_proven:
            raise _Proven
        if seconds > self._time_limit:
            raise _LimitReached("time limit")
