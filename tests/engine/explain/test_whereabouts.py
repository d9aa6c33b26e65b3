import random
import subprocess
import sys
from collections import Counter

import networkx as nx
import pytest

import naive
from checker import Accounts, audit
from kplex import InputError, Search
from kplex.explain.follow_set import follow
from kplex.explain.whereabouts import outsiders
from kplex.options import BOUNDS, FAST_RULES

EVERY_WAY = pytest.mark.parametrize(
    ("rules", "inprocessing"), [(r, i) for r in ("paper", "fast") for i in (True, False)]
)


def cases(count, sizes, rules, inprocessing):
    """Seeded graphs with their options. Most random ones never improve, so those are skipped."""
    for seed in range(100_000):
        rng = random.Random(seed)
        G = nx.gnp_random_graph(rng.choice(sizes), rng.choice([0.2, 0.3, 0.45, 0.6]), seed)
        without = {"warm-start", *rng.sample(list(FAST_RULES), 2)} if rules == "fast" else ()
        options = {"k": rng.randint(2, 4), "bound": rng.choice(list(BOUNDS)), "without": without}
        options |= {"rules": rules, "inprocessing": inprocessing}
        near, search = naive.adjacency(G, G.edges), Search(G, **options)
        search.run()
        if search.improvements:
            yield G, options, search, Accounts(near, audit(near, search, brute_force=False))
            if not (count := count - 1):
                return


@EVERY_WAY
def test_every_kplex_is_settled_where_and_why_it_is_said_to_be(rules, inprocessing):
    hows = Counter()
    for G, options, search, accounts in cases(12, (9, 10), rules, inprocessing):
        for T in naive.kplexes(accounts.near, options["k"]):
            fate = search.explain_set(T)
            assert fate.is_kplex and search.node == fate.node
            accounts.check_set(T, fate)
            hows[fate.how] += 1
            if hows[fate.how] % 40 == 1:
                assert Search(G, **options).explain_set(T) == fate
    assert set(hows) >= {"found", "pruned", "filtered", "reduced", "covered"}
    assert "unreached" in hows or (rules, inprocessing) == ("paper", True)
    assert ("cut off" in hows) == inprocessing


@EVERY_WAY
def test_a_set_is_followed_into_the_unvisited_part_of_a_larger_tree(rules, inprocessing):
    for G, options, search, accounts in cases(3, (26,), rules, inprocessing):
        rng = random.Random(0)
        deepest = sorted(accounts.nodes, key=lambda e: len(e.S))[-40:]
        for e in rng.sample(deepest, min(10, len(deepest))):
            T, fresh = [*e.S, *e.C[:1]] or search.best, Search(G, **options)
            fresh.run(rng.randrange(e.node + 1))
            accounts.check_set(T, fresh.explain_set(T))


@EVERY_WAY
def test_every_vertex_is_accounted_for_at_every_node(rules, inprocessing):
    places = set()
    for G, _, search, accounts in cases(12, (10, 13), rules, inprocessing):
        for e in accounts.nodes:
            search.seek(e.node)
            expected = {v: accounts.place_of(e, v) for v in G}
            found = {v: search.explain_vertex(v).at_node for v in G}
            assert {v: (at.place, at.node) for v, at in found.items()} == expected
            groups = outsiders(search._timeline)
            outside = {v: at for v, at in expected.items() if at[0] not in ("S", "C")}
            assert {v: (g.place, g.node) for g in groups for v in g.some} == outside
            assert [g.count for g in groups] == [len(g.some) for g in groups]
            assert len(groups) == len(set(outside.values()))
            assert search.explain() == e
            places |= {place for place, _ in expected.values()}
    assert places == {"S", "C", "filtered", "other branch", "unreached", "removed"}


def test_outsiders_of_a_wide_sub_problem_add_up():
    search = Search(nx.gnp_random_graph(300, 0.3, 1), 3)
    e = search.explain(400_000)
    groups = outsiders(search._timeline)
    assert sum(group.count for group in groups) == 300 - len(e.S) - len(e.C)
    assert max(len(group.some) for group in groups) == 40 < max(group.count for group in groups)


def test_following_can_be_abandoned_and_taken_up_again():
    G = nx.gnp_random_graph(40, 0.5, 3)
    whole, search = Search(G, 3), Search(G, 3)
    whole.run()
    T = whole.explain(whole.nodes - 2).S
    following = follow(search._timeline, search._outline, T)
    next(following)
    following.close()
    assert search.nodes < whole.nodes
    assert search.explain_set(T) == whole.explain_set(T)


def test_a_set_that_is_no_kplex_is_told_who_misses_too_many():
    search = Search(nx.path_graph(4), 2)
    fate = search.explain_set([0, 1, 2, 3, 3])
    assert (fate.is_kplex, fate.how, fate.node, fate.culprits) == (False, None, None, (0, 3))
    assert "#0 misses 2: #2 and #3. #3 also misses too many." in fate.sentence
    for bad, message in [([], "names no vertex"), ([0, 9], "no vertex 9")]:
        with pytest.raises(InputError, match=message):
            search.explain_set(bad)


def test_the_records_and_accounts_load_no_kernel():
    modules = "kplex.options, kplex.explain.vertex_facts, kplex.explain.steps"
    code = f"import sys, {modules}; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
