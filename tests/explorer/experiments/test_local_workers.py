import multiprocessing
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from kplex_explorer.experiments.jobs import JobFailure, Measurement, measure
from kplex_explorer.experiments.local_workers import run_locally
from portable import posix_only

pytestmark = pytest.mark.slow


class Fatal:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_job_survives_the_death_of_its_process(jobs_for):
    outcomes = run_locally(iter(jobs_for("karate")), processes=1)
    first = next(outcomes)
    (worker,) = multiprocessing.active_children()
    worker.kill()
    worker.join()
    assert [outcome.size for _, outcome in (first, *outcomes)] == [6] * 4


@posix_only
def test_a_worker_ignores_ctrl_c_without_inheriting_that(jobs_for, monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *_: None)  # as on Windows
    outcomes = run_locally(iter(jobs_for("karate")), processes=1)
    next(outcomes)
    (worker,) = multiprocessing.active_children()
    os.kill(worker.pid, signal.SIGINT)
    next(outcomes)
    assert multiprocessing.active_children() == [worker]
    outcomes.close()


def test_a_job_that_kills_or_raises_fails_alone(jobs_for):
    job = jobs_for("karate")[0]
    jobs = [replace(job, k=Fatal()), replace(job, k=0), job]
    died, raised, solved = (outcome for _, outcome in run_locally(iter(jobs), processes=1))
    assert "died" in died.message and "k must be" in raised.message
    assert isinstance(solved, Measurement)
    assert not multiprocessing.active_children()


def test_a_file_that_changes_during_the_batch_is_refused(jobs_for):
    Path("graph.txt").write_text("a b\n")
    job = jobs_for("graph.txt")[0]
    Path("graph.txt").write_text("a b\nb c\n")
    assert measure(job, job.file.contents, lambda: False) == JobFailure(
        "graph.txt has changed since the batch began.", file_is_bad=True
    )


def test_warming_up_leaves_the_workers_nothing_to_compile():
    code = """
from kplex import max_kplex
from kplex.compiler import machine_code
from kplex.warm_up import warm_up
from kplex_explorer.inputs.sources import GraphSource

warm_up()
graph = GraphSource("sparse").load()
loaded = lambda: sum(len(each.overloads) for each in machine_code._dispatchers.values())
before = loaded()
for rules in ("paper", "fast"):
    max_kplex(graph, 4, rules=rules, node_limit=20_000)
assert loaded() == before
"""
    subprocess.run([sys.executable, "-c", code], check=True)
