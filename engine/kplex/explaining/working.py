"""The arithmetic of the bounds for one S. Plain data: importing this loads no kernel."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from kplex.rules import RULES, Finding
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
class Drop:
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
    def _finding(self) -> Finding | None:
        return RULES[self.rule].drop

    def __str__(self) -> str:
        assert self._finding
        return self._finding.sentence(named(self.vertex), named(self.member), self.numbers)


class Ruling(Drop):
    """Why a rule pruned a whole node. `vertex` is the one that it names, if any."""

    @property
    def _finding(self) -> Finding | None:
        return RULES[self.rule].prune


@dataclass(frozen=True)
class Working:
    """S, its candidates C, the overlapped partition Π′, and each bound without a budget."""

    k: int
    S: Vertices
    delta: tuple[int, ...]
    C: Vertices
    drops: tuple[Drop, ...]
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
