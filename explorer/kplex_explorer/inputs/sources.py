"""What the user asked to open, and what they may open."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from kplex.options import Options
from kplex_explorer.inputs.samples import Sample, find_sample

if TYPE_CHECKING:
    from kplex.graph import Graph


@dataclass(frozen=True)
class Source:
    """GRAPH on the command line: a path, "-" for standard input, or a sample's name."""

    name: str
    format: str | None = None
    columns: tuple[str, str] | None = None
    encoding: str | None = None

    @property
    def sample(self) -> Sample | None:
        """A file of the same name comes first."""
        sample = find_sample(self.name)
        return sample if sample and not Path(self.name).is_file() else None

    def load(self, progress: Callable[[float], None] | None = None) -> "Graph":
        from kplex.reading.read import read_graph  # loads numba

        sample = self.sample
        graph = read_graph(
            sample.path if sample else self.name,
            format=self.format,
            columns=self.columns,
            encoding=self.encoding,
            progress=progress,
        )
        return replace(graph, name=sample.name) if sample else graph


@dataclass(frozen=True)
class Request:
    """A search, and a node of it to show."""

    source: Source
    options: Options
    node: int = 0

    def command(self) -> str:
        """The command line that makes this request."""
        source, options = self.source, self.options
        name = (
            f"./{source.name}"
            if source.name.startswith("-") and source.name != "-"
            else source.name
        )
        flags = {
            "--format": source.format,
            "--columns": source.columns and ",".join(map(_quoted, source.columns)),
            "--encoding": source.encoding,
            "--bound": options.bound != "dise" and options.bound,
            "--rules": options.rules != "paper" and options.rules,
            "--without": ",".join(sorted(options.without)),
        }
        words = ["kplex", "explore", name, "-k", str(options.k)]
        words += [word for flag, value in flags.items() if value for word in (flag, str(value))]
        words += ["--no-inprocessing"] * (not options.inprocessing)
        return shlex.join([*words, "--node", str(self.node)])


def _quoted(column: str) -> str:
    return column if column.isalnum() else '"' + column.replace('"', '""') + '"'


@dataclass(frozen=True)
class Access:
    """A visitor, in a browser, may open only the samples and `graphs`, and write no file."""

    is_visitor: bool = False
    graphs: tuple[Source, ...] = ()

    def allows(self, source: Source) -> bool:
        return not self.is_visitor or source.sample is not None or source in self.graphs
