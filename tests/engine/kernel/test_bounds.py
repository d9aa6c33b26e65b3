import random

import pytest

import naive
from kplex import Graph, InputError
from kplex.explain.custom_node import best_containing, bounds_for


def graph(pairs, n):
    return Graph.from_edges([(int(a), int(b)) for a, b in pairs.split()], range(1, n + 1))


FIGURE_1 = graph("12 13 14 24 34 15 25 26 17 37 38 45 47 57 56 78 68", 8)


def parts(working, bound):
    return [(part.owner, part.members, part.cost) for part in working.partitions[bound].parts]


def test_examples_1_and_2():
    working = bounds_for(FIGURE_1, [1, 2, 3], 3)
    assert (working.delta, working.C, working.pi0) == ((0, 1, 1), (4, 5, 6, 7, 8), (4,))
    assert working.overlapped == {1: (6, 8), 2: (7, 8), 3: (5, 6)}
    assert parts(working, "pub") == [(1, (6, 8), 2), (2, (7,), 1), (3, (5,), 1)]
    assert parts(working, "dise") == [(2, (7, 8), 1), (3, (5, 6), 1)]
    assert (working.ub["pub"], working.ub["dise"]) == (8, 6)
    assert len(best_containing(FIGURE_1, [1, 2, 3], 3, 60).vertices) == 6


def test_ties_make_dise_depend_on_the_order_of_s():
    G = graph("16 17 25 26 34 37 45 46 57", 7)
    assert [bounds_for(G, S, 4).ub["dise"] for S in ([1, 2, 3], [3, 2, 1])] == [6, 5]


def test_greedy_can_lose_to_pub():
    ub = bounds_for(graph("13 25 28 35 37 56 67", 8), [1, 2, 3], 4).ub
    assert (ub["dise"], ub["pub"]) == (6, 5)


def test_no_bound_is_below_the_best_kplex_that_contains_s():
    for seed in range(2000):
        rng, near = random.Random(seed), naive.random_adjacency(seed, 12)
        k, G = rng.randint(1, 5), naive.graph_of(near)
        S = naive.random_kplex(near, k, rng)
        working, best = bounds_for(G, S, k), naive.best_size(near, k, S)
        assert list(working.C) == [
            v for v in near if v not in S and naive.is_kplex(near, [*S, v], k)
        ]
        for bound, ub in working.ub.items():
            assert ub >= best, (seed, bound)
            assert parts(working, bound) == naive.picks(near, k, S, working.C, bound, len(near))[0]
        found = best_containing(G, S, k, 60)
        assert found.proven and len(found.vertices) == best
        assert set(S) <= set(found.vertices) and naive.is_kplex(near, found.vertices, k)


def test_a_large_graph_is_narrowed_to_the_candidates():
    ring = Graph.from_edges((v, (v + 1) % 50_000) for v in range(50_000))
    assert bounds_for(ring, [5, 6], 2).C == (4, 7)


@pytest.mark.parametrize(
    ("S", "cause"),
    [([2, 3, 8], "#2 is not adjacent to #3 and #8"), ([1, 1], "twice"), ([9], "no vertex 9")],
)
def test_an_illegal_s_is_explained(S, cause):
    with pytest.raises(InputError, match=cause):
        bounds_for(FIGURE_1, S, 2)
