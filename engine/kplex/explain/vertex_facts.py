"""Where vertices and sets went. Plain data: importing this loads no kernel."""

from dataclasses import dataclass
from typing import Literal

from kplex.explain.node_facts import Vertex, Vertices

Place = Literal["S", "C", "filtered", "other branch", "unreached", "removed"]
How = Literal["found", "pruned", "filtered", "unreached", "reduced", "covered", "cut off"]


@dataclass(frozen=True)
class Whereabouts:
    """A vertex as one node sees it. `node` is where that was decided: this one or an earlier."""

    vertex: Vertex
    place: Place
    node: int
    sentence: str


@dataclass(frozen=True)
class OutsiderGroup:
    """The `count` vertices outside S ∪ C that share a place and the node that decided it."""

    place: Place
    node: int
    count: int
    some: Vertices
    reason: str


@dataclass(frozen=True, repr=False)
class SetFate:
    """Where the search settled a set, and the lb that the set beat there or could not beat.

    `how`, `node` and `lb` are None for a set that is no k-plex. `culprits` are then those who miss
    too many; otherwise they are the vertex, or the ends of the edge, whose loss settled the set.
    """

    vertices: Vertices
    is_kplex: bool
    how: How | None
    node: int | None
    lb: int | None
    sentence: str
    culprits: Vertices = ()

    def __repr__(self) -> str:
        return self.sentence
