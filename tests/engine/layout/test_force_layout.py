import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from kplex.explain.fates import FateFinder
from kplex.explain.removal_order import NEVER, RemovalOrder
from kplex.graph import Graph
from kplex.layout.force_layout import lay_out
from kplex.options import Options
from kplex.reduce.ordering import DegeneracyOrder
from kplex.stepping.instance import Instance


def points_of(graph):
    return lay_out(graph, DegeneracyOrder.of(graph))


@pytest.mark.parametrize("most_moved", [25_000, 400])
def test_vertices_lie_nearest_to_their_own_community(most_moved, monkeypatch):
    monkeypatch.setattr("kplex.layout.force_layout._MOST_MOVED", most_moved)
    edges = nx.planted_partition_graph(8, 60, 0.4, 0.004, seed=1).edges
    graph = Graph.from_edges(edges, range(480))
    points = points_of(graph)
    centres = points.reshape(8, 60, 2).mean(axis=1)
    nearest = np.linalg.norm(points[:, None] - centres, axis=2).argmin(axis=1)
    assert (nearest == np.arange(480) // 60).mean() > 0.9
    assert (points == points_of(graph)).all()


@pytest.mark.parametrize(
    "shape", [*map(nx.empty_graph, (0, 1, 2, 9)), nx.star_graph(300), nx.complete_graph(3)]
)
def test_any_graph_fits_the_unit_square(shape):
    points = points_of(Graph.from_edges(shape.edges, shape.nodes))
    assert points.shape == (len(shape), 2) and ((points >= 0) & (points <= 1)).all()


def test_solving_never_loads_the_layout():
    code = "import kplex.solve, kplex.warm_up, sys; print('kplex.layout' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


def reduced(seed, size=90):
    shape = nx.powerlaw_cluster_graph(size, 5, 0.7, seed=seed)
    shape.add_edges_from((size + i, 3 * i) for i in range(size // 4))
    instance = Instance(Graph.from_edges(shape.edges), Options(1 + seed % 2), lambda: None)
    for lb in range(instance.first_lb, instance.first_lb + 3):
        instance.lists(lb)
    return instance, RemovalOrder(instance.reduction)


def pairs(tails, heads):
    return sorted(map(sorted, zip(tails.tolist(), heads.tolist(), strict=True)))


@pytest.mark.parametrize("seed", range(6))
def test_the_slowed_removals_pass_through_every_round(seed):
    instance, removals = reduced(seed)
    rounds, tallies = instance.reduction.rounds, removals.tallies
    assert tallies[-1].by_cone and tallies[-1].by_degree
    for place, done in enumerate(rounds):
        before, after = tallies[place : place + 2]
        edges, remains = (
            removals.edges_from(before.gone, 10**6),
            instance.remains(done.lb, done.number),
        )
        left = edges.moment >= after.gone
        assert len(edges.tails) == before.edges and edges.weight == 1
        assert pairs(edges.tails[left], edges.heads[left]) == pairs(remains.tails, remains.heads)
        assert edges.is_by_cone[~left].sum() == done.edges_by_cone
        passing = [removals.tally(place, moment) for moment in range(before.gone, after.gone + 1)]
        counts = [before.vertices, *(tally.vertices for tally in passing)]
        assert passing[-1] == after and counts == sorted(counts, reverse=True)


def test_property_2_takes_the_weakest_edges_first_and_as_their_fates_say():
    instance, removals = reduced(0)
    fates, labels = (
        FateFinder(instance.reduction, max(instance.reduction.levels)),
        instance.graph.labels,
    )
    edges, turns = removals.edges_from(0, 10**6), []
    for i in edges.moment.argsort()[: (edges.moment != NEVER).sum()]:
        gone = fates.of_edge(labels[edges.tails[i]], labels[edges.heads[i]]).removal
        assert edges.is_by_cone[i] == (len(gone.ends) == 2)
        turns.append((gone.lb, gone.round, len(gone.ends), gone.count * (len(gone.ends) == 2)))
    assert turns == sorted(turns)


def test_a_sample_keeps_the_shares_of_the_whole():
    _, removals = reduced(0, size=4000)
    edges, total = removals.edges_from(0, 3000), removals.tallies[0].edges
    assert len(edges.tails) < 3300 < total
    for tally in removals.tallies:
        left = edges.weight * (edges.moment >= tally.gone).sum()
        assert left == pytest.approx(tally.edges, abs=0.03 * total)
