"""A page's graph, k and S, and the facts about them that any page may quote."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from kplex.explain.custom_node import best_containing, bounds_for
from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Vertex, Vertices
from kplex.graph import Graph
from kplex.io.read import read_graph
from kplex.text import braced
from kplex_explorer.inputs.bundled import read_text
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.teaching.questions.on_budget import node_of
from kplex_explorer.teaching.vertex_standing import VertexStanding

# Far more than any of the lesson's graphs needs; a lecturer's may get the best found by then.
_SECONDS_TO_SOLVE = 10


@cache
def lesson_graph(name: str) -> Graph:
    """The sample with this name, or else the graph of that name in `lesson.toml`."""
    if sample := find_sample(name):
        return read_graph(sample.path)
    written = read_text("lesson")["graphs"][name]
    groups = [group.split("-") for group in written.split()]
    edges = [(u, v) for u, *others in groups for v in others]
    return Graph.from_edges(edges, sorted({v for group in groups for v in group}))


@dataclass(frozen=True)
class PageGraph:
    """What a slide is made from: a page's graph, k, S and lb, and how far the student is.

    `row` is the cursor's row in the page's table, and `step` counts the questions gone by.
    """

    graph: Graph
    k: int
    S: Vertices
    row: int
    step: int = 0
    lb: int = 0

    @cached_property
    def standing(self) -> VertexStanding:
        return VertexStanding.of(self.graph, self.S, self.k)

    @cached_property
    def working(self) -> BoundWorking:
        return bounds_for(self.graph, self.S, self.k)

    @cached_property
    def node(self) -> Explanation:
        """S as a node of a search that has reached `lb`."""
        return node_of(self.graph, self.k, self.S, self.lb)

    def cursor(self, rows: Sequence[object]) -> int:
        """The cursor's index in `rows`. It wraps round at either end."""
        return self.row % len(rows)

    def optimum(self, S: Vertices) -> int:
        """The size of the largest k-plex that contains `S`."""
        return len(best_containing(self.graph, S, self.k, _SECONDS_TO_SOLVE).vertices)

    def scene(
        self, lit: Vertices = (), selected: Vertex | None = None, pick: int = 0
    ) -> GraphScene:
        """The graph with each vertex's role. The part `lit` has the colour of pick `pick`."""
        roles = self.standing.roles() | dict.fromkeys(lit, Role.PICKED)
        return GraphScene(
            self.graph, roles=roles, selected=selected, parts=dict.fromkeys(lit, pick)
        )

    def members_only(self) -> GraphScene:
        """The graph with only S marked, which gives no candidate or violator away."""
        return GraphScene(self.graph, roles=dict.fromkeys(self.S, Role.MEMBER))

    def facts(self) -> dict[str, object]:
        """The values of the placeholders that every page may use."""
        return {"k": self.k, "k1": self.k - 1, "S": braced(self.S, 8), "size": len(self.S)}


def facts_of(working: BoundWorking) -> Mapping[str, object]:
    """The values of the placeholders for S, C, π0 and the bounds."""
    return {
        "S": braced(working.S),
        "size": len(working.S),
        "C": braced(working.C),
        "candidates": len(working.C),
        "plain": len(working.S) + len(working.C),
        "pi0": braced(working.pi0),
        "start": len(working.S) + len(working.pi0),
        **working.ub,
        **{f"{bound}_sum": working.sum_of(bound) for bound in working.ub},
    }
