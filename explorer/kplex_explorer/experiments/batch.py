"""A grid of jobs, and what is known of each so far."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from typing import NamedTuple, Protocol

from kplex_explorer.experiments.jobs import Job, Measurement, Outcome, Runner
from kplex_explorer.experiments.results_file import ResultsFile


class GraphAndK(NamedTuple):
    """A graph's name with a k, which the paper calls an instance."""

    graph: str
    k: int


class BatchObserver(Protocol):
    """Is told when each job of a batch starts and ends."""

    def started(self, job: Job) -> None: ...
    def ended(self, job: Job, outcome: Outcome) -> None: ...


class Batch:
    """The jobs of one `kplex compare`, and their outcomes so far.

    `measured` holds the results, and `failed` says why a job gave none. `bad_files` says, by a
    graph's name, why it cannot be used.
    """

    def __init__(self, jobs: Iterable[Job], bad_files: Mapping[str, str]) -> None:
        self._jobs = list(jobs)
        self.bad_files = dict(bad_files)
        self.measured: dict[Job, Measurement] = {}
        self.failed: dict[Job, str] = {}

    @property
    def jobs(self) -> list[Job]:
        """The jobs in their given order, less those that a bad file rules out."""
        return [job for job in self._jobs if job in self.measured or self._has_good_file(job)]

    @property
    def pending(self) -> list[Job]:
        return [job for job in self.jobs if job not in self.measured and job not in self.failed]

    def resume(self, results: ResultsFile) -> None:
        """Take the measurements that an earlier batch saved for these jobs."""
        self.measured |= {job: found for job in self._jobs if (found := results.find(job))}

    def run(self, runner: Runner, results: ResultsFile, observer: BatchObserver) -> None:
        """Run the pending jobs and save each result. Failures are left for the next batch."""
        with closing(runner(self._jobs_to_start(observer))) as outcomes:
            for job, outcome in outcomes:
                if isinstance(outcome, Measurement):
                    self.measured[job] = outcome
                    results.save(job, outcome)
                elif outcome.file_is_bad:
                    self.bad_files[job.file.name] = outcome.message
                else:
                    self.failed[job] = outcome.message
                observer.ended(job, outcome)

    def instances(self) -> dict[GraphAndK, list[Job]]:
        """The jobs, grouped by graph and k."""
        grouped: dict[GraphAndK, list[Job]] = {}
        for job in self.jobs:
            grouped.setdefault(GraphAndK(job.file.name, job.k), []).append(job)
        return grouped

    def best(self, jobs: Iterable[Job]) -> tuple[int, int] | None:
        """The largest size found, and the least upper bound proven, by any of the jobs."""
        runs = [self.measured[job] for job in jobs if job in self.measured]
        return (max(r.size for r in runs), min(r.upper_bound for r in runs)) if runs else None

    def disagreements(self) -> list[GraphAndK]:
        """The instances where a run found more than another proved possible, which is a bug."""
        bests = {instance: self.best(jobs) for instance, jobs in self.instances().items()}
        return [instance for instance, best in bests.items() if best and best[0] > best[1]]

    def _has_good_file(self, job: Job) -> bool:
        return job.file.name not in self.bad_files

    def _jobs_to_start(self, observer: BatchObserver) -> Iterator[Job]:
        for job in filter(self._has_good_file, self.pending):
            observer.started(job)
            yield job
