import csv
import random
import threading
import time
from collections import Counter
from itertools import combinations, islice

import networkx as nx
import pytest

import naive
from kplex import Cancelled, InputError, Search, list_kplexes
from kplex.explain.steps import steps_of
from kplex.options import BOUNDS, FAST_RULES
from kplex.stepping import cursor

# Some 10^9 maximal 3-plexes: no test can see the end.
ENDLESS = nx.gnp_random_graph(150, 0.6, seed=1)


def maximal_kplexes(near, k):
    every = {frozenset(S) for S in naive.kplexes(near, k)}
    return [S for S in every if S and not any(S | {v} in every for v in near if v not in S)]


def as_sorted(kplexes):
    return sorted(tuple(sorted(S)) for S in kplexes)


def random_options(rng):
    if rng.random() < 0.25:
        return {"rules": "paper", "bound": rng.choice(list(BOUNDS))}
    return {"without": rng.sample(list(FAST_RULES), rng.choice([0, 0, 1, 5]))}


def test_equal_to_brute_force_at_every_least_size():
    for seed in range(2000):
        rng, near = random.Random(seed), naive.random_adjacency(seed, most=9)
        k = rng.choice([1, 2, 2, 3, 3, 4, 5, 6])
        named = rng.sample(list(near), min(len(near), rng.choice([0, 0, 0, 1, 2, 3])))
        cut = rng.randint(0, len(named))
        held, avoided = named[:cut], named[cut:]
        allowed = {v: near[v] for v in near if v not in avoided}
        every = [S for S in maximal_kplexes(allowed, k) if S.issuperset(held)]
        least = rng.randint(1, max(map(len, every), default=1) + 1)
        options = random_options(rng) | {"containing": held, "avoiding": avoided}
        options["threads"] = 1 + seed % 3
        listing = list_kplexes(naive.graph_of(near), k, least, **options)
        expected = as_sorted(S for S in every if len(S) >= least)
        assert as_sorted(listing) == expected, (seed, k, least, options)
        assert listing.complete
        assert listing.sizes == Counter(map(len, expected))


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_threads_that_split_root_vertices_find_each_once(rules, monkeypatch):
    graph = nx.gnp_random_graph(24, 0.6, seed=2)
    alone = as_sorted(list_kplexes(graph, 3, 7, threads=1))
    monkeypatch.setattr(cursor, "_FIRST_EFFORT", 2000)
    monkeypatch.setattr(cursor, "_MOST_EFFORT_A_SECOND", 0)
    assert as_sorted(list_kplexes(graph, 3, 7, threads=4, rules=rules)) == alone
    assert len(set(alone)) == len(alone) > 1000


@pytest.mark.parametrize(("n", "p"), [(90, 0.5), (700, 0.1)])
def test_maximal_cliques_are_those_of_networkx(n, p):
    graph = nx.gnp_random_graph(n, p, seed=n)
    assert as_sorted(list_kplexes(graph, 1, 1)) == as_sorted(nx.find_cliques(graph))


def test_more_outsiders_than_one_word_of_x_holds():
    # Every pair is a 2-plex, and is maximal unless it lies in a path of three.
    graph = nx.disjoint_union(nx.empty_graph(300), nx.path_graph(3))
    pairs = [pair for pair in combinations(graph, 2) if pair[0] < 300]
    assert as_sorted(list_kplexes(graph, 2, 1)) == [*pairs, (300, 301, 302)]


def test_the_published_counts(test_data):
    with (test_data / "graphs" / "counts.tsv").open() as table:
        rows = [r for r in csv.DictReader(table, delimiter="\t") if float(r["plexenum_s"]) < 1]
    for row in rows:
        path = test_data / "graphs" / f"{row['graph']}.clq.gz"
        listing = list_kplexes(path, int(row["k"]), int(row["min_size"])).tally()
        assert (listing.count, listing.complete) == (int(row["count"]), True), row


def test_counting_takes_over_from_reading():
    listing = list_kplexes(nx.karate_club_graph(), 2, 4)
    assert len(list(islice(listing, 5))) == listing.count == 5
    assert not listing.complete
    assert listing.tally().count == sum(listing.sizes.values()) == 114


@pytest.mark.parametrize(("limit", "stopped_by"), [(113, "limit"), (114, "limit"), (115, None)])
def test_reaching_the_limit_ends_it_without_looking_for_more(limit, stopped_by):
    listing = list_kplexes(nx.karate_club_graph(), 2, 4, limit=limit).tally()
    assert (listing.count, listing.stopped_by) == (min(limit, 114), stopped_by)


def test_a_time_limit_or_the_progress_function_stops_it():
    def cancel(_):
        raise Cancelled

    for how, cause in (({"time_limit": 0.05}, "time limit"), ({"progress": cancel}, "cancelled")):
        listing = list_kplexes(ENDLESS, 3, 5, threads=2, **how).tally()
        assert (listing.complete, listing.stopped_by) == (False, cause)


def test_the_search_waits_for_its_reader_and_ends_when_dropped():
    before = set(threading.enumerate())
    listing = list_kplexes(ENDLESS, 3, 5, threads=2)
    next(listing)
    searching, nodes = set(threading.enumerate()) - before, None
    while nodes != listing.nodes:
        nodes = listing.nodes
        assert nodes < 10**7
        time.sleep(0.1)
    del listing
    for thread in searching:
        thread.join(30)
    assert searching and not any(thread.is_alive() for thread in searching)


def test_edge_cases():
    assert list(list_kplexes(nx.empty_graph(0), 2, 1)) == []
    assert list(list_kplexes(nx.path_graph(3), 10**30, 1)) == [(0, 1, 2)]
    assert list(list_kplexes(nx.path_graph(3), 2, 10**30)) == []
    with pytest.raises(InputError, match="least size"):
        list_kplexes(nx.path_graph(3), 2, 0)


def test_stepping_lists_the_same_and_tells_the_truth():
    reasons = set()
    for seed in range(120):
        rng, near = random.Random(seed), naive.random_adjacency(seed, most=8, least=4)
        k, least, options = rng.randint(1, 3), rng.randint(1, 5), random_options(rng)
        search = Search(naive.graph_of(near), k, min_size=least, **{"rules": "fast", **options})
        seen = [search.explain(), *iter(search.step, None)]
        for e in seen:
            reasons.add(e.reason)
            assert str(e) and all(step.text for step in steps_of(e))
            if e.extender:
                x, within = e.extender[0], {v: near[v] for v in near if v in (*e.S, *e.C)}
                assert x not in within and e.sentence.startswith("Not maximal.")
                held = (S for S in naive.kplexes(within, k) if set(S) >= set(e.S))
                assert all(naive.is_kplex(near, [*S, x], k) for S in held)
        expected = as_sorted(S for S in maximal_kplexes(near, k) if len(S) >= least)
        assert as_sorted(e.solution for e in seen if e.verdict == "listed") == expected
        assert search.upper_bound >= naive.best_size(near, k)
        back = rng.choice(seen)
        assert search.explain(back.node) == back
        for S in (*expected[:1], tuple(sorted(naive.random_kplex(near, k, rng)))):
            assert not S or (search.explain_set(S).how == "found") == (S in expected)
    assert reasons >= {"listed", "not maximal", "large enough", "bound"}
