"""The search's depth over time, as a strip of bars."""

from dataclasses import dataclass

import numpy as np

from kplex_explorer.drawing.canvas import Canvas
from kplex_explorer.palette import Palette, Role

_BARS = np.array(list(" ▁▂▃▄▅▆▇█"), dtype=object)
_POSITION = "▼"
_TITLE = "mean |S| over time"


@dataclass(frozen=True)
class DepthProfile:
    """The mean depth in each of some equal buckets of the first `nodes` nodes.

    `improvements` and `position` are node numbers.
    """

    depths: tuple[float, ...] = ()
    nodes: int = 0
    improvements: tuple[int, ...] = ()
    position: int = 0

    def column_of(self, node: int, width: int) -> int:
        """The middle of the columns that a node takes up."""
        return min((2 * node + 1) * width // (2 * self.nodes), width - 1)

    def node_at(self, column: int, width: int) -> int:
        """The last improvement marked in a column, or else the node at its middle."""
        marked = [node for node in self.improvements if self.column_of(node, width) == column]
        return max(marked, default=(2 * column + 1) * self.nodes // (2 * width))


def draw_depths(profile: DepthProfile, width: int, height: int, palette: Palette) -> Canvas:
    """Bars for depth, brighter up to the current position, with marks along the top."""
    canvas = Canvas(width, height)
    if not (profile.depths and profile.nodes and width and height):
        return canvas
    depths = np.array(profile.depths)
    firsts = (2 * np.arange(width) + (len(depths) < width)) * len(depths) // (2 * width)
    means = np.add.reduceat(depths, firsts) / np.maximum(np.diff(firsts, append=len(depths)), 1)
    # From three rows up, the marks get one to themselves.
    rows = height - 1 if height > 2 else height
    eighths = 1 + np.rint(means / (means.max() or 1) * (8 * rows - 1)).astype(np.int64)
    floors = 8 * np.arange(height)[::-1, None]
    canvas.chars[:] = _BARS[np.clip(eighths - floors, 0, 8)]
    here = profile.column_of(profile.position, width)
    canvas.styles[:, :here] = palette.heat[len(palette.heat) // 2 - 1]
    canvas.styles[:, here] = palette.text
    canvas.styles[:, here + 1 :] = palette.faint
    canvas.write(here, 0, _POSITION, palette.text)
    for column in {profile.column_of(node, width) for node in profile.improvements}:
        style = palette.selected if column == here else palette[Role.BEST]
        canvas.write(column, 0, Role.BEST.glyph, style)
    starts = range(width - len(_TITLE) - 3, 0, -1) if rows < height else ()
    if start := next((x for x in starts if canvas.is_free(x, 0, len(_TITLE), margin=2)), 0):
        canvas.write(start, 0, _TITLE, palette.muted)
    return canvas
