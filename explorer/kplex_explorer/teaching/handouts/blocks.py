"""What a document is made of. All text is literal: each writer escapes every character of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kplex_explorer.pictures.graph_scene import GraphScene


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
class BulletList:
    lines: Sequence[str]
    numbered: bool = False


@dataclass(frozen=True)
class TableBlock:
    """`align` has a letter for each column: l, c, r, or w for text that may wrap."""

    align: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class FigureBlock:
    """A small graph. Only a document shows it."""

    scene: "GraphScene"
    caption: str


Block = Heading | Paragraph | BulletList | TableBlock
