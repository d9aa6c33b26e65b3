"""Runs jobs in local processes.

The standard pools cannot stop a running job, and either hang or fail every job when one process
dies. Here each process has its own pipe, so a death costs only the job that it held.
"""

import contextlib
import ctypes
import multiprocessing
import signal
import sys
from collections.abc import Iterator
from itertools import islice
from multiprocessing.connection import Connection, wait

from kplex_explorer.experiments.jobs import Job, JobFailure, Outcome, Outcomes, measure

# One death may be bad luck. A job that kills two processes would kill a third.
_ATTEMPTS = 2
_DIED = JobFailure("its process died, perhaps for lack of memory")
# Windows can wait for only so many pipes at once.
_MOST_PROCESSES = 60 if sys.platform == "win32" else sys.maxsize


def run_locally(jobs: Iterator[Job], processes: int) -> Outcomes:
    """Run jobs in up to `processes` processes, and yield each with its outcome as it ends."""
    busy: dict[object, _WorkerProcess] = {}

    def start(job: Job, attempt: int) -> None:
        worker = _WorkerProcess()
        busy[worker.pipe] = worker
        worker.begin(job, attempt)

    try:
        for job in islice(jobs, min(processes, _MOST_PROCESSES)):
            start(job, attempt=1)
        while busy:
            for pipe in wait([worker.pipe for worker in busy.values()]):
                worker = busy[pipe]
                outcome = worker.outcome()
                if outcome is None and worker.attempt < _ATTEMPTS:
                    busy.pop(pipe).stop()
                    start(worker.job, worker.attempt + 1)
                    continue
                yield worker.job, outcome or _DIED
                following = next(jobs, None)
                if following and outcome:
                    worker.begin(following, attempt=1)
                    continue
                busy.pop(pipe).stop()
                if following:
                    start(following, attempt=1)
    finally:
        for worker in busy.values():
            worker.stop()


class _WorkerProcess:
    """A child process that measures one job at a time, sent to it through `pipe`."""

    job: Job
    attempt: int

    def __init__(self) -> None:
        # Forking is unsafe beside the thread that draws the progress bar.
        context = multiprocessing.get_context("spawn")
        self.pipe, child_pipe = context.Pipe()
        self._process = context.Process(target=_serve, args=(child_pipe,), daemon=True)
        with _ignoring_ctrl_c():
            self._process.start()
        child_pipe.close()

    def begin(self, job: Job, attempt: int) -> None:
        self.job, self.attempt = job, attempt
        with contextlib.suppress(OSError):  # `outcome` will report the death.
            self.pipe.send(job)

    def outcome(self) -> Outcome | None:
        """Wait for the current job's outcome. None if the process has died."""
        try:
            outcome: Outcome = self.pipe.recv()
        except (EOFError, OSError):
            return None
        return outcome

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


@contextlib.contextmanager
def _ignoring_ctrl_c() -> Iterator[None]:
    """Ignore Ctrl-C inside the block, so that a child which is started there ignores it too."""
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Windows passes on the console's setting, and not the handler.
    if sys.platform == "win32":
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if sys.platform == "win32":
            ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)


def _serve(pipe: Connection) -> None:
    """A worker's main loop: receive a job, measure it and send back the outcome."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with contextlib.suppress(EOFError, OSError):
        while True:
            job = pipe.recv()
            try:
                # During a job, the pipe becomes readable only if the parent has gone.
                outcome = measure(job, job.file.contents, is_abandoned=pipe.poll)
            except Exception as error:
                outcome = JobFailure(repr(error))
            pipe.send(outcome)
