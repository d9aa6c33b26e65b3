"""Small random graphs, sets and nodes, the same for a seed on every machine.

Only `random()` is promised to give the same numbers in every version of Python. Members are named
u, v, w, … and other vertices a, b, c, …, so that each name is its own key.

Finds small examples that make a point, by trying seeded random ones on the kernel.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from random import Random
from typing import TypeVar

from kplex.explain.best_partition import best_partition
from kplex.explain.custom_node import missed_in, work_out
from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Part, Partition, Vertex, Vertices
from kplex.graph import Graph
from kplex_explorer.inputs.example import Example
from kplex_explorer.teaching.questions.on_budget import node_of

_MEMBERS, _OTHERS = "uvwxy", "abcdefghijkl"
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class RandomCase:
    graph: Graph
    working: BoundWorking


def one_of(chance: Random, items: Sequence[_Item]) -> _Item:
    return items[int(chance.random() * len(items))]


def random_graph(chance: Random, labels: Sequence[Vertex], density: float) -> Graph:
    edges = [pair for pair in combinations(labels, 2) if chance.random() < density]
    return Graph.from_edges(edges, labels)


def plain_graph(chance: Random, count: int, density: float) -> Graph:
    return random_graph(chance, _OTHERS[:count], density)


def cases(chance: Random, level: int, least_k: int = 2) -> Iterator[RandomCase]:
    """Graphs with a k-plex S that has candidates, larger at each level from 0."""
    while True:
        k = max(least_k, 2 + level // 2 + (chance.random() < 0.5))
        S = tuple(_MEMBERS[: 3 + (level > 1)])
        graph = random_graph(chance, (*S, *_OTHERS[: 6 + level]), 0.6)
        is_legal = all(len(missed_in(graph, u, S)) < k for u in S)
        if is_legal and len((working := work_out(graph, S, k)).C) > 1:
            yield RandomCase(graph, working)


def overlapping(chance: Random, level: int) -> Iterator[RandomCase]:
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


def has_one_bound(working: BoundWorking) -> bool:
    """Whether DisePUB comes out the same however its ties are broken."""

    def totals(done: tuple[Part, ...]) -> set[int]:
        dises = {p: Fraction(len(p.members), p.cost) for p in working.parts_after(done) if p.cost}
        best = [part for part, dise in dises.items() if dise == max(dises.values())]
        return {p.cost + rest for p in best for rest in totals((*done, p))} or {0}

    return len(totals(())) == 1


def owners(working: BoundWorking) -> Vertices:
    """The members that miss a candidate."""
    return tuple(u for u in working.S if working.overlapped[u])


_Rival = Callable[[Example, BoundWorking], Partition | None]


@dataclass(frozen=True)
class FoundExample:
    """DisePUB gives `dise`, and the picks in `order` give `other`. lb is the smaller."""

    example: Example
    dise: int
    other: int
    order: str


def _worse_pub(example: Example, working: BoundWorking) -> Partition | None:
    return working.partitions["pub"] if working.ub["pub"] > working.ub["dise"] else None


def _other_tie(example: Example, working: BoundWorking) -> Partition | None:
    """The order of S and of the vertices matters to DisePUB only where parts tie."""
    mirrored = replace(example, vertices=example.vertices[::-1])
    other = work_out(mirrored.graph, example.S[::-1], example.k)
    return other.partitions["dise"] if other.ub["dise"] < working.ub["dise"] else None


def _better_than_greedy(example: Example, working: BoundWorking) -> Partition | None:
    best = best_partition(working)
    is_better = best.total < working.partitions["dise"].total
    return best if is_better and not _other_tie(example, working) else None


_RIVALS: dict[str, _Rival] = {"dise": _worse_pub, "tie": _other_tie, "greedy": _better_than_greedy}


def find_example(kind: str, seed: int) -> FoundExample:
    chance = random.Random(seed)
    while True:
        example = _random_example(chance)
        graph, S, k = example.graph, example.S, example.k
        if any(len(missed_in(graph, v, S)) >= k - 1 for v in S):
            continue  # a member without room would bar every vertex that it misses
        working = work_out(graph, S, k)
        if rival := _RIVALS[kind](example, working):
            dise, other = working.ub["dise"], len(S) + rival.total
            order = ", ".join(part.name for part in rival.parts)
            return FoundExample(replace(example, lb=min(dise, other)), dise, other, order)


def _random_example(chance: random.Random) -> Example:
    k, S, C = chance.choice((3, 3, 4)), "abcd"[: chance.randint(3, 4)], "uvwxyz"
    C = C[chance.randint(0, 1) :]
    edges = [pair for pair in combinations(S, 2) if chance.random() < 0.65]
    for v in C:
        missed = chance.sample(S, chance.randint(1, 2))
        edges += [(u, v) for u in S if u not in missed]
    edges += [pair for pair in combinations(C, 2) if chance.random() < 0.25]
    return Example((*S, *C), tuple(edges), k, tuple(S))
