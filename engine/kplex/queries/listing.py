"""`list_kplexes`, the iterator that it returns, and the background search that feeds it."""

import queue
import threading
import time
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Self

import numpy as np

from kplex.compiler.activity import work_clock
from kplex.compiler.arrays import Int32s
from kplex.errors import Cancelled, TooLarge
from kplex.graph import Graph, Vertex
from kplex.io.convert import GraphLike, as_graph
from kplex.options import ListingOptions, rule_names, seconds_allowed, vertex_tuple, whole_number
from kplex.parallel.threads import ThreadedSearch, leader_of
from kplex.parallel.units import RootRangeUnit, Unit
from kplex.solve import thread_count
from kplex.stepping.instance import Instance
from kplex.stepping.listing_queue import WAIT_SECONDS, KplexBatch, ListingQueue

_SECONDS_BETWEEN_REPORTS = 0.1


def list_kplexes(
    G: GraphLike,
    k: int,
    min_size: int,
    *,
    containing: Vertex | Iterable[Vertex] = (),
    avoiding: Vertex | Iterable[Vertex] = (),
    bound: str = "dise",
    rules: str = "fast",
    without: str | Iterable[str] = (),
    threads: int | None = None,
    time_limit: float | None = None,
    limit: int | None = None,
    progress: Callable[["Listing"], object] | None = None,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
) -> "Listing":
    """List each maximal k-plex of at least `min_size` vertices, once, as the search finds it.

    A k-plex is maximal if no vertex can join it, other than those in `avoiding`.

    Parameters
    ----------
    G
        The graph, in any form that `max_kplex` takes.
    k
        Each member may miss at most k − 1 of the others.
    min_size
        The fewest vertices that a listed k-plex has.
    containing, avoiding
        A vertex or several that each k-plex must hold, or must not.
    bound, rules, without
        How to search, as in `max_kplex`.
    threads
        How many threads may search. The order of the k-plexes is fixed only with one.
    time_limit
        The most seconds to search.
    limit
        The most k-plexes to list.
    progress
        Called with the `Listing` up to ten times a second. It may raise `Cancelled`.
    weight, min_weight, mutual, sheet
        Which ties of `G` count as edges, as in `max_kplex`.

    Returns
    -------
    Listing
        An iterator of tuples of vertices, each in the graph's order.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> sorted(kplex.list_kplexes(nx.karate_club_graph(), k=2, min_size=6))
    [(0, 1, 2, 3, 7, 13)]
    >>> kplex.list_kplexes(nx.karate_club_graph(), k=2, min_size=4).tally().count
    114
    """
    constraints = vertex_tuple(containing), vertex_tuple(avoiding)
    options = ListingOptions(k, bound, rules, True, rule_names(without), *constraints, min_size)
    threads, time_limit = thread_count(threads), seconds_allowed(time_limit)
    limit = None if limit is None else whole_number("the limit", limit)
    graph = as_graph(G, weight, min_weight, mutual, sheet)
    run = _BackgroundListing(graph, options.in_graph(graph), threads, time_limit)
    return Listing(run, limit, progress)


