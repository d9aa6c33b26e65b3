"""Disjoint groups and the pieces of an answer, against brute force."""

import itertools
import pickle

import networkx as nx
import pytest

import kplex
import naive
from kplex.pieces import surely_connected_k


def components(near, members):
    G = nx.Graph(near).subgraph(members)
    return tuple(sorted(map(len, nx.connected_components(G)), reverse=True))


@pytest.mark.parametrize("seed", range(40))
def test_each_group_is_a_largest_among_the_vertices_left(seed):
    near, k = naive.random_adjacency(seed), 1 + seed % 5
    found = kplex.max_kplex_groups(nx.Graph(near), k, groups=99)
    left = set(near)
    for number, group in enumerate(found.groups, 1):
        assert set(group.vertices) <= left and naive.is_kplex(near, set(group.vertices), k)
        assert group.optimal and group.size == naive.best_size(near, k, C=left)
        assert group.pieces == components(near, group.vertices)
        assert {found.membership["group"][v] for v in group.vertices} == {number}
        left -= set(group.vertices)
    assert not left and found.stopped_by is None


def test_containing_binds_the_first_group_and_avoiding_all():
    G = nx.karate_club_graph()
    found = kplex.max_kplex_groups(G, 2, 99, containing=iter([16]), avoiding=iter([33]))
    assert 16 in found.groups[0].vertices
    assert sorted(v for group in found.groups for v in group.vertices) == list(range(33))


def test_required_vertices_that_are_no_kplex_give_no_group():
    found = kplex.max_kplex_groups(nx.karate_club_graph(), 1, 3, containing=[0, 33])
    assert found.groups == () and found.result.obstacle


def test_cancelling_keeps_the_groups_so_far():
    def starting(number):
        if number == 3:
            raise kplex.Cancelled

    found = kplex.max_kplex_groups(nx.karate_club_graph(), 2, 5, starting=starting)
    assert (len(found.groups), found.stopped_by) == (2, "cancelled")


def test_a_node_limit_holds_for_each_group():
    G = nx.gnp_random_graph(60, 0.5, seed=1)
    found = kplex.max_kplex_groups(G, 3, 2, node_limit=2, rules="paper")
    assert [group.optimal for group in found.groups] == [False, False]
    assert found.stopped_by == "node limit"


@pytest.mark.parametrize(
    "wrong", [{"groups": 0}, {"groups": 1.5}, {"groups": 2, "checkpoint": "c"}]
)
def test_refusals(wrong):
    with pytest.raises(kplex.InputError, match="groups"):
        kplex.max_kplex_groups([(0, 1)], 1, **wrong)


def test_no_group_is_begun_long_after_the_time_limit(monkeypatch):
    monkeypatch.setattr("kplex.solve.work_clock", itertools.count(step=10).__next__)
    found = kplex.max_kplex_groups(nx.karate_club_graph(), 2, 5, time_limit=1)
    assert (len(found.groups), found.stopped_by) == (1, "time limit")


def test_pieces_survive_pickling_and_a_row_that_keeps_its_members():
    G = nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(3))
    assert pickle.loads(pickle.dumps(kplex.max_kplex(G, 5))).pieces == (4, 3)
    rows = kplex.max_kplex_by_k(G, [1, 5, 6]).rows
    assert [row.result.pieces for row in rows] == [(4,), (4, 3), (4, 3)]


def test_the_advised_k_has_only_connected_answers():
    advised = set()
    for seed in range(60):
        parts = [nx.gnp_random_graph(5, 0.9, seed=2 * seed + side) for side in (0, 1)]
        G, k = nx.disjoint_union(*parts), 5 + seed % 4
        if len(pieces := kplex.max_kplex(G, k).pieces) > 1:
            advised.add(smaller := surely_connected_k(pieces, k))
            for members in kplex.all_max_kplexes(G, smaller).solutions:
                assert nx.is_connected(G.subgraph(members))
    assert max(advised) > 1
