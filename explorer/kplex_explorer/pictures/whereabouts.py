"""Every vertex of the graph, grouped by where it is at one node and why."""

from collections.abc import Sequence
from dataclasses import dataclass

from kplex.explaining.accounts import Outsiders, Place
from kplex.explaining.explanation import Explanation
from kplex.explaining.working import Vertex, Vertices
from kplex_explorer.pictures.roles import Role

_MOST_NAMED = 40
_ROLES: dict[Place, Role] = {"other branch": Role.OTHER, "removed": Role.REMOVED}
_TOGETHER: dict[Place, str] = {
    "filtered": "filtered on the way here",
    "other branch": "left to other branches",
    "unreached": "too far away",
    "removed": "removed by the reductions",
}


@dataclass(frozen=True)
class Group:
    """`node` is the latest at which that was decided for one of them."""

    role: Role
    reason: str
    count: int
    some: Vertices
    node: int | None = None


@dataclass(frozen=True)
class Census:
    explanation: Explanation
    outsiders: tuple[Outsiders, ...]
    selected: Vertex | None = None

    def groups(self, most: int) -> list[Group]:
        """S, C and the others; by place alone, if there would be more than `most` groups."""
        e = self.explanation
        inside = [
            Group(Role.MEMBER, "in S", len(e.S), e.S[:_MOST_NAMED]),
            Group(Role.CANDIDATE, "in C", len(e.C), e.C[:_MOST_NAMED]),
        ]
        if len(self.outsiders) + len(inside) <= most:
            return [*inside, *(_joined([each]) for each in self.outsiders)]
        by_place = ([o for o in self.outsiders if o.place == place] for place in _TOGETHER)
        return [*inside, *(_joined(each) for each in by_place if each)]


def _joined(groups: Sequence[Outsiders]) -> Group:
    first = groups[0]
    reason = _TOGETHER[first.place] if groups[1:] else first.reason
    some = tuple(v for group in groups for v in group.some)[:_MOST_NAMED]
    count = sum(group.count for group in groups)
    return Group(_ROLES.get(first.place, Role.DROPPED), reason, count, some, first.node)
