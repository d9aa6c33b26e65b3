"""The numbers of one node, from which all its sentences are made."""

from collections.abc import Mapping
from dataclasses import dataclass

from kplex.explaining.working import Part, Partition, Ruling, Vertex, Vertices, Working
from kplex.levels import Level
from kplex.options import Options


@dataclass(frozen=True)
class Ball:
    """The reach rule at a root vertex: inner vertices within `radius`, and what peeling kept."""

    radius: int
    size: int
    kept: int


@dataclass(frozen=True, repr=False)
class Visit(Working):
    """The kernel's own run at a node.

    `vertex` joined S on the way here or, if not `joined`, left C. `parts`, `singles` and `B` are
    the search's run of Algorithm 5, and `budgeted` holds the same run for each bound.
    """

    node: int
    parent: int | None
    lb: int
    options: Options
    vertex: Vertex | None
    joined: bool
    verdict: str
    reason: str
    parts: tuple[Part, ...]
    singles: Vertices
    B: Vertices
    budgeted: Mapping[str, Partition]
    unreached: int = 0
    """At a root vertex, the inner vertices dropped without being looked at, so not in `drops`."""
    ball: Ball | None = None
    weak_member: tuple[Vertex, int] | None = None
    """The member that failed the degree rule, and its degree."""
    pivot: tuple[int, bool] | None = None
    """With binary branching, the bound if B's one vertex joins, and whether it came from R."""
    reduced_edges: frozenset[frozenset[Vertex]] = frozenset()
    """Pairs that count as non-adjacent here only because Algorithm 2 removed their edge."""
    solution: Vertices = ()
    """The first solution at node 0, the new one wherever lb rises, or the one listed."""
    local_round: int | None = None
    """Set when `solution` is not S, but came from this round of the local search."""
    reduction: Level | None = None
    pivot_is_weakest: bool = False
    """Whether the pivot was chosen by its degree, and not by the bound."""
    ruling: Ruling | None = None
    """Set when a rule pruned the node, rather than the bound."""
    extender: tuple[Vertex, int] | None = None
    """In a listing, an excluded vertex that could join any k-plex here; its misses in S ∪ C."""
    loosest: tuple[Vertex, int] | None = None
    """Where a listing branches, the vertex that misses the most of S ∪ C, and how many."""

    @property
    def awaited(self) -> Vertices:
        """The required vertices that are not yet in S."""
        return tuple(v for v in self.options.containing if v not in self.S)

    @property
    def next_lb(self) -> int:
        return self.lb if self.options.is_listing else max(self.lb, len(self.solution))

    @property
    def beta(self) -> int:
        return self.lb - len(self.S)

    @property
    def uncovered(self) -> int:
        """By how many candidates the search's bound missed a prune."""
        covered = sum(len(part.members) - part.cost for part in self.parts)
        return max(0, len(self.C) - covered - self.beta)

    def would_prune(self, bound: str) -> bool:
        return not self.budgeted[bound].rest
