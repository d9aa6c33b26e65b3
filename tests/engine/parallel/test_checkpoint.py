import hashlib
import json
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import naive
from kplex import Cancelled, Graph, InputError, max_kplex, solve
from kplex.parallel import checkpoint
from kplex.parallel import threads as team
from kplex.reduce.ordering import DegeneracyOrder
from kplex.stepping import cursor
from portable import posix_only

# Written by the first release that had checkpoints. Never make it again.
VERSION_1 = Path(__file__).with_name("version-1.ckpt")
HARD = nx.gnp_random_graph(150, 0.8, 1)


def fixed_graph():
    pairs = [(u, v) for u in range(40) for v in range(u)]
    return Graph.from_edges(
        [pair for pair in pairs if hashlib.sha256(b"%d %d" % pair).digest()[0] < 150], range(40)
    )


def record_in(file):
    return json.loads(file.read_bytes().split(b"\n", 2)[2])


def any_options(rng):
    rules = rng.choice([{"rules": "paper"}, {"without": ["warm-start"]}, {"without": ["binary"]}])
    return {
        **rules,
        "bound": rng.choice(["dise", "pub", "col"]),
        "inprocessing": rng.random() < 0.7,
    }


@pytest.fixture
def file(tmp_path):
    return tmp_path / "search.ckpt"


@pytest.fixture
def quick_saves(monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)


def test_every_save_holds_every_larger_kplex(file, quick_saves):
    branches = 0
    for seed in range(60):
        near, k, rng = naive.random_adjacency(seed, 13, 11), 2 + seed % 3, random.Random(seed)
        graph, kplexes, nodes = naive.graph_of(near), list(naive.kplexes(near, k)), 0
        kplexes = [{graph.index_of(v) for v in P} for P in kplexes]
        file.unlink(missing_ok=True)
        while True:
            limit = rng.randint(1, 3)
            result = max_kplex(graph, k, checkpoint=file, node_limit=limit, **any_options(rng))
            assert nodes <= result.nodes <= nodes + limit
            nodes, saved = result.nodes, record_in(file)
            assert result.size <= max(map(len, kplexes)) <= result.upper_bound
            branches += len(saved["branches"])
            for P in (P for P in kplexes if len(P) > result.size):
                root = max(map(saved["order"].index, P))
                assert any(first <= root < end for first, end in saved["roots"]) or any(
                    {*b["S"]} <= P <= {*b["S"], *b["C"]} and (not b["B"] or P & {*b["B"]})
                    for b in saved["branches"]
                )
            if not result.stopped_by:
                break
        assert result.size == naive.best_size(near, k)
    assert branches > 40


