"""The numbers of one node: its parts, bounds and dropped candidates. This loads no kernel."""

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
    """A group of candidates of which only a few can join S.

    Attributes
    ----------
    owner
        The member of S that misses them all. None if the candidates' own misses set the cost.
    members
        The candidates in the part.
    cost
        The most of them that can join.
    rule
        The fast rule that made the part, or "" if the bound did. COL's parts and those of
        "colouring" are independent sets. With "conflicts", the first member conflicts with `cost`
        independent sets. With "stars", the first member misses the others and has no room for all.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> part = kplex.Search(nx.karate_club_graph(), k=4).explain(1).parts[0]
    >>> part.name, len(part.members), part.cost
    ('π(#8)', 4, 3)
    """

    owner: Vertex | None
    members: Vertices
    cost: int
    rule: str = ""

    @property
    def dise(self) -> float:
        """The part's size over its cost. DisePUB picks the part for which this is greatest."""
        return len(self.members) / self.cost if self.members else 0.0

    @property
    def name(self) -> str:
        """The part as it is written: "π(owner)", "I" for an independent set, or by its rule."""
        if self.owner is not None:
            return f"π({named(self.owner)})"
        kind = {"conflicts": "conflict", "stars": "star"}.get(self.rule)
        return f"{kind}({named(self.members[0])})" if kind else "I"


@dataclass(frozen=True)
class Partition:
    """The candidates as one run of a bound has split them.

    Attributes
    ----------
    parts
        Each `Part` that was picked, in order.
    singles
        The candidates in no part that the rest of the budget paid for, at 1 each.
    rest
        The others. With a budget (Algorithm 5) they are the branching set B. Without (Algorithm 1)
        they are π0, those adjacent to all of S.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> node = kplex.Search(nx.karate_club_graph(), k=4).explain(1)
    >>> len(node.S) + node.partitions["dise"].total
    6
    """

    parts: tuple[Part, ...]
    singles: Vertices
    rest: Vertices

    @property
    def total(self) -> int:
        """The most candidates that can join."""
        return sum(part.cost for part in self.parts) + len(self.singles) + len(self.rest)


@dataclass(frozen=True)
class DroppedCandidate:
    """A candidate that a rule removed from C. It prints as the reason, in words.

    Attributes
    ----------
    vertex
        The candidate.
    rule
        The rule's name, such as "loss", "saturated" or "property 2".
    numbers
        The numbers that the rule compared, by name.
    member
        The member of S that it was tested against, if any.
    parts
        For the look-ahead rule, each `Part` that its bound used.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> search = kplex.Search(nx.karate_club_graph(), k=4)
    >>> drop = next(drop for node in iter(search.step, None) for drop in node.drops)
    >>> drop.vertex, drop.rule
    (7, 'property 2')
    """

    vertex: Vertex
    rule: str
    numbers: Mapping[str, int]
    member: Vertex | None = None
    parts: tuple[Part, ...] = field(default=(), repr=False)

    @property
    def _event(self) -> RuleEvent | None:
        return RULES[self.rule].drop

    def __str__(self) -> str:
        assert self._event
        return self._event.sentence(named(self.vertex), named(self.member), self.numbers)


class RulePrune(DroppedCandidate):
    """Why a rule pruned a whole node. It prints as the reason, in words.

    Attributes
    ----------
    vertex
        The vertex that failed the rule, if one did.
    rule
        The rule's name: "degree", "reach" or "pool".
    numbers, member, parts
        What the rule looked at, as in `DroppedCandidate`.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> ruling = kplex.Search(nx.karate_club_graph(), k=4, rules="fast").explain(1).ruling
    >>> ruling.rule
    'degree'
    """

    @property
    def _event(self) -> RuleEvent | None:
        return RULES[self.rule].prune


@dataclass(frozen=True)
class BoundWorking:
    """The arithmetic of the bounds for one S, without a budget. `Explanation` lists the fields."""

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
        """For each bound by name, the most vertices that a k-plex between S and S ∪ C can have."""
        return {name: len(self.S) + each.total for name, each in self.partitions.items()}

    def room(self, member: Vertex) -> int:
        """How many more non-neighbours `member` of S can take: k − 1 − δ."""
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
        """The bound named `bound` as a sum, such as "|S| + |π0| + costs = 3 + 1 + (1 + 1) = 6"."""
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
    """What the reach rule found around a root vertex, the first member of S.

    Attributes
    ----------
    radius
        In a better solution, the vertex's component lies within so many hops of it.
    size
        How many vertices that may join it lie that near.
    kept
        How many of them are left once those with too few neighbours are peeled off.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> kplex.Search(nx.karate_club_graph(), k=5, rules="fast").explain(2).ball
    ReachTest(radius=3, size=9, kept=9)
    """

    radius: int
    size: int
    kept: int


@dataclass(frozen=True, repr=False)
class NodeFacts(BoundWorking):
    """The numbers of one node of the search, without sentences. `Explanation` lists the fields."""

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
    ball: ReachTest | None = None
    weak_member: tuple[Vertex, int] | None = None
    pivot: tuple[int, bool] | None = None
    reduced_edges: frozenset[frozenset[Vertex]] = frozenset()
    solution: Vertices = ()
    local_round: int | None = None
    reduction: ReductionLevel | None = None
    pivot_is_weakest: bool = False
    ruling: RulePrune | None = None
    extender: tuple[Vertex, int] | None = None
    loosest: tuple[Vertex, int] | None = None

    @property
    def awaited(self) -> Vertices:
        """The required vertices that are not yet in S."""
        return tuple(v for v in self.options.containing if v not in self.S)

    @property
    def next_lb(self) -> int:
        """The lb after this node: larger than `lb` if a better solution was found here."""
        return self.lb if self.options.is_listing else max(self.lb, len(self.solution))

    @property
    def beta(self) -> int:
        """The budget β = lb − |S|: so many candidates can join without beating lb."""
        return self.lb - len(self.S)

    @property
    def uncovered(self) -> int:
        """By how many candidates the search's bound missed a prune."""
        covered = sum(len(part.members) - part.cost for part in self.parts)
        return max(0, len(self.C) - covered - self.beta)

    def would_prune(self, bound: str) -> bool:
        """Whether the bound named `bound` ("dise", "pub" or "col") would prune this node."""
        return not self.budgeted[bound].rest
