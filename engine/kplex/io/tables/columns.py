"""What the columns of a table hold, and how much two of them look like the ends of edges."""

import itertools
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from kplex import headings
from kplex.io.document import quoted
from kplex.io.tables.cells import MISSING, number

# Columns further right are not weighed, since every pair of columns is.
_MOST_COLUMNS = 64
_WHOLE = re.compile(r"-?\d+(?:\.0)?", re.ASCII)
_DATE = re.compile(
    r"(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?:\d\d)(?:[ T:].*)?"
)
_NO_LABEL = re.compile(r"[-+<=>→↔]+|\{.*\}|true|false|yes|no", re.IGNORECASE)
_UNCLOSED = re.compile(r"[(\[{][^)\]}]+")
# Seconds or milliseconds since 1970.
_EPOCH = re.compile(r"(?:[6-9]|1\d|20)\d{8}(?:\d{3})?")


@dataclass(frozen=True)
class ColumnSample:
    """One column of a table: its position from 0, its heading, and a sample of its cells.

    `cells` has one for each row that was sampled, and "" where a value is missing.
    """

    position: int
    name: str
    cells: list[str]

    def __str__(self) -> str:
        return f"{self.position + 1} ({quoted(self.name)})" if self.name else f"{self.position + 1}"

    @cached_property
    def counts(self) -> Counter[str]:
        """How often each value occurs."""
        return Counter(filter(None, self.cells))

    @property
    def variety(self) -> int:
        """The number of different values."""
        return len(self.counts)

    @cached_property
    def is_numeric(self) -> bool:
        return self._mostly(lambda cell: number(cell) is not None)

    @cached_property
    def is_date(self) -> bool:
        return self._mostly(_DATE.fullmatch)

    @cached_property
    def is_epoch(self) -> bool:
        """Whether it holds times, as seconds or milliseconds since 1970."""
        return self._mostly(_EPOCH.fullmatch)

    @cached_property
    def holds_labels(self) -> bool:
        """Whether the kind of its values suits vertices: not fractions, dates, signs or flags."""
        if self.is_numeric:
            return self._mostly(_WHOLE.fullmatch)
        return bool(self.counts) and not (self.is_date or self._mostly(_NO_LABEL.fullmatch))

    @property
    def is_fragment(self) -> bool:
        """Whether its cells were cut out of brackets, as `(1` is."""
        return self._mostly(_UNCLOSED.fullmatch)

    @property
    def is_key(self) -> bool:
        """Whether each row has a value of its own."""
        return self.variety == len(self.cells)

    @cached_property
    def is_sorted(self) -> bool:
        """Whether it holds numbers that never fall."""
        numbers = [value for cell in self.cells if (value := number(cell)) is not None]
        return self.is_numeric and all(a <= b for a, b in itertools.pairwise(numbers))

    @property
    def numbers_rows(self) -> bool:
        """Whether it may count the rows: each has its own number, in order or under `id`."""
        counts_up = self.is_sorted or headings.names_index(self.name)
        return self.is_numeric and self.is_key and counts_up

    @cached_property
    def largest(self) -> float:
        return max((number(cell) or 0 for cell in self.counts), default=0)

    def _mostly(self, test: Callable[[str], object]) -> bool:
        """Whether over two thirds of the values pass a test. A stray cell does not change the
        kind.
        """
        passing = sum(count for cell, count in self.counts.items() if test(cell))
        return 3 * passing > 2 * self.counts.total()


def sample_columns(header: list[str] | None, rows: list[list[str]]) -> list[ColumnSample]:
    """Turn sampled rows into columns."""
    names = header or []
    sides = itertools.islice(itertools.zip_longest(*rows, fillvalue=""), _MOST_COLUMNS)
    return [
        ColumnSample(i, "".join(names[i : i + 1]), list(map(_comparable, cells)))
        for i, cells in enumerate(sides)
    ]


def _comparable(cell: str) -> str:
    # pandas writes the whole numbers of a column with gaps as `7.0`.
    return "" if cell.lower() in MISSING else cell.removesuffix(".0")


def may_hold_vertices(column: ColumnSample) -> bool:
    """Whether neither a column's values nor its heading rule out vertices."""
    return column.holds_labels and not headings.names_value(column.name)


def shared(a: ColumnSample, b: ColumnSample) -> int:
    """The number of values that occur in both columns."""
    return len(a.counts.keys() & b.counts.keys())


def variety(a: ColumnSample, b: ColumnSample) -> int:
    """The number of values that occur in either column."""
    return len(a.counts.keys() | b.counts.keys())


def loops(a: ColumnSample, b: ColumnSample) -> int:
    """The number of rows in which both columns hold the same value."""
    return sum(x == y != "" for x, y in zip(a.cells, b.cells, strict=True))


def chance_loops(a: ColumnSample, b: ColumnSample) -> float:
    """The loops that unrelated columns would make. The ends of edges make far fewer."""
    return sum(count * b.counts[cell] for cell, count in a.counts.items()) / len(a.cells)


def avoid(a: ColumnSample, b: ColumnSample) -> bool:
    """Whether two columns agree within a row less often than unrelated ones would."""
    return loops(a, b) <= chance_loops(a, b) / 4


def edges(a: ColumnSample, b: ColumnSample) -> int:
    """The number of different edges that two columns make."""
    return len({frozenset(row) for row in zip(a.cells, b.cells, strict=True) if row[0] != row[1]})


def reach_alike(a: ColumnSample, b: ColumnSample) -> bool:
    """Whether two columns' numbers run about as high, as ends do and weights do not."""
    return max(a.largest, b.largest) <= 2 * min(a.largest, b.largest)


def overlap(a: ColumnSample, b: ColumnSample) -> float:
    """The share of their values that occur in both; 0 if they often agree within a row."""
    agreeing = loops(a, b)
    if 3 * agreeing > len(a.cells) or (agreeing > 2 and 6 * agreeing > len(a.cells)):
        return 0
    return shared(a, b) / max(1, variety(a, b))
