"""Python and machine code run one source, and must give the same results."""

import os
import random
import subprocess
import sys

import networkx as nx
import pytest

import naive
from kplex import InputError, Search, list_kplexes, max_kplex, read_graph
from kplex.compiler import jit
from kplex.options import BOUNDS, FAST_RULES
from kplex.stepping import cursor, instance


@pytest.fixture
def in_both_tiers(monkeypatch):
    """Runs a function in each tier, and returns its result if they agree."""

    def run(work):
        monkeypatch.setattr(jit, "_forced", "python")
        found = work()
        monkeypatch.setattr(jit, "_forced", "machine")
        assert work() == found
        return found

    return run


def account(search, most=60):
    """Each node's whole explanation, which holds its trace, and each vertex's fate."""
    nodes = [search.explain(0)]
    while len(nodes) < most and (e := search.step()):
        nodes.append(e)
    return nodes, search.reductions, [str(search.explain_vertex(v)) for v in nodes[0].C[:3]]


def test_the_same_trees_and_traces_under_every_bound_and_rule(in_both_tiers, monkeypatch):
    monkeypatch.setattr(instance, "STARS_FROM_LB_OVER_K", 0)
    seen = set()
    for seed, bound in enumerate(list(BOUNDS) * 40):
        rng, k = random.Random(seed), [1, 1, 2, 3, 4, 5, 6, 10][seed % 8]
        n, density = rng.choice([(18, 0.5), (24, 0.7), (30, 0.12), (75, 0.5)])
        n, density = (40, 0.8) if seed % 8 == 1 else (n, density)
        G, rules = nx.gnp_random_graph(n, density, seed), "fast" if seed % 5 else "paper"
        without = [rule for rule in FAST_RULES if rules == "fast" and rng.random() < 0.15]
        held = {"containing": 1, "avoiding": 2} if seed % 7 == 0 else {}
        settings = {"bound": bound, "rules": rules, "without": without, **held}
        most = 8 if n > 64 else 25
        nodes, *_ = in_both_tiers(lambda: account(Search(G, k, **settings), most))  # noqa: B023
        for e in nodes:
            seen |= {e.reason, *(each.rule for each in (*e.drops, *e.parts))}
            seen |= {"binary"} if e.pivot else set()
    assert seen >= {"peel", "degree", "look-ahead", "pool", "colouring", "stars", "binary"}
    assert seen >= {"conflicts", "pairs", "property 2", "saturated", "improved"}


def test_the_same_whole_searches_and_listings(in_both_tiers):
    def run(graph, k):
        results = [max_kplex(graph, k, rules=rules, threads=1) for rules in ("paper", "fast")]
        listing = list(list_kplexes(graph, k, max(1, results[0].size - 1), threads=1))
        return [(r.vertices, r.nodes, r.reductions) for r in results], listing

    for seed in range(40):
        graph = naive.graph_of(naive.random_adjacency(seed, 13, 9))
        in_both_tiers(lambda: run(graph, 1 + seed % 6))  # noqa: B023


def test_the_same_graphs_from_files(in_both_tiers, tmp_path):
    files = {
        "a.txt": "1 2\n2 3\n3 1\n2147483646 1\n",
        "b.txt": "1 2\n99999999999999999999999 1\n",
        "c.clq": "p edge 3 2\ne 1 2\ne 3 2",
        "d.graph": "3 2\n2\n1 3\n2\n",
        "e.mtx": "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n2 3 -1e3",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
        assert in_both_tiers(lambda: list(read_graph(tmp_path / name).edges()))  # noqa: B023


def test_a_change_of_tier_in_mid_run_leaves_the_tree_as_it_is(monkeypatch):
    G = nx.gnp_random_graph(40, 0.6, 1)
    whole, mixed = Search(G, 3), Search(G, 3)
    whole.run()
    for tier in ("python", "machine", "python", "machine"):
        monkeypatch.setattr(jit, "_forced", tier)
        mixed.run(50)
    mixed.run()
    assert (mixed.nodes, mixed.best) == (whole.nodes, whole.best) and whole.nodes > 200


def test_an_unknown_tier_is_refused(monkeypatch):
    monkeypatch.setattr(jit, "_forced", None)
    monkeypatch.setenv("KPLEX_TIER", "fast")
    with pytest.raises(InputError, match="KPLEX_TIER"):
        jit.current_tier()


SLOW_KERNEL = """
from kplex.compiler.jit import sliced_kernel

@sliced_kernel
def count(counts, step):
    counts[0] += step
"""


def test_python_goes_on_while_another_process_compiles(tmp_path):
    (tmp_path / "tiny.py").write_text(SLOW_KERNEL)
    code = """
import numpy as np, tiny
from kplex.compiler import activity, jit
jit._PATIENCE_SECONDS = -1
counts, notices, calls = np.zeros(1, np.int64), [], 0
with activity.watch_compiling(notices.append):
    while not tiny.count.is_compiled_for(counts, 1):
        tiny.count(counts, 1)
        calls += 1
tiny.count(counts, 1)
stats = jit._machine.dispatcher_of(tiny.count).stats
assert calls and counts[0] == calls + 1 and stats.cache_hits, (calls, stats)
assert "only once" in notices[0] and notices[1:] == [""], notices
"""
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": path}
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)


def test_the_stand_in_for_the_search_gives_the_same_tree(monkeypatch):
    G = nx.gnp_random_graph(90, 0.5, 1)
    nodes = max_kplex(G, 2, threads=1).nodes
    monkeypatch.setattr(cursor, "advance", cursor.advance.stand_in)
    assert max_kplex(G, 2, threads=1).nodes == nodes > 1000
