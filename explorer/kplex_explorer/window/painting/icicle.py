"""Paints the icicle: a box for each subtree, as wide as its number of nodes."""

from collections.abc import Iterator

from kplex.text import counted
from kplex_explorer.pictures.icicle import IcicleBox, IcicleScene
from kplex_explorer.pictures.text import move_name
from kplex_explorer.window.painting import marks, svg
from kplex_explorer.window.painting.small_tree import paint_small_tree
from kplex_explorer.window.painting.svg import SvgFigure, at, hint, tag, text

_TALLEST, _SHORTEST, _MARKS = 44, 8, 30
_THINNEST = 3


def paint_icicle(icicle: IcicleScene, width: float, height: float) -> SvgFigure:
    """The icicle or, for a search that is small enough, its tree."""
    if tree := paint_small_tree(icicle, width, height):
        return tree
    size, top, way = (20 if width > 640 else 17), icicle.top, icicle.way[icicle.top.depth :]
    headline = svg.wrapped(icicle.headline, width, size)
    parts = [text(0, 1.3 * size * (i + 0.5), line, size) for i, line in enumerate(headline)]
    start = 1.3 * size * len(headline) + _MARKS
    room = height - start - 28
    listed_depth = max(box.depth for box in icicle.boxes) - top.depth
    # The first rows are tall enough for names, and the others share what is left.
    levels = max(listed_depth + 1, len(way))
    named_rows = min(levels, max(2, int(room * 0.7 // _TALLEST)))
    tall = min(_TALLEST, room / named_rows * (1 if levels == named_rows else 0.7))
    short = min(tall, max(_SHORTEST, (room - named_rows * tall) / max(1, levels - named_rows)))

    def y_of(level: int) -> float:
        return min(level, named_rows) * tall + max(0, level - named_rows) * short

    def boxes() -> Iterator[str]:
        for box in {box.node: box for box in (*icicle.boxes, *way)}.values():
            level, length = box.depth - top.depth, box.size / top.size * width
            if y_of(level + 1) <= room + 1 and (length >= 1 or box in way):
                x = min(icicle.share(box.node) * width, width - _THINNEST)
                thick = y_of(level + 1) - y_of(level)
                yield _box(icicle, box, (x, y_of(level), max(length, _THINNEST), thick), size - 2)

    parts.append(at(0, start, *boxes(), key="boxes"))

    def x_of(node: int) -> float:
        return min(max(8, icicle.share(node + 0.5) * width), width - 8)

    for node in icicle.improvements:
        star = text(0, 0, "★", 18, "yellow", "middle")
        parts.append(
            at(x_of(node), start - 12, hint(f"lb rose at node {node:,}"), star, data_node=str(node))
        )
    pointer = tag("path", d="M-9 -18h18l-9 16z", fill="currentColor")
    parts.append(at(x_of(icicle.position), start, pointer, classes="orange", key="here"))
    bottom, x = start + min(room, y_of(levels)) + 18, 0.0
    for sign, colour, meaning in icicle.legend:
        words = f"{sign.replace('█', '■')} {meaning}"
        if x and x + svg.width_of(words, 15) > width:
            bottom, x = bottom + 20, 0
        parts.append(text(x, bottom, words, 15, colour))
        x += svg.width_of(words, 15) + 8
    return SvgFigure(f"{icicle.title} Wider is more nodes", width, bottom + 12, "".join(parts))


def _box(
    icicle: IcicleScene, box: IcicleBox, area: tuple[float, float, float, float], size: float
) -> str:
    x, y, width, height = area
    name = move_name(box.vertex, box.joined)
    fits = (words for words in icicle.labels(box) if 1.12 * svg.width_of(words, size) + 8 < width)
    label = next(fits, svg.fitted(name, width - 8, 1.12 * size) if width > 4 * size else "")
    shape = marks.box(0, 0, width - min(1.5, width / 4), height - 1.5, rounding=min(4, width / 4))
    return at(
        x,
        y,
        hint(f"{name}, node {box.node:,}: {box.verdict}, {counted(box.size, 'node')}"),
        shape,
        text(5, height / 2, label, size, "paper bold") if label and height > size else "",
        classes=icicle.colour_of(box),
        key=f"box {box.node}",
        data_node=str(box.node),
    )
