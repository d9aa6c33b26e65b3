"""The headings, paragraphs, lists, tables and figures that a handout or a report is made of.

All text is literal: each output format escapes every character of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kplex_explorer.pictures.graph_scene import GraphScene


@dataclass(frozen=True)
class Heading:
    """A section's heading. With `is_title`, it is larger and starts a new page in print."""

    text: str
    is_title: bool = False


@dataclass(frozen=True)
class Paragraph:
    """A paragraph of plain text, in bold if it is `strong`."""

    text: str
    strong: bool = False


@dataclass(frozen=True)
class BulletList:
    """A list with a bullet, or a number, before each line."""

    lines: Sequence[str]
    numbered: bool = False


@dataclass(frozen=True)
class TableBlock:
    """A table. `align` has a letter for each column: l, c, r, or w for text that may wrap."""

    align: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class FigureBlock:
    """A drawing of a small graph. Markdown and LaTeX show it, and the terminal does not."""

    scene: "GraphScene"
    caption: str


Block = Heading | Paragraph | BulletList | TableBlock
