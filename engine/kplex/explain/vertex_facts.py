"""Answers about where a vertex or a set is in the search. Importing this loads no kernel."""

from dataclasses import dataclass
from typing import Literal

from kplex.explain.node_facts import Vertex, Vertices

Place = Literal["S", "C", "filtered", "other branch", "unreached", "removed"]
How = Literal["found", "pruned", "filtered", "unreached", "reduced", "covered", "cut off"]


@dataclass(frozen=True)
class Whereabouts:
    """Where a vertex is at one node of the search, and why.

    Attributes
    ----------
    vertex
        The vertex that was asked about.
    place
        "S" (a member), "C" (a candidate), "filtered" (dropped from C by a rule), "other branch"
        (left to one), "unreached" (too far away to be looked at) or "removed" (by the reduction).
    node
        The node at which that was decided: this one or an earlier one.
    sentence
        The same in words, with the reason.

    Examples
    --------
    >>> import kplex, networkx as nx
    >>> kplex.Search(nx.karate_club_graph(), k=4).explain_vertex(11).at_node.place
    'removed'
    """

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
    """Where and how the search found a given set of vertices, or ruled it out.

    Attributes
    ----------
    vertices
        The set that was asked about.
    is_kplex
        Whether it is a k-plex. If not, `how`, `node` and `lb` are None.
    how
        "found"; "reduced", "filtered" or "unreached" if it lost a vertex or an edge in that way;
        "pruned" with its node; "covered" if it needed no branch of its own; or "cut off" by an
        improvement before its turn.
    node
        The number of the node that settled it.
    lb
        The lb that it beat there, or could not beat.
    sentence
        The answer in words.
    culprits
        The vertex, or the ends of the edge, whose loss settled it. For a set that is no k-plex,
        those who miss too many.

    Examples
    --------
    >>> import kplex
    >>> fate = kplex.Search([("a", "b"), ("b", "c")], k=1).explain_set(["a", "b", "c"])
    >>> fate.is_kplex, fate.culprits
    (False, ('a', 'c'))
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
