"""Puts labels beside points, where they hide neither a point nor each other."""

import numpy as np

from kplex_explorer.pictures.arrays import Floats
from kplex_explorer.window.painting.marks import box, lines
from kplex_explorer.window.painting.svg import fitted, text, width_of

_LONGEST, _LEADERS = 9, (0, 1.2, 2.4)
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


class LabelPlacer:
    """Places labels one by one, each clear of the `avoided` points and of those placed before."""

    def __init__(self, avoided: Floats, radius: float, width: float, height: float) -> None:
        self._field = np.array([width, height])
        self._middles, self._halves = avoided, np.full_like(avoided, 0.8 * radius)

    def beside(self, point: Floats, label: str, size: float, reach: float, is_needed: bool) -> str:
        """A label, relative to its point. Empty if there is no room, unless it `is_needed`."""
        words = fitted(label, _LONGEST * size, size)
        half = np.array([width_of(words, size) / 2 + 2, 0.6 * size])
        ways = _SIDES / np.hypot(*_SIDES.T)[:, None]
        tips = np.vstack([ways * (reach + size * leader) for leader in _LEADERS])
        offsets = tips + np.tile(_SIDES * half, (len(_LEADERS), 1))
        middles = point + offsets
        overlaps = np.maximum(self._halves + half - np.abs(middles[:, None] - self._middles), 0)
        outside = np.maximum(np.maximum(half - middles, middles + half - self._field), 0)
        costs = overlaps.prod(axis=2).sum(axis=1) + 1e3 * outside.sum(axis=1)
        free = np.flatnonzero(costs <= size)
        if not len(free) and not is_needed:
            return ""
        side = int(free[0] if len(free) else costs.argmin())
        self._middles = np.vstack([self._middles, middles[side]])
        self._halves = np.vstack([self._halves, half])
        (x, y), (left, top), (width, height) = offsets[side], offsets[side] - half, 2 * half
        leader = lines([(*(0.8 * reach * ways[side % len(ways)]), *tips[side])], 1, opacity=0.7)
        ground = box(left, top, width, height, "paper", size / 4, 0.7)
        name = text(x, y, words, size, "bold" * is_needed, "middle")
        return leader * (side >= len(ways)) + ground + name
