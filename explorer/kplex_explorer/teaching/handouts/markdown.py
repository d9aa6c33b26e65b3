"""Writes blocks as GitHub-flavoured Markdown."""

import re
from collections.abc import Callable, Iterable

from kplex.text import printable
from kplex_explorer.teaching.handouts.blocks import (
    Block,
    BulletList,
    FigureBlock,
    Heading,
    Paragraph,
    TableBlock,
)

# Besides inline syntax: what would start a list, and what GitHub would turn into a link or emoji.
_SYNTAX = re.compile(r"[\\`*_\[\]<>|&~#$@^]|^[-+=]|:(?=\S)|(?<=www)\.")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?=\s|$)")
_RULES = {"l": "---", "w": "---", "c": ":-:", "r": "--:"}


def markdown(blocks: Iterable[Block | FigureBlock], embed: Callable[[FigureBlock], str]) -> str:
    """The blocks as one Markdown text. `embed` turns a figure into one line of HTML."""
    return "\n\n".join(embed(b) if isinstance(b, FigureBlock) else _block(b) for b in blocks)


def _block(block: Block) -> str:
    match block:
        case Heading(text, is_title):
            return f"{'#' if is_title else '##'} {_escaped(text)}"
        case Paragraph(text, strong):
            return f"**{_escaped(text)}**" if strong else _escaped(text)
        case BulletList(lines, numbered):
            return "\n".join(
                f"{f'{number}.' if numbered else '-'} {_escaped(line)}"
                for number, line in enumerate(lines, 1)
            )
        case TableBlock(align, header, rows):
            cells = [map(_escaped, header), map(_RULES.__getitem__, align)]
            cells += [map(_escaped, row) for row in rows]
            return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def _escaped(text: str) -> str:
    escaped = _SYNTAX.sub(r"\\\g<0>", printable(text).strip())
    return _LIST_NUMBER.sub(r"\1\\\2", escaped)
