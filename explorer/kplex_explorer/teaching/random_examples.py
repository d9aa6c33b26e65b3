"""Small random graphs with a k-plex S, for practice, exercise sheets and the sandbox's `f` key.

`random_case` is the one generator. Its callers choose the size, and try again until a case suits.

A seed must give the same exercises on every machine and in every release. So their draws have a
fixed order, and use only `Random.random()`, which is the same in every version of Python.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from random import Random
from typing import NamedTuple, TypeVar

from kplex.explain.best_partition import best_partition
from kplex.explain.custom_node import bounds_for
from kplex.explain.explanation import Explanation
from kplex.explain.node_facts import BoundWorking, Partition
from kplex.graph import Graph
from kplex.kplex_check import missing_too_many
from kplex_explorer.inputs.example import Example
from kplex_explorer.teaching.questions.on_budget import node_of
from kplex_explorer.teaching.sandbox import example_of

# In practice, a vertex is marked by typing its name, so each name is one letter.
_MEMBERS, _OTHERS = "uvwxy", "abcdefghijkl"
_Item = TypeVar("_Item")
_Density = Callable[[str, str], float]


class RandomCase(NamedTuple):
    """A random graph, with the candidates and bounds of a k-plex S in it."""

    graph: Graph
    working: BoundWorking


def one_of(rng: Random, items: Sequence[_Item]) -> _Item:
    """A random item. Unlike `Random.choice`, it is the same in every version of Python."""
    return items[int(rng.random() * len(items))]


def _random_graph(rng: Random, labels: Sequence[str], density: _Density) -> Graph:
    edges = [(u, v) for u, v in combinations(labels, 2) if rng.random() < density(u, v)]
    return Graph.from_edges(edges, labels)


def random_case(
    rng: Random, k: int, S: Sequence[str], others: Sequence[str], density: _Density
) -> RandomCase | None:
    """Draws one graph on `S` and `others`. Returns None if S is no k-plex in it.

    `density` gives the probability of the edge between two vertices, of which a member is first.
    """
    graph = _random_graph(rng, (*S, *others), density)
    return None if missing_too_many(graph, S, k) else RandomCase(graph, bounds_for(graph, S, k))


def plain_graph(rng: Random, count: int, density: float) -> Graph:
    """A random graph of `count` vertices, for a question that starts with no S."""
    return _random_graph(rng, _OTHERS[:count], lambda u, v: density)


def practice_cases(rng: Random, level: int, least_k: int = 2) -> Iterator[RandomCase]:
    """Endless cases with at least two candidates. They grow with `level`, which starts at 0."""
    while True:
        k = max(least_k, 2 + level // 2 + (rng.random() < 0.5))
        S, others = _MEMBERS[: 3 + (level > 1)], _OTHERS[: 6 + level]
        case = random_case(rng, k, S, others, lambda u, v: 0.6)
        if case and len(case.working.C) > 1:
            yield case


def cases_with_picks(rng: Random, level: int) -> Iterator[RandomCase]:
    """Practice cases in which DisePUB picks several parts, the first with a dise above 1."""
    for case in practice_cases(rng, level, least_k=3):
        picks = case.working.partitions["dise"].parts
        if len(picks) > 1 and picks[0].dise > 1:
            yield case


def practice_nodes(rng: Random, level: int) -> Iterator[tuple[Graph, Explanation]]:
    """Cases with picks as search nodes, with an lb so near the bound that either verdict can be."""
    for graph, w in cases_with_picks(rng, level):
        lb = max(len(w.S), w.ub["dise"] - one_of(rng, (0, 0, 1, 1, 2)))
        if (e := node_of(graph, w.k, w.S, lb)).parts:
            yield graph, e


@dataclass(frozen=True)
class FoundExample:
    """An example on which DisePUB and another order of picks give different bounds.

    DisePUB gives `dise`, and the picks in `order` give `other`. The example's lb is the smaller.
    """

    example: Example
    dise: int
    other: int
    order: str


def find_example(kind: str, seed: int) -> FoundExample:
    """Tries random cases until one shows the point that `kind` names.

    That is "dise" (DisePUB beats PUB), "tie" (a tie matters) or "greedy" (greedy is not best).
    """
    rng = Random(seed)
    while True:
        if (case := _case_with_overlaps(rng)) and (rival := _rival(kind, *case)):
            graph, w = case
            dise, other = w.ub["dise"], len(w.S) + rival.total
            order = ", ".join(part.name for part in rival.parts)
            return FoundExample(example_of(graph, w.k, w.S, min(dise, other)), dise, other, order)


def _case_with_overlaps(rng: Random) -> RandomCase | None:
    """One try at a case in which every member has room, and each other vertex misses one or two."""
    k, S, others = rng.choice((3, 3, 4)), rng.choice(("abc", "abcd")), "uvwxyz"[rng.randint(0, 1) :]
    missed = {v: rng.sample(S, rng.randint(1, 2)) for v in others}

    def density(u: str, v: str) -> float:
        return 0.65 if v in S else float(u not in missed[v]) if u in S else 0.25

    case = random_case(rng, k, S, others, density)
    return case if case and all(map(case.working.room, S)) else None


def _rival(kind: str, graph: Graph, w: BoundWorking) -> Partition | None:
    """The partition that, set against DisePUB's, shows the point of `kind`, if there is one."""
    if kind == "dise":
        return w.partitions["pub"] if w.ub["pub"] > w.ub["dise"] else None
    if kind == "greedy":
        best = best_partition(w)
        is_better = best.total < w.partitions["dise"].total
        return best if is_better and not _rival("tie", graph, w) else None
    # The order of S and of the vertices matters to DisePUB only where parts tie.
    mirrored = bounds_for(Graph.from_edges(graph.edges(), graph.labels[::-1]), w.S[::-1], w.k)
    return mirrored.partitions["dise"] if mirrored.ub["dise"] < w.ub["dise"] else None
