import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pytest

from kplex import InputError, max_kplex
from kplex.parallel import dask_search
from kplex_explorer.inputs.samples import find_sample
from portable import posix_only

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
ENDLESS = "tiny hamming6-2 --bound col --time-limit inf"


def until(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


@pytest.fixture
def cluster(tmp_path_factory):
    """A scheduler and two workers, in a folder where the batch's relative paths mean nothing."""
    folder, processes = tmp_path_factory.mktemp("cluster"), {}
    contact = folder / "scheduler.json"

    def start(name, role, *flags):
        command = [sys.executable, "-m", "dask", role, "--scheduler-file", contact, *LOOPBACK]
        processes[name] = subprocess.Popen([*command, *flags], cwd=folder)

    def busy_workers():
        executing = client.run(lambda dask_worker: dask_worker.state.executing_count)
        workers = client.scheduler_info()["workers"]
        return [workers[address]["name"] for address, count in executing.items() if count]

    def has_job(name):
        workers, tasks = client.scheduler_info()["workers"], client.processing().items()
        return any("kplex_run" in str(keys) and workers[at]["name"] == name for at, keys in tasks)

    try:
        start("scheduler", "scheduler", "--port", "0")
        for name in ("first", "second"):
            start(name, "worker", "--no-nanny", "--nthreads", "1", "--name", name)
        with distributed.Client(scheduler_file=str(contact), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
            yield SimpleNamespace(
                client=client,
                address=address,
                processes=processes,
                busy_workers=busy_workers,
                has_job=has_job,
            )
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


@posix_only
def test_a_batch_outlives_one_of_two_workers(cluster, start_compare, compare):
    shutil.copy(find_sample("johnson8-4-4").path, "only-here.clq")
    Path("broken.clq").write_text("p edge 3 2\ne 1 x\n")
    batch = "only-here.clq broken.clq -k 3,4 --node-limit 100000 --json"
    victim = cluster.processes["first"]
    process = start_compare(f"{batch} --scheduler {cluster.address}")
    until(lambda: cluster.has_job("first"))
    assert process.poll() is None
    victim.kill()
    out, _ = process.communicate(timeout=120)

    again = compare(f"{batch} --fresh --jobs 2")
    assert "[8/" in again.err
    remote, local = json.loads(out), again.json
    for run in remote["runs"] + local["runs"]:
        # At a limit, the upper bound varies too: a slow run has had longer to tighten it.
        del run["seconds"], run["upper_bound"]
    assert (process.returncode, len(remote["runs"]), len(remote["skipped"])) == (0, 8, 1)
    assert remote == local


@posix_only
def test_ctrl_c_frees_the_workers_and_a_lost_scheduler_is_reported(cluster, start_compare):
    process = start_compare(f"{ENDLESS} --scheduler {cluster.address}")
    next(line for line in process.stderr if "[1/2]" in line)
    until(cluster.busy_workers)
    os.killpg(process.pid, signal.SIGINT)
    out, err = process.communicate(timeout=120)
    assert process.returncode == 130 and "tiny" in out and "Traceback" not in err
    until(lambda: not cluster.busy_workers())

    process = start_compare(f"{ENDLESS} --scheduler {cluster.address}")
    until(cluster.busy_workers)
    cluster.processes["scheduler"].kill()
    out, err = process.communicate(timeout=120)
    assert process.returncode == 2 and "tiny" in out and "lost the Dask scheduler" in err
    assert "Traceback" not in err


def test_a_scheduler_that_does_not_answer(compare, monkeypatch):
    monkeypatch.setattr("kplex.parallel.dask_connection._SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        done = compare(f"tiny --scheduler tcp://127.0.0.1:{silent.getsockname()[1]}")
    assert done.status == 2 and "no Dask scheduler answers" in done.err


def test_without_dask_the_message_names_the_extra(compare, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = compare("tiny --scheduler unused://")
    assert done.status == 2 and 'pip install ".[dask]"' in done.err


@posix_only
def test_one_search_outlives_a_worker_and_then_its_scheduler(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr("kplex.solve._SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr(dask_search, "LONG_TASK_SECONDS", 0.02)
    monkeypatch.setattr(dask_search, "SHORT_TASK_SECONDS", 0.01)
    G, file = nx.gnp_random_graph(80, 0.7, 1), tmp_path / "search.ckpt"
    search = partial(max_kplex, G, 4, rules="paper", checkpoint=file, scheduler=cluster.address)
    stopped = search(node_limit=1000)
    assert (stopped.stopped_by, stopped.threads) == ("node limit", 2)

    named, sides = nx.relabel_nodes(G, "v{}".format), {"containing": ["v3", "v9"], "avoiding": "v5"}
    held = max_kplex(named, 4, scheduler=cluster.address, **sides)
    assert held.nodes > 1 and held.size == max_kplex(named, 4, **sides).size

    victim = cluster.processes["first"]

    def kill_midway(now):
        if now.nodes > stopped.nodes:
            victim.kill()
            victim.wait()

    result = search(progress=kill_midway)
    assert victim.poll() is not None and result.nodes > stopped.nodes
    assert (result.size, result.optimal) == (max_kplex(G, 4).size, True)

    def kill_scheduler(now):
        if now.nodes:
            cluster.processes["scheduler"].kill()

    hard, file = nx.gnp_random_graph(150, 0.8, 1), tmp_path / "hard.ckpt"
    lost = max_kplex(hard, 5, checkpoint=file, scheduler=cluster.address, progress=kill_scheduler)
    assert "lost the Dask scheduler" in lost.stopped_by and not lost.optimal
    assert max_kplex(hard, 5, checkpoint=file, node_limit=1).nodes == lost.nodes + 1


@posix_only
def test_a_stopped_worker_is_outlasted_and_other_code_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("kplex.solve._SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr("kplex.parallel.dask_connection._SECONDS_FOR_CHECKS", 120)
    for name in ("LONG_TASK_SECONDS", "SHORT_TASK_SECONDS"):
        monkeypatch.setattr(dask_search, name, 0.01)
    monkeypatch.setattr(dask_search, "FIRST_PATIENCE_SECONDS", 0.5)
    G, victim = nx.gnp_random_graph(80, 0.7, 1), cluster.processes["first"]

    def stop_midway(now):
        if now.nodes:
            victim.send_signal(signal.SIGSTOP)

    result = max_kplex(G, 4, rules="paper", scheduler=cluster.address, progress=stop_midway)
    assert (result.size, result.optimal) == (max_kplex(G, 4).size, True)
    victim.send_signal(signal.SIGCONT)

    def edit_code():
        from kplex.parallel import dask_connection

        dask_connection.code_digest = lambda: "edited"

    worker = min(cluster.client.nthreads())
    cluster.client.run(edit_code, workers=[worker])
    with pytest.raises(InputError, match=f"{worker} has other kplex code"):
        max_kplex(G, 4, scheduler=cluster.address)
