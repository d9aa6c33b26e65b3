"""Readable output, through Rich. Colours are the terminal's own, so they suit any background."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import Literal

from rich import box
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table as RichTable
from rich.text import Text

from kplex.text import printable
from kplex_explorer.cli.output import encodable
from kplex_explorer.teaching.handouts.blocks import (
    Block,
    BulletList,
    Heading,
    Paragraph,
    TableBlock,
)

BLANK = Paragraph("")

# Prose is hard to follow across a very wide terminal. In a pipe, lines stay whole.
_WIDEST, _UNBROKEN = 110, 1 << 24
_JUSTIFY: dict[str, Literal["left", "center", "right"]] = {"c": "center", "r": "right"}
_MARKS = re.compile("[×━]+")


def literal(text: object, style: str = "") -> Text:
    """Text in which neither Rich's markup nor a terminal's escapes take effect."""
    return Text(encodable(printable(text)), style)


def title(text: str) -> Text:
    """A title whose part before the first " · " is bold."""
    first, dot, rest = text.partition(" · ")
    return Text.assemble(literal(first, "bold"), literal(dot + rest))


def facts(rows: Iterable[Sequence[Text | str]]) -> RichTable:
    """A table of two columns without borders: names, and beside them text that wraps."""
    grid = RichTable.grid(padding=(0, 2))
    grid.add_column(style="cyan", no_wrap=True)
    grid.add_column(overflow="fold")
    for row in rows:
        grid.add_row(*(literal(cell) if isinstance(cell, str) else cell for cell in row))
    return grid


def show(*parts: Block | RenderableType) -> None:
    """Print each part, indenting those that come under a heading."""
    console = Console(highlight=False, markup=False, emoji=False)
    console.width = min(console.width, _WIDEST) if sys.stdout.isatty() else _UNBROKEN
    indent = 0
    # Rich would handle a closed pipe in its own way, so it only lays the text out.
    with console.capture() as capture:
        for position, part in enumerate(parts):
            if isinstance(part, Heading):
                if position:
                    console.print()
                console.print(
                    title(part.text) if part.is_title else literal(part.text, "bold cyan")
                )
                indent = 0 if part.is_title else 2
            elif part == BLANK:
                console.print()
            else:
                console.print(Padding(_rendered(part), (0, 0, 0, indent), expand=False))
    for line in capture.get().splitlines():
        print(line.rstrip(" "))


def _rendered(part: Paragraph | BulletList | TableBlock | RenderableType) -> RenderableType:
    match part:
        case Paragraph(text, strong):
            return literal(text, "bold" if strong else "")
        case BulletList(lines, numbered):
            return facts((f"{n}." if numbered else "•", line) for n, line in enumerate(lines, 1))
        case TableBlock():
            return _table(part)
        case _:
            return part


def _table(table: TableBlock) -> RichTable:
    shown = RichTable(
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        padding=(0, 0, 0, 1),
        border_style="dim",
    )
    for align, name in zip(table.align, table.header, strict=True):
        shown.add_column(
            literal(name),
            justify=_JUSTIFY.get(align, "left"),
            no_wrap=align in "cr",
            overflow="fold",
        )
    for row in table.rows:
        cells = [literal(cell) for cell in row]
        for cell in cells:
            cell.highlight_regex(_MARKS, "cyan")
        shown.add_row(*cells)
    return shown
