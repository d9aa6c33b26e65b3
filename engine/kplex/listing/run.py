"""A listing's search, on threads of its own, so that the caller's is free to read."""

import queue
import threading
from collections.abc import Generator

from kplex.errors import Cancelled, TooLarge
from kplex.graph import Graph
from kplex.jit import work_clock
from kplex.listing.collector import WAIT_SECONDS, Batch, Collector
from kplex.options import ListingOptions
from kplex.searching.instance import Instance
from kplex.searching.team import Team, leader_of
from kplex.searching.units import Roots


class Run:
    def __init__(
        self, graph: Graph, options: ListingOptions, threads: int, time_limit: float
    ) -> None:
        self.graph, self.options, self.threads = graph, options, threads
        self.seconds = 0.0
        self.stopped_by: str | None = None
        self.instance: Instance | None = None
        self._time_limit = time_limit
        self._team: Team | None = None
        self._failure: BaseException | None = None

    @property
    def nodes(self) -> int:
        return self._team.nodes + 1 if self._team else 0

    def batches(self, keeping: bool) -> Generator[Batch | None, None, None]:
        """Yields None while nothing is found. Closing it stops the search."""
        collector = Collector(keeping)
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

    def _search(self, collector: Collector) -> None:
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
            cursor = leader_of(instance, self.threads)
            self._team = Team(cursor, self.threads, [Roots(0, instance.reduction.core)])
            self._team.run(poll)
        except (Cancelled, TooLarge) as cause:
            self.stopped_by = str(cause)
        except BaseException as failure:
            self._failure = failure
        self.seconds = work_clock() - began
        collector.put(None)
