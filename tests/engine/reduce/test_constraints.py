import itertools
import random

import networkx as nx
import pytest

import checker
import naive
from kplex import InputError, Search, max_kplex
from kplex.stepping import cursor


def case(seed, most=11):
    near, rng = naive.random_adjacency(seed, most), random.Random(seed)
    chosen = rng.sample(sorted(near), min(len(near), rng.randint(1, 4)))
    cut = rng.randint(0, len(chosen))
    return near, rng.randint(1, 4), {"containing": chosen[:cut], "avoiding": chosen[cut:]}


def brute_force(near, k, containing, avoiding):
    if not naive.is_kplex(near, containing, k):
        return 0
    others = [v for v in near if v not in containing + avoiding]
    return naive.best_size(near, k, tuple(containing), others)


def check(near, k, vertices, containing, avoiding):
    assert len(vertices) == brute_force(near, k, containing, avoiding)
    assert naive.is_kplex(near, vertices, k) and not set(avoiding) & set(vertices)
    assert not vertices or set(containing) <= set(vertices)


@pytest.fixture
def poor_start(monkeypatch):
    """A greedy start is mostly optimal on small graphs, which would leave the search untested."""
    from kplex.stepping import instance

    def constrained(graph, options, k, original=instance.constrained):
        ordering, first = original(graph, options, k)
        return ordering, first[: max(k, len(options.containing))] if options.containing else first

    monkeypatch.setattr(instance, "constrained", constrained)


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_equals_brute_force(rules):
    for seed in range(1000):
        near, k, sides = case(seed)
        result = max_kplex(naive.graph_of(near), k, rules=rules, threads=1, **sides)
        check(near, k, result.vertices, **sides)
        assert result.optimal
        assert bool(result.obstacle) != naive.is_kplex(near, sides["containing"], k)


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_threads_equal_brute_force(rules, poor_start, monkeypatch):
    monkeypatch.setattr(cursor, "_FIRST_EFFORT", 1)
    monkeypatch.setattr("kplex.parallel.threads.SLICE_SECONDS", 1e-9)
    for seed in range(1000, 1300):
        near, k, sides = case(seed, 13)
        result = max_kplex(naive.graph_of(near), k, rules=rules, threads=3, **sides)
        check(near, k, result.vertices, **sides)


def test_limits_and_checkpoints_lose_nothing(tmp_path, poor_start):
    for seed in range(60):
        near, k, sides = case(seed, 13)
        graph, file, best = (
            naive.graph_of(near),
            tmp_path / str(seed),
            brute_force(near, k, **sides),
        )
        for limit, rules in zip(itertools.count(1, 2), itertools.cycle(["paper", "fast"])):
            result = max_kplex(graph, k, rules=rules, node_limit=limit, checkpoint=file, **sides)
            assert result.size <= best <= result.upper_bound
            if not result.stopped_by:
                break
        check(near, k, result.vertices, **sides)


def test_a_checkpoint_of_other_constraints_is_refused(tmp_path):
    graph, file = nx.karate_club_graph(), tmp_path / "saved"
    max_kplex(graph, 2, containing=[9, 2], checkpoint=file)
    assert max_kplex(graph, 2, containing=[2, 9], checkpoint=file).optimal
    for sides in ({}, {"containing": 9}, {"containing": [2, 9], "avoiding": 0}):
        with pytest.raises(InputError, match="other vertices"):
            max_kplex(graph, 2, checkpoint=file, **sides)


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_every_node_passes_the_audit(rules, poor_start):
    reasons = set()
    for seed in range(120):
        near, k, sides = case(seed)
        search = Search(naive.graph_of(near), k, rules=rules, inprocessing=seed % 3 > 0, **sides)
        barred = {v for v in near if search.explain_vertex(v).rule == "constraint"}
        if search.best:
            left = {v: near[v] - barred for v in near if v not in barred}
            reasons |= {e.reason for e in checker.audit(left, search) if str(e)}
        check(near, k, search.best, **sides)
        assert barred >= set(sides["avoiding"])
        assert all(search.explain_vertex(v).at_node.sentence for v in near)
        assert not search.best or search.explain_set(search.best).how == "found"
    assert reasons >= {"required", "lost required", "improved"}


def test_says_who_misses_too_many():
    result = max_kplex([("a", "b"), ("b", "c"), ("d", "e")], 2, containing=["a", "c", "d"])
    assert (result.size, result.optimal) == (0, True)
    assert "a misses 2: c and d" in result.obstacle


def test_vertices_are_checked():
    edges = [("84", "7"), ("7", "1")]
    assert set(max_kplex(edges, 1, containing="#84").vertices) == {"84", "7"}
    with pytest.raises(InputError, match="both required and avoided"):
        max_kplex(edges, 1, containing="#84", avoiding="84")
    with pytest.raises(InputError, match="99"):
        max_kplex(edges, 1, avoiding="99")
    with pytest.raises(InputError, match="only for sets that hold #84"):
        Search(edges, 1, containing="84").explain_set(["7", "1"])
