"""A batch's progress on standard error: a live bar on a terminal, else a line for each run."""

from collections.abc import Callable
from time import monotonic

from rich.console import Console, Group
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from kplex.text import counted, printable
from kplex_explorer.experiments.batch import Batch
from kplex_explorer.experiments.jobs import Job, JobFailure, Outcome

_MOST_JOBS_SHOWN = 6


class BatchProgress:
    """Observes a batch, and is a renderable for Rich's `Live`."""

    def __init__(self, batch: Batch, console: Console, note: Callable[[str], None]) -> None:
        self._batch, self._console, self._note = batch, console, note
        self._began = monotonic()
        self._running: dict[Job, float] = {}
        self._reported_failures: set[str] = set()
        self._done, self._total = len(batch.measured), len(batch.jobs)

    def started(self, job: Job) -> None:
        self._running[job] = monotonic()

    def ended(self, job: Job, outcome: Outcome) -> None:
        del self._running[job]
        self._done = len(self._batch.measured) + len(self._batch.failed)
        if isinstance(outcome, JobFailure):
            self._total = len(self._batch.jobs)
            subject = f"skipped {job.file.name}" if outcome.file_is_bad else f"failed: {job}"
            if subject not in self._reported_failures:
                self._reported_failures.add(subject)
                self._note(f"{subject}: {outcome.message}")
        elif not self._console.is_interactive:
            self._note(
                f"[{self._done}/{self._total}] {job}: size {outcome.size}, "
                f"{'optimal' if outcome.optimal else outcome.stopped_by}, "
                f"{counted(outcome.nodes, 'node')}, {outcome.seconds:.3f} s"
            )

    def __rich__(self) -> Group:
        bar = Table.grid(padding=(0, 1))
        bar.add_row(
            ProgressBar(self._total, self._done, width=20, complete_style="cyan"),
            Text(f"{self._done:,} of {counted(self._total, 'run')} · {_elapsed(self._began)}"),
            Text("· Ctrl-C keeps what is done", "dim"),
        )
        running = list(self._running.items())[:_MOST_JOBS_SHOWN]
        lines = (f"{_elapsed(began):>7}  {printable(job)}" for job, began in running)
        return Group(bar, *(Text(x, "dim", no_wrap=True, overflow="ellipsis") for x in lines))


def _elapsed(began: float) -> str:
    minutes, seconds = divmod(int(monotonic() - began), 60)
    hours = f"{minutes // 60}:" if minutes >= 60 else ""
    return f"{hours}{minutes % 60:02}:{seconds:02}"
