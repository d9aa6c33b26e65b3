"""A square map of an adjacency matrix, shaded by density, at two pixels a cell."""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray
from rich.style import Style

from kplex_explorer.pictures.arrays import Floats, Ints
from kplex_explorer.pictures.scene import Edges, places
from kplex_explorer.terminal.painting.canvas import BRAILLE, Canvas
from kplex_explorer.terminal.palette import Palette

if TYPE_CHECKING:
    from kplex.graph import Graph

# Counting more edges would hold up the screen. A sample makes the smallest bins grainy.
_MAX_EDGES = 1_000_000
# The logarithmic scale is nearly linear over this many innermost vertices.
_LINEAR_CORE = 40
# Shades follow a power of the density, within these limits, that puts the mean at mid-tone.
# That keeps a thin graph visible, and shows the gaps in a nearly complete one.
_POWERS = (0.4, 8.0)
_STIPPLE = BRAILLE[[0, 0x21, 0x61, 0x95, 0xB5, 0xBD, 0xFF]]


@dataclass(frozen=True, eq=False)
class EdgeSample:
    """Evenly spaced edges, each of which stands for `weight` of them."""

    tails: Ints
    heads: Ints
    weight: float

    @classmethod
    def of_edges(cls, edges: Edges) -> "EdgeSample":
        stride = len(edges[0]) // _MAX_EDGES + 1
        return cls(edges[0][::stride], edges[1][::stride], stride)

    @classmethod
    def of_graph(cls, graph: "Graph") -> "EdgeSample":
        """Reads the adjacency lists in place. They hold each edge twice."""
        stride = graph.edge_count // _MAX_EDGES + 1
        taken = np.diff(-(-graph.offsets // stride))
        tails = np.repeat(np.arange(graph.vertex_count, dtype=np.int32), taken)
        return cls(tails, graph.adjacent[::stride], stride / 2)


class Axis:
    """Spreads a list of vertices over `side` pixels, in bins of at least one vertex."""

    def __init__(self, graph: "Graph", vertices: Ints, side: int, logarithmic: bool) -> None:
        self.vertices, self.side = vertices, side
        share = np.arange(side) / side
        if logarithmic:
            firsts = _LINEAR_CORE * np.expm1(share * np.log1p(len(vertices) / _LINEAR_CORE))
        else:
            firsts = share * len(vertices)
        self._firsts = firsts.astype(np.int64)
        starts, self._bin_of_pixel = np.unique(self._firsts, return_inverse=True)
        self._sizes = np.diff(starts, append=len(vertices))
        self.place = places(graph, vertices)
        self._bin = np.zeros(graph.vertex_count, np.int32)
        self._bin[vertices] = np.repeat(np.arange(len(starts)), self._sizes)

    def rows_of(self, vertices: list[int]) -> list[int]:
        """The row of cells that holds each vertex, or -1 for one that is not on this axis."""
        pixels = self._firsts.searchsorted(self.place[vertices], "right") - 1
        return [pixel // 2 for pixel in pixels.tolist()]

    def first_in_row(self, row: int) -> int:
        return int(self.vertices[self._firsts[2 * row]])

    def columns_of(self, vertices: Ints) -> Ints:
        """The columns that hold any of these vertices."""
        bins = self._bin[vertices[self.place[vertices] >= 0]]
        return np.flatnonzero(np.isin(self._bin_of_pixel, bins))

    def density(self, edges: EdgeSample) -> Floats:
        """For each pixel, the share of its pairs that are linked. Both ends must be on the axis."""
        bins = len(self._sizes)
        pixels = self._bin.take(edges.tails) * bins + self._bin.take(edges.heads)
        counts = np.bincount(pixels, minlength=bins * bins).reshape(bins, bins)
        pairs = np.outer(self._sizes, self._sizes) - np.diag(self._sizes)
        shares = np.minimum((counts + counts.T) * edges.weight / np.maximum(pairs, 1), 1)
        density: Floats = shares[np.ix_(self._bin_of_pixel, self._bin_of_pixel)]
        return density


def shade(remaining: Floats, original: Floats, palette: Palette) -> Canvas:
    """Solid colour where edges remain, and a grey stipple where they all went."""
    canvas = Canvas(len(remaining), len(remaining) // 2)
    peak = original.max() or 1
    mean = np.clip(original.mean() / peak, 0.01, 0.99)
    power = np.clip(np.log(0.5) / np.log(mean), *_POWERS)
    gone = _levels(((original[::2] + original[1::2]) / 2 / peak) ** power, len(_STIPPLE) - 1)
    canvas.chars[:], canvas.styles[:] = _STIPPLE[gone], palette.link
    levels = _levels((remaining / peak) ** power, len(palette.heat))
    upper, lower = levels[::2], levels[1::2]
    solid = upper + lower > 0
    canvas.chars[solid] = np.where(upper[solid] > 0, "▀", "▄")
    canvas.styles[solid] = _half_blocks(palette)[upper[solid], lower[solid]]
    return canvas


def _levels(shares: Floats, top: int) -> Ints:
    """From 1 to `top`, and 0 only for nothing at all."""
    levels: Ints = np.ceil(np.minimum(shares, 1) * top).astype(np.int64)
    return levels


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
