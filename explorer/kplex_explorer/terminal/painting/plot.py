"""Plots in cells: the axes that all of them share, and step plots of several series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from rich.cells import cell_len
from rich.text import Text

from kplex_explorer.pictures.arrays import Floats, Ints
from kplex_explorer.pictures.text import clip, round_step
from kplex_explorer.terminal.painting.canvas import DOTS_PER_CELL, Canvas, Span
from kplex_explorer.terminal.palette import Palette

Series = tuple[str, Sequence[tuple[float, float]]]
Ticks = dict[int, str]
"""The label of each tick, by its distance in cells from where the axes meet."""

_GLYPHS = "●■▲◆○□△◇"
_COLUMNS_PER_TICK = 7
_ROWS_PER_TICK = 2
_COLUMNS_PER_GLYPH = 5


@dataclass(frozen=True)
class _AxisScale:
    """The range of one axis, which places values along it and chooses its ticks."""

    low: float
    high: float
    log: bool
    whole: bool
    """Whether the values are all integers, so that ticks should be too."""
    zero_at_foot: bool = False

    @classmethod
    def over(cls, values: Floats, log: bool) -> "_AxisScale":
        whole = bool((values == values.round()).all())
        if not log:
            low, high = float(values.min()), float(values.max())
            return cls(low, high if high > low else low + 1, log, whole)
        positive = values[values > 0] if (values > 0).any() else np.ones(1)
        # Zero has no logarithm: it is drawn at the foot of the axis, below every other value.
        has_zero = bool((values <= 0).any())
        low, high = float(positive.min()) / (4 if has_zero else 1), float(positive.max())
        return cls(low, high if high > low else low * 10, log, whole, has_zero)

    def dots(self, values: Floats | list[float], count: int) -> Ints:
        """Where values fall on an axis of `count` dots."""
        spots = np.clip([self.low, self.high, *values], self.low, self.high)
        if self.log:
            spots = np.log(spots)
        shares = (spots[2:] - spots[0]) / (spots[1] - spots[0])
        dots: Ints = np.rint(shares * (count - 1)).astype(np.int64)
        return dots

    def ticks(self, most: int) -> list[float]:
        """Round values on the axis, or its two ends if fewer than two round ones fit."""
        most = max(most, 2)
        if self.log and self.high >= 5 * self.low:
            powers = range(math.floor(math.log10(self.low)), math.floor(math.log10(self.high)) + 1)
            factors = (1,) if self.high >= 100 * self.low else (1, 2, 5)
            ticks = [factor * 10.0**power for power in powers for factor in factors]
            ticks = [tick for tick in ticks if self.low <= tick <= self.high]
            ticks = ticks[:: math.ceil(len(ticks) / most)]
        else:
            step = round_step(max((self.high - self.low) / most, 1 if self.whole else 0))
            multiples = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
            ticks = [step * multiple for multiple in multiples]
        if self.zero_at_foot:
            return [*(tick for tick in ticks or [self.high] if tick >= 1 or not self.whole), 0]
        return ticks if len(ticks) > 1 else [self.low, self.high]

    def labels(self, ticks: list[float], cells: int, dots_per_cell: int) -> Ticks:
        """The ticks' labels, by their cells on an axis of that length."""
        places = self.dots(ticks, cells * dots_per_cell) // dots_per_cell
        return dict(zip(places.tolist(), map(_short, ticks), strict=True))


