"""Says of each vertex of a small graph whether it is a member, a candidate or neither."""

from collections.abc import Iterable
from dataclasses import dataclass

from rich.cells import cell_len

from kplex.explain.custom_node import bounds_for
from kplex.explain.node_facts import BoundWorking, Vertex, Vertices
from kplex.graph import Graph
from kplex.kplex_check import missed_in, missing_too_many
from kplex_explorer.pictures.roles import EDGE, ITSELF, MISS, Role
from kplex_explorer.pictures.table import TableScene, TableSceneRow
from kplex_explorer.pictures.text import clip

_WIDEST_NAME = 10


@dataclass(frozen=True)
class VertexStanding:
    """Each vertex's relation to a set S, which need not be a k-plex.

    `missed` holds the members that each vertex misses, and `violators` the members that miss too
    many. `working` holds the candidates and bounds, and is None if S is no k-plex.
    """

    graph: Graph
    k: int
    S: Vertices
    missed: dict[Vertex, Vertices]
    violators: Vertices
    working: BoundWorking | None

    @classmethod
    def of(cls, graph: Graph, S: Vertices, k: int) -> "VertexStanding":
        missed = {v: missed_in(graph, v, S) for v in graph.labels}
        violators = tuple(missing_too_many(graph, S, k))
        return cls(graph, k, S, missed, violators, None if violators else bounds_for(graph, S, k))

    def member_roles(self) -> dict[Vertex, Role]:
        return dict.fromkeys(self.S, Role.MEMBER) | dict.fromkeys(self.violators, Role.VIOLATOR)

    def roles(self) -> dict[Vertex, Role]:
        if self.working is None:
            return self.member_roles()
        dropped = dict.fromkeys(self.graph.labels, Role.DROPPED)
        return dropped | dict.fromkeys(self.working.C, Role.CANDIDATE) | self.member_roles()

    def rows(self) -> tuple[TableSceneRow, ...]:
        """Each vertex, its standing, and the members that it misses."""
        roles = self.roles()
        return tuple(
            TableSceneRow((tagged(v, role), self._standing(v, role), spaced(self.missed[v])), role)
            for v in self.graph.labels
            for role in [roles.get(v, Role.OTHER)]
        )

    def table(self, cursor: int, is_narrow: bool) -> TableScene:
        """The rows as a table. If it is narrow, long names displace the standing."""
        rows = self.rows()
        if is_narrow and any(cell_len(str(v)) > 3 for v in self.graph.labels):
            short = tuple(TableSceneRow(row.cells[::2], row.role) for row in rows)
            return TableScene("Vertices", ("", "misses"), short, cursor)
        return TableScene("Vertices", ("", "", "misses"), rows, cursor)

    def _standing(self, vertex: Vertex, role: Role) -> str:
        room = self.k - 1 - len(self.missed[vertex])
        words = {Role.MEMBER: f"room {room}", Role.VIOLATOR: "too many", Role.CANDIDATE: "in C"}
        return "out" if role is Role.DROPPED else words.get(role, "")


def miss_marks(graph: Graph, vertex: Vertex, among: Iterable[Vertex]) -> list[str]:
    """A vertex's row in a table of misses whose columns are `among`."""
    return [ITSELF if u == vertex else EDGE if graph.has_edge(vertex, u) else MISS for u in among]


def tagged(vertex: Vertex, role: Role) -> str:
    """A vertex's name, clipped, after the mark of its role."""
    return f"{role.glyph} {clip(vertex, _WIDEST_NAME)}"


def spaced(vertices: Vertices) -> str:
    """Clipped names with spaces between them, or a dash if there are none."""
    return " ".join(clip(v, _WIDEST_NAME) for v in vertices) or "–"
