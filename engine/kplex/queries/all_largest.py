"""All the largest k-plexes: solve for their size, then list those of that size."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from kplex.errors import Cancelled, InputError
from kplex.graph import Graph
from kplex.io.convert import GraphLike, as_graph
from kplex.options import whole_number
from kplex.queries.listing import Listing, index_tables, list_kplexes
from kplex.result import Result
from kplex.solve import LEAST_SECONDS, max_kplex

Members = tuple[Hashable, ...]
KEPT = 10_000


@dataclass(frozen=True)
class AllLargest:
    """All the largest k-plexes of a graph, as `all_max_kplexes` returns them.

    Attributes
    ----------
    result
        The `Result` of the search that settled the size.
    count
        How many were found.
    solutions
        Up to `keep` of them, as tuples of vertices. The first is that of `result`, and those most
        like it follow.
    frequency
        For each vertex that is in any, in how many of all that were found, from the most.
    seconds
        The time taken to find the size and to list.
    stopped_by
        What ended the search early, in which case there may be more; otherwise None.

    Examples
    --------
    >>> import kplex
    >>> largest = kplex.all_max_kplexes([("a", "b"), ("b", "c")], k=1)
    >>> largest.size, largest.frequency
    (2, {'b': 2, 'a': 1, 'c': 1})
    """

    result: Result = field(repr=False)
    count: int
    solutions: tuple[Members, ...] = field(repr=False)
    frequency: dict[Hashable, int] = field(repr=False)
    seconds: float
    stopped_by: str | None = None

    @property
    def size(self) -> int:
        """The number of vertices in each."""
        return self.result.size

    @property
    def complete(self) -> bool:
        """Whether the search ran to its end, so that none is missing."""
        return self.stopped_by is None

    @property
    def always(self) -> Members:
        """The vertices that are in every one."""
        return tuple(v for v, times in self.frequency.items() if times == self.count)

    @property
    def sometimes(self) -> Members:
        """The vertices that are in some, but not in all."""
        return tuple(v for v, times in self.frequency.items() if times < self.count)

    @property
    def by_frequency(self) -> dict[int, Members]:
        """Maps a number to the vertices that are in exactly so many, from the highest."""
        groups: dict[int, list[Hashable]] = {}
        for v, times in self.frequency.items():
            groups.setdefault(times, []).append(v)
        return {times: tuple(who) for times, who in groups.items()}

    @property
    def membership(self) -> dict[str, dict[Hashable, int]]:
        """The vertex attributes for `write_graphml`: "in_solution", "solutions" and "always"."""
        counts = {"solutions": self.frequency, "always": dict.fromkeys(self.always, 1)}
        return self.result.membership | counts


def all_max_kplexes(
    G: GraphLike,
    k: int,
    *,
    keep: int = KEPT,
    threads: int | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
    counting: Callable[[int], object] | None = None,
    **settings: Any,
) -> AllLargest:
    """Find all the largest k-plexes, and count how often each vertex is in one.

    Parameters
    ----------
    G
        The graph, in any form that `max_kplex` takes.
    k
        Each member may miss at most k − 1 of the others.
    keep
        The most solutions to keep. All are counted.
    threads
        How many threads may search. The default is one for each core.
    time_limit, node_limit
        The most seconds and nodes, for finding the size and listing together.
    weight, min_weight, mutual, sheet
        Which ties of `G` count as edges, as in `max_kplex`.
    counting
        Called now and then with the number found so far. It may raise `Cancelled`.
    **settings
        Other arguments of `max_kplex`, but not `checkpoint` or `scheduler`.

    Returns
    -------
    AllLargest
        The solutions, their number, and who is in them.

    Examples
    --------
    >>> import kplex
    >>> largest = kplex.all_max_kplexes([("a", "b"), ("b", "c")], k=1)
    >>> largest.count, largest.always
    (2, ('b',))
    """
    keep = whole_number("keep", keep)
    for name in ("checkpoint", "scheduler"):
        if settings.get(name) is not None:
            raise InputError(f"all the largest are listed here and in one go, so with no {name}")
    graph = as_graph(G, weight, min_weight, mutual, sheet)
    result = max_kplex(
        graph, k, threads=threads, time_limit=time_limit, node_limit=node_limit, **settings
    )
    if time_limit is not None:
        time_limit = max(time_limit - result.seconds, LEAST_SECONDS)
    return all_as_large_as(graph, result, keep, counting, threads, time_limit, node_limit)


def all_as_large_as(
    graph: Graph,
    result: Result,
    keep: int,
    counting: Callable[[int], object] | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
) -> AllLargest:
    """List all the k-plexes that are as large as `result`, which counts as the first of them."""
    first = sorted(map(graph.index_of, result.vertices))
    in_first = np.zeros(graph.vertex_count, bool)
    in_first[first] = True
    count, others, times = int(bool(first)), list[list[int]](), in_first.astype(np.int64)
    is_settled = result.optimal and result.stopped_by != "cancelled"
    seconds, stopped_by = result.seconds, None if is_settled else result.stopped_by

    def poll(listing: Listing) -> None:
        nonlocal stopped_by
        if node_limit and result.nodes + listing.nodes >= node_limit:
            stopped_by = "node limit"
            raise Cancelled
        if counting:
            counting(count)

    if first and not stopped_by:
        options = result.options
        listing = list_kplexes(
            graph,
            options.k,
            result.size,
            bound=options.bound,
            rules=options.rules,
            without=options.without,
            containing=options.containing,
            avoiding=options.avoiding,
            threads=1 if node_limit else threads,
            time_limit=time_limit,
            progress=poll,
        )
        has_met_first = False
        for rows in index_tables(listing):
            if not has_met_first and (is_first := in_first.take(rows).all(axis=1)).any():
                rows, has_met_first = rows[~is_first], True
            others += np.sort(rows[: max(0, keep - count)]).tolist()
            count += len(rows)
            np.add.at(times, rows.ravel(), 1)
        seconds, stopped_by = seconds + listing.seconds, stopped_by or listing.stopped_by
    # Threads find them in any order. Those most like the first are the easiest to compare with it.
    common, label = set(first).intersection, graph.labels.__getitem__
    others.sort(key=lambda members: (-len(common(members)), members))
    solutions = tuple(tuple(map(label, members)) for members in (first, *others) if members)
    ranked = sorted(np.flatnonzero(times).tolist(), key=lambda v: -times[v])
    frequency = {label(v): int(times[v]) for v in ranked}
    return AllLargest(result, count, solutions, frequency, seconds, stopped_by)
