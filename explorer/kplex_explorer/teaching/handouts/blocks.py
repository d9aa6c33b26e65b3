"""What a document is made of. All text is literal: each writer escapes every character of it."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Heading:
    """A title starts a new page in print."""

    text: str
    is_title: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    strong: bool = False


@dataclass(frozen=True)
class Items:
    lines: Sequence[str]
    numbered: bool = False


@dataclass(frozen=True)
class Table:
    """`align` has a letter for each column: l, c, r, or w for text that may wrap."""

    align: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


Block = Heading | Paragraph | Items | Table
