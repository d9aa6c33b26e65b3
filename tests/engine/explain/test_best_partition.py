import random
from collections import Counter
from itertools import combinations, product

import pytest

from kplex.errors import TooLarge
from kplex.explain.best_partition import best_partition
from kplex.explain.custom_node import best_containing, bounds_for
from kplex.graph import Graph


def random_node(seed, members, candidates, k, density):
    """S is a clique but for a matching, so its members differ in room."""
    chance, S = random.Random(seed), range(members)
    gaps = {(u, u + 1) for u in S[:-1:2] if chance.random() < 0.6}
    edges = [
        (u, v)
        for u, v in combinations(range(members + candidates), 2)
        if ((u, v) not in gaps if v in S else chance.random() < density)
    ]
    graph = Graph.from_edges(edges, range(members + candidates))
    return graph, bounds_for(graph, S, k)


def least_total_of_all_partitions(working):
    missed = [v for v in working.C if v not in working.pi0]
    homes = [[u for u in working.S if v in working.overlapped[u]] for v in missed]
    return len(working.pi0) + min(
        sum(min(working.room(u), size) for u, size in Counter(choice).items())
        for choice in product(*homes)
    )


def test_it_matches_trying_every_partition_and_sometimes_beats_greedy():
    wins = 0
    for seed in range(300):
        graph, working = random_node(seed, 5 + seed % 2, 11, k=3 + seed % 2, density=0.65)
        best = best_partition(working)
        assert best.total == least_total_of_all_partitions(working)
        placed = [*best.rest, *(v for part in best.parts for v in part.members)]
        assert sorted(placed) == sorted(working.C)
        for part in best.parts:
            assert set(part.members) <= set(working.overlapped[part.owner])
            assert part.cost == min(working.room(part.owner), len(part.members))
        optimum = best_containing(graph, working.S, working.k, time_limit=10)
        assert len(optimum.vertices) <= len(working.S) + best.total
        wins += best.total < working.partitions["dise"].total
    assert wins


def test_sixty_vertices_are_within_reach():
    for seed in range(5):
        _, working = random_node(seed, 20, 40, k=4, density=0.88)
        assert best_partition(working).total <= working.partitions["dise"].total


def test_it_refuses_what_it_cannot_prove():
    _, working = random_node(0, 20, 40, k=4, density=0.88)
    with pytest.raises(TooLarge, match="too many partitions"):
        best_partition(working, most_effort=30)


def test_with_no_member_every_candidate_counts():
    assert best_partition(bounds_for(Graph.from_edges(["ab", "bc"]), (), 2)).total == 3
