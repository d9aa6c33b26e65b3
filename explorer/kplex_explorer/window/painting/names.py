"""Puts labels beside points, where they hide neither a point nor each other."""

import numpy as np

from kplex_explorer.pictures.arrays import Floats
from kplex_explorer.window.painting.marks import box
from kplex_explorer.window.painting.svg import fitted, text, width_of

_LONGEST = 9
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


class Names:
    def __init__(self, points: Floats, radius: float, width: float, height: float) -> None:
        self._points, self._field = points, np.array([width, height])
        self._middles, self._halves = points, np.full_like(points, 0.8 * radius)

    def beside(self, i: int, label: str, size: float, reach: float, is_needed: bool) -> str:
        """Relative to point i. Empty if there is no room, unless it is needed."""
        words = fitted(label, _LONGEST * size, size)
        half = np.array([width_of(words, size) / 2 + 2, 0.6 * size])
        offsets = _SIDES * (half + reach / np.hypot(*_SIDES.T)[:, None])
        middles = self._points[i] + offsets
        overlaps = np.maximum(self._halves + half - np.abs(middles[:, None] - self._middles), 0)
        outside = np.maximum(np.maximum(half - middles, middles + half - self._field), 0)
        costs = overlaps.prod(axis=2).sum(axis=1) + 1e3 * outside.sum(axis=1)
        side = int(costs.argmin())
        if costs[side] > size and not is_needed:
            return ""
        self._middles = np.vstack([self._middles, middles[side]])
        self._halves = np.vstack([self._halves, half])
        (x, y), (left, top), (width, height) = offsets[side], offsets[side] - half, 2 * half
        ground = box(left, top, width, height, "paper", size / 4, 0.7)
        return ground + text(x, y, words, size, "bold" * is_needed, "middle")
