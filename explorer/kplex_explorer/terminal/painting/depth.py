"""The search's depth over time, as a strip of bars."""

import numpy as np

from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.tree import DepthProfile
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.palette import Palette

_BARS = np.array(list(" ▁▂▃▄▅▆▇█"), dtype=object)
_POSITION = "▼"
_TITLE = "mean |S| over time"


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
