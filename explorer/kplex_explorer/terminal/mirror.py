"""What the window shows of a screen that has no board, so that keys typed there make sense."""

from collections import Counter
from itertools import groupby
from typing import Any

from rich.color import Color
from rich.segment import Segment
from textual.screen import Screen

from kplex_explorer.window.feed import Cells, Run

_LEAST_CONTRAST = 48


def cells_of(screen: Screen[Any]) -> Cells:
    """A dialog's box, or else the whole screen. Lit cells are those with a ground of their own."""
    box = next((dialog.region for dialog in screen.query(".dialog")), screen.size.region)
    # Textual has no public way to a screen's text.
    strips = screen._compositor.render_strips()[box.y : box.bottom]
    lines = [list(strip.crop(box.x, box.right)) for strip in strips]
    grounds = Counter[Color | None]()
    for line in lines:
        for segment in line:
            grounds[segment.style.bgcolor if segment.style else None] += len(segment.text)
    usual = max(grounds, key=grounds.__getitem__, default=None)

    def is_lit(segment: Segment) -> bool:
        style = segment.style
        return bool(style and (style.reverse or _is_far(style.bgcolor, usual)))

    return tuple(
        tuple(Run("".join(s.text for s in run), lit) for lit, run in groupby(line, is_lit))
        for line in lines
    )


def _is_far(colour: Color | None, other: Color | None) -> bool:
    """Fields and buttons differ a little from their ground, and whatever has the focus a lot."""
    if colour is None or other is None:
        return False
    pairs = zip(colour.get_truecolor(), other.get_truecolor(), strict=True)
    return max(abs(a - b) for a, b in pairs) > _LEAST_CONTRAST
