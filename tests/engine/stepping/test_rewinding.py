import random
from dataclasses import replace

import networkx as nx
import pytest

from kplex import InputError, Search
from kplex.explain.explain_node import explain
from kplex.io.convert import as_graph
from kplex.kernel import codes
from kplex.options import Options
from kplex.solve import max_kplex
from kplex.stepping import cursor
from kplex.stepping import timeline as module
from kplex.stepping import timeline as summaries
from kplex.stepping.instance import Instance
from kplex.stepping.moves import TimelineMoves
from kplex.stepping.outline import TreeOutline, path_to
from kplex.stepping.timeline import Breakpoints, Timeline
from moving import finish

CASES = [
    (nx.gnp_random_graph(34, 0.5, 2), Options(3)),
    (nx.gnp_random_graph(34, 0.5, 2), Options(3, "pub", inprocessing=False)),
    (nx.gnp_random_graph(90, 0.3, 4), Options(2, rules="fast", without=frozenset(["warm-start"]))),
    (nx.random_regular_graph(3, 60, 1), Options(6, rules="fast")),
]


def new_timeline(G, options):
    return Timeline(Instance(as_graph(G), options, lambda: None))


@pytest.fixture(params=CASES, ids=lambda case: str(case[1]))
def case(request, monkeypatch):
    """A fresh timeline and the explanations from stepping, with every store made tiny."""
    monkeypatch.setattr(module, "SLICE_SECONDS", 1e-9)
    monkeypatch.setattr(module, "MOST_RESTORE_POINTS", 16)
    monkeypatch.setattr(cursor, "_FIRST_EFFORT", 300)
    monkeypatch.setattr(summaries, "_HEAVY_SUBTREES", 16)
    monkeypatch.setattr(summaries, "_FIRST_HEAVY_FROM", 2)
    stepped, explanations = new_timeline(*request.param), []
    while stepped.seek(len(explanations)) or stepped.cursor.node == len(explanations):
        explanations.append(explain(stepped.cursor))
    assert len(explanations) > 50 and stepped.improvements
    return new_timeline(*request.param), explanations


def test_one_run_and_any_budgets_visit_what_stepping_does(case):
    timeline, explanations = case
    instance, rng = timeline.instance, random.Random(0)
    while not timeline.finished:
        timeline.seek(timeline.cursor.node + rng.choice([1, 2, 7, 40]))
        assert explain(timeline.cursor) == explanations[timeline.cursor.node]
    options = instance.options
    result = max_kplex(instance.graph, **vars(options), threads=1)
    assert result.nodes == timeline.visited == sum(timeline.tallies.values()) == len(explanations)
    assert result.vertices == instance.solution(instance.lb)


def test_a_seek_in_any_direction_equals_stepping_there(case):
    timeline, explanations = case
    rng = random.Random(1)
    for _ in range(300):
        node = rng.choice([rng.randrange(len(explanations)), max(0, timeline.cursor.node - 1)])
        timeline.seek(node if rng.random() < 0.97 else 10**9)
        assert explain(timeline.cursor) == explanations[timeline.cursor.node]
        assert timeline.cursor.node in (node, len(explanations) - 1)
    assert len(timeline._restore_points) <= 17 + len(timeline.improvements)


def test_the_outline_is_the_tree_that_was_visited(case):
    timeline, explanations = case
    outline, sizes = TreeOutline(timeline), [1] * len(explanations)
    for e in reversed(explanations[1:]):
        sizes[e.parent] += sizes[e.node]
    for stop in [3, 4, len(sizes) // 3, len(sizes) // 2, len(sizes)]:
        timeline.seek(stop)
        still_open = [] if timeline.finished else [each.node for each in path_to(timeline.cursor)]
        paths = list(outline.walk((outline.root,)))
        assert [path[-1].node for path in paths] == list(range(timeline.visited))
        for *above, branch in paths[1:]:
            e = explanations[branch.node]
            assert (above[-1].node, branch.vertex, branch.joined) == (e.parent, e.vertex, e.joined)
            assert branch.size == sizes[e.node] or (branch.size is None and e.node in still_open)
    for node in range(0, len(sizes), 17):
        assert TreeOutline(timeline).path(node) == paths[node]


def test_breakpoints_stop_at_exactly_the_matching_nodes(case):
    timeline, explanations = case
    vertex = explanations[-1].S[0]
    rank = int(timeline.instance.ordering.rank[timeline.instance.graph.index_of(vertex)])

    def only_dise(e):
        is_bounded = e.reason in ("bound", "branched")
        return is_bounded and e.would_prune("dise") and not e.would_prune("pub")

    for breakpoints, matches in [
        (Breakpoints(depth=3), lambda e: e.joined and len(e.S) == 3),
        (Breakpoints(rank=rank), lambda e: e.joined and e.vertex == vertex),
        (Breakpoints(dise_only=True), only_dise),
    ]:
        timeline.seek(0)
        hits = []
        while (stop := timeline.advance(breakpoints.limits())) != codes.OUT_OF_ROOTS:
            hits += [timeline.cursor.node] * (stop == codes.AT_BREAKPOINT)
        assert hits == [e.node for e in explanations[1:] if e.verdict != "improved" and matches(e)]


def test_seeking_past_the_end_names_the_last_node():
    search = Search(nx.karate_club_graph(), 4)
    with pytest.raises(InputError, match=r"numbered 0 to \d+"):
        search.seek(10**30)
    assert search.finished and search.step() is None
    with pytest.raises(InputError, match="at least 0"):
        search.seek(-1)


def test_a_replay_cannot_be_abandoned_half_way(case):
    timeline, explanations = case
    moves = TimelineMoves(timeline, TreeOutline(timeline))
    timeline.seek(10**9)
    for node in range(len(explanations) - 2, 0, -7):
        assert list(moves.go_to(node)) == []
        assert timeline.cursor.node == node


def test_where_two_searches_part():
    G, options = CASES[0]
    timeline = new_timeline(G, options)
    moves = TimelineMoves(timeline, TreeOutline(timeline))
    assert finish(moves.part_from(options)) is None
    for change in ({"bound": "col"}, {"inprocessing": False}, {"rules": "fast"}):
        node = finish(moves.part_from(replace(options, **change)))
        pair = Search(G, options.k), Search(G, options.k, **change)
        decisions = [
            [(e.S, e.verdict, e.B) for e in map(search.explain, range(node + 1))] for search in pair
        ]
        assert decisions[0][:-1] == decisions[1][:-1] and decisions[0][-1] != decisions[1][-1]
