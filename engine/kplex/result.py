"""What a solve reports, while it runs and when it ends."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Self

from kplex.drawing import window_module
from kplex.options import Options
from kplex.progress.forecast import Forecast
from kplex.reduce.levels import ReductionLevel


@dataclass(frozen=True)
class Progress:
    """The state of a running search, as `max_kplex` passes it to its `progress` callback.

    Attributes
    ----------
    size
        The size of the best k-plex so far.
    nodes
        How many nodes of the search tree have been visited.
    seconds
        The time so far, without reading and compiling.
    vertices, edges
        How many are left in the reduced graph.
    upper_bound
        No k-plex is larger. It never rises.
    forecast
        A `Forecast` of the work that is left, or None while there is no telling.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> reports = []
    >>> _ = kplex.max_kplex(nx.karate_club_graph(), k=4, rules="paper", progress=reports.append)
    >>> reports[-1].size
    8
    """

    size: int
    nodes: int
    seconds: float
    vertices: int
    edges: int
    upper_bound: int | None = None
    forecast: Forecast | None = None


@dataclass(frozen=True)
class Result:
    """The best k-plex that a search found, checked against the original graph.

    `kplex.draw(G, result, "group.png")` shows it inside the network, with names, as PNG or SVG.

    Attributes
    ----------
    vertices
        The members, by the graph's own labels.
    upper_bound
        No k-plex is larger. It equals `size` once the search is complete.
    nodes
        How many nodes of the search tree were visited.
    seconds
        The time taken, without reading, imports and compiling.
    options
        The `Options` of the search.
    reductions
        A `ReductionLevel` for each time that the graph was reduced.
    threads
        How many threads searched.
    stopped_by
        What ended the search early, such as "time limit" or "cancelled"; otherwise None.
    estimated_nodes
        After an early stop, the likely size of the whole tree, if it can be told.
    obstacle
        If no k-plex holds the required vertices, a sentence that says why; otherwise None.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> result = kplex.max_kplex(nx.karate_club_graph(), k=2)
    >>> sorted(result.vertices), result.optimal
    ([0, 1, 2, 3, 7, 13], True)
    """

    vertices: tuple[Hashable, ...]
    upper_bound: int
    nodes: int
    seconds: float
    options: Options
    reductions: tuple[ReductionLevel, ...] = field(repr=False)
    threads: int = 1
    stopped_by: str | None = None
    estimated_nodes: int | None = None
    obstacle: str | None = field(default=None, repr=False)

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self.vertices)

    @property
    def optimal(self) -> bool:
        """Whether it is proven that no k-plex is larger."""
        return self.size == self.upper_bound

    @property
    def pieces(self) -> tuple[int, ...]:
        """The sizes of its connected components, largest first.

        A k-plex of at least 2k − 1 vertices is always one piece. A smaller one may be several with
        no edge between them, and then a smaller k gives a tighter group.
        """
        if self.size == 0 or self.size >= 2 * self.options.k - 1:
            return (self.size,) if self.size else ()
        if (pieces := vars(self).get("_pieces")) is None:
            raise AttributeError("only a Result as a search returned it knows its pieces")
        return tuple(pieces)

    @property
    def membership(self) -> dict[str, dict[Hashable, int]]:
        """The vertex attribute that `write_graphml` writes: "in_solution" is 1 for members."""
        return {"in_solution": dict.fromkeys(self.vertices, 1)}

    def _with_edges(self, edges: bytes | None, pieces: tuple[int, ...]) -> Self:
        """Keeps the edges among the members, and the pieces that they make. Neither is a field."""
        vars(self).update(_edges=edges, _pieces=pieces)
        return self

    def _with_members_of(self, other: "Result") -> Self:
        """This result with another's vertices, and the edges among them."""
        edges = vars(other).get("_edges")
        return replace(self, vertices=other.vertices)._with_edges(edges, other.pieces)

    def _repr_html_(self) -> str | None:
        edges = vars(self).get("_edges")
        return None if edges is None else str(window_module("notebook").result_html(self, edges))
