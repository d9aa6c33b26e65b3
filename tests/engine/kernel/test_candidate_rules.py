"""Colouring, conflicts and stars, on graphs dense enough for them to act."""

import random
from collections import Counter

import networkx as nx
import pytest

import naive
from checker import audit
from kplex import Search, max_kplex
from kplex.explain.steps import steps_of
from kplex.stepping import instance


@pytest.fixture
def stars_at_any_lb(monkeypatch):
    monkeypatch.setattr(instance, "STARS_FROM_LB_OVER_K", 0)


def dense(seed, n):
    G = nx.gnp_random_graph(n, random.Random(seed).uniform(0.55, 0.9), seed)
    return naive.adjacency(G, G.edges)


@pytest.mark.parametrize(
    ("ks", "rules"), [([1], {"colouring", "conflicts"}), ([2, 3, 4], {"stars"})]
)
def test_each_part_is_confirmed_and_no_solution_is_lost(ks, rules, stars_at_any_lb):
    used = Counter()
    for seed in range(100):
        rng = random.Random(seed)
        k, others = rng.choice(ks), ("degree", "look-ahead", "binary", "fixpoint", "peel")
        near = dense(seed, 26 if k == 1 else 15)
        without = ["warm-start", *(rule for rule in others if rng.random() < 0.3)]
        search = Search(naive.graph_of(near), k, rules="fast", without=without)
        for e in audit(near, search, brute_force=k > 1 or seed < 10):
            used.update(part.rule for part in e.parts if part.rule)
            assert all("None" not in step.text for step in steps_of(e))
    assert set(used) == rules and min(used.values()) > 20


def test_cliques_agree_with_networkx_at_every_width():
    for seed, (n, density) in enumerate([(50, 0.9), (60, 0.8), (100, 0.65), (200, 0.35)] * 2):
        G = nx.gnp_random_graph(n, density, seed)
        size = nx.max_weight_clique(G, None)[1]
        assert max_kplex(G, 1).size == max_kplex(G, 1, without="conflicts").size == size
        assert (
            max_kplex(G, 1, containing=0).size
            == nx.max_weight_clique(G.subgraph(G[0]), None)[1] + 1
        )


def test_stars_agree_with_the_papers_rules_on_near_cliques():
    fewer = 0
    for seed in range(24):
        G, k = nx.gnp_random_graph(56 + seed % 3 * 6, 0.95, seed), 2 + seed % 2
        with_stars, without = (max_kplex(G, k, threads=1, without=w) for w in ((), "stars"))
        assert with_stars.size == without.size == max_kplex(G, k, rules="paper").size
        fewer += with_stars.nodes < without.nodes
    assert fewer > 12


def test_growing_finds_a_solution_wider_than_a_neighbourhood():
    # In a cubic graph with few short cycles, the one small piece is a prism of 24 vertices.
    rest = nx.random_regular_graph(3, 2000, 1)
    G = nx.disjoint_union(nx.circular_ladder_graph(12), rest)
    first = Search(G, 21, rules="fast").explain(0).solution
    assert sorted(first) == list(range(24))
