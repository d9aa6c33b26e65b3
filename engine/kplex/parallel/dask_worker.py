"""What a Dask worker does: search some units for a short shift, and hand back what is left."""

import contextlib
import threading
from dataclasses import dataclass

from kplex.compiler.arrays import Int32s
from kplex.compiler.jit import work_clock
from kplex.errors import Cancelled
from kplex.graph import Graph
from kplex.options import Options
from kplex.parallel.threads import ThreadedSearch, leader_of
from kplex.parallel.units import Unit
from kplex.stepping.instance import InheritedStart, Instance

_MOST_SEARCHES_KEPT = 3


@dataclass(frozen=True)
class WorkerSetup:
    graph: Graph
    options: Options
    start: InheritedStart


@dataclass(frozen=True)
class WorkerReport:
    """`best` holds positions in the graph."""

    units: list[Unit]
    best: Int32s
    nodes: int


@dataclass
class _WorkerState:
    """What one thread keeps between its shifts. The local search is paced by `nodes`."""

    instance: Instance
    nodes: int = 0


# By search: its setup, and a desk for each thread that has worked on it.
_searches: dict[str, tuple[WorkerSetup, dict[int, _WorkerState]]] = {}
_searches_lock = threading.Lock()


def kplex_shift(
    search: str, setup: WorkerSetup | None, units: list[Unit], best: Int32s, seconds: float
) -> WorkerReport | None:
    """None asks for the setup. The function's name is what Dask's dashboard shows."""
    desk = _desk_for(search, setup)
    if desk is None:
        return None
    instance, before = desk.instance, desk.nodes
    instance.accept(instance.ordering.rank[best])
    team = ThreadedSearch(leader_of(instance, 1), 1, units)
    team.nodes, deadline = before, work_clock() + seconds

    def poll() -> None:
        if team.nodes > before and work_clock() > deadline:
            raise Cancelled

    with contextlib.suppress(Cancelled):
        team.run(poll)
    desk.nodes = team.nodes
    return WorkerReport(team.units_left(), instance.solutions[instance.lb], team.nodes - before)


def _desk_for(search: str, setup: WorkerSetup | None) -> _WorkerState | None:
    with _searches_lock:
        known = _searches.pop(search, (setup, {}) if setup else None)
        if known is None:
            return None
        setup, desks = _searches[search] = known
        if len(_searches) > _MOST_SEARCHES_KEPT:
            del _searches[next(iter(_searches))]
    thread = threading.get_ident()
    if thread not in desks:
        desks[thread] = _WorkerState(
            Instance(setup.graph, setup.options, lambda: None, setup.start)
        )
    return desks[thread]