def test_stopping_often_with_changing_threads_and_orders(file, monkeypatch, quick_saves):
    monkeypatch.setattr(team, "SLICE_SECONDS", 1e-5)
    monkeypatch.setattr(solve, "_SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr(cursor, "_FIRST_EFFORT", 500)
    usual, shuffler, stops = DegeneracyOrder.of, np.random.default_rng(0), 0

    def other_ties(graph):
        old = shuffler.permutation(graph.vertex_count).astype(np.int32)
        new = old.argsort()
        order = usual(Graph.from_indices(graph.labels, *(new[e] for e in graph.edge_indices())))
        return DegeneracyOrder(old[order.order], order.rank[new], order.inner_degree)

    monkeypatch.setattr(DegeneracyOrder, "of", other_ties)
    # How often a search is caught before it ends depends on how the threads are scheduled.
    for seed in range(400):
        if seed >= 40 and stops > 40:
            break
        G, k = nx.gnp_random_graph(36, 0.3 + seed % 5 / 10, seed), 2 + seed % 3
        rng, result = random.Random(seed), None
        file.unlink(missing_ok=True)
        while not result or result.stopped_by:
            until = 1.2 * result.nodes + 3 if result else 3

            def progress(now, until=until):
                if now.nodes > until:
                    raise Cancelled

            threads, options = rng.randint(1, 4), any_options(rng)
            result = max_kplex(G, k, checkpoint=file, threads=threads, progress=progress, **options)
            stops += bool(result.stopped_by)
        assert (result.size, result.optimal) == (max_kplex(G, k, threads=1).size, True)
    assert stops > 40


@posix_only
def test_kill_9(file):
    code = (
        "import sys, networkx as nx, kplex, kplex.parallel.checkpoint as c; "
        "c.SECONDS_BETWEEN_SAVES = 0; "
        "kplex.max_kplex(nx.gnp_random_graph(90, .7, 1), 4, rules='paper', bound='col', "
        "threads=2, checkpoint=sys.argv[1])"
    )
    with subprocess.Popen([sys.executable, "-c", code, file]) as process:
        try:
            while not (file.exists() and record_in(file)["nodes"] > 100_000):
                assert process.poll() is None
                time.sleep(0.01)
        finally:
            process.kill()
    saved, G = record_in(file), nx.gnp_random_graph(90, 0.7, 1)
    assert saved["branches"]
    result = max_kplex(G, 4, checkpoint=file)
    assert result.optimal and result.size == max_kplex(G, 4).size
    assert result.nodes > saved["nodes"] and result.seconds > saved["seconds"]


def test_ctrl_c_in_the_library_saves(file):
    def progress(now):
        if now.nodes:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        max_kplex(HARD, 5, checkpoint=file, progress=progress)
    assert record_in(file)["nodes"] > 0


def test_version_1_resumes_and_then_answers_at_once(file):
    shutil.copy(VERSION_1, file)
    graph = fixed_graph()
    result = max_kplex(graph, 3, checkpoint=file)
    assert len(record_in(VERSION_1)["best"]) < result.size == max_kplex(graph, 3).size
    finished = file.read_bytes()
    again = max_kplex(graph, 3, checkpoint=file, scheduler="unused://")
    assert (again.vertices, again.nodes, again.optimal) == (result.vertices, result.nodes, True)
    assert file.read_bytes() == finished


def resealed(**changes):
    body = json.dumps({**record_in(VERSION_1), **changes}).encode()
    return b"kplex-checkpoint 1\nsha256 %s\n%s" % (hashlib.sha256(body).hexdigest().encode(), body)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda good: b"", "not a kplex checkpoint"),
        (lambda good: b"1 2\n2 3\n", "not a kplex checkpoint"),
        (lambda good: good[:-9], "damaged"),
        (lambda good: good.replace(b'"k":3', b'"k":4'), "damaged"),
        (lambda good: good.replace(b"checkpoint 1", b"checkpoint 3"), "later release"),
        (lambda good: resealed(k=4), "for k=4, not k=3"),
        (lambda good: resealed(graph="0" * 64), "another graph"),
        (lambda good: resealed(best=list(range(40))), "damaged"),
        (lambda good: resealed(order=[0, 0]), "damaged"),
        (lambda good: resealed(roots=[[0, 99]]), "damaged"),
        (lambda good: resealed(branches=[{"S": [], "C": [], "B": []}]), "damaged"),
    ],
)
def test_a_wrong_file_is_refused_and_left_alone(file, spoil, cause):
    file.write_bytes(content := spoil(VERSION_1.read_bytes()))
    with pytest.raises(InputError, match=cause):
        max_kplex(fixed_graph(), 3, checkpoint=file)
    assert file.read_bytes() == content


def test_a_full_disk_is_refused_at_first_and_survived_later(file, monkeypatch, caplog):
    def fail(_):
        raise OSError(28, "No space left on device")

    def fill_disk(_):
        monkeypatch.setattr("os.fsync", fail)

    monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0)
    monkeypatch.setattr(solve, "_SECONDS_BETWEEN_REPORTS", 0)
    assert max_kplex(fixed_graph(), 3, checkpoint=file, progress=fill_disk).optimal
    assert caplog.text.count("No space left") == 1 and record_in(file)["roots"]
    assert list(file.parent.iterdir()) == [file]
    with pytest.raises(InputError, match=r"cannot save .* No space left"):
        max_kplex(HARD, 5, checkpoint=file.with_name("other"))
    with pytest.raises(InputError, match="no folder"):
        max_kplex(HARD, 5, checkpoint=file / "inside")


def test_a_second_run_is_refused_until_the_first_has_ended(file, monkeypatch):
    refusals = []

    def run_another(_):
        with pytest.raises(InputError, match="another run is using") as refusal:
            max_kplex(fixed_graph(), 3, checkpoint=file, node_limit=1)
        refusals.append(refusal)

    first = max_kplex(fixed_graph(), 3, checkpoint=file, progress=run_another)
    proof = file.read_bytes()
    again = max_kplex(fixed_graph(), 3, checkpoint=file, node_limit=1)
    assert refusals and first.optimal and again.optimal and file.read_bytes() == proof
