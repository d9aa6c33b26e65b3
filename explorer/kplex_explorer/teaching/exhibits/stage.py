"""A page's graph, k and S, and the facts about them that any page may quote."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from kplex.explaining.by_hand import best_containing, work_out
from kplex.explaining.explanation import Explanation
from kplex.explaining.working import Vertex, Vertices, Working
from kplex.graph import Graph
from kplex.reading.read import read_graph
from kplex.text import braced
from kplex_explorer.inputs.samples import find_sample
from kplex_explorer.inputs.texts import read_text
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.teaching.drills.budget import node_of
from kplex_explorer.teaching.roster import Roster

# Far more than any of the lesson's graphs needs; a lecturer's may get the best found by then.
_SECONDS_TO_SOLVE = 10


@cache
def lesson_graph(name: str) -> Graph:
    """A sample, or else one of the lesson's own graphs."""
    if sample := find_sample(name):
        return read_graph(sample.path)
    written = read_text("lesson")["graphs"][name]
    groups = [group.split("-") for group in written.split()]
    edges = [(u, v) for u, *others in groups for v in others]
    return Graph.from_edges(edges, sorted({v for group in groups for v in group}))


@dataclass(frozen=True)
class Stage:
    graph: Graph
    k: int
    S: Vertices
    row: int
    step: int = 0
    lb: int = 0

    @cached_property
    def roster(self) -> Roster:
        return Roster.of(self.graph, self.S, self.k)

    @cached_property
    def working(self) -> Working:
        return work_out(self.graph, self.S, self.k)

    @cached_property
    def node(self) -> Explanation:
        """S as a node of a search that has reached `lb`."""
        return node_of(self.graph, self.k, self.S, self.lb)

    def cursor(self, rows: Sequence[object]) -> int:
        """The cursor wraps round at either end."""
        return self.row % len(rows)

    def optimum(self, S: Vertices) -> int:
        return len(best_containing(self.graph, S, self.k, _SECONDS_TO_SOLVE).vertices)

    def scene(self, lit: Vertices = (), selected: Vertex | None = None, pick: int = 0) -> Scene:
        """`lit` is a part, which wears the colour of its `pick`."""
        roles = self.roster.roles() | dict.fromkeys(lit, Role.PICKED)
        return Scene(self.graph, roles=roles, selected=selected, parts=dict.fromkeys(lit, pick))

    def members_alone(self) -> Scene:
        """Says nothing of who is a candidate, or who misses too many."""
        return Scene(self.graph, roles=dict.fromkeys(self.S, Role.MEMBER))

    def facts(self) -> dict[str, object]:
        return {"k": self.k, "k1": self.k - 1, "S": braced(self.S, 8), "size": len(self.S)}


def facts_of(working: Working) -> Mapping[str, object]:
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
