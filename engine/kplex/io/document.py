"""The file being read: its bytes, reading options, notes and errors, and the size limits."""

import io
import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from kplex.errors import InputError
from kplex.text import counted, printable

MAX_VERTICES = 60_000_000
MAX_EDGES = 500_000_000
MAX_BYTES = 8 << 30

# Graph files pack some 3 to 10 times. Far more than that is a bomb, unless the result is small.
MAX_EXPANSION = 200
ALWAYS_UNPACKED_BYTES = 64 << 20


Columns = tuple[str | int, str | int]

WeightedTies = tuple[Any, Any, Any]
"""Three arrays: the positions of each tie's two ends, and its weight."""

# While this holds a list, every reader reads weights, and the ties that are kept are added to it.
WEIGHTED_TIES: ContextVar[list[WeightedTies] | None] = ContextVar("weighted_ties", default=None)

FETCH_AGAIN = "The file may be cut short or damaged: download or export it again"
LEAVE_OUT_WEIGHTS = "Leave out --weight and --min-weight"
CORRECT_LINE = "Correct the line, or name another format with --format"

_QUOTED_LENGTH = 60
CHOICES_SHOWN = 12
_LINES_PER_REPORT = 1 << 14
_UNPACKING_SHARE, _PARSING_SHARE = 0.2, 0.7


class DocumentLine(NamedTuple):
    """A line's number from 1, the offsets of its first byte and of the next line, and its text."""

    number: int
    start: int
    end: int
    text: str


@dataclass
class Document:
    """A file or object that is being read, with the caller's options and the notes so far.

    Once decoded, `data` is UTF-8 in which every line ends with a line feed. `columns` to
    `sheet` are the arguments of `read_graph`. `plain_name` is the name in lower case, without
    folders and packing suffixes. `allowed_bytes` is how large the contents may grow when they
    are unpacked. Loading finds a workbook's filled `sheets`, and an archive's `node_table`.
    """

    name: str
    data: bytes = b""
    columns: Columns | None = None
    progress: Callable[[float], object] | None = None
    header: bool | None = None
    weight: str | int | None = None
    min_weight: float | None = None
    mutual: bool = False
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    node_table: "Document | None" = None
    plain_name: str = ""
    allowed_bytes: int = field(default_factory=lambda: MAX_BYTES)
    notes: list[str] = field(default_factory=list)
    weighted_ties: list[WeightedTies] | None = field(default_factory=WEIGHTED_TIES.get)
    _reported: float = 0.0

    @property
    def wants_weights(self) -> bool:
        """Whether weights must be read: for `weight`, `min_weight` or `weighted_ties`."""
        return any(each is not None for each in (self.weight, self.min_weight, self.weighted_ties))

    def error(self, cause: str, remedy: str, line: int | None = None) -> InputError:
        """An error that names the file, the line if it is known, the cause and a remedy."""
        place = f", line {line}" if line else ""
        return InputError(printable(f"{self.name}{place}: {cause}. {remedy}."))

    def unexpected(self, line: DocumentLine, wanted: str) -> InputError:
        """The error for a line that does not hold what is `wanted`."""
        cause = f"expected {wanted}, found {quoted(line.text)}"
        return self.error(cause, CORRECT_LINE, line.number)

    def no_weights(self, names: Iterable[object] = ()) -> InputError:
        """The error for weights that were asked for and not found. It offers `names` instead."""
        choices = ", ".join(quoted(str(name)) for name in itertools.islice(names, CHOICES_SHOWN))
        if not choices:
            return self.error("its edges carry no weights", LEAVE_OUT_WEIGHTS)
        cause = "it does not say which value is the weight"
        if self.weight is not None:
            cause = f"its edges have no value called {quoted(str(self.weight))}"
        return self.error(cause, f"Give --weight one of {choices}")

    def weight_value(self, value: object, line: int | None = None) -> float:
        """A weight as a number; NaN if it is missing."""
        if value is None or (isinstance(value, str) and value.strip() in ("", "NA")):
            return math.nan
        try:
            return float(value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            cause = f"the weight {quoted(str(value))} is not a number"
            raise self.error(cause, "Correct it, or name another with --weight", line) from None

    def note(self, sentence: str) -> None:
        """Record a sentence for `Graph.notes`, unless it is there already."""
        if (safe := printable(sentence)) not in self.notes:
            self.notes.append(safe)

    def check_size(self, vertices: int, edges: int, line: int | None = None) -> None:
        """Refuse counts above the limits, before memory is set aside for them."""
        limits = (vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")
        for count, limit, things in limits:
            if count > limit:
                cause = f"{count:,} {things} is above the limit of {limit:,}"
                raise self.error(cause, "Check the count, or use a smaller graph", line)

    def check_edge_count(self, declared: int, found: int, line: int) -> None:
        """Refuse a file with fewer edges than its header declares, and note one with more."""
        if found < declared:
            cause = f"the header declares {counted(declared, 'edge')}, but the file has {found:,}"
            raise self.error(cause, f"{FETCH_AGAIN}, or correct the count", line)
        if found > declared:
            self.note(f"Line {line} declares {counted(declared, 'edge')}; all {found:,} were read.")

    def vertex_index(self, text: str, count: int, line: DocumentLine) -> int:
        """The position of a vertex in a format that numbers them from 1 to `count`."""
        number = whole(text)
        if number is None or not 1 <= number <= count:
            cause = f"vertex {quoted(text)} is not a number from 1 to {count}"
            raise self.error(cause, "Correct it, or the count in the header", line.number)
        return number - 1

    def lines(self, start: int = 0, number: int | None = None) -> Iterator[DocumentLine]:
        """The lines from an offset on, each with its line feed."""
        stream = io.BytesIO(self.data)
        stream.seek(start)
        for count, raw in enumerate(stream, number or self.line_number(start)):
            if count % _LINES_PER_REPORT == 0:
                self.report_parsed(start)
            end = start + len(raw)
            yield DocumentLine(count, start, end, raw.decode(errors="replace"))
            start = end

    def content_lines(self, comments: str) -> Iterator[DocumentLine]:
        """The lines that are not blank and start with none of the characters of `comments`."""
        return (line for line in self.lines() if line.text.lstrip()[:1] not in comments)

    def line_number(self, offset: int) -> int:
        """The number, from 1, of the line that holds a byte offset."""
        return self.data.count(b"\n", 0, offset) + 1

    def report_unpacked(self, fraction: float) -> None:
        """Report progress, given the fraction of the file that has been loaded or unpacked."""
        self.report(_UNPACKING_SHARE * fraction)

    def report_parsed(self, offset: int) -> None:
        """Report progress, given the byte offset that parsing has reached."""
        self.report(_UNPACKING_SHARE + _PARSING_SHARE * offset / max(1, len(self.data)))

    def report(self, fraction: float) -> None:
        """Call the progress callback with the fraction of all the work that is done."""
        # A reader may go over the file twice; the bar does not move back.
        self._reported = max(self._reported, fraction)
        if self.progress:
            self.progress(self._reported)


def quoted(text: str) -> str:
    """A piece of the file in quotation marks, cut short enough for a message."""
    text = text.strip()
    return f'"{text[:_QUOTED_LENGTH]}…"' if len(text) > _QUOTED_LENGTH else f'"{text}"'


def whole(text: str) -> int | None:
    """The value of plain decimal digits, or None. `int` would also take `-1` and `1_0`."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 100 else None


def wholes(fields: list[str]) -> list[int]:
    """The values of fields that are all whole numbers; else an empty list."""
    numbers = [number for text in fields if (number := whole(text)) is not None]
    return numbers if len(numbers) == len(fields) else []
