"""One run of a batch: what is asked, how a worker measures it, and what comes back."""

import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import NamedTuple

import kplex
from kplex.errors import Cancelled, InputError
from kplex.options import BOUNDS, Options
from kplex_explorer.experiments.graph_files import GraphFile

# Reading options added after the first release. A saved run that lacks one used this value.
LATER_SETTINGS = {
    "header": None,
    "weight": None,
    "min_weight": None,
    "mutual": False,
    "sheet": None,
}

# Jobs come graph by graph, so keeping one graph saves nearly all the reading.
_last_read: dict[GraphFile, "kplex.Graph"] = {}
_reading = threading.Lock()


class Configuration(NamedTuple):
    """A variant of the search, apart from k."""

    bound: str
    inprocessing: bool
    rules: str = "paper"
    without: frozenset[str] = frozenset()

    @property
    def heading(self) -> str:
        return BOUNDS[self.bound].title + ("+IP" if self.inprocessing else "")

    def options(self, k: int) -> Options:
        return Options(k, self.bound, self.rules, self.inprocessing, self.without)


# BnB_col, BnB_pub and BnB_dise of Section 6.2, then DiseMKP itself.
_VARIANTS = (("col", False), ("pub", False), ("dise", False), ("dise", True))


def configurations(
    rule_sets: Iterable[str], bounds: Iterable[str], inprocessing: bool, without: Iterable[str]
) -> list[Configuration]:
    """The paper's variants under each rule set, narrowed to `bounds`."""
    wanted, switched_off = set(bounds), frozenset(without)
    return [
        Configuration(bound, inprocesses, rules, switched_off if rules == "fast" else frozenset())
        for rules in dict.fromkeys(rule_sets)
        for bound, inprocesses in _VARIANTS
        if bound in wanted and (inprocessing or not inprocesses)
    ]


class JobLimits(NamedTuple):
    """The most seconds and nodes that one run may take. None means no limit."""

    seconds: float | None = None
    nodes: int | None = None


@dataclass(frozen=True)
class Job:
    """One search to measure: a graph file, a k, a configuration and its limits."""

    file: GraphFile
    k: int
    configuration: Configuration
    limits: JobLimits

    def settings(self) -> dict[str, object]:
        """Everything that the result depends on, with the file's name as it hints at the format."""
        configuration, source = self.configuration, self.file.source
        return {
            "k": self.k,
            "bound": configuration.bound,
            "inprocessing": configuration.inprocessing,
            "rules": configuration.rules,
            "without": ",".join(sorted(configuration.without)),
            "time_limit": self.limits.seconds,
            "node_limit": self.limits.nodes,
            "file": self.file.path.name,
            "sha256": self.file.sha256,
            "format": source.format,
            "columns": source.columns and ",".join(source.columns),
            "encoding": source.encoding,
            **{name: getattr(source, name) for name in LATER_SETTINGS},
        }

    def __str__(self) -> str:
        return f"{self.file.name} · {self.configuration.options(self.k)}"


@dataclass(frozen=True)
class Measurement:
    """The result of one job. `release` is the version of the program that measured it."""

    size: int
    upper_bound: int
    optimal: bool
    nodes: int
    seconds: float
    stopped_by: str | None
    release: str


@dataclass(frozen=True)
class JobFailure:
    """Why a job gave no result. If `file_is_bad`, every other job on that file would fail too."""

    message: str
    file_is_bad: bool = False


Outcome = Measurement | JobFailure
Outcomes = Generator[tuple[Job, Outcome], None, None]
Runner = Callable[[Iterator[Job]], Outcomes]
"""Takes a job only when it can start it, and stops its workers when closed."""


def record(job: Job, measurement: Measurement) -> dict[str, object]:
    """A run as every export and the results file hold it."""
    settings = job.settings()
    later = {name: settings.pop(name) for name in LATER_SETTINGS}  # CSV columns keep their places
    return {"graph": job.file.name, **settings, **vars(measurement), **later}


def measure(job: Job, contents: Callable[[], bytes], is_abandoned: Callable[[], bool]) -> Outcome:
    """Solve a job on one thread. It is cancelled once `is_abandoned`, which is polled, is true."""
    from kplex.warm_up import warm_up

    def stop_if_abandoned(_: "kplex.Progress") -> None:
        if is_abandoned():
            raise Cancelled

    warm_up()
    try:
        graph = _graph(job.file, contents)
    except InputError as error:
        return JobFailure(str(error), file_is_bad=True)
    result = kplex.max_kplex(
        graph,
        job.k,
        **job.configuration._asdict(),
        threads=1,
        time_limit=job.limits.seconds,
        node_limit=job.limits.nodes,
        progress=stop_if_abandoned,
    )
    if result.stopped_by == "cancelled":
        return JobFailure("it was cancelled")
    return Measurement(
        size=result.size,
        upper_bound=result.upper_bound,
        optimal=result.optimal,
        nodes=result.nodes,
        seconds=round(result.seconds, 6),
        stopped_by=result.stopped_by,
        release=version("kplex-explorer"),
    )


def _graph(file: GraphFile, contents: Callable[[], bytes]) -> "kplex.Graph":
    """The file's graph, read only if it is not the one that was read last."""
    with _reading:
        if file not in _last_read:
            _last_read.clear()
            source = replace(file.source, name=file.path.name)
            _last_read[file] = source.load(data=contents())
        return _last_read[file]
