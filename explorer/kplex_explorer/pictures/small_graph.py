"""A few vertices of a graph: who is linked to whom, and what each is to the search."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from kplex.explain.node_facts import Vertex, Vertices
from kplex_explorer.pictures.arrays import Flags
from kplex_explorer.pictures.graph_scene import GraphScene, RemainingEdges, edges_among
from kplex_explorer.pictures.roles import IN_C, IN_S, Role
from kplex_explorer.pictures.text import Caption

if TYPE_CHECKING:
    from kplex.graph import Graph

_FEW_OUTSIDE = 4


@dataclass(frozen=True, eq=False)
class SmallGraph:
    """A few vertices of a graph, with their adjacency as matrices.

    `linked` is adjacency as the search sees it, and `cut` the edges that reduction took. A vertex
    that is no longer `present` keeps its original links.
    """

    labels: Vertices
    present: Flags
    linked: Flags
    cut: Flags

    @classmethod
    def among(
        cls, graph: "Graph", remains: RemainingEdges | None, indices: tuple[int, ...]
    ) -> "SmallGraph":
        vertices = np.array(indices, np.int32)
        original = _adjacency(graph, None, indices)
        present, cut = np.ones(len(indices), np.bool_), np.zeros_like(original)
        if remains is not None:
            present = np.isin(vertices, remains.vertices)
            cut = original & np.outer(present, present) & ~_adjacency(graph, remains, indices)
        return cls(tuple(graph.labels[i] for i in indices), present, original & ~cut, cut)

    @cached_property
    def missing(self) -> Flags:
        return ~self.linked & ~np.eye(len(self.labels), dtype=np.bool_)

    @property
    def original(self) -> Flags:
        return self.linked | self.cut

    def named(self, chosen: Flags) -> Vertices:
        return tuple(self.labels[i] for i in np.flatnonzero(chosen).tolist())


def _adjacency(graph: "Graph", remains: RemainingEdges | None, indices: tuple[int, ...]) -> Flags:
    matrix = np.zeros((len(indices), len(indices)), np.bool_)
    tails, heads = edges_among(graph, remains, np.array(indices, np.int32))
    matrix[tails, heads] = matrix[heads, tails] = True
    return matrix


@dataclass(frozen=True)
class DrawnVertex:
    """One vertex in a picture. `part` numbers the pick that took it, from 0."""

    label: Vertex
    role: Role = Role.OTHER
    part: int | None = None
    is_best: bool = False


@dataclass(frozen=True, eq=False)
class SmallGraphScene:
    """A small graph with each vertex's role. `subject` is the place of the vertex in question."""

    network: SmallGraph
    vertices: tuple[DrawnVertex, ...]
    subject: int | None

    @classmethod
    def of(cls, scene: GraphScene, network: SmallGraph) -> "SmallGraphScene":
        marks, labels = scene.marks(), network.labels
        vertices = tuple(
            DrawnVertex(v, marks.get(v, plain), scene.parts.get(v), v in scene.best)
            for v, is_present in zip(labels, network.present.tolist(), strict=True)
            for plain in [Role.OTHER if is_present else Role.REMOVED]
        )
        asked = (labels.index(v) for v in (scene.selected, scene.subject) if v in labels)
        return cls(network, vertices, next(asked, None))

    @cached_property
    def in_S(self) -> Flags:
        return np.array([drawn.role in IN_S for drawn in self.vertices], np.bool_)

    @cached_property
    def in_C(self) -> Flags:
        return np.array([drawn.role in IN_C for drawn in self.vertices], np.bool_)

    @property
    def is_at_a_node(self) -> bool:
        return bool(self.in_S.any())

    @cached_property
    def matters(self) -> Flags:
        """The vertices whose misses count: S ∪ C or, away from a node, whoever is left."""
        chosen = [drawn.role in (*IN_S, *IN_C) for drawn in self.vertices]
        if not any(chosen):
            present = zip(self.vertices, self.network.present, strict=True)
            chosen = [
                is_present and drawn.role is not Role.REMOVED for drawn, is_present in present
            ]
        return np.array(chosen, np.bool_) if any(chosen) else np.ones(len(chosen), np.bool_)

    def misses_of(self, place: int, is_whole: bool = False) -> Caption:
        """Says whom a vertex misses. `is_whole` is true if the picture has the whole graph."""
        network = self.network
        missed = network.missing[place] & self.matters
        words: list[str | Vertices] = [(network.labels[place],), " misses "]
        if not self.is_at_a_node:
            words.append(network.named(missed) or "nobody")
        elif not missed.any():
            words.append("nobody in S ∪ C" if self.in_C.any() else "nobody in S")
        else:
            in_S, in_C = network.named(missed & self.in_S), network.named(missed & self.in_C)
            words += [in_S, " in S"] if in_S else []
            words += ["; " * bool(in_S), in_C, " in C"] if in_C else []
        outside = network.named(network.missing[place] & network.present & ~self.matters)
        if is_whole and outside:
            are_few = len(outside) <= _FEW_OUTSIDE
            words += ["; ", outside, " outside"] if are_few else [f"; {len(outside)} others"]
        if cut := network.named(missed & network.cut[place]):
            words += [f" (reduction cut its edge{'s' * (len(cut) > 1)} to ", cut, ")"]
        return (*words, ".")

    def neighbours_of(self, place: int, is_whole: bool) -> Caption:
        network = self.network
        near = network.linked[place]
        gone = near & ~network.present & network.present[place]
        lead = "Its neighbours: " if is_whole else "Its neighbours here: "
        removed = f" ({gone.sum()} more removed)" if gone.any() else ""
        return (lead, network.named(near & ~gone) or "none", f"{removed}.")
