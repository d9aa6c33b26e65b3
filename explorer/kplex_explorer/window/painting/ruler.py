"""Paints the ruler."""

from collections.abc import Iterator, Mapping

from kplex_explorer.pictures.ruler import Ruler, RulerBar
from kplex_explorer.window.painting.svg import at, part_ink, tag, text, width_of

_HEAD, _ROW, _THICKNESS = 34, 36, 29
_NARROW = 640


def ruler_height(ruler: Ruler | None) -> float:
    return _HEAD + _ROW * len(ruler.bars) if ruler else 0


def paint_ruler(
    ruler: Ruler, top: float, width: float, waiting: Mapping[int, tuple[float, float]]
) -> Iterator[str]:
    """`waiting` says where each pick to come is, unseen, so that it can fly from there."""
    size = 20 if width > _NARROW else 15
    left, right = width_of("DisePUB ", size) + 6, width - width_of("100: 10 too many", size)
    members, units = ruler.bars[0].members, ruler.units
    least_for_s = width_of(f" {members} in S ", size) * bool(members)
    unit = min(72, (right - left - least_for_s - 8) / units)
    start = left + max(least_for_s, min(members * unit, right - left - units * unit - 8))

    def x_of(count: int) -> float:
        return min(right - 8, start + (count - members) * unit) if count else left

    def block(
        key: str, span: tuple[int, int], y: float, ink: str, words: str, is_solid: bool = True
    ) -> str:
        x, length = x_of(span[0]), max(0.0, x_of(span[1]) - x_of(span[0]))
        length -= min(2, length / 3)
        shape = tag(
            "rect",
            y=-_THICKNESS / 2,
            width=length,
            height=_THICKNESS,
            rx=min(5, length / 4),
            fill="currentColor",
            fill_opacity=1 if is_solid else 0.25,
        )
        words = words if width_of(words, size - 2) < length else ""
        label = text(length / 2, 0, words, size - 2, "paper bold" if is_solid else "", "middle")
        return at(x, y, shape, label, ink=ink, key=key, opacity=1)

    for row, bar in enumerate(ruler.bars):
        y, is_own, reached = top + _HEAD + _ROW * (row + 0.5), row == 0, members
        yield text(0, y, bar.title, size, "bold" if is_own else "muted")
        yield block(f"S{row}", (0, members), y, "orange" if is_own else "link", f"{members} in S")
        for pick, cost in enumerate(bar.costs):
            ink = part_ink(pick) if is_own and ruler.has_picks else "muted"
            start_of_cost, reached = reached, min(reached + cost, ruler.lb)
            yield block(f"cost{row}.{pick}", (start_of_cost, reached), y, ink, str(cost))
        for pick, place in waiting.items() if is_own and ruler.has_picks else ():
            seed = tag("rect", y=-_THICKNESS / 2, width=0, height=_THICKNESS, fill="currentColor")
            yield at(*place, seed, ink=part_ink(pick), key=f"cost0.{pick}", opacity=0)
        within = max(reached, min(bar.total, ruler.lb))
        singles = f"{within - reached} at 1 each" * bar.is_final
        if width_of(singles, size) > x_of(within) - x_of(reached):
            singles = singles.partition(" ")[0]
        ink = "blue" if is_own else "muted"
        yield block(f"rest{row}", (reached, within), y, ink, singles, is_solid=False)
        over = (max(within, ruler.lb), max(bar.total, within, ruler.lb))
        excess = f"+{bar.total - ruler.lb:,}" * bar.is_final
        yield block(f"over{row}", over, y, "purple" if bar.is_final else ink, excess, bar.is_final)
        if bar.rest is not None:
            yield text(right, y, ruler.outcome(bar), size, _outcome_ink(ruler, bar, is_own))
    x, bottom = x_of(ruler.lb) - 1, top + ruler_height(ruler) + 2
    yield tag("path", d=f"M{x:.1f} {top + 6}V{bottom}", stroke="currentColor", stroke_width=3)
    in_full, in_short = ruler.line_labels
    heading = in_full if width_of(in_full, size) < x - 10 else in_short
    yield text(x - 8, top + 17, heading, size, "bold", "end")
    yield text(right, top + 17, ruler.outcome_labels[1], size - 2, "muted")


def _outcome_ink(ruler: Ruler, bar: RulerBar, is_own: bool) -> str:
    ink = "" if not bar.is_final else "green" if ruler.prunes(bar) else "purple"
    return f"{ink} bold" if is_own else ink
