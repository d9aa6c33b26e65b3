"""A largest k-plex at each of several k, and who joins from one to the next."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from kplex.errors import InputError
from kplex.graph import Graph
from kplex.io.convert import GraphLike, as_graph
from kplex.options import rule_names, seconds_allowed, vertex_tuple, whole_number
from kplex.reduce.levels import density
from kplex.result import Result
from kplex.solve import LEAST_SECONDS, max_kplex


@dataclass(frozen=True)
class ResultAtK:
    """One row of `ResultsByK`: a largest k-plex at one k, compared with the row before.

    Attributes
    ----------
    k
        Each member may miss at most k − 1 of the others.
    result
        The `Result` at this k.
    density
        The share of all pairs of members that are edges.
    joins
        The members that the row before lacks. In the first row, all of them.
    leaves
        The members of the row before that this one lacks.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> row = kplex.max_kplex_by_k(nx.karate_club_graph(), [1]).rows[0]
    >>> row.k, row.size, row.density
    (1, 5, 1.0)
    """

    k: int
    result: Result
    density: float
    joins: tuple[Hashable, ...]
    leaves: tuple[Hashable, ...]

    @property
    def size(self) -> int:
        """The number of members."""
        return self.result.size


@dataclass(frozen=True)
class ResultsByK:
    """A largest k-plex at each of several k, as `max_kplex_by_k` returns them.

    Attributes
    ----------
    rows
        A `ResultAtK` for each k, ascending. After `Cancelled`, the later rows are missing.

    Examples
    --------
    >>> import kplex
    >>> table = kplex.max_kplex_by_k([("a", "b"), ("b", "c")], [1, 2])
    >>> {row.k: row.size for row in table.rows}
    {1: 2, 2: 3}
    """

    rows: tuple[ResultAtK, ...]

    @property
    def membership(self) -> dict[str, dict[Hashable, int]]:
        """The vertex attributes for `write_graphml`: "in_k2" and so on, and "first_k"."""
        at_each = {f"in_k{row.k}": dict.fromkeys(row.result.vertices, 1) for row in self.rows}
        first = {v: row.k for row in reversed(self.rows) for v in row.result.vertices}
        return {**at_each, "first_k": first}


def max_kplex_by_k(
    G: GraphLike,
    ks: Iterable[int],
    *,
    time_limit: float | None = None,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
    starting: Callable[[int], object] | None = None,
    **settings: Any,
) -> ResultsByK:
    """Find a largest k-plex at each of several k.

    Parameters
    ----------
    G
        The graph, in any form that `max_kplex` takes.
    ks
        The values of k, in any order.
    time_limit
        The most seconds in all. Each k gets an equal share of what is left.
    weight, min_weight, mutual, sheet
        Which ties of `G` count as edges, as in `max_kplex`.
    starting
        Called with each k before its search.
    **settings
        Other arguments of `max_kplex`, but not `checkpoint`. A `node_limit` holds for each k.

    Returns
    -------
    ResultsByK
        A row for each k, with who joins and who leaves.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> [row.size for row in kplex.max_kplex_by_k(nx.karate_club_graph(), [1, 2, 3, 4]).rows]
    [5, 6, 6, 8]
    """
    if not isinstance(ks, Iterable) or not (wanted := sorted({whole_number("k", k) for k in ks})):
        raise InputError("give one k or more, such as [1, 2, 3]")
    if settings.get("checkpoint") is not None:
        raise InputError("a checkpoint holds the search for one k, so it cannot go with several")
    # An iterator would be used up by the first k.
    settings |= {side: vertex_tuple(settings.get(side)) for side in ("containing", "avoiding")}
    settings["without"] = rule_names(settings.get("without", ()))
    graph, rows = as_graph(G, weight, min_weight, mutual, sheet), list[ResultAtK]()
    for done, k in enumerate(wanted):
        if starting:
            starting(k)
        left = seconds_allowed(time_limit) - sum(row.result.seconds for row in rows)
        share = max(left / (len(wanted) - done), LEAST_SECONDS)
        result = max_kplex(graph, k, time_limit=share, **settings)
        before = rows[-1].result.vertices if rows else ()
        # The row before is a k-plex too. Keeping it at a tie means that nobody leaves by chance.
        if before and len(before) >= result.size:
            result = result._with_members_of(rows[-1].result)
        rows.append(_row(graph, result, before))
        if result.stopped_by == "cancelled":
            break
    return ResultsByK(tuple(rows))


def _row(graph: Graph, result: Result, before: tuple[Hashable, ...]) -> ResultAtK:
    now, then = set(result.vertices), set(before)
    return ResultAtK(
        result.options.k,
        result,
        density(result.size, graph.subgraph(result.vertices).edge_count),
        tuple(v for v in result.vertices if v not in then),
        tuple(v for v in before if v not in now),
    )
