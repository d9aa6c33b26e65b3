"""A question with the facts and pictures that are needed to answer it, and no more."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from kplex.explaining.working import Part, Vertex, Vertices, Working
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.pictures.table import Row, Table
from kplex_explorer.teaching.drills.question import Question

if TYPE_CHECKING:
    from kplex.graph import Graph

Pictures = tuple[Scene | Table | PartitionScene, ...]


@dataclass(frozen=True)
class Task:
    """`pictures` go with the question, and `revealed` with its answer."""

    skill: str
    question: Question
    facts: str
    pictures: Pictures
    revealed: Pictures


def on_graph(
    skill: str,
    question: Question,
    graph: "Graph",
    k: int | None = None,
    S: Vertices = (),
    C: Vertices = (),
    subject: Vertex | None = None,
    found: dict[Vertex, Role] | None = None,
) -> Task:
    """The `subject` is lit only afterwards, since its caption names whom it misses."""
    roles = dict.fromkeys(C, Role.CANDIDATE) | dict.fromkeys(S, Role.MEMBER)
    scene, after = Scene(graph, roles=roles), roles | (found or {})
    return Task(
        skill,
        question,
        _facts(k, S, C),
        (scene, _neighbours(graph, roles)),
        (replace(scene, roles=after, subject=subject), _neighbours(graph, after)),
    )


def on_parts(
    skill: str,
    question: Question,
    working: Working,
    done: tuple[Part, ...],
    revealed: PartitionScene,
    lb: int | None = None,
) -> Task:
    """Π′ after the picks `done`, with no cost, dise or order for those to come."""
    facts = _facts(working.k, working.S, working.C) + ("" if lb is None else f" · lb = {lb}")
    asked = PartitionScene(working, done, hides_dise=True)
    return Task(skill, question, facts, (asked,), (revealed,))


def _facts(k: int | None, S: Vertices, C: Vertices) -> str:
    sets = (("S", S), ("C", sorted(map(str, C))))
    facts = [f"{name} = {{{', '.join(map(str, members))}}}" for name, members in sets if members]
    return " · ".join([f"k = {k}"] * (k is not None) + facts)


def _neighbours(graph: "Graph", roles: dict[Vertex, Role]) -> Table:
    """Lines that cross in a terminal can be misread, so the edges are listed too."""
    rows = (
        Row((f"{role.glyph} {v}", " ".join(map(str, near))), role)
        for v in graph.labels
        for role in [roles.get(v, Role.OTHER)]
        for near in [[u for u in graph.labels if graph.has_edge(v, u)]]
    )
    return Table("The edges", ("vertex", "neighbours"), tuple(rows))
