"""All the largest, the table by k, and their GraphML, against brute force."""

import csv
import random
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

import kplex
from kplex.io.convert import as_graph
from kplex.queries.all_largest import all_as_large_as
from naive import best_size, graph_of, is_kplex, kplexes, random_adjacency

# Any five of these hundred edges are a largest 9-plex.
CROWD = nx.Graph((v, v + 100) for v in range(100))


def largest(near, k, containing=(), avoiding=()):
    fit = [
        S for S in map(frozenset, kplexes(near, k)) if {*containing} <= S and not S & {*avoiding}
    ]
    size = max(map(len, fit), default=0)
    return {S for S in fit if len(S) == size}


@pytest.mark.parametrize("is_constrained", [False, True])
def test_all_the_largest_equal_brute_force(is_constrained):
    for seed in range(400):
        near, rng = random_adjacency(seed, most=10), random.Random(seed)
        k, some = rng.randint(1, 4), rng.sample(list(near), min(len(near), rng.randint(1, 4)))
        cut = rng.randint(0, len(some))
        sides = {"containing": some[:cut], "avoiding": some[cut:]} if is_constrained else {}
        rules = rng.choice(["paper", "fast"])
        found = kplex.all_max_kplexes(graph_of(near), k, threads=1 + seed % 2, rules=rules, **sides)
        expected = largest(near, k, **sides)
        assert found.complete and found.count == len(found.solutions) == len(expected), seed
        assert set(map(frozenset, found.solutions)) == expected, seed
        assert found.frequency == Counter(v for S in expected for v in S)
        assert set(found.always) == {
            v for S in expected for v in S if all(v in T for T in expected)
        }


def test_published_counts(test_data):
    with (test_data / "graphs" / "counts.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))[-8:]
    for row in rows:
        path = next((test_data / "graphs").glob(f"{row['graph']}.*"))
        found = kplex.all_max_kplexes(path, int(row["k"]))
        assert (found.size, found.count) == (int(row["min_size"]), int(row["count"])), row


def test_only_so_many_are_kept_but_all_are_counted():
    found = kplex.all_max_kplexes(nx.complete_multipartite_graph(*[3] * 5), 1, keep=7)
    assert (found.count, len(found.solutions), found.complete) == (3**5, 7, True)
    assert set(found.frequency.values()) == {3**4}


def give_up(count):
    raise kplex.Cancelled


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ({"time_limit": 0.2}, "time limit"),
        ({"node_limit": 5000}, "node limit"),
        ({"counting": give_up}, "cancelled"),
    ],
)
def test_a_limit_marks_the_count_incomplete(limit, cause):
    found = kplex.all_max_kplexes(CROWD, 9, keep=10, **limit)
    assert (found.complete, found.stopped_by) == (False, cause)
    assert found.result.optimal and 1 <= len(found.solutions) <= 10


def test_each_row_by_k_is_a_largest_and_tells_its_changes():
    for seed in range(100):
        near, before = random_adjacency(seed, most=10, least=2), set()
        for k, row in enumerate(kplex.max_kplex_by_k(graph_of(near), [3, 1, 2]).rows, 1):
            now = set(row.result.vertices)
            assert (row.k, row.size) == (k, best_size(near, k)) and is_kplex(near, now, k)
            assert (set(row.joins), set(row.leaves)) == (now - before, before - now)
            assert len(now) > len(before) or now == before
            if pairs := [v in near[u] for u, v in combinations(now, 2)]:
                assert row.density == pytest.approx(sum(pairs) / len(pairs))
            before = now


def test_graphml_keeps_labels_as_text_and_apart(tmp_path):
    G = nx.complete_graph(['<a href="x">&', "東京", 1])
    G.add_edge(1, "1")
    kplex.write_graphml(G, tmp_path / "g.graphml", kplex.max_kplex(G, 1))
    marks = dict(nx.read_graphml(tmp_path / "g.graphml").nodes(data="in_solution"))
    assert marks == {'<a href="x">&': 1, "東京": 1, "1": 1, "1′": 0}


def test_the_time_is_the_listings_own_which_leaves_out_compiling(monkeypatch):
    monkeypatch.setattr("kplex.queries.listing.Listing.seconds", 1000.0)
    optima = kplex.all_max_kplexes(nx.karate_club_graph(), 3)
    assert optima.seconds == optima.result.seconds + 1000


@pytest.mark.parametrize("threads", [1, 2])
def test_those_past_the_kept_are_counted_exactly(threads):
    G = nx.complete_multipartite_graph(*[3] * 10)
    found = kplex.all_max_kplexes(G, 1, keep=7000, threads=threads)
    assert (found.count, found.complete) == (3**10, True)
    assert found.frequency == dict.fromkeys(G, 3**9)
    assert len(set(found.solutions)) == len(found.solutions) == 7000


@pytest.mark.parametrize("rules", ["fast", "paper"])
def test_a_size_that_is_proven_at_a_limit_is_listed(rules):
    graph = as_graph(nx.complete_multipartite_graph(*[3] * 6))
    result = kplex.max_kplex(graph, 1, rules=rules, node_limit=2)
    found = all_as_large_as(graph, result, keep=1)
    assert (found.count, found.complete) == (3**6, True)
