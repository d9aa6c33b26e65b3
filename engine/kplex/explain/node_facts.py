"""The arithmetic of the bounds for one S. Plain data: importing this loads no kernel.

The numbers of one node, from which all its sentences are made.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from kplex.options import Options
from kplex.reduce.levels import ReductionLevel
from kplex.rules import RULES, RuleEvent
from kplex.text import named

Vertex = Hashable
Vertices = tuple[Vertex, ...]


@dataclass(frozen=True)
class Part:
    """Candidates of which at most `cost` can join S: π(owner), or for COL an independent set."""

    owner: Vertex | None
    members: Vertices
    cost: int

    @property
    def dise(self) -> float:
        return len(self.members) / self.cost if self.members else 0.0

    @property
    def name(self) -> str:
        return "I" if self.owner is None else f"π({named(self.owner)})"


@dataclass(frozen=True)
class Partition:
    """One run of a bound. `rest` is B if it had a budget (Algorithm 5), else π0 (Algorithm 1)."""

    parts: tuple[Part, ...]
    singles: Vertices
    rest: Vertices

    @property
    def total(self) -> int:
        """The most candidates that can join."""
        return sum(part.cost for part in self.parts) + len(self.singles) + len(self.rest)


@dataclass(frozen=True)
class DroppedCandidate:
    """A candidate that a rule removed, with the numbers that the rule saw.

    `member` is the member of S that it was tested against. For the look-ahead, `parts` are those
    that it used, and R is the rest of C.
    """

    vertex: Vertex
    rule: str
    numbers: Mapping[str, int]
    member: Vertex | None = None
    parts: tuple[Part, ...] = field(default=(), repr=False)

    @property
    def _finding(self) -> RuleEvent | None:
        return RULES[self.rule].drop

    def __str__(self) -> str:
        assert self._finding
        return self._finding.sentence(named(self.vertex), named(self.member), self.numbers)


class RulePrune(DroppedCandidate):
    """Why a rule pruned a whole node. `vertex` is the one that it names, if any."""

    @property
    def _finding(self) -> RuleEvent | None:
        return RULES[self.rule].prune


@dataclass(frozen=True)
class BoundWorking:
    """S, its candidates C, the overlapped partition Π′, and each bound without a budget."""

    k: int
    S: Vertices
    delta: tuple[int, ...]
    C: Vertices
    drops: tuple[DroppedCandidate, ...]
    overlapped: Mapping[Vertex, Vertices]
    partitions: Mapping[str, Partition]

    @property
    def pi0(self) -> Vertices:
        """The candidates adjacent to all of S."""
        return self.partitions["dise"].rest

    @property
    def ub(self) -> dict[str, int]:
        return {name: len(self.S) + each.total for name, each in self.partitions.items()}

    def room(self, member: Vertex) -> int:
        """How many more non-neighbours a member of S can take: k − 1 − δ."""
        return self.k - 1 - self.delta[self.S.index(member)]

    def parts_after(self, picks: Sequence[Part]) -> tuple[Part, ...]:
        """What is left of each member's π once `picks` are taken, in the order of S."""
        taken = {v for pick in picks for v in pick.members}
        left = (tuple(v for v in self.overlapped[u] if v not in taken) for u in self.S)
        return tuple(
            Part(u, members, min(self.k - 1 - delta, len(members)))
            for u, delta, members in zip(self.S, self.delta, left, strict=True)
        )

    def sum_of(self, bound: str) -> str:
        """A bound as a sum, such as "|S| + |π0| + costs = 3 + 1 + (1 + 1) = 6"."""
        partition = self.partitions[bound]
        terms = {"|S|": str(len(self.S))}
        if partition.rest:
            terms["|π0|"] = str(len(partition.rest))
        if costs := [part.cost for part in partition.parts]:
            spelled = f"({' + '.join(map(str, costs))})"
            terms["costs"] = spelled if 1 < len(costs) <= 6 else str(sum(costs))
        total = f" = {self.ub[bound]}" if len(terms) > 1 else ""
        return f"{' + '.join(terms)} = {' + '.join(terms.values())}{total}"


@dataclass(frozen=True)
class ReachTest:
    """The reach rule at a root vertex: inner vertices within `radius`, and what peeling kept."""

    radius: int
    size: int
    kept: int


@dataclass(frozen=True, repr=False)
class NodeFacts(BoundWorking):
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
    ball: ReachTest | None = None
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
    reduction: ReductionLevel | None = None
    pivot_is_weakest: bool = False
    """Whether the pivot was chosen by its degree, and not by the bound."""
    ruling: RulePrune | None = None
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
