"""Chooses the picture that suits a scene, and keeps it steady from one scene to the next."""

from typing import TYPE_CHECKING

import numpy as np

from kplex_explorer.pictures.arrays import Floats
from kplex_explorer.pictures.layout import snap, stress_layout
from kplex_explorer.pictures.memo import LastCall
from kplex_explorer.pictures.scene import Scene, indices_of
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.marks import Picture
from kplex_explorer.terminal.painting.matrix_maps import MatrixMaps
from kplex_explorer.terminal.painting.node_link import Network, draw_node_link
from kplex_explorer.terminal.palette import Palette

if TYPE_CHECKING:
    from kplex.graph import Graph, Vertex

_CELLS_PER_VERTEX = 6
# More would take too long to lay out between two frames.
_MAX_VERTICES = 120
_KEPT_LAYOUTS = 32
# A layout is kept while at least this share of its vertices is still wanted.
_MIN_SHARE_WANTED = 0.4
_MIN_WIDTH, _MIN_HEIGHT = 7, 3


class Painter:
    """Draws nodes and links where they fit, and density maps where they do not."""

    def __init__(self) -> None:
        self._maps = MatrixMaps()
        self._layouts: dict[frozenset[Vertex], tuple[tuple[Vertex, ...], Floats]] = {}
        self._cast: tuple[tuple[Graph, bool], set[int]] | None = None
        self._laid_out = LastCall(Network.among)
        self._limited = LastCall(Network.among)
        self._snap = LastCall(snap)

    def draw(self, scene: Scene, width: int, height: int, palette: Palette) -> Picture:
        if width < _MIN_WIDTH or height < _MIN_HEIGHT:
            return Picture(Canvas(width, height), {})
        capacity = min(width * (height - 1) // _CELLS_PER_VERTEX, _MAX_VERTICES)
        cast = self._choose_cast(scene, capacity)
        if cast is None:
            return self._maps.draw(scene, width, height, palette)
        network = self._laid_out(scene.graph, scene.remains, cast)
        labels, points = self._layout(network)
        cell_of = dict(zip(labels, self._snap(points, width, height - 1), strict=True))
        if scene.only is not None:
            shown = tuple(indices_of(scene.graph, scene.only).tolist())
            network = self._limited(scene.graph, scene.remains, shown)
        cells = np.array([cell_of[label] for label in network.labels], np.int64).reshape(-1, 2)
        return draw_node_link(scene, network, cells, width, height, palette)

    def _choose_cast(self, scene: Scene, capacity: int) -> tuple[int, ...] | None:
        """The vertices to lay out, or None if they are too many."""
        graph = scene.graph
        if graph.vertex_count <= capacity:
            return tuple(range(graph.vertex_count))
        wanted = _wanted(scene, capacity)
        if wanted is None:
            return None
        subject = (graph, scene.only is None)
        if self._cast is not None and self._cast[0] == subject:
            before = self._cast[1]
            if wanted <= before and len(before) <= min(len(wanted) / _MIN_SHARE_WANTED, capacity):
                wanted = before
        self._cast = subject, wanted
        return tuple(sorted(wanted))

    def _layout(self, network: Network) -> tuple[tuple["Vertex", ...], Floats]:
        """Remembered by labels alone, so that toggling an edge moves nothing."""
        key = frozenset(network.labels)
        layout = self._layouts.pop(key, None) or (network.labels, stress_layout(network.drawn))
        self._layouts[key] = layout
        if len(self._layouts) > _KEPT_LAYOUTS:
            del self._layouts[next(iter(self._layouts))]
        return layout


def _wanted(scene: Scene, capacity: int) -> set[int] | None:
    """The vertices of a large graph that have to be seen, if they fit as nodes."""
    if scene.only is not None:
        if len(scene.only) > capacity:
            return None
        return set(indices_of(scene.graph, scene.only).tolist())
    if scene.remains is None or len(scene.remains.vertices) > capacity:
        return None
    # Reduction removes the best solution too, once nothing in it can be part of a better one.
    wanted = {*scene.remains.vertices.tolist(), *indices_of(scene.graph, scene.marks()).tolist()}
    return wanted if 0 < len(wanted) <= capacity else None
