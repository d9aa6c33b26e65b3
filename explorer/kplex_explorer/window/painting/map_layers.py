"""A map's edges as images, layer upon layer."""

from typing import NamedTuple

import numpy as np

from kplex.arrays import Float32s
from kplex_explorer.pictures.arrays import Floats
from kplex_explorer.pictures.map import Atlas, EdgeSample, MapScene, Viewport
from kplex_explorer.pictures.memo import LastCall
from kplex_explorer.window.painting.levels import CONE_INK, DEGREE_INK, LEFT_INK
from kplex_explorer.window.painting.marks import lines
from kplex_explorer.window.painting.raster import exposure, peak, tinted

_PIXELS, _DOTS = 120_000, 220_000
# So few edges are also drawn one by one, while the map is at rest.
_MOST_LINES = 3000
# The ghost and what is going have this share of the detail of what is left.
_COARSE = 0.3


class Frame(NamedTuple):
    """A view, and the size at which it is shown."""

    view: Viewport
    width: float
    height: float

    def place(self, points: Float32s) -> Floats:
        view = self.view
        scale = np.array([self.width / view.width, self.height / view.height])
        placed: Floats = (points - np.array([view.left, view.top])) * scale
        return placed


class Layers:
    def __init__(self, detail: float) -> None:
        self._detail = detail
        self._ghost, self._painted = LastCall(self._paint_ghost), LastCall(self._paint)

    def paint(self, chart: MapScene, frame: Frame, is_inset: bool = False) -> str:
        return self._painted(chart, frame, is_inset)

    def _paint(self, chart: MapScene, frame: Frame, is_inset: bool) -> str:
        atlas, size = chart.atlas, (frame.width, frame.height)
        left = self._expose(atlas, chart.left, frame, 1)
        going = {
            ink: self._expose(atlas, edges, frame, _COARSE)
            for ink, edges in ((DEGREE_INK, chart.by_degree), (CONE_INK, chart.by_cone))
            if len(edges.tails) and not is_inset
        }
        top = max(map(peak, (left, *going.values())))
        shares = np.sqrt(left / top)
        painted = [self._ghost(atlas, frame)] if chart.has_losses else []
        count = len(chart.left.tails)
        if 0 < count <= _MOST_LINES and not (chart.is_playing or is_inset):
            ends = [frame.place(atlas.points[e]) for e in (chart.left.tails, chart.left.heads)]
            painted.append(tinted(shares - 0.04, LEFT_INK, *size, 0.6))
            painted.append(lines(np.hstack(ends).tolist(), 0.7, LEFT_INK, min(2 / count**0.2, 1)))
        else:
            painted.append(tinted(1.35 * shares - 0.04, LEFT_INK, *size))
            painted.append(tinted(1.3 * shares - 0.75, "text", *size, 0.85))
        for ink, density in going.items():
            # A small loss is shown brighter than its share, or it would not be seen at all.
            glow = np.sqrt(density / (top * peak(density)) ** 0.5)
            painted.append(tinted(1.2 * glow - 0.06, ink, *size, 0.9))
        return "".join(painted)

    def _paint_ghost(self, atlas: Atlas, frame: Frame) -> str:
        whole = self._expose(atlas, atlas.edges, frame, _COARSE)
        # Close up it fills the view, and must not compete with what is left.
        opacity = 0.6 / max(frame.view.zoom, 1) ** 0.6
        return tinted(np.sqrt(whole / peak(whole)), "link", frame.width, frame.height, opacity)

    def _expose(self, atlas: Atlas, edges: EdgeSample, frame: Frame, share: float) -> Float32s:
        detail = self._detail * share
        scale = min((_PIXELS * detail / (frame.width * frame.height)) ** 0.5, 2)
        shape = 2 * round(frame.width * scale / 2) + 2, round(frame.height * scale) + 1
        return exposure(
            atlas, edges, frame.view, shape, int(_DOTS * detail * max(detail, 1) ** 0.5) + 1
        )
