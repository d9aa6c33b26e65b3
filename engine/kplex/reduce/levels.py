"""How the graph shrinks as lb rises: the rows of the paper's Table 3."""

from dataclasses import dataclass


def density(vertices: int, edges: int) -> float:
    """The share of all pairs of vertices that are edges."""
    return 2 * edges / (vertices * (vertices - 1)) if vertices > 1 else 0.0


@dataclass(frozen=True)
class ReductionRound:
    """One pass through Algorithm 2, and the graph's size after it.

    Line 2 runs until no vertex fails Property 1; line 3 then removes, all at once, the edges that
    fail Property 2.

    Attributes
    ----------
    lb
        The size of the best solution at the time.
    number
        The round's number at this lb, from 1.
    vertices_by_degree
        How many vertices were removed for having at most lb − k neighbours, or for being `barred`.
    edges_with_vertices
        How many edges went with those vertices.
    edges_by_cone
        How many edges were removed for having at most lb − 2k common neighbours.
    vertices, edges
        How many are left after the round.
    barred
        How many of `vertices_by_degree` were ruled out by `containing` or `avoiding` instead.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> first = kplex.Search(nx.karate_club_graph(), k=4).reductions[0].rounds[0]
    >>> first.vertices_by_degree, first.vertices
    (12, 22)
    """

    lb: int
    number: int
    vertices_by_degree: int
    edges_with_vertices: int
    edges_by_cone: int
    vertices: int
    edges: int
    barred: int = 0


@dataclass(frozen=True)
class ReductionLevel:
    """What Algorithm 2, the reduction, leaves of the graph at one lb.

    Attributes
    ----------
    lb
        The size of the best solution at the time. Only what could be in a larger one is left.
    vertices, edges
        How many are left.
    rounds
        A `ReductionRound` for each pass that removed something.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> level = kplex.Search(nx.karate_club_graph(), k=4).reductions[0]
    >>> level.lb, level.vertices, level.edges
    (6, 22, 55)
    """

    lb: int
    vertices: int
    edges: int
    rounds: tuple[ReductionRound, ...]

    @property
    def density(self) -> float:
        """The share of all pairs of remaining vertices that are edges."""
        return density(self.vertices, self.edges)

    @property
    def vertices_by_degree(self) -> int:
        """How many vertices this level removed, by Property 1 or for the constraints."""
        return sum(each.vertices_by_degree for each in self.rounds)

    @property
    def edges_with_vertices(self) -> int:
        """How many edges went with those vertices."""
        return sum(each.edges_with_vertices for each in self.rounds)

    @property
    def edges_by_cone(self) -> int:
        """How many edges this level removed for too few common neighbours (Property 2)."""
        return sum(each.edges_by_cone for each in self.rounds)


@dataclass(frozen=True)
class RemovalCounts:
    """The graph at some moment: what is left, and how many edges each property has taken."""

    vertices: int
    edges: int
    by_degree: int = 0
    by_cone: int = 0

    @property
    def gone(self) -> int:
        """How many edges have been removed."""
        return self.by_degree + self.by_cone

    def after(self, done: ReductionRound) -> "RemovalCounts":
        """The counts after one more round."""
        by_degree = self.by_degree + done.edges_with_vertices
        return RemovalCounts(
            done.vertices, done.edges, by_degree, self.by_cone + done.edges_by_cone
        )
