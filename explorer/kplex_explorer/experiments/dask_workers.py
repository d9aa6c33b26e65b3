"""Runs jobs on a Dask cluster. Each task carries its file, so workers need no shared disk."""

from collections.abc import Callable, Iterator
from typing import Any

from kplex.errors import InputError
from kplex.parallel.dask_connection import DaskConnection, dask, explain_failure
from kplex_explorer.experiments.jobs import Job, JobFailure, Outcome, Outcomes, measure

_SECONDS_BETWEEN_POLLS = 1


def run_on_cluster(
    jobs: Iterator[Job], address: str, most_at_once: int | None, note: Callable[[str], None]
) -> Outcomes:
    """Run jobs on the workers of the scheduler at `address`, and yield each with its outcome."""
    with DaskConnection(address) as connection:
        running: dict[Any, Job] = {}
        has_more, had_workers = True, True
        while has_more or running:
            threads = sum(connection.threads().values())
            if had_workers and not threads:
                note(f"waiting for a worker to join {address}")
            had_workers = threads > 0
            room = min(threads, most_at_once or threads)
            # Submitting all at once would put every file in the scheduler's memory.
            while has_more and len(running) < room:
                job = next(jobs, None)
                has_more = job is not None
                if job is not None:
                    try:
                        running[connection.submit(_kplex_run, job, job.file.contents())] = job
                    except InputError as error:
                        yield job, JobFailure(str(error), file_is_bad=True)
            for future in connection.finished(list(running), _SECONDS_BETWEEN_POLLS):
                yield running.pop(future), _outcome(future)


def _outcome(future: Any) -> Outcome:
    try:
        outcome: Outcome = future.result()
    except Exception as error:
        return JobFailure(explain_failure(error))
    return outcome


def _kplex_run(job: Job, contents: bytes) -> Outcome:
    """Measure one job on a worker. Dask's dashboard shows this function's name."""
    worker = dask().get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    # Dask cannot stop a thread. It only marks the task, once its client has gone.
    return measure(job, lambda: contents, is_abandoned=lambda: task.state == "cancelled")
