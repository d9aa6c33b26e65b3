"""The figure for a report: groups marked inside their network, and each drawn large beside it."""

from collections.abc import Iterable
from dataclasses import dataclass

from kplex.explain.node_facts import Vertex
from kplex.graph import Graph
from kplex_explorer.pictures.arrays import Ints
from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.graph_scene import indices_of
from kplex_explorer.pictures.map import MapScene, map_positions


@dataclass(frozen=True, eq=False)
class AnswerInNetworkScene(Scene):
    """A whole graph's map, and disjoint groups by their members' positions in the graph."""

    graph: Graph
    map: MapScene
    groups: tuple[Ints, ...]


def answer_in_network(graph: Graph, groups: Iterable[Iterable[Vertex]]) -> AnswerInNetworkScene:
    """The scene of these groups in this graph. Members are listed by falling degree."""
    members = [indices_of(graph, group) for group in groups]
    for indices in members:
        indices[:] = sorted(indices.tolist(), key=lambda v: (-len(graph.neighbours(v)), v))
    return AnswerInNetworkScene(graph, MapScene.still(map_positions(graph), None), tuple(members))
