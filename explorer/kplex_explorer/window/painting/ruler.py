"""Paints the ruler: each bound as a bar, against a line at lb."""

from collections.abc import Iterator, Mapping, Sequence

from kplex_explorer.pictures.ruler import Ruler, RulerBar
from kplex_explorer.window.painting.marks import box
from kplex_explorer.window.painting.svg import at, part_colour, tag, text, width_of

_HEAD, _ROW, _THICKNESS = 34, 36, 32
_NARROW = 640


def number_size(width: float) -> float:
    """The font size of an argument's numbers. On a page, it comes out as large as the caption's."""
    return 29 if width > _NARROW else 15


def titles_width(bars: Sequence[RulerBar], width: float) -> float:
    titles = ("DisePUB", *(bar.title for bar in bars))
    return max(width_of(f"{title} ", number_size(width)) for title in titles) + 6


def ruler_height(ruler: Ruler | None) -> float:
    return _HEAD + _ROW * len(ruler.bars) if ruler else 0


def paint_ruler(
    ruler: Ruler, top: float, width: float, waiting: Mapping[int, tuple[float, float]]
) -> Iterator[str]:
    """Paints the bars. `waiting` has a point for each pick to come, where its block starts."""
    size, left = number_size(width), titles_width(ruler.bars, width)
    right = width - width_of("100: 10 too many", size)
    members, units = ruler.bars[0].members, ruler.units
    least_for_s = width_of(f" {members} in S ", size) * bool(members)
    unit = min(72, (right - left - least_for_s - 8) / units)
    start = left + max(least_for_s, min(members * unit, right - left - units * unit - 8))

    def x_of(count: int) -> float:
        return min(right - 8, start + (count - members) * unit) if count else left

    for row, bar in enumerate(ruler.bars):
        y, is_own = top + _HEAD + _ROW * (row + 0.5), row == 0
        has_picks = is_own and ruler.has_picks
        yield text(0, y, bar.title, size, "bold" if is_own else "muted")
        for kind, pick, first, last in ruler.segments(bar):
            for later, place in waiting.items() if kind == "rest" and has_picks else ():
                seed = box(0, -_THICKNESS / 2, 0, _THICKNESS)
                yield at(*place, seed, classes=part_colour(later), key=f"cost0.{later}", opacity=0)
            key, colour, is_solid = f"{kind}{row}", "blue" if is_own else "muted", True
            if kind == "S":
                colour, words = "orange" if is_own else "link", f"{members} in S"
            elif kind == "cost":
                colour = part_colour(pick) if has_picks else "muted"
                key, words = f"{key}.{pick}", str(bar.costs[pick])
            elif kind == "over" and bar.is_final:
                colour, words = "purple", f"+{bar.total - ruler.lb:,}"
            else:
                words, is_solid = f"{last - first} at 1 each" * bar.is_final, False
                if width_of(words, size) > x_of(last) - x_of(first):
                    words = words.partition(" ")[0]
            block = _block(max(0, x_of(last) - x_of(first)), words, size, is_solid)
            yield at(x_of(first), y, block, classes=colour, key=key, opacity=1)
        if bar.rest is not None:
            yield text(right, y, ruler.outcome(bar), size, _outcome_colour(ruler, bar, is_own))
    x, bottom = x_of(ruler.lb) - 1, top + ruler_height(ruler) + 2
    yield tag("path", d=f"M{x:.1f} {top + 6}V{bottom}", stroke="currentColor", stroke_width=3)
    in_full, in_short = ruler.line_labels
    heading = in_full if width_of(in_full, size) < x - 10 else in_short
    yield text(x - 8, top + 17, heading, size, "bold", "end")
    yield text(right, top + 17, ruler.outcome_labels[1], size - 2, "muted")


def _block(length: float, words: str, size: float, is_solid: bool) -> str:
    """One segment of a bar, starting at the origin, with its words if they fit."""
    length -= min(2, length / 3)
    shape = box(
        0, -_THICKNESS / 2, length, _THICKNESS, "", min(5, length / 4), 1 if is_solid else 0.25
    )
    if width_of(words, size) >= length:  # smaller type is better than no number
        size *= 0.7
    words = words if width_of(words, size) < length else ""
    return shape + text(length / 2, 0, words, size, "paper bold" if is_solid else "", "middle")


def _outcome_colour(ruler: Ruler, bar: RulerBar, is_own: bool) -> str:
    colour = "" if not bar.is_final else "green" if ruler.prunes(bar) else "purple"
    return f"{colour} bold" if is_own else colour
