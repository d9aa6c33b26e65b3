"""Paints a map's edges as layers, each a grey PNG that masks one of the page's colours."""

import base64
import struct
import zlib
from typing import NamedTuple

import numpy as np

from kplex.compiler.arrays import Float32s
from kplex_explorer.pictures.arrays import Floats, LastCallCache
from kplex_explorer.pictures.map import EdgeSample, MapPositions, MapScene, Viewport
from kplex_explorer.window.painting.marks import box, lines
from kplex_explorer.window.painting.shrinking import CONE_COLOUR, DEGREE_COLOUR, LEFT_COLOUR
from kplex_explorer.window.painting.svg import tag

_GOLDEN, _MOST_DOTS_AN_EDGE = 0.6180339887498949, 192
_SHADES = 15
# Drawing programs do not all read a plain href.
_XLINK = 'xmlns:xlink="http://www.w3.org/1999/xlink"'


_PIXELS, _DOTS = 120_000, 220_000
# So few edges are also drawn one by one, while the map is at rest.
_MOST_LINES = 3000
# The ghost and what is going have this share of the detail of what is left.
_COARSE = 0.3


def exposure(
    positions: MapPositions, edges: EdgeSample, view: Viewport, shape: tuple[int, int], dots: int
) -> Float32s:
    """Edges for each unit of area, in so many columns and rows, from about so many dots.

    Dots crowd towards an edge's ends, so that the long ones between communities do not fog them.
    """
    (width, height), stride = shape, 2 * len(edges.tails) // dots + 1
    tails, heads = edges.tails[::stride], edges.heads[::stride]
    each = min(dots // (len(tails) + 1) + 1, _MOST_DOTS_AN_EDGE)
    phase = (tails * _GOLDEN + heads * _GOLDEN**0.5).astype(np.float64)
    along = np.arange(each, dtype=np.float32)[:, None] + (phase - np.floor(phase)).astype(
        np.float32
    )
    along /= each
    along *= along * (3 - 2 * along)
    along *= along * (3 - 2 * along)
    cells = []
    for axis, low, span, count in (
        (0, view.left, view.width, width),
        (1, view.top, view.height, height),
    ):
        start, end = (
            (positions.points[:, axis].take(e) - low) * (count / span) + 2 for e in (tails, heads)
        )
        # What is out of view piles up in a rim, which is cut off.
        cells.append(np.clip(start + along * (end - start), 0, count + 3).astype(np.int32))
    flat = (cells[1] * (width + 4) + cells[0]).ravel()
    counts = np.bincount(flat, minlength=(width + 4) * (height + 4)).astype(np.float32)
    grid = counts.reshape(height + 4, width + 4)[1:-1, 1:-1]
    grid = grid[:-2] + 2 * grid[1:-1] + grid[2:]
    grid = grid[:, :-2] + 2 * grid[:, 1:-1] + grid[:, 2:]
    blurred: Float32s = grid * np.float32(edges.weight * stride * width * height / (16 * each))
    return blurred


def peak(density: Float32s) -> float:
    """What counts as fully dense. The very highest pixels would leave all others dim."""
    sample = density[::2, ::2]
    return float(np.quantile(sample[sample > 0], 0.99)) if sample.any() else 1.0


def png(shares: Float32s) -> bytes:
    """Shares from 0 to 1 as sixteen greys. The width must be even."""
    greys = (np.clip(shares, 0, 1) * _SHADES + 0.5).astype(np.uint8)
    height, width = greys.shape
    scanlines = np.zeros((height, 1 + width // 2), np.uint8)
    scanlines[:, 1:] = greys[:, ::2] << 4 | greys[:, 1::2]
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 4, 0, 0, 0, 0),
        b"IDAT" + zlib.compress(scanlines.tobytes(), 1),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


def tinted(shares: Float32s, colour: str, width: float, height: float, opacity: float = 1) -> str:
    """A rectangle of one colour, masked by `shares`.

    The mask is named by what it holds, so that figures in one page never take each other's.
    """
    if shares.max(initial=0) < 0.5 / _SHADES:
        return ""
    data = png(shares)
    name = f"{colour}-{zlib.crc32(data):x}-{width:.0f}-{height:.0f}"
    frame = f'width="{width:.1f}" height="{height:.1f}" preserveAspectRatio="none"'
    source = f"data:image/png;base64,{base64.b64encode(data).decode()}"
    image = f'<image {frame} {_XLINK} xlink:href="{source}"/>'
    sheet = box(0, 0, width, height, colour, opacity=opacity)
    return tag("mask", image, id=name) + tag("g", sheet, mask=f"url(#{name})")


class MapFrame(NamedTuple):
    """A view, and the size at which it is shown."""

    view: Viewport
    width: float
    height: float

    def place(self, points: Float32s) -> Floats:
        view = self.view
        scale = np.array([self.width / view.width, self.height / view.height])
        placed: Floats = (points - np.array([view.left, view.top])) * scale
        return placed


class MapLayers:
    """Paints the edges that are left, gone and going, and caches the last result."""

    def __init__(self, detail: float) -> None:
        self._detail = detail
        self._ghost, self._painted = LastCallCache(self._paint_ghost), LastCallCache(self._paint)

    def paint(self, chart: MapScene, frame: MapFrame, is_inset: bool = False) -> str:
        return self._painted(chart, frame, is_inset)

    def _paint(self, chart: MapScene, frame: MapFrame, is_inset: bool) -> str:
        positions, size = chart.positions, (frame.width, frame.height)
        left = self._expose(positions, chart.left, frame, 1)
        going = {
            colour: self._expose(positions, edges, frame, _COARSE)
            for colour, edges in ((DEGREE_COLOUR, chart.by_degree), (CONE_COLOUR, chart.by_cone))
            if len(edges.tails) and not is_inset
        }
        top = max(map(peak, (left, *going.values())))
        shares = np.sqrt(left / top)
        painted = [self._ghost(positions, frame)] if chart.has_losses else []
        count = len(chart.left.tails)
        if 0 < count <= _MOST_LINES and not (chart.is_playing or is_inset):
            ends = [frame.place(positions.points[e]) for e in (chart.left.tails, chart.left.heads)]
            painted.append(tinted(shares - 0.04, LEFT_COLOUR, *size, 0.6))
            painted.append(
                lines(np.hstack(ends).tolist(), 0.7, LEFT_COLOUR, min(2 / count**0.2, 1))
            )
        else:
            painted.append(tinted(1.35 * shares - 0.04, LEFT_COLOUR, *size))
            painted.append(tinted(1.3 * shares - 0.75, "text", *size, 0.85))
        for colour, density in going.items():
            # A small loss is shown brighter than its share, or it would not be seen at all.
            glow = np.sqrt(density / (top * peak(density)) ** 0.5)
            painted.append(tinted(1.2 * glow - 0.06, colour, *size, 0.9))
        return "".join(painted)

    def _paint_ghost(self, positions: MapPositions, frame: MapFrame) -> str:
        whole = self._expose(positions, positions.edges, frame, _COARSE)
        # Close up it fills the view, and must not compete with what is left.
        opacity = 0.6 / max(frame.view.zoom, 1) ** 0.6
        return tinted(np.sqrt(whole / peak(whole)), "link", frame.width, frame.height, opacity)

    def _expose(
        self, positions: MapPositions, edges: EdgeSample, frame: MapFrame, share: float
    ) -> Float32s:
        detail = self._detail * share
        scale = min((_PIXELS * detail / (frame.width * frame.height)) ** 0.5, 2)
        shape = 2 * round(frame.width * scale / 2) + 2, round(frame.height * scale) + 1
        return exposure(
            positions, edges, frame.view, shape, int(_DOTS * detail * max(detail, 1) ** 0.5) + 1
        )
