"""`why` against a walk through every node's explanation, and its sample against brute force."""

from collections import Counter
from itertools import permutations

import networkx as nx
import pytest

import kplex
import naive
from kplex.explain.best_partition import greedy_against_best
from kplex.stepping.counting import Reservoir

GRAPH = nx.gnp_random_graph(22, 0.6, seed=3)


def every_node(G, k, **options):
    search = kplex.Search(G, k, **options)
    return [search.explain(), *iter(search.step, None)]


def some_order_prunes(e):
    def total(order):
        picks = []
        for owner in order:
            picks.append(e.parts_after(picks)[e.S.index(owner)])
        return sum(part.cost for part in picks) + len(e.pi0)

    return any(total(order) <= e.beta for order in permutations(e.S))


@pytest.fixture(scope="module")
def nodes():
    return every_node(GRAPH, 3)


@pytest.fixture(scope="module")
def account():
    return kplex.why(GRAPH, 3, sample=10**6)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"bound": "pub"},
        {"rules": "fast", "without": "warm-start"},
        {"containing": [0, 1], "inprocessing": False},
        {"min_size": 9, "rules": "fast"},
    ],
    ids=str,
)
def test_counts_and_examples_match_the_explanations(options):
    nodes, account = every_node(GRAPH, 3, **options), kplex.why(GRAPH, 3, sample=0, **options)
    assert (account.nodes, account.complete) == (len(nodes), True)
    assert account.by_reason == Counter(e.reason for e in nodes)
    assert account.examples == {e.reason: e.node for e in reversed(nodes)}
    assert [row.size for row in account.by_size] == sorted({len(e.S) for e in nodes})
    for row in account.by_size:
        here = [e for e in nodes if len(e.S) == row.size]
        bounded = [e for e in here if e.reason == "bound"]
        expected = {
            "nodes": here,
            "pruned": [e for e in here if e.verdict == "pruned"],
            "only_dise": [e for e in bounded if e.would_prune("dise") and not e.would_prune("pub")],
        }
        assert [row.nodes, row.pruned, row.only_dise] == [*map(len, expected.values())]
        assert row.examples == {name: found[0].node for name, found in expected.items() if found}
    assert options or any(row.only_dise for row in account.by_size)


def test_a_limit_gives_the_counts_so_far(nodes):
    for limit in (1, 2, 30, len(nodes) - 1, len(nodes), len(nodes) + 1):
        account = kplex.why(GRAPH, 3, node_limit=limit, sample=3)
        assert account.by_reason == Counter(e.reason for e in nodes[:limit])
        assert account.complete == (limit >= len(nodes))
        assert all(node < limit for node in account.sample.nodes)
    stopped = kplex.why(nx.gnp_random_graph(60, 0.8, seed=1), 4, time_limit=1e-9, sample=0)
    assert stopped.stopped_by == "time limit" and "time limit" in stopped.sentence
    assert sum(stopped.by_reason.values()) == stopped.nodes


def test_slack_is_measured_against_the_true_best(monkeypatch, nodes):
    monkeypatch.setattr("kplex.queries.why._SECONDS_FOR_A_TRUE_BEST", 1e9)
    sample, search = kplex.why(GRAPH, 3, sample=12, seed=5).sample, kplex.Search(GRAPH, 3)
    search.run()
    assert sample.measured == len(sample.nodes) > 3
    chosen = [nodes[node] for node in sample.nodes]
    best = [naive.best_size(naive.adjacency_of(search.graph_at(e.lb)), 3, e.S, e.C) for e in chosen]
    for bound, slack in sample.slack.items():
        slacks = [e.ub[bound] - size for e, size in zip(chosen, best, strict=True)]
        assert (slack.most, slack.exact) == (max(slacks), slacks.count(0))
        assert slack.mean == pytest.approx(sum(slacks) / len(slacks))
        assert slacks[sample.nodes.index(slack.example)] == slack.most
    assert kplex.why(GRAPH, 3, sample=12, seed=5).sample == sample
    assert kplex.why(GRAPH, 3, sample=12, seed=6).sample.nodes != sample.nodes


def test_missed_prunes_are_those_that_some_order_makes(nodes, account):
    unpruned = [nodes[n] for n in account.sample.nodes if not nodes[n].would_prune("dise")]
    assert account.sample.unpruned == len(unpruned) and account.sample.missed
    for e in (e for e in unpruned if len(e.S) <= 6):
        is_missed = e.node in account.sample.missed
        assert is_missed == some_order_prunes(e)
        assert is_missed == ("would prune" in "".join(greedy_against_best(e)[1]))


def test_dise_as_a_score_is_the_kernel_and_another_score_differs(nodes, account):
    same = account.try_score(lambda size, cost, room: size / cost)
    assert (same.gained, same.lost, same.dise_prunes) == ((), (), account.by_reason["bound"])
    worse = account.try_score(lambda size, cost, room: -size)
    assert worse.lost and all(nodes[node].verdict == "pruned" for node in worse.lost)
    assert set(worse.gained) <= set(account.sample.missed)
    assert f"loses {len(worse.lost)}" in str(worse)


@pytest.mark.parametrize("score", [3, lambda *_: None, lambda *_: float("nan")])
def test_a_score_must_be_a_function_that_gives_a_number(account, score):
    with pytest.raises(kplex.InputError, match="score"):
        account.try_score(score)


def test_the_reservoir_draws_every_node_equally_often():
    drawn = Counter()
    for seed in range(2000):
        reservoir = Reservoir(4, seed)
        while reservoir.next_node <= 20:
            reservoir.take(reservoir.next_node)
        drawn.update(reservoir.points)
    assert len(drawn) == 20 and all(340 < count < 460 for count in drawn.values())


def test_a_search_without_a_tree_has_nothing_to_sample():
    account = kplex.why(nx.complete_graph(4), 2)
    assert (account.nodes, account.sample.slack) == (1, {}) and "sample" not in str(account)
    assert "nothing to try" in str(account.try_score(lambda size, cost, room: size))


def test_below_k_3_every_order_gives_the_same_bound_and_the_account_says_so():
    G = nx.gnp_random_graph(30, 0.6, seed=3)
    nodes, account = every_node(G, 2), kplex.why(G, 2, sample=50)
    assert len(nodes) > 20
    assert all(sum(map(len, e.overlapped.values())) + len(e.pi0) == len(e.C) for e in nodes)
    trial = account.try_score(lambda size, cost, room: -size)
    assert trial.dise_prunes and not (trial.gained or trial.lost)
    assert "never overlap" in account.sentence and "never overlap" in str(trial)
