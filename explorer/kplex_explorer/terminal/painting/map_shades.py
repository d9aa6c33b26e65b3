"""A map's shades: half-blocks for what is left, dots for what went, and signs for what goes."""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from rich.color import Color, blend_rgb
from rich.style import Style

from kplex_explorer.pictures.arrays import Floats, Ints
from kplex_explorer.pictures.map import MapScene, Viewport
from kplex_explorer.terminal.painting.canvas import BRAILLE, Canvas, Span
from kplex_explorer.terminal.palette import Palette

_GHOSTS = BRAILLE[[0, 0x22, 0x22, 0x61, 0x61, 0x95]]
# A pixel with less than this share of the peak stays dark, which keeps communities apart.
_FAINTEST, _GAMMA = 0.012, 0.55
# A cell flashes when it is losing at least this share of its edges.
_LEAST_LOSS = 0.1
_FLASH_LEVELS = 4


def property_signs(palette: Palette) -> tuple[Span, Span]:
    """How Properties 1 and 2 look wherever they appear: a vertex struck out, and an edge cut."""
    return ("=", palette.series[1]), ("/", palette.series[3])


def shade(chart: MapScene, whole: Floats, palette: Palette, view: tuple[Viewport]) -> Canvas:
    """`whole` is the density before any removal, and gives the size."""
    height, width = whole.shape
    left, *going = (
        chart.atlas.density(edges, *view, width, height)
        for edges in (chart.left, chart.by_degree, chart.by_cone)
    )
    canvas = Canvas(width, height // 2)
    ghosts = _levels(_cells(whole), _peak(_cells(whole)), len(_GHOSTS) - 1) * chart.has_losses
    canvas.chars[:], canvas.styles[:] = _GHOSTS[ghosts], palette.faint
    canvas.styles[ghosts > len(_GHOSTS) // 2] = palette.link
    peak = _peak(left + going[0] + going[1])
    levels = _levels(left, peak, len(palette.heat))
    upper, lower = levels[::2], levels[1::2]
    solid = upper + lower > 0
    canvas.chars[solid] = np.where(upper[solid] > 0, "▀", "▄")
    canvas.styles[solid] = _half_blocks(palette)[upper[solid], lower[solid]]
    first, second = map(_cells, going)
    strength = _levels(first + second, peak / 2, _FLASH_LEVELS)
    is_flashing = (strength > 0) & (first + second >= _LEAST_LOSS * _cells(left))
    chosen = (is_flashing & (first >= second), is_flashing & (first < second))
    for (glyph, style), cells in zip(property_signs(palette), chosen, strict=True):
        canvas.chars[cells], canvas.styles[cells] = glyph, _flashes(style, palette)[strength[cells]]
    return canvas


def _cells(pixels: Floats) -> Floats:
    return (pixels[::2] + pixels[1::2]) / 2


def _peak(density: Floats) -> float:
    """What counts as fully dense. The very highest pixels would leave all others dim."""
    return float(np.quantile(density[density > 0], 0.98)) if density.any() else 1.0


def _levels(density: Floats, peak: float, top: int) -> Ints:
    shares = np.clip((density / peak - _FAINTEST) / (1 - _FAINTEST), 0, 1)
    levels: Ints = np.ceil(shares**_GAMMA * top).astype(np.int64)
    return levels


@cache
def _flashes(sign: Style, palette: Palette) -> NDArray[np.object_]:
    """By level: the sign alone, then on more and more of its own colour."""
    ink, dim = (
        (style.color or Color.default()).get_truecolor() for style in (sign, palette.heat[0])
    )
    grounds = [Color.from_triplet(blend_rgb(dim, ink, share)) for share in (0.25, 0.55, 1)]
    inks = (sign.color, sign.color, palette.heat[0].color)
    lit = [Style(color=a, bgcolor=b, bold=True) for a, b in zip(inks, grounds, strict=True)]
    return np.array([sign, sign, *lit], dtype=object)


@cache
def _half_blocks(palette: Palette) -> NDArray[np.object_]:
    """The style of a cell, by the levels of its upper and lower pixel."""
    colours = [None, *(style.color for style in palette.heat)]
    return np.array(
        [
            [
                Style(color=upper, bgcolor=lower) if upper else Style(color=lower)
                for lower in colours
            ]
            for upper in colours
        ],
        dtype=object,
    )
