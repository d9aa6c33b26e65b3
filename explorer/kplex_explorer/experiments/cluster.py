"""Runs jobs on a Dask cluster. Each task carries its file, so workers need no shared disk."""

import contextlib
import logging
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import distributed

from kplex.errors import InputError
from kplex_explorer.experiments.jobs import Failure, Job, Outcome, Outcomes

_SECONDS_TO_CONNECT = 10
_SECONDS_BETWEEN_HEAD_COUNTS = 1
# Most of Dask's interface has no annotations.
_dask: Any = distributed


def run_on_cluster(
    jobs: Iterator[Job], address: str, most_at_once: int | None, note: Callable[[str], None]
) -> Outcomes:
    """The scheduler itself gives the jobs of a lost worker to the others."""
    with _connect(address) as client:
        running: dict[Any, Job] = {}
        has_more, had_workers = True, True
        while has_more or running:
            threads = _thread_count(client, address)
            if had_workers and not threads:
                note(f"waiting for a worker to join {address}")
            had_workers = threads > 0
            room = max(1, min(threads, most_at_once or threads))
            # Submitting all at once would put every file in the scheduler's memory.
            while has_more and len(running) < room:
                job = next(jobs, None)
                has_more = job is not None
                if job is not None:
                    try:
                        running[_submit(client, job)] = job
                    except InputError as error:
                        yield job, Failure(str(error), file_is_bad=True)
            for future in _finished(list(running)):
                if future.status != "finished":
                    _thread_count(client, address)  # A lost scheduler is not the job's failure.
                yield running.pop(future), _outcome(future)


def _connect(address: str) -> Any:
    # The client logs a traceback when its scheduler goes, which we report in one line instead.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return _dask.Client(address, timeout=_SECONDS_TO_CONNECT)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None


def _thread_count(client: Any, address: str) -> int:
    if client.status == "running":
        with contextlib.suppress(OSError):
            return sum(client.nthreads().values())
    raise InputError(f"lost the Dask scheduler at {address}")


def _submit(client: Any, job: Job) -> Any:
    with warnings.catch_warnings():
        # Dask advises scattering large data, but that is lost with the worker that holds it.
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(_kplex_run, job, job.file.contents(), pure=False)


def _finished(futures: list[Any]) -> list[Any]:
    if futures:
        with contextlib.suppress(TimeoutError, _dask.CancelledError):
            _dask.wait(futures, _SECONDS_BETWEEN_HEAD_COUNTS, return_when="FIRST_COMPLETED")
    return [future for future in futures if future.done()]


def _outcome(future: Any) -> Outcome:
    try:
        outcome: Outcome = future.result()
    except _dask.KilledWorker:
        return Failure("each worker that took it died, perhaps for lack of memory")
    except Exception as error:
        return Failure(f"{error!r}. Is kplex-explorer installed on the scheduler and each worker?")
    return outcome


def _kplex_run(job: Job, contents: bytes) -> Outcome:
    """The task. Its name is what Dask's dashboard shows."""
    from kplex_explorer.experiments.measuring import measure  # The scheduler needs no numba.

    worker = _dask.get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    # Dask cannot stop a thread. It only marks the task, once its client has gone.
    return measure(job, lambda: contents, is_abandoned=lambda: task.state == "cancelled")
