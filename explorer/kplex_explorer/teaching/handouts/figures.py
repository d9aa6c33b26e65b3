"""Chooses what a handout's figure shows: the whole graph, or the part that fits on paper."""

from typing import TYPE_CHECKING

from kplex.explain.node_facts import Vertices
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.roles import Role
from kplex_explorer.teaching.handouts.blocks import FigureBlock

if TYPE_CHECKING:
    from kplex.graph import Graph

_MOST_VERTICES, _MOST_EDGES, _MOST_IN_A_PART = 40, 100, 14


def graph_figure(graph: "Graph", S: Vertices, C: Vertices = ()) -> FigureBlock:
    """A figure of the graph with S and C coloured. Leave out `C` to keep it secret."""
    roles = dict.fromkeys(C, Role.CANDIDATE) | dict.fromkeys(S, Role.MEMBER)
    what = "The graph"
    if graph.vertex_count > _MOST_VERTICES or graph.edge_count > _MOST_EDGES:
        shown = (*S, *C)[:_MOST_IN_A_PART]
        graph, roles = graph.subgraph(shown), {v: roles[v] for v in shown}
        what = "The edges among S and its candidates"
        if len(shown) < len(S) + len(C):
            what = f"The edges among the first {len(shown)} of the {len(S) + len(C):,} in S and C"
    colours = "S is orange, and C is blue" if C else "S is orange"
    return FigureBlock(GraphScene(graph, roles=roles), f"{what}. {colours}.")
