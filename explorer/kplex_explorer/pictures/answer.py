"""A solution: its members, whom each misses in the original graph, and whether it is connected."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from kplex.explaining.working import Vertex, Vertices
from kplex.text import counted
from kplex_explorer.pictures.arrays import Flags
from kplex_explorer.pictures.captions import Caption, most_missing
from kplex_explorer.pictures.misses import Misses
from kplex_explorer.pictures.network import Dot, Network
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.scene import indices_of

if TYPE_CHECKING:
    from kplex.graph import Graph


@dataclass(frozen=True, eq=False)
class Solution:
    """The rows of `misses` start with whoever misses the most. `pieces` are its components."""

    misses: Misses
    pieces: tuple[Vertices, ...]


@dataclass(frozen=True)
class AnswerScene:
    solution: Solution
    k: int
    is_optimal: bool
    selected: Vertex | None = None
    is_from_local_search: bool = False

    @property
    def headline(self) -> Caption:
        pieces, size = self.solution.pieces, len(self.solution.misses.dots)
        which = "A largest" if self.is_optimal else "The best so far: a"
        source = ", found by local search" * self.is_from_local_search
        lead = f"{which} {self.k}-plex, with {counted(size, 'member')}{source}."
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
        worst = most_missing(tuple(dot.label for dot in misses.dots), misses.counts)
        return (f"{apart}; a member may miss {self.k - 1}. ", *worst)


@lru_cache(1)
def solution_of(graph: "Graph", members: Vertices) -> Solution:
    network = Network.among(graph, None, tuple(sorted(indices_of(graph, members).tolist())))
    rows = np.argsort(-network.missing.sum(axis=1), kind="stable")
    missing = network.missing[rows][:, rows]
    dots = tuple(Dot(network.labels[row], Role.BEST, is_best=True) for row in rows.tolist())
    misses = Misses(dots, tuple(range(len(dots))), missing, np.zeros_like(missing))
    return Solution(misses, tuple(map(network.named, _components(network.linked))))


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
