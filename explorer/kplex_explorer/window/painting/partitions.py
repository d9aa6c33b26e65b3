"""Paints the partitions of two bounds one above the other, each part with its size over cost."""

from collections.abc import Iterator, Mapping, Sequence

from kplex.explain.node_facts import Part, Vertex, Vertices
from kplex.text import named
from kplex_explorer.pictures.argument import row_name
from kplex_explorer.pictures.ruler import RulerBar
from kplex_explorer.window.painting.marks import box
from kplex_explorer.window.painting.ruler import number_size, titles_width
from kplex_explorer.window.painting.svg import at, hint, part_colour, text, width_of

_ROW, _THICKNESS, _GAP = 42, 36, 8
# Smaller names let more nodes show which candidates each part holds.
_NAMES = 0.8

_Block = tuple[Part | None, str, str]
"""A part, the words that say what it holds, and its size over cost."""


def partitions_height(bars: Sequence[RulerBar]) -> float:
    return _ROW * len(bars)


def paint_partitions(
    bars: Sequence[RulerBar], C: Vertices, top: float, width: float
) -> Iterator[str]:
    """A row for each bar. A member's part has the colour that it has in the first row."""
    if not bars:
        return
    size, left = number_size(width), titles_width(bars, width)
    colours = {part.owner: part_colour(pick) for pick, part in enumerate(bars[0].parts)}
    # Both rows get the same detail, so that they can be compared.
    for detail in (2, 1, 0):
        rows = [_blocks(bar, C, detail) for bar in bars]
        if all(_length(blocks, size) <= width - left for blocks in rows):
            break
    for row, (bar, blocks) in enumerate(zip(bars, rows, strict=True)):
        painted = _row(_cut(blocks, width - left, size), colours if row else {}, left, size)
        title = text(0, 0, bar.title, size, "muted" if row else "bold")
        yield at(0, top + _ROW * (row + 0.5), title, *painted, key=f"partition {bar.bound}")


def _blocks(bar: RulerBar, C: Vertices, detail: int) -> list[_Block]:
    """A bar's parts, then its other candidates. Detail 1 names owners, and 2 candidates too."""
    blocks: list[_Block] = []
    for part in bar.parts:
        words = ("", row_name(part), f"{row_name(part)}: {_names(part.members)}")[detail]
        blocks.append((part, words, f"{len(part.members)}/{part.cost}"))
    taken = {v for part in bar.parts for v in part.members}
    if rest := tuple(v for v in C if v not in taken):
        blocks.append((None, f"{_names(rest) if detail == 2 else len(rest)} at 1 each", ""))
    return blocks


def _names(vertices: Vertices) -> str:
    return " ".join(map(named, vertices))


def _cut(blocks: list[_Block], width: float, size: float) -> list[_Block]:
    """The blocks, with as many of the last parts counted instead as makes them fit."""
    parts = [block for block in blocks if block[0]]
    shown, rest = len(parts), blocks[len(parts) :]
    while shown and _length(blocks, size) > width:
        shown -= 1
        blocks = [*parts[:shown], (None, f"{len(parts) - shown} more", ""), *rest]
    return blocks


def _names_size(size: float) -> float:
    return max(15, _NAMES * size)


def _padded(words: str, size: float) -> float:
    return width_of(words, size) + size / 2 if words else 0


def _length(blocks: Sequence[_Block], size: float) -> float:
    return sum(
        _padded(words, _names_size(size)) + _padded(ratio, size) + _GAP
        for _, words, ratio in blocks
    )


def _row(
    blocks: Sequence[_Block], colours: Mapping[Vertex | None, str], x: float, size: float
) -> Iterator[str]:
    for pick, (part, words, ratio) in enumerate(blocks):
        held, cap, colour = _padded(words, _names_size(size)), _padded(ratio, size), "muted"
        shapes = [
            box(0, -_THICKNESS / 2, held + cap, _THICKNESS, rounding=6, opacity=0.2),
            text(held / 2, 0, words, _names_size(size), "text", "middle"),
        ]
        if part:
            colour = colours.get(part.owner, "muted") if colours else part_colour(pick)
            shapes += [
                hint(f"{part.name} holds {len(part.members)} and costs {part.cost}"),
                box(held, -_THICKNESS / 2, cap, _THICKNESS, rounding=6),
                text(held + cap / 2, 0, ratio, size, "paper bold", "middle"),
            ]
        yield at(x, 0, *shapes, classes=colour)
        x += held + cap + _GAP
