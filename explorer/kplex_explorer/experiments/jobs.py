"""One run of a batch: what is asked, and what comes back."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from kplex.options import BOUNDS, Options
from kplex_explorer.experiments.graph_files import GraphFile

# A saved run that lacks one of these was read with this value.
LATER_SETTINGS = {"header": None, "weight": None, "min_weight": None, "mutual": False}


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
    seconds: float | None = None
    nodes: int | None = None


@dataclass(frozen=True)
class Job:
    file: GraphFile
    k: int
    configuration: Configuration
    limits: JobLimits

    def settings(self) -> dict[str, object]:
        """All that a result depends on. The file's name counts, as it hints at the format."""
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
    """`release` is the version of the program that measured it."""

    size: int
    upper_bound: int
    optimal: bool
    nodes: int
    seconds: float
    stopped_by: str | None
    release: str


@dataclass(frozen=True)
class JobFailure:
    """If `file_is_bad`, every other job on that file would fail too."""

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
