"""The answer picture: a solution's members, whom each misses, and whether it is connected."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from kplex.explain.node_facts import Vertex, Vertices
from kplex.text import counted
from kplex_explorer.pictures.arrays import Flags
from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.graph_scene import indices_of
from kplex_explorer.pictures.miss_matrix import MissMatrix
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.small_graph import DrawnVertex, SmallGraph
from kplex_explorer.pictures.text import Caption, most_missing

if TYPE_CHECKING:
    from kplex.graph import Graph

JOINS, LEAVES = "+", "−"


@dataclass(frozen=True, eq=False)
class SolutionMembers:
    """A solution's misses in the original graph, and its connected components (`pieces`).

    The rows of `misses` start with whoever misses the most.
    """

    misses: MissMatrix
    pieces: tuple[Vertices, ...]


@dataclass(frozen=True)
class ComparedSet:
    """A second set of vertices that a solution is compared with.

    `name` completes the phrase "not in …", and `headline` replaces the scene's own.
    """

    name: str
    members: Vertices
    headline: Caption


@dataclass(frozen=True)
class AnswerScene(Scene):
    """A solution to show and, if there is a `rival`, how it differs from that set."""

    solution: SolutionMembers
    k: int
    is_optimal: bool
    selected: Vertex | None = None
    is_from_local_search: bool = False
    rival: ComparedSet | None = None
    constraints: str = ""

    @property
    def joining(self) -> Vertices:
        """The members that the rival lacks."""
        if self.rival is None:
            return ()
        theirs = set(self.rival.members)
        return tuple(
            drawn.label for drawn in self.solution.misses.vertices if drawn.label not in theirs
        )

    @property
    def leaving(self) -> Vertices:
        """The rival's members that this solution lacks."""
        ours = {drawn.label for drawn in self.solution.misses.vertices}
        return tuple(v for v in self.rival.members if v not in ours) if self.rival else ()

    @property
    def changes(self) -> dict[str, Caption]:
        """A sentence on those who join and one on those who leave, keyed by their signs."""
        if self.rival is None:
            return {}
        lines: dict[str, Caption] = {}
        if who := self.joining:
            verb = counted(len(who), "joins", "join")
            lines[JOINS] = (f"{JOINS} {verb}, not in {self.rival.name}: ", who)
        if who := self.leaving:
            verb = counted(len(who), "leaves", "leave")
            lines[LEAVES] = (f"{LEAVES} {verb}, only in {self.rival.name}: ", who)
        return lines

    @property
    def headline(self) -> Caption:
        if self.rival:
            return self.rival.headline
        pieces, size = self.solution.pieces, len(self.solution.misses.vertices)
        which = "A largest" if self.is_optimal else "The best so far: a"
        source = ", found by local search" * self.is_from_local_search
        kind = f"{self.k}-plex {self.constraints}".rstrip()
        lead = f"{which} {kind}, with {counted(size, 'member')}{source}."
        if len(pieces) < 2:
            return (lead, " It is connected." * bool(pieces))
        apart = [words for piece in pieces for words in (piece, " | ")][:-1]
        return (lead, f" It is not connected, but in {len(pieces)} pieces: ", *apart, ".")

    @property
    def summary(self) -> Caption:
        misses = self.solution.misses
        pairs = sum(misses.counts) // 2
        if not pairs:
            return ("Every pair is adjacent: it is a clique.",)
        apart = f"{counted(pairs, 'pair is', 'pairs are')} not adjacent"
        worst = most_missing(tuple(drawn.label for drawn in misses.vertices), misses.counts)
        return (f"{apart}; a member may miss {self.k - 1}. ", *worst)


@lru_cache(1)
def solution_of(graph: "Graph", members: Vertices) -> SolutionMembers:
    """Works out the misses and the components of the k-plex with these members."""
    network = SmallGraph.among(graph, None, tuple(sorted(indices_of(graph, members).tolist())))
    rows = np.argsort(-network.missing.sum(axis=1), kind="stable")
    missing = network.missing[rows][:, rows]
    dots = tuple(DrawnVertex(network.labels[row], Role.BEST, is_best=True) for row in rows.tolist())
    misses = MissMatrix(dots, tuple(range(len(dots))), missing, np.zeros_like(missing))
    return SolutionMembers(misses, tuple(map(network.named, _components(network.linked))))


def _components(linked: Flags) -> list[Flags]:
    pieces, unseen = [], np.ones(len(linked), np.bool_)
    while unseen.any():
        piece = np.zeros_like(unseen)
        rim = np.arange(len(linked)) == unseen.argmax()
        while rim.any():
            piece |= rim
            rim = linked[rim].any(axis=0) & ~piece
        pieces.append(piece)
        unseen &= ~piece
    return pieces
