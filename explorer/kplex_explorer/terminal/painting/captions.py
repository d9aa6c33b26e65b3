"""Captions broken into lines, with lists of vertices cut short only as far as need be."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from rich.cells import cell_len, chop_cells
from rich.style import Style

from kplex.explain.node_facts import Vertex
from kplex.text import named
from kplex_explorer.pictures.text import Caption
from kplex_explorer.terminal.painting.marks import ClickableCanvas


class CaptionWord(NamedTuple):
    """A word of a wrapped caption: its column, its text, and the vertex that it names, if any."""

    x: int
    text: str
    vertex: Vertex | None


Lines = list[list[CaptionWord]]


def wrap(caption: Caption, width: int, most_lines: int | None = None) -> Lines:
    """Breaks a caption into lines, cutting its lists short if it would exceed `most_lines`."""
    if not caption or width < 1:
        return []
    lines = _wrap(caption, width, None)
    if most_lines is None or len(lines) <= most_lines:
        return lines
    longest = max((len(each) for each in caption if not isinstance(each, str)), default=1)
    limits = range(1, min(longest, width * most_lines // 3) + 1)
    fitting = bisect_left(limits, True, key=lambda n: len(_wrap(caption, width, n)) > most_lines)
    lines = _wrap(caption, width, fitting)
    if len(lines) > most_lines > 0:
        # A sentence that just stopped would pass for a whole one.
        last = lines[most_lines - 1]
        last[-1] = CaptionWord(last[-1].x, "…", None)
    return lines[:most_lines]


def write_lines(
    picture: ClickableCanvas, x: int, y: int, lines: Lines, style: Style, names: Style
) -> int:
    """Writes wrapped lines, with vertices clickable and styled as `names`. Returns the next row."""
    for row, line in enumerate(lines, y):
        for start, text, vertex in line:
            if vertex is None:
                picture.canvas.write(x + start, row, text, style)
            else:
                picture.name(x + start, row, text, names, vertex)
    return y + len(lines)


def _wrap(caption: Caption, width: int, most_names: int | None) -> Lines:
    lines: Lines = [[]]
    x = 0
    for text, vertex in _words(caption, most_names):
        # A name takes along the comma that may follow it.
        length = cell_len(text.rstrip()) + (vertex is not None)
        for piece in chop_cells(text, max(width - 1, 2)) if length > width else [text]:
            if x and x + length > width:
                lines.append([])
                x = 0
            lines[-1].append(CaptionWord(x, piece, vertex))
            x += cell_len(piece)
    return lines


def _words(caption: Caption, most_names: int | None) -> Iterator[tuple[str, Vertex | None]]:
    for each in caption:
        if isinstance(each, str):
            yield from ((word, None) for word in re.findall(r"\S+ *| +", each))
            continue
        shown = each[:most_names]
        for place, vertex in enumerate(shown):
            if place:
                yield ", ", None
            yield named(vertex), vertex
        if each and not shown:
            yield f"{len(each):,} in all", None
        elif len(shown) < len(each):
            yield from ((" ", None), (f"and {len(each) - len(shown):,} more", None))
