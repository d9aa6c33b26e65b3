"""Where each vertex of a small graph stands towards an S, which need not be a k-plex."""

from dataclasses import dataclass

from rich.cells import cell_len

from kplex.explain.custom_node import missed_in, work_out
from kplex.explain.node_facts import BoundWorking, Vertex, Vertices
from kplex.graph import Graph
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.table import SceneRow, TableScene
from kplex_explorer.pictures.text import clip

_WIDEST_NAME = 10


@dataclass(frozen=True)
class VertexStanding:
    """`working` is None if S is no k-plex."""

    graph: Graph
    k: int
    S: Vertices
    missed: dict[Vertex, Vertices]
    working: BoundWorking | None

    @classmethod
    def of(cls, graph: Graph, S: Vertices, k: int) -> "VertexStanding":
        missed = {v: missed_in(graph, v, S) for v in graph.labels}
        is_legal = all(len(missed[v]) < k for v in S)
        return cls(graph, k, S, missed, work_out(graph, S, k) if is_legal else None)

    @property
    def violators(self) -> Vertices:
        return tuple(v for v in self.S if len(self.missed[v]) >= self.k)

    def member_roles(self) -> dict[Vertex, Role]:
        return dict.fromkeys(self.S, Role.MEMBER) | dict.fromkeys(self.violators, Role.VIOLATOR)

    def roles(self) -> dict[Vertex, Role]:
        if self.working is None:
            return self.member_roles()
        dropped = dict.fromkeys(self.graph.labels, Role.DROPPED)
        return dropped | dict.fromkeys(self.working.C, Role.CANDIDATE) | self.member_roles()

    def rows(self) -> tuple[SceneRow, ...]:
        """Each vertex, its standing, and the members that it misses."""
        roles = self.roles()
        return tuple(
            SceneRow((tagged(v, role), self._standing(v, role), spaced(self.missed[v])), role)
            for v in self.graph.labels
            for role in [roles.get(v, Role.OTHER)]
        )

    def table(self, cursor: int, is_narrow: bool) -> TableScene:
        """Long names crowd out the standing, which each row's mark also tells."""
        rows = self.rows()
        if is_narrow and any(cell_len(str(v)) > 3 for v in self.graph.labels):
            short = tuple(SceneRow(row.cells[::2], row.role) for row in rows)
            return TableScene("Vertices", ("", "misses"), short, cursor)
        return TableScene("Vertices", ("", "", "misses"), rows, cursor)

    def _standing(self, vertex: Vertex, role: Role) -> str:
        room = self.k - 1 - len(self.missed[vertex])
        words = {Role.MEMBER: f"room {room}", Role.VIOLATOR: "too many", Role.CANDIDATE: "in C"}
        return "out" if role is Role.DROPPED else words.get(role, "")


def tagged(vertex: Vertex, role: Role) -> str:
    return f"{role.glyph} {clip(vertex, _WIDEST_NAME)}"


def spaced(vertices: Vertices) -> str:
    return " ".join(clip(v, _WIDEST_NAME) for v in vertices) or "–"
