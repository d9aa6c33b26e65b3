"""Step plots with labelled axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from rich.cells import cell_len
from rich.text import Text

from kplex_explorer.pictures.arrays import Floats, Ints
from kplex_explorer.pictures.text import clip
from kplex_explorer.terminal.painting.canvas import DOTS_PER_CELL, Canvas, Span
from kplex_explorer.terminal.palette import Palette

Series = tuple[str, Sequence[tuple[float, float]]]

_GLYPHS = "●■▲◆○□△◇"
_COLUMNS_PER_TICK = 7
_ROWS_PER_TICK = 2
_COLUMNS_PER_GLYPH = 5


@dataclass(frozen=True)
class _AxisScale:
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
            rough = max((self.high - self.low) / most, 1 if self.whole else 0)
            unit = 10.0 ** math.floor(math.log10(rough))
            step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
            multiples = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
            ticks = [step * multiple for multiple in multiples]
        if self.zero_at_foot:
            return [*(tick for tick in ticks or [self.high] if tick >= 1 or not self.whole), 0]
        return ticks if len(ticks) > 1 else [self.low, self.high]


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
        np.column_stack(
            [
                across.dots(curve[:, 0], 2 * area.width),
                4 * rows - 1 - up.dots(curve[:, 1], 4 * rows),
            ]
        )
        for curve in curves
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
    canvas.paste(left, top, area)
    tick_rows = (top + rows - 1 - up.dots(y_ticks, 4 * rows) // 4).tolist()
    _draw_y_axis(
        canvas,
        left - 1,
        range(top, top + rows),
        dict(zip(tick_rows, y_ticks, strict=True)),
        palette,
    )
    _draw_x_axis(canvas, left, across, clip(x_label, area.width // 2), palette)
    return canvas.text()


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


def _draw_y_axis(
    canvas: Canvas, column: int, rows: range, ticks: dict[int, float], palette: Palette
) -> None:
    for row in rows:
        canvas.write(column, row, "┤" if row in ticks else "│", palette.link)
    for row, tick in ticks.items():
        canvas.write(0, row, _short(tick).rjust(column), palette.muted)


def _draw_x_axis(
    canvas: Canvas, left: int, scale: _AxisScale, label: str, palette: Palette
) -> None:
    columns, bottom = canvas.width - left, canvas.height - 1
    # Under the y ticks, if it fits there, the label hides no x tick.
    label_start = 0 if cell_len(label) + 2 <= left else canvas.width - cell_len(label)
    canvas.write(label_start, bottom, label, palette.muted)
    rule = ["─"] * columns
    ticks = scale.ticks(columns // _COLUMNS_PER_TICK)
    for tick, column in zip(ticks, (scale.dots(ticks, 2 * columns) // 2).tolist(), strict=True):
        text = _short(tick)
        start = min(left + column - len(text) // 2, canvas.width - len(text))
        if canvas.is_free(start, bottom, len(text), margin=1):
            canvas.write(start, bottom, text, palette.muted)
            rule[column] = "┬"
    canvas.write(left - 1, bottom - 1, "└" + "".join(rule), palette.link)


def _short(value: float) -> str:
    for unit, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= unit:
            return min(f"{value / unit:.4g}{suffix}", f"{value:,.0f}", key=len)
    return f"{value:.4g}"
