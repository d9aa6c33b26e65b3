"""The graph of a handout: the part of it that fits on paper, and that part in TikZ."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from kplex.explain.node_facts import Vertices
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.node_link import stress_layout
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.small_graph import SmallGraph, SmallGraphScene
from kplex_explorer.pictures.text import clip
from kplex_explorer.teaching.handouts.blocks import FigureBlock

if TYPE_CHECKING:
    from kplex.graph import Graph

_MOST_VERTICES, _MOST_EDGES, _MOST_IN_A_PART = 40, 100, 14
_LONGEST_LABEL = 14
_STYLES = {Role.MEMBER: "fill=orange!35,very thick", Role.CANDIDATE: "fill=cyan!15"}


def graph_figure(graph: "Graph", S: Vertices, C: Vertices = ()) -> FigureBlock:
    """Without `C`, it gives no candidate away."""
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


def tikz(scene: GraphScene, escaped: Callable[[str], str]) -> Iterator[str]:
    """The lines of a picture in the unit square. Edges go first, so that labels cover them."""
    network = SmallGraph.among(scene.graph, None, tuple(range(scene.graph.vertex_count)))
    for place, (x, y) in enumerate(stress_layout(network.linked).tolist()):
        yield rf"\coordinate (p{place}) at ({x:.3f},{1 - y:.3f});"
    for tail, head in zip(*network.linked.nonzero(), strict=True):
        if tail < head:
            yield rf"\draw[gray] (p{tail}) -- (p{head});"
    for place, dot in enumerate(SmallGraphScene.of(scene, network).dots):
        style = f"draw,rounded corners,font=\\small,{_STYLES.get(dot.role, 'fill=white')}"
        yield rf"\node[{style}] at (p{place}) {{{escaped(clip(dot.label, _LONGEST_LABEL))}}};"
