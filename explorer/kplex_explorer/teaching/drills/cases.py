"""Small random graphs, sets and nodes, the same for a seed on every machine.

Only `random()` is promised to give the same numbers in every version of Python. Members are named
u, v, w, … and other vertices a, b, c, …, so that each name is its own key.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from random import Random
from typing import TypeVar

from kplex.explaining.by_hand import missed_in, work_out
from kplex.explaining.explanation import Explanation
from kplex.explaining.working import Part, Vertex, Vertices, Working
from kplex.graph import Graph
from kplex_explorer.teaching.drills.budget import node_of

_MEMBERS, _OTHERS = "uvwxy", "abcdefghijkl"
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Case:
    graph: Graph
    working: Working


def one_of(chance: Random, items: Sequence[_Item]) -> _Item:
    return items[int(chance.random() * len(items))]


def random_graph(chance: Random, labels: Sequence[Vertex], density: float) -> Graph:
    edges = [pair for pair in combinations(labels, 2) if chance.random() < density]
    return Graph.from_edges(edges, labels)


def plain_graph(chance: Random, count: int, density: float) -> Graph:
    return random_graph(chance, _OTHERS[:count], density)


def cases(chance: Random, level: int, least_k: int = 2) -> Iterator[Case]:
    """Graphs with a k-plex S that has candidates, larger at each level from 0."""
    while True:
        k = max(least_k, 2 + level // 2 + (chance.random() < 0.5))
        S = tuple(_MEMBERS[: 3 + (level > 1)])
        graph = random_graph(chance, (*S, *_OTHERS[: 6 + level]), 0.6)
        is_legal = all(len(missed_in(graph, u, S)) < k for u in S)
        if is_legal and len((working := work_out(graph, S, k)).C) > 1:
            yield Case(graph, working)


def overlapping(chance: Random, level: int) -> Iterator[Case]:
    """Cases with several parts, one of which saves something."""
    for case in cases(chance, level, least_k=3):
        picks = case.working.partitions["dise"].parts
        if len(picks) > 1 and picks[0].dise > 1:
            yield case


def nodes(chance: Random, level: int) -> Iterator[tuple[Graph, Explanation]]:
    """Such cases with an lb near their bound, so that the verdict is in doubt."""
    for case in overlapping(chance, level):
        w = case.working
        lb = max(len(w.S), w.ub["dise"] - one_of(chance, (0, 0, 1, 1, 2)))
        if (e := node_of(case.graph, w.k, w.S, lb)).parts:
            yield case.graph, e


def has_one_bound(working: Working) -> bool:
    """Whether DisePUB comes out the same however its ties are broken."""

    def totals(done: tuple[Part, ...]) -> set[int]:
        dises = {p: Fraction(len(p.members), p.cost) for p in working.parts_after(done) if p.cost}
        best = [part for part, dise in dises.items() if dise == max(dises.values())]
        return {p.cost + rest for p in best for rest in totals((*done, p))} or {0}

    return len(totals(())) == 1


def owners(working: Working) -> Vertices:
    """The members that miss a candidate."""
    return tuple(u for u in working.S if working.overlapped[u])
