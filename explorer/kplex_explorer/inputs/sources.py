"""Where a graph comes from, which search of it to open, and which files a user may open."""

import io
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kplex.errors import InputError
from kplex.options import Options
from kplex_explorer.inputs.example import Example
from kplex_explorer.inputs.example_file import (
    decode_example,
    is_example,
    read_example,
    starts_example,
)
from kplex_explorer.inputs.published import find_published
from kplex_explorer.inputs.samples import SampleGraph, find_sample
from kplex_explorer.inputs.shell_quoting import command_line

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.io.preview import TablePreview

# The name of a source that has no file yet.
UNSAVED = "unsaved example"


@dataclass(frozen=True)
class GraphSource:
    """A graph to read, and the options for reading it.

    `name` is GRAPH on the command line: a path, "-" for standard input, or a sample's name. The
    other fields are those of `kplex.read_graph`.
    """

    name: str
    format: str | None = None
    columns: tuple[str, str] | None = None
    encoding: str | None = None
    header: bool | None = None
    weight: str | None = None
    min_weight: float | None = None
    mutual: bool = False
    sheet: str | None = None

    @property
    def sample(self) -> SampleGraph | None:
        """The bundled or downloaded graph of this name, unless a file has the same name."""
        if os.path.isfile(self.name):
            return None
        if sample := find_sample(self.name):
            return sample
        published = find_published(self.name)
        return published.as_sample() if published and published.is_fetched else None

    @property
    def example(self) -> Example | None:
        """The example in this file, if it is one. Read anew each time, as it may be edited."""
        return read_example(self.name) if is_example(self.name) else None

    @property
    def own_k(self) -> int | None:
        """The k that a sample or an example comes with."""
        owner = self.sample or self.example
        return owner.k if owner else None

    @property
    def own_members(self) -> tuple[str, ...]:
        """The S that a sample comes with, unless reading options may have changed its graph."""
        return self.sample.S if self.sample and self.is_plain_sample else ()

    @property
    def is_plain_sample(self) -> bool:
        """Whether this is a sample with no reading options."""
        return self.sample is not None and self == GraphSource(self.name)

    @property
    def is_file(self) -> bool:
        """Whether this is a regular file or a sample, and so can be read more than once."""
        return self.name != "-" and (self.sample is not None or os.path.isfile(self.name))

    def load(
        self, progress: Callable[[float], object] | None = None, data: bytes | None = None
    ) -> "Graph":
        """Read the graph. `progress` hears the fraction done; `data` replaces the file's bytes."""
        from kplex.io.read import read_graph

        if (
            example := decode_example(data, self.name)
            if data and starts_example(data)
            else self.example
        ):
            if flags := self.flags():
                raise InputError(f"{flags[0]} does not apply to an example's file")
            return replace(example.graph, name=Path(self.name).name)
        graph = read_graph(self._input(data), progress=progress, **self._reading_without())
        return replace(graph, name=self.name) if self.sample else graph

    def preview(self, data: bytes | None = None) -> "TablePreview | None":
        """The first rows and how they would be read, if this is a table."""
        from kplex.io.preview import preview_table

        if is_example(self.name) or (data and starts_example(data)):
            return None
        return preview_table(self._input(data), **self._reading_without("min_weight", "mutual"))

    def sheets(self) -> tuple[tuple[str, ...], int | None]:
        """A workbook's filled sheets, and the position of the one that would be read, if any."""
        from kplex.io.preview import list_sheets

        return list_sheets(self._input(None), self.sheet)

    def flags(self) -> list[str]:
        """The reading options, as they are typed."""
        values = {
            "--format": self.format,
            "--sheet": self.sheet,
            "--columns": ",".join(map(quoted, self.columns or ())),
            "--encoding": self.encoding,
            "--weight": self.weight,
            "--min-weight": None if self.min_weight is None else repr(self.min_weight),
        }
        words = list(_flags(values))
        if self.header is not None:
            words.append("--header" if self.header else "--no-header")
        return words + ["--mutual"] * self.mutual

    def _reading_without(self, *left_out: str) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("name", *left_out)}

    def _input(self, data: bytes | None) -> "str | Path | io.BytesIO":
        sample = self.sample
        place = sample.path if sample else self.name
        if data is None:
            return place
        stream = io.BytesIO(data)
        stream.name = "standard input" if place == "-" else str(place)
        return stream


def require_fetched(source: GraphSource) -> None:
    """Raise `InputError` if the source names a published graph that is not downloaded yet."""
    name = source.name
    if not source.sample and not os.path.exists(name) and find_published(name):
        raise InputError(f"{name} has not been downloaded. Run `kplex get {name}` first.")


@dataclass(frozen=True)
class SearchRequest:
    """A search, and a node of it to show."""

    source: GraphSource
    options: Options
    node: int = 0

    def command(self) -> str:
        """The command line that makes this request."""
        source, options = self.source, self.options
        looks_like_flag = source.name.startswith("-") and source.name != "-"
        name = f"./{source.name}" if looks_like_flag else source.name
        values = {
            "--bound": "" if options.bound == "dise" else options.bound,
            "--rules": "" if options.rules == "paper" else options.rules,
            "--without": ",".join(sorted(options.without)),
            "--containing": ",".join(quoted(str(v)) for v in options.containing),
            "--avoiding": ",".join(quoted(str(v)) for v in options.avoiding),
            "--min-size": "" if options.fixed_lb is None else str(options.fixed_lb + 1),
        }
        words = ["kplex", "explore", name, "-k", str(options.k), *source.flags(), *_flags(values)]
        words += ["--no-inprocessing"] * (not options.inprocessing)
        return command_line([*words, "--node", str(self.node)])


def _flags(values: Mapping[str, str | None]) -> Iterator[str]:
    """The words for each flag that has a value. One that starts with a dash needs `=`."""
    for flag, value in values.items():
        if value:
            yield from [f"{flag}={value}"] if value.startswith("-") else [flag, value]


def quoted(name: str) -> str:
    """A name as it must be written in a flag's comma-separated list."""
    return '"' + name.replace('"', '""') + '"' if {",", '"'} & set(name) else name


@dataclass(frozen=True)
class FileAccess:
    """Which files the app's user may open.

    A local user may open any. A visitor to `kplex serve` may open only the samples and `graphs`,
    and may write no file.
    """

    is_visitor: bool = False
    graphs: tuple[GraphSource, ...] = ()

    def allows(self, source: GraphSource) -> bool:
        return not self.is_visitor or source.sample is not None or source in self.graphs

    def may_reread(self, source: GraphSource) -> bool:
        """Whether the user may read the source again with other reading options.

        A visitor may not, since that would show a table's other columns. Standard input can be read
        again because the app keeps a copy.
        """
        is_readable = source.is_file or source.name == "-"
        return not self.is_visitor and is_readable and not is_example(source.name)
