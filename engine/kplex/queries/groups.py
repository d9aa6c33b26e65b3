"""Disjoint groups: a largest k-plex, then a largest among the vertices left, and so on."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from kplex.errors import Cancelled, InputError
from kplex.io.convert import GraphLike, as_graph
from kplex.options import rule_names, seconds_allowed, whole_number
from kplex.result import Result
from kplex.solve import LEAST_SECONDS, max_kplex

# The first groups matter most, so asking for many must not leave each with a sliver of the time.
_MOST_SHARES = 3
# A search that is stopped overruns its share a little, which should not cost the last groups.
_GRACE_SECONDS = 1.0


@dataclass(frozen=True)
class Groups:
    """Disjoint k-plexes, as `max_kplex_groups` returns them.

    `kplex.draw(G, groups, "groups.png")` shows them inside the network.

    Attributes
    ----------
    groups
        A `Result` for each group, in the order found. Its `optimal` means that no k-plex is larger
        among the vertices that the groups before it left.
    result
        The `Result` of the first search. If there is no group, its `obstacle` may say why.
    stopped_by
        What ended a search early or left groups unsought, such as "time limit"; otherwise None.

    Examples
    --------
    >>> import kplex
    >>> found = kplex.max_kplex_groups([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 1, 5)
    >>> [group.vertices for group in found.groups]
    [('a', 'b', 'c'), ('d',)]
    """

    groups: tuple[Result, ...]
    result: Result = field(repr=False)
    stopped_by: str | None = None

    @property
    def seconds(self) -> float:
        """The time that all the searches took."""
        return self.result.seconds + sum(group.seconds for group in self.groups[1:])

    @property
    def membership(self) -> dict[str, dict[Hashable, int]]:
        """The vertex attributes for `write_graphml`: "in_solution", and "group" from 1."""
        numbers = {v: n for n, group in enumerate(self.groups, 1) for v in group.vertices}
        return self.result.membership | {"group": numbers}


def max_kplex_groups(
    G: GraphLike,
    k: int,
    groups: int,
    *,
    time_limit: float | None = None,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
    sheet: str | None = None,
    starting: Callable[[int], object] | None = None,
    **settings: Any,
) -> Groups:
    """Find disjoint groups, each a largest k-plex among the vertices that those before it left.

    Each search is exact, but the whole is greedy: other disjoint k-plexes may cover more vertices.

    Parameters
    ----------
    G
        The graph, in any form that `max_kplex` takes.
    k
        Each member may miss at most k − 1 of the others.
    groups
        How many to find. There are fewer if the vertices or the time run out.
    time_limit
        The most seconds in all. A group gets an equal share of what is left, but at least a third.
    weight, min_weight, mutual, sheet
        Which ties of `G` count as edges, as in `max_kplex`.
    starting
        Called with each group's number, from 1, before its search. It may raise `Cancelled`.
    **settings
        Other arguments of `max_kplex`, but not `checkpoint`. `containing` binds the first group
        only, and `avoiding` all of them. A `node_limit` holds for each.

    Returns
    -------
    Groups
        The groups in the order found, for `draw` and `write_graphml` too.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> [group.size for group in kplex.max_kplex_groups(nx.karate_club_graph(), 2, 2).groups]
    [6, 4]
    """
    wanted, left = whole_number("groups", groups), seconds_allowed(time_limit)
    if settings.get("checkpoint") is not None:
        raise InputError("a checkpoint holds one search, so it cannot go with groups")
    # An iterator would be used up by the first group.
    settings["without"] = rule_names(settings.get("without", ()))
    graph = as_graph(G, weight, min_weight, mutual, sheet)
    found, stopped_by = list[Result](), None
    while True:
        try:
            if starting:
                starting(len(found) + 1)
        except Cancelled:
            if not found:
                raise
            return Groups(tuple(found), found[0], "cancelled")
        share = max(left / min(wanted - len(found), _MOST_SHARES), LEAST_SECONDS)
        result = max_kplex(graph, k, time_limit=share, **settings)
        found.append(result)
        left, stopped_by = left - result.seconds, result.stopped_by or stopped_by
        taken = (*result.options.avoiding, *result.vertices)
        is_last = len(found) == wanted or not result.size or len(taken) == graph.vertex_count
        if is_last or stopped_by == "cancelled":
            break
        if left < -_GRACE_SECONDS:
            stopped_by = "time limit"
            break
        settings |= {"containing": (), "avoiding": taken}
    return Groups(tuple(group for group in found if group.size), found[0], stopped_by)
