"""Finds small examples that make a point, by trying seeded random ones on the kernel."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

from kplex.explaining.best_partition import best_partition
from kplex.explaining.by_hand import missed_in, work_out
from kplex.explaining.working import Partition, Working
from kplex_explorer.inputs.example import Example

_Rival = Callable[[Example, Working], Partition | None]


@dataclass(frozen=True)
class Find:
    """DisePUB gives `dise`, and the picks in `order` give `other`. lb is the smaller."""

    example: Example
    dise: int
    other: int
    order: str


def _worse_pub(example: Example, working: Working) -> Partition | None:
    return working.partitions["pub"] if working.ub["pub"] > working.ub["dise"] else None


def _other_tie(example: Example, working: Working) -> Partition | None:
    """The order of S and of the vertices matters to DisePUB only where parts tie."""
    mirrored = replace(example, vertices=example.vertices[::-1])
    other = work_out(mirrored.graph, example.S[::-1], example.k)
    return other.partitions["dise"] if other.ub["dise"] < working.ub["dise"] else None


def _better_than_greedy(example: Example, working: Working) -> Partition | None:
    best = best_partition(working)
    is_better = best.total < working.partitions["dise"].total
    return best if is_better and not _other_tie(example, working) else None


_RIVALS: dict[str, _Rival] = {"dise": _worse_pub, "tie": _other_tie, "greedy": _better_than_greedy}


def find_example(kind: str, seed: int) -> Find:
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
            return Find(replace(example, lb=min(dise, other)), dise, other, order)


def _random_example(chance: random.Random) -> Example:
    k, S, C = chance.choice((3, 3, 4)), "abcd"[: chance.randint(3, 4)], "uvwxyz"
    C = C[chance.randint(0, 1) :]
    edges = [pair for pair in combinations(S, 2) if chance.random() < 0.65]
    for v in C:
        missed = chance.sample(S, chance.randint(1, 2))
        edges += [(u, v) for u in S if u not in missed]
    edges += [pair for pair in combinations(C, 2) if chance.random() < 0.25]
    return Example((*S, *C), tuple(edges), k, tuple(S))
