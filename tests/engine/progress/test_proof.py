"""A search under the fast rules ends when the upper bound meets lb."""

import itertools

import networkx as nx
import pytest

import kplex
from kplex.errors import Cancelled
from kplex.rules import FAST_RULES

# A colouring proves 30 at once, while the tree has some 4 ** 30 nodes.
PARTITE = nx.complete_multipartite_graph(*[4] * 30)
PLAIN = {"without": tuple(FAST_RULES)}


@pytest.fixture(autouse=True)
def counted_time(monkeypatch):
    monkeypatch.setattr("kplex.solve.work_clock", itertools.count(0, 0.01).__next__)
    monkeypatch.setattr("kplex.progress.tracker.work_clock", itertools.count(0, 1e-4).__next__)


def cancel_after_the_proof(reports=3):
    proofs = itertools.count(1)

    def progress(now):
        if now.upper_bound == 30 and next(proofs) > reports:
            raise Cancelled

    return progress


@pytest.mark.parametrize("threads", [1, 2])
def test_the_fast_rules_stop_at_the_proof(threads):
    result = kplex.max_kplex(
        PARTITE, 1, threads=threads, progress=cancel_after_the_proof(), **PLAIN
    )
    assert (result.size, result.optimal, result.stopped_by) == (30, True, None)


def test_the_papers_rules_go_on():
    result = kplex.max_kplex(PARTITE, 1, rules="paper", progress=cancel_after_the_proof())
    assert (result.optimal, result.stopped_by) == (True, "cancelled")


def test_a_cluster_stops_at_the_proof():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, processes=False, **local
    ) as cluster:
        address, progress = cluster.scheduler_address, cancel_after_the_proof()
        result = kplex.max_kplex(PARTITE, 1, scheduler=address, progress=progress, **PLAIN)
    assert (result.size, result.optimal, result.stopped_by) == (30, True, None)


@pytest.mark.parametrize("node_limit", [None, 5])
def test_the_checkpoint_is_saved_as_finished(tmp_path, node_limit):
    file = tmp_path / "search.ckpt"
    first = kplex.max_kplex(PARTITE, 1, checkpoint=file, node_limit=node_limit, **PLAIN)
    again = kplex.max_kplex(PARTITE, 1, checkpoint=file, node_limit=5, rules="paper")
    assert (first.stopped_by, again.stopped_by, again.nodes) == (None, None, first.nodes)
