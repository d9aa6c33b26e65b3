"""The graph picture's scene, whichever way it is drawn, and lookups of its vertices and edges."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Protocol

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex_explorer.pictures.arrays import Ints
from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.map import MapScene
from kplex_explorer.pictures.roles import Role

if TYPE_CHECKING:
    from kplex.explain.node_facts import Part
    from kplex.graph import Graph, Vertex

Edges = tuple[Ints, Ints]


class RemainingEdges(Protocol):
    """What reduction has left, in the original graph's indices, with each edge once."""

    @property
    def vertices(self) -> Int32s: ...
    @property
    def tails(self) -> Int32s: ...
    @property
    def heads(self) -> Int32s: ...


@dataclass(frozen=True, eq=False)
class GraphScene(Scene):
    """A graph and what the search makes of it.

    `order` lists every vertex index, the innermost of the degeneracy order first. `only` limits
    the picture to some vertices. `graph`, `order` and `remains` are compared by identity, so pass
    the same objects for as long as they hold.

    `subject` is the vertex in question unless one is `selected`. `parts` gives the pick that took
    a candidate, from 0. `in_play` is shown by itself if the graph is not small and sparse.
    `wants_map` keeps the map even when few enough vertices are left to name them. `groups` are
    disjoint, and a map gives each its own colour and number.
    """

    graph: "Graph"
    order: Int32s | None = None
    remains: RemainingEdges | None = None
    roles: Mapping["Vertex", Role] = field(default_factory=dict)
    best: frozenset["Vertex"] = frozenset()
    selected: "Vertex | None" = None
    only: tuple["Vertex", ...] | None = None
    subject: "Vertex | None" = None
    parts: Mapping["Vertex", int] = field(default_factory=dict)
    in_play: tuple["Vertex", ...] | None = None
    map: MapScene | None = None
    wants_map: bool = False
    groups: tuple[frozenset["Vertex"], ...] = ()

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, GraphScene)
            and self.graph is other.graph
            and self.order is other.order
            and self.remains is other.remains
            and self.map is other.map
            and (self.selected, self.only) == (other.selected, other.only)
            and (self.subject, self.parts) == (other.subject, other.parts)
            and (self.in_play, self.wants_map) == (other.in_play, other.wants_map)
            and (self.best, self.roles, self.groups) == (other.best, other.roles, other.groups)
        )

    def group_numbers(self) -> dict["Vertex", int]:
        """The group of each member, from 0."""
        return {v: n for n, group in enumerate(self.groups) for v in sorted(group, key=str)}

    def marks(self) -> dict["Vertex", Role]:
        """The roles, and BEST for each vertex of the best or of a group that has no other."""
        return {**dict.fromkeys((*self.best, *self.group_numbers()), Role.BEST), **self.roles}


def picks_by_vertex(picks: Iterable["Part"]) -> dict["Vertex", int]:
    return {vertex: pick for pick, part in enumerate(picks) for vertex in part.members}


def indices_of(graph: "Graph", labels: Iterable["Vertex"]) -> Ints:
    """The graph's index for each of these labels."""
    return np.fromiter(map(_index_finder(graph), labels), np.int32)


@lru_cache(1)
def _index_finder(graph: "Graph") -> Callable[["Vertex"], int]:
    """`graph.index_of` with a cache: labels recur in every frame, and finding one is slow."""
    return lru_cache(4096)(graph.index_of)


def places(graph: "Graph", vertices: Ints) -> Ints:
    """For each vertex of the graph, its place in `vertices`, or -1."""
    place = np.full(graph.vertex_count, -1, np.int32)
    place[vertices] = np.arange(len(vertices))
    return place


def edges_among(graph: "Graph", remains: RemainingEdges | None, vertices: Ints) -> Edges:
    """Each remaining edge between two of `vertices` once, by their places in that array."""
    place = places(graph, vertices)
    if remains is None:
        rows = [graph.neighbours(vertex) for vertex in vertices.tolist()]
        tails = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
        heads = place.take(np.concatenate([graph.adjacent[:0], *rows]))
        return tails[heads > tails], heads[heads > tails]
    near = np.flatnonzero((place >= 0).take(remains.tails))
    among = near[(place >= 0).take(remains.heads.take(near))]
    return place.take(remains.tails.take(among)), place.take(remains.heads.take(among))
