import random
from collections import Counter

import networkx as nx
import pytest

import naive
from checker import Accounts, audit
from kplex import Search, max_kplex
from kplex.explain.steps import steps_of
from kplex.local_search import regions, schedule, tabu
from kplex.options import Options
from kplex.stepping.moves import TimelineMoves
from kplex.stepping.outline import TreeOutline
from kplex.stepping.timeline import Breakpoints
from moving import finish

EITHER_WAY = pytest.mark.parametrize("inprocessing", [True, False])


@pytest.fixture
def eager(monkeypatch):
    """Rounds from the second node on, so that small graphs have them."""
    monkeypatch.setattr(schedule, "_NODE_WORK", 200_000)
    monkeypatch.setattr(schedule, "_BASE", 1)
    monkeypatch.setattr(schedule, "_FIRST_ROUND", 3_000_000)
    monkeypatch.setattr(regions, "_CUTTING", 2_000)


def cases(count, n, inprocessing, least_jump=1):
    """Finished searches in which the local search raised lb."""
    for seed in range(20_000):
        rng = random.Random(seed)
        G = nx.gnp_random_graph(n, rng.choice([0.3, 0.45, 0.6]), seed)
        options = {"k": rng.randint(2, 5), "rules": "fast", "inprocessing": inprocessing}
        options["without"] = {"warm-start", *rng.sample(["degree", "look-ahead", "binary"], 2)}
        search = Search(G, **options)
        search.run()
        finds = [search.explain(node) for node in search.improvements]
        if any(e.local_round and e.next_lb >= e.lb + least_jump for e in finds):
            yield G, options, search
            if not (count := count - 1):
                return
    raise AssertionError("too few cases")


@EITHER_WAY
def test_every_set_is_accounted_for(eager, inprocessing):
    hows = Counter()
    for G, options, search in cases(8, 11, inprocessing):
        near = naive.adjacency(G, G.edges)
        accounts = Accounts(near, audit(near, search))
        for T in naive.kplexes(near, options["k"]):
            fate = search.explain_set(T)
            accounts.check_set(T, fate)
            hows[how := (fate.how, "local search" in fate.sentence)] += 1
            if hows[how] % 40 == 1 or how[1]:
                assert Search(G, **options).explain_set(T) == fate
    assert hows["found", True] >= 8 and hows["cut off", False]


@EITHER_WAY
def test_a_jump_of_several_is_the_same_from_every_side(eager, inprocessing):
    for G, options, search in cases(3, 26, inprocessing, least_jump=2):
        near, rng = naive.adjacency(G, G.edges), random.Random(0)
        nodes = audit(near, Search(G, **options), brute_force=False)
        accounts, result = Accounts(near, nodes), max_kplex(G, **options, threads=1)
        assert (result.nodes, result.vertices) == (len(nodes), search.best)
        for e in rng.choices(nodes, k=15):
            assert search.explain(e.node) == e
            for v in rng.sample(list(G), 5):
                at = search.explain_vertex(v).at_node
                assert (at.place, at.node) == accounts.place_of(e, v)

        timeline, sizes = search._timeline, [1] * len(nodes)
        for e in reversed(nodes[1:]):
            sizes[e.parent] += sizes[e.node]
        outline = TreeOutline(timeline)
        assert [path[-1].size for path in outline.walk((outline.root,))] == sizes

        moves, stops = TimelineMoves(timeline, outline), []
        timeline.seek(0)
        while finish(moves.run(Breakpoints(improvement=True, depth=99))):
            stops.append(timeline.cursor.node)
        assert stops == [e.node for e in nodes[1:] if e.solution]

        improved = next(e for e in nodes if e.local_round)
        (step,) = (step for step in steps_of(improved) if step.kind == "local")
        assert f"from {improved.lb} to {len(improved.solution)}" in step.text and step.text in str(
            improved
        )
        rival = Options(**{**options, "without": frozenset({*options["without"], "local-search"})})
        assert finish(moves.part_from(rival)) >= improved.node


def test_parts_of_a_large_graph_and_threads_keep_the_answer(eager, monkeypatch):
    monkeypatch.setattr(regions, "_MOST_SEARCHED_WHOLE", 8)
    monkeypatch.setattr(regions, "_REGION_SIZE", 8)
    for seed in range(6):
        G = nx.gnp_random_graph(70, 0.35, seed)
        sizes = {max_kplex(G, 3, without="warm-start", threads=n).size for n in (1, 3)}
        assert sizes == {max_kplex(G, 3, without="local-search").size}


def test_it_finds_early_what_the_tree_does_not():
    G = nx.gnp_random_graph(150, 0.9, 1)
    with_it, without = (
        max_kplex(G, 3, node_limit=100_000, without=w) for w in ((), "local-search")
    )
    assert with_it.size >= without.size + 2


def test_an_easy_search_never_walks(monkeypatch):
    monkeypatch.delattr(tabu, "run")
    assert max_kplex(nx.gnp_random_graph(50, 0.4, 1), 3).nodes > 50
