"""The whereabouts picture: every vertex, grouped by where it is at one node and why."""

from collections.abc import Sequence
from dataclasses import dataclass

from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import Vertex, Vertices
from kplex.explain.vertex_facts import OutsiderGroup, Place
from kplex_explorer.pictures.board import Scene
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
class WhereaboutsGroup:
    """The `count` vertices that share a `reason` for where they are, of which `some` are named.

    `node` is the latest node at which that was decided for one of them.
    """

    role: Role
    reason: str
    count: int
    some: Vertices
    node: int | None = None


@dataclass(frozen=True)
class WhereaboutsScene(Scene):
    """A node's S and C, with the groups of vertices that are outside both."""

    explanation: Explanation
    outsiders: tuple[OutsiderGroup, ...]
    selected: Vertex | None = None

    def groups(self, most: int) -> list[WhereaboutsGroup]:
        """S, C and the others; by place alone, if there would be more than `most` groups."""
        e = self.explanation
        inside = [
            WhereaboutsGroup(Role.MEMBER, "in S", len(e.S), e.S[:_MOST_NAMED]),
            WhereaboutsGroup(Role.CANDIDATE, "in C", len(e.C), e.C[:_MOST_NAMED]),
        ]
        if len(self.outsiders) + len(inside) <= most:
            return [*inside, *(_joined([each]) for each in self.outsiders)]
        by_place = ([o for o in self.outsiders if o.place == place] for place in _TOGETHER)
        return [*inside, *(_joined(each) for each in by_place if each)]


def _joined(groups: Sequence[OutsiderGroup]) -> WhereaboutsGroup:
    first = groups[0]
    reason = _TOGETHER[first.place] if groups[1:] else first.reason
    some = tuple(v for group in groups for v in group.some)[:_MOST_NAMED]
    count = sum(group.count for group in groups)
    return WhereaboutsGroup(_ROLES.get(first.place, Role.DROPPED), reason, count, some, first.node)
