import random
import re

import networkx as nx
import pytest

import naive
from checker import audit
from kplex import Search
from kplex.explain.steps import steps_of
from kplex.options import BOUNDS, FAST_RULES
from kplex.rules import RULES


def some_options(rng, rules):
    without = [rule for rule in FAST_RULES if rules == "fast" and rng.random() < 0.3]
    return {
        "bound": rng.choice(list(BOUNDS)),
        "rules": rules,
        "without": without,
        "inprocessing": rng.random() < 0.7,
    }


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_every_node_of_many_searches_is_confirmed_and_loses_no_solution(rules):
    reasons = set()
    for seed in range(250):
        rng, near = random.Random(seed), naive.random_adjacency(seed, 14, 8)
        search = Search(naive.graph_of(near), rng.randint(1, 6), **some_options(rng, rules))
        reasons |= {e.reason for e in audit(near, search)}
    assert reasons >= {"branched", "improved", "bound", "no candidates"}


def test_larger_searches_are_confirmed_and_use_every_rule():
    rules, reasons, reduced_pairs = set(), set(), 0
    for seed in range(60):
        rng = random.Random(seed)
        n, density = rng.choice([(24, 0.5), (30, 0.35), (40, 0.2), (60, 0.06)])
        near = naive.adjacency(range(n), nx.gnp_random_graph(n, density, seed).edges)
        options = some_options(rng, "fast" if seed % 4 else "paper") | {"bound": "dise"}
        search = Search(naive.graph_of(near), rng.randint(2, 4), **options)
        for e in audit(near, search, brute_force=False):
            rules |= {drop.rule for drop in e.drops}
            reasons.add(e.reason)
            reduced_pairs += len(e.reduced_edges)
    assert rules == {name for name, rule in RULES.items() if rule.drop and 4 in rule.ks}
    assert "degree" in reasons
    assert reduced_pairs > 0


def test_the_rules_for_large_k_are_confirmed_and_lose_no_solution():
    seen = set()
    for seed in range(40):
        rng = random.Random(seed)
        n = rng.choice([16, 17, 26])
        near = naive.adjacency(
            range(n), nx.gnp_random_graph(n, rng.uniform(0.35, 0.65), seed).edges
        )
        without = [
            "warm-start",
            *(r for r in ("look-ahead", "fixpoint", "binary") if rng.random() < 0.2),
        ]
        search = Search(
            naive.graph_of(near), rng.randint(5, 7 if n < 20 else 11), rules="fast", without=without
        )
        for e in audit(near, search, brute_force=n < 20):
            seen |= {f"drop by {drop.rule}" for drop in e.drops} | {e.reason, e.pivot_is_weakest}
            assert all("None" not in step.text for step in steps_of(e))
    assert seen >= {"drop by pool", "drop by pairs", "pool", True}


def test_the_reach_rule_is_confirmed_and_loses_no_solution():
    ruled_out = narrowed = 0
    for seed in range(40):
        G = nx.random_regular_graph(3, 16, seed) if seed % 2 else nx.gnm_random_graph(17, 21, seed)
        near = naive.adjacency(G, G.edges)
        search = Search(G, 4 + seed % 3, rules="fast", without="warm-start")
        for e in audit(near, search):
            ruled_out += e.reason == "reach"
            narrowed += bool(e.ball and e.unreached)
    assert ruled_out > 0 and narrowed > 0


@pytest.mark.parametrize("rules", ["paper", "fast"])
def test_steps_tell_each_node_in_order(rules):
    for seed in range(12):
        rng = random.Random(seed)
        search = Search(
            nx.gnp_random_graph(20, 0.35, seed), 2 + seed % 3, **some_options(rng, rules)
        )
        e = search.explain()
        while e:
            steps = steps_of(e)
            kinds = [step.kind for step in steps]
            assert kinds.count("enter") == kinds.count("verdict") == 1
            assert kinds.count("pick") == len(e.parts)
            assert kinds.count("round") == (len(e.reduction.rounds) if e.reduction else 0)
            assert ("branch" in kinds) == (e.verdict == "branched")
            assert [step.drops for step in steps] == sorted(step.drops for step in steps)
            assert steps[-1].drops == len(e.drops)
            assert e.sentence in str(e)
            assert e.scope in str(e)
            assert max(len(step.text) for step in steps) <= 220
            assert not any("None" in step.text for step in steps)
            e = search.step()


def test_a_verdict_gives_the_bound_and_how_far_it_missed():
    search, verdicts = Search(nx.karate_club_graph(), 4), set()
    while e := search.step():
        if e.reason in ("bound", "branched"):
            verdicts.add(e.verdict)
            bound = len(e.S) + e.budgeted["dise"].total
            assert f"which makes {bound}." in e.sentence
            assert (f"That is {bound - e.lb} too many" in e.sentence) == (bound > e.lb)
    assert verdicts == {"pruned", "branched"}


def test_a_vertex_never_looks_like_a_quantity():
    G = nx.relabel_nodes(nx.gnp_random_graph(24, 0.4, 2), lambda v: 7000 + v)
    for rules in ("paper", "fast"):
        search = Search(G, 3, rules=rules)
        texts = []
        while e := search.step():
            texts += [str(e), *(step.text for step in steps_of(e))]
        texts += [str(search.explain_vertex(v)) for v in G]
        assert set(re.findall(r"(.?)70\d\d", "\n".join(texts))) == {"#"}


def test_labels_cannot_reach_the_terminal_as_escapes():
    G = nx.relabel_nodes(nx.karate_club_graph(), lambda v: f"\x1b[31m{v}")
    text = str(Search(G, 4).explain(3))
    assert "\x1b" not in text and "\\x1b[31m" in text
