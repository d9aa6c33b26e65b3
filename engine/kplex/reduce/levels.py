"""How the graph shrinks as lb rises: the rows of the paper's Table 3."""

from dataclasses import dataclass


def density(vertices: int, edges: int) -> float:
    return 2 * edges / (vertices * (vertices - 1)) if vertices > 1 else 0.0


@dataclass(frozen=True)
class ReductionRound:
    """One pass through Algorithm 2, and the graph's size after it.

    Line 2 runs until no vertex fails Property 1; line 3 then removes, all at once, the edges that
    fail Property 2. Of `vertices_by_degree`, `barred` went for the search's constraints instead.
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
    """What Algorithm 2 leaves at one lb. `rounds` lists those that removed something."""

    lb: int
    vertices: int
    edges: int
    rounds: tuple[ReductionRound, ...]

    @property
    def density(self) -> float:
        return density(self.vertices, self.edges)

    @property
    def vertices_by_degree(self) -> int:
        return sum(each.vertices_by_degree for each in self.rounds)

    @property
    def edges_with_vertices(self) -> int:
        return sum(each.edges_with_vertices for each in self.rounds)

    @property
    def edges_by_cone(self) -> int:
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
        return self.by_degree + self.by_cone

    def after(self, done: ReductionRound) -> "RemovalCounts":
        by_degree = self.by_degree + done.edges_with_vertices
        return RemovalCounts(
            done.vertices, done.edges, by_degree, self.by_cone + done.edges_by_cone
        )
