"""What a Dask worker does: search some units for a short time, and hand back what is left."""

import contextlib
import threading
from dataclasses import dataclass

from kplex.compiler.activity import work_clock
from kplex.compiler.arrays import Int32s
from kplex.compiler.jit import use_tier
from kplex.errors import Cancelled
from kplex.graph import Graph
from kplex.options import Options
from kplex.parallel.threads import ThreadedSearch, leader_of
from kplex.parallel.units import Unit
from kplex.stepping.instance import InheritedStart, Instance

_MOST_SEARCHES_KEPT = 3


@dataclass(frozen=True)
class WorkerSetup:
    """What a worker needs to know of a search. It is sent once to each."""

    graph: Graph
    options: Options
    start: InheritedStart


@dataclass(frozen=True)
class WorkerReport:
    """A task's result: the units left, the best solution by positions in the graph, and nodes."""

    units: list[Unit]
    best: Int32s
    nodes: int


@dataclass
class _WorkerState:
    """What one thread keeps between its tasks. The local search is paced by `nodes`."""

    instance: Instance
    nodes: int = 0


# By search: its setup, and a state for each thread that has worked on it.
_searches: dict[str, tuple[WorkerSetup, dict[int, _WorkerState]]] = {}
_searches_lock = threading.Lock()


def kplex_search_task(
    search: str, setup: WorkerSetup | None, units: list[Unit], best: Int32s, seconds: float
) -> WorkerReport | None:
    """Search the units for about `seconds`. Returns None if the worker needs the setup first.

    The function's name is what Dask's dashboard shows.
    """
    use_tier("machine")
    state = _state_for(search, setup)
    if state is None:
        return None
    instance, before = state.instance, state.nodes
    instance.accept(instance.ordering.rank[best])
    search_threads = ThreadedSearch(leader_of(instance, 1), 1, units)
    search_threads.nodes, deadline = before, work_clock() + seconds

    def poll() -> None:
        if search_threads.nodes > before and work_clock() > deadline:
            raise Cancelled

    with contextlib.suppress(Cancelled):
        search_threads.run(poll)
    state.nodes = search_threads.nodes
    return WorkerReport(
        search_threads.units_left(), instance.solutions[instance.lb], search_threads.nodes - before
    )


def _state_for(search: str, setup: WorkerSetup | None) -> _WorkerState | None:
    with _searches_lock:
        known = _searches.pop(search, (setup, {}) if setup else None)
        if known is None:
            return None
        setup, states = _searches[search] = known
        if len(_searches) > _MOST_SEARCHES_KEPT:
            del _searches[next(iter(_searches))]
    thread = threading.get_ident()
    if thread not in states:
        states[thread] = _WorkerState(
            Instance(setup.graph, setup.options, lambda: None, setup.start)
        )
    return states[thread]