def line_plot(
    series: Sequence[Series],
    width: int,
    height: int,
    palette: Palette,
    *,
    x_label: str,
    y_label: str,
    log_x: bool = False,
    log_y: bool = False,
) -> Text:
    """Each series as steps that hold a value until the next x, in `width` × `height` cells.

    Points that are not finite are left out.
    """
    canvas = Canvas(width, height)
    curves = [_sorted_points(points) for _, points in series]
    looks = list(zip(curves, cycle(_GLYPHS), cycle(palette.series)))
    names = [clip(name, max(width // 2, 8)) for name, _ in series]
    keys = [((g, style), (name, style)) for name, (_, g, style) in zip(names, looks, strict=True)]
    top = _draw_heading(canvas, clip(y_label, width), keys, palette)
    everything = np.concatenate([np.empty((0, 2)), *curves])
    rows = height - top - 2
    if not len(everything) or rows < 1:
        return canvas.text()

    across, up = _AxisScale.over(everything[:, 0], log_x), _AxisScale.over(everything[:, 1], log_y)
    y_ticks = up.ticks(rows // _ROWS_PER_TICK + 1)
    left = max(len(_short(tick)) for tick in y_ticks) + 1
    if width - left < 2:
        return canvas.text()
    area = Canvas(width - left, rows)
    corners = [
        np.column_stack([across.dots(x, 2 * area.width), 4 * rows - 1 - up.dots(y, 4 * rows)])
        for x, y in (curve.T for curve in curves)
    ]
    for dots, (_, _, style) in zip(corners, looks, strict=True):
        bends = np.column_stack([dots[1:, 0], dots[:-1, 1]])
        area.lines(np.vstack([dots[:-1], bends]), np.vstack([bends, dots[1:]]), style)
    for dots, (_, glyph, style) in zip(corners, looks, strict=True):
        last = width + _COLUMNS_PER_GLYPH
        for x, y in (dots[::-1] // DOTS_PER_CELL).tolist():
            if last - x >= _COLUMNS_PER_GLYPH and area.is_free(x, y, 1):
                area.write(x, y, glyph, style)
                last = x
    # Under the y ticks, if it fits there, the label hides no x tick.
    label = clip(x_label, area.width // 2)
    start = 0 if cell_len(label) + 2 <= left else width - cell_len(label)
    canvas.write(start, height - 1, label, palette.muted)
    x_ticks = across.labels(across.ticks(area.width // _COLUMNS_PER_TICK), area.width, 2)
    draw_axes(canvas, top, area, x_ticks, up.labels(y_ticks, rows, 4), palette)
    return canvas.text()


def draw_axes(
    canvas: Canvas, top: int, area: Canvas, x_ticks: Ticks, y_ticks: Ticks, palette: Palette
) -> None:
    """Pastes a plot's `area` against the right edge, with labelled axes to its left and below."""
    left, foot = canvas.width - area.width, top + area.height
    canvas.paste(left, top, area)
    for row in range(area.height):
        canvas.write(0, foot - 1 - row, y_ticks.get(row, "").rjust(left - 1), palette.muted)
        canvas.write(left - 1, foot - 1 - row, "┤" if row in y_ticks else "│", palette.link)
    canvas.write(left - 1, foot, "└", palette.link)
    canvas.write_cells(left, foot, area.width, 1, "─", palette.link)
    for column, label in x_ticks.items():
        start = min(left + column - len(label) // 2, canvas.width - len(label))
        if not label or canvas.is_free(start, foot + 1, len(label), margin=1):
            canvas.write(start, foot + 1, label, palette.muted)
            canvas.write(left + column, foot, "┬", palette.link)


def _sorted_points(points: Sequence[tuple[float, float]]) -> Floats:
    array = np.array(points, np.float64).reshape(-1, 2)
    array = array[np.isfinite(array).all(axis=1)]
    return array[array[:, 0].argsort(kind="stable")]


def _draw_heading(
    canvas: Canvas, y_label: str, keys: list[tuple[Span, Span]], palette: Palette
) -> int:
    """The y label and a key to each series, wrapped as needed. Returns the rows taken."""
    x, y = canvas.write(0, 0, y_label, palette.muted), 0
    for symbol, name in keys:
        x += 2 if x else 0
        if x and x + 2 + cell_len(name[0]) > canvas.width:
            x, y = 0, y + 1
        x = canvas.write(canvas.write(x, y, *symbol) + 1, y, *name)
    return y + 1


def _short(value: float) -> str:
    for unit, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= unit:
            return min(f"{value / unit:.4g}{suffix}", f"{value:,.0f}", key=len)
    return f"{value:.4g}"