class Listing:
    """The iterator of k-plexes, as tuples of vertices, that `list_kplexes` returns.

    The search starts when the first is asked for, and stops when the listing is closed or dropped.

    Attributes
    ----------
    options
        The `ListingOptions` of the search.
    threads
        How many threads may search.
    count
        How many k-plexes have been given or tallied so far.
    complete
        Whether that is all of them.
    stopped_by
        What ended the listing early, such as "limit" or "time limit"; otherwise None.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> listing = kplex.list_kplexes(nx.karate_club_graph(), k=2, min_size=5).tally()
    >>> listing.count, listing.sizes, listing.complete
    (2, {5: 1, 6: 1}, True)
    """

    def __init__(
        self,
        run: "_BackgroundListing",
        limit: int | None,
        progress: Callable[["Listing"], object] | None,
    ) -> None:
        self.options, self.threads = run.options, run.threads
        self.count, self.complete = 0, False
        self.stopped_by: str | None = None
        self._run, self._limit, self._progress = run, limit, progress
        self._sizes: Counter[int] = Counter()
        self._batches: Generator[KplexBatch | None, None, None] | None = None
        self._ready: list[tuple[Vertex, ...]] = []  # taken from the end
        self._reported_at = 0.0

    @property
    def sizes(self) -> dict[int, int]:
        """How many there are of each size, smallest first."""
        return dict(sorted(self._sizes.items()))

    @property
    def nodes(self) -> int:
        """How many nodes of the search tree have been visited."""
        return self._run.nodes

    @property
    def seconds(self) -> float:
        """The search's time, with any wait for the reader, but without compiling."""
        return self._run.seconds

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> tuple[Vertex, ...]:
        if self.count == self._limit:
            self._stop("limit")  # to learn whether there is another may take the whole search
        if not self._ready and (batch := self._next_batch(keeping=True)):
            self._ready = self._unpack(batch)
        if not self._ready:
            raise StopIteration
        kplex = self._ready.pop()
        self.count += 1
        self._sizes[len(kplex)] += 1
        return kplex

    def tally(self) -> Self:
        """Count all that are left without building them, which is much faster."""
        while self._ready or self._limit:
            if next(self, None) is None:
                return self
        while batch := self._next_batch(keeping=False):
            self._sizes += batch.sizes
            self.count += batch.sizes.total()
        return self

    def close(self) -> None:
        """Stop the search."""
        self._stop("closed")

    def _stop(self, cause: str) -> None:
        self._ready = []
        if self._batches:
            self._batches.close()
        if not self.complete:
            self.stopped_by = self.stopped_by or cause

    def _next_batch(self, keeping: bool) -> KplexBatch | None:
        if self.complete or self.stopped_by:
            return None
        self._batches = self._batches or self._run.batches(keeping)
        try:
            for batch in self._batches:
                self._report()
                if batch:
                    return batch
            self.stopped_by = self._run.stopped_by
            self.complete = self.stopped_by is None
        except Cancelled:
            self._stop("cancelled")
        except BaseException as error:
            self._stop(type(error).__name__)
            raise
        return None

    def _report(self) -> None:
        if self._progress and time.monotonic() - self._reported_at >= _SECONDS_BETWEEN_REPORTS:
            self._reported_at = time.monotonic()
            self._progress(self)

    def _unpack(self, batch: KplexBatch) -> list[tuple[Vertex, ...]]:
        """The batch's k-plexes, last first."""
        assert self._run.instance
        order, label = self._run.instance.ordering.order, self._run.graph.labels.__getitem__
        sizes, indices = batch.ranks.tolist(), np.take(order, batch.ranks, mode="clip").tolist()
        start, kplexes = 0, []
        while start < len(sizes):
            end = start + 1 + sizes[start]
            kplexes.append(tuple(map(label, sorted(indices[start + 1 : end]))))
            start = end
        return kplexes[::-1]

    def __repr__(self) -> str:
        state = "in all" if self.complete else "so far"
        return f"<Listing {self.options}: {self.count:,} {state}>"


def index_tables(listing: Listing) -> Iterator[Int32s]:
    """Read a listing whose k-plexes have one size as tables, with a row of vertex indices each."""
    while batch := listing._next_batch(keeping=True):
        assert listing._run.instance
        (size,) = batch.sizes
        yield listing._run.instance.ordering.order.take(batch.ranks.reshape(-1, 1 + size)[:, 1:])


class _BackgroundListing:
    """Runs a listing's search on threads of its own, so that the caller's is free to read."""

    def __init__(
        self, graph: Graph, options: ListingOptions, threads: int, time_limit: float
    ) -> None:
        self.graph, self.options, self.threads = graph, options, threads
        self.seconds = 0.0
        self.stopped_by: str | None = None
        self.instance: Instance | None = None
        self._time_limit = time_limit
        self._parallel: ThreadedSearch | None = None
        self._failure: BaseException | None = None

    @property
    def nodes(self) -> int:
        return self._parallel.nodes + 1 if self._parallel else 0

    def batches(self, keeping: bool) -> Generator[KplexBatch | None, None, None]:
        """Start the search and yield its batches, or None while it finds none. Closing stops it."""
        collector = ListingQueue(keeping)
        thread = threading.Thread(target=self._search, args=(collector,), daemon=True)
        thread.start()
        try:
            while True:
                try:
                    batch = collector.batches.get(timeout=5 * WAIT_SECONDS)
                except queue.Empty:
                    yield None
                    continue
                if batch is None:
                    break
                yield batch
        finally:
            collector.closed.set()
        if self._failure:
            raise self._failure

    def _search(self, collector: ListingQueue) -> None:
        began, thread = work_clock(), threading.get_ident()

        def poll() -> None:
            if collector.closed.is_set():
                raise Cancelled("closed")
            if threading.get_ident() == thread:
                self.seconds = work_clock() - began
                if self.seconds > self._time_limit:
                    raise Cancelled("time limit")

        try:
            instance = self.instance = Instance(self.graph, self.options, poll)
            instance.collector = collector
            units: list[Unit] = [RootRangeUnit(0, instance.reduction.core)]
            self._parallel = ThreadedSearch(leader_of(instance, self.threads), self.threads, units)
            self._parallel.run(poll)
        except (Cancelled, TooLarge) as cause:
            self.stopped_by = str(cause)
        except BaseException as failure:
            self._failure = failure
        self.seconds = work_clock() - began
        collector.put(None)
