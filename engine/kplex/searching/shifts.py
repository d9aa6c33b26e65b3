"""What a Dask worker does: search some units for a short shift, and hand back what is left."""

import contextlib
import threading
from dataclasses import dataclass

from kplex.arrays import Int32s
from kplex.errors import Cancelled
from kplex.graph import Graph
from kplex.jit import work_clock
from kplex.options import Options
from kplex.searching.instance import Instance, Start
from kplex.searching.team import Team, leader_of
from kplex.searching.units import Unit

_MOST_SEARCHES_KEPT = 3


@dataclass(frozen=True)
class Setup:
    graph: Graph
    options: Options
    start: Start


@dataclass(frozen=True)
class Report:
    """`best` holds positions in the graph."""

    units: list[Unit]
    best: Int32s
    nodes: int


@dataclass
class _Desk:
    """What one thread keeps between its shifts. The local search is paced by `nodes`."""

    instance: Instance
    nodes: int = 0


# By search: its setup, and a desk for each thread that has worked on it.
_searches: dict[str, tuple[Setup, dict[int, _Desk]]] = {}
_searches_lock = threading.Lock()


def kplex_shift(
    search: str, setup: Setup | None, units: list[Unit], best: Int32s, seconds: float
) -> Report | None:
    """None asks for the setup. The function's name is what Dask's dashboard shows."""
    desk = _desk_for(search, setup)
    if desk is None:
        return None
    instance, before = desk.instance, desk.nodes
    instance.accept(instance.ordering.rank[best])
    team = Team(leader_of(instance, 1), 1, units)
    team.nodes, deadline = before, work_clock() + seconds

    def poll() -> None:
        if team.nodes > before and work_clock() > deadline:
            raise Cancelled

    with contextlib.suppress(Cancelled):
        team.run(poll)
    desk.nodes = team.nodes
    return Report(team.units_left(), instance.solutions[instance.lb], team.nodes - before)


def _desk_for(search: str, setup: Setup | None) -> _Desk | None:
    with _searches_lock:
        known = _searches.pop(search, (setup, {}) if setup else None)
        if known is None:
            return None
        setup, desks = _searches[search] = known
        if len(_searches) > _MOST_SEARCHES_KEPT:
            del _searches[next(iter(_searches))]
    thread = threading.get_ident()
    if thread not in desks:
        desks[thread] = _Desk(Instance(setup.graph, setup.options, lambda: None, setup.start))
    return desks[thread]
