"""Chooses how to draw a graph: as nodes and links, as a matrix of misses, or as a map."""

from typing import TYPE_CHECKING

import numpy as np

from kplex.explain.node_facts import Vertex, Vertices
from kplex_explorer.pictures.arrays import Floats, LastCallCache
from kplex_explorer.pictures.graph_scene import GraphScene, indices_of
from kplex_explorer.pictures.miss_matrix import MissMatrix, misses_of
from kplex_explorer.pictures.node_link import NodeLinkPicture, links_of, stress_layout
from kplex_explorer.pictures.small_graph import SmallGraph, SmallGraphScene

if TYPE_CHECKING:
    from kplex.graph import Graph

MOST_VERTICES = 120
"""Beyond this, neither links nor a matrix can be read, and the picture is a map."""
# Beyond this, S ∪ C is lost among the links of the rest, so it is shown by itself.
_SMALL = 40
# So few that their links can be followed however dense, and a toggled edge never flips the picture.
_TINY = 14
_DENSE = 0.45
_ROOM_PER_VERTEX, _ROOM_PER_LINK = 6, 2
_LONG_LABEL, _GLYPH_AND_GAPS, _MOST_SHARE_LABELLED = 12, 3, 0.4
_KEPT_LAYOUTS = 32
# A layout is kept while at least this share of its vertices is still wanted.
_MIN_SHARE_WANTED = 0.4


class GraphPictureChooser:
    """Chooses a picture for each scene, and remembers layouts so that vertices stay in place."""

    def __init__(self) -> None:
        self._layouts: dict[frozenset[Vertex], tuple[Vertices, Floats]] = {}
        self._laid_out: tuple[Graph, set[int]] | None = None
        self._laid_out_graph = LastCallCache(SmallGraph.among)
        self._close_up = LastCallCache(SmallGraph.among)

    def choose(self, scene: GraphScene, room: int) -> NodeLinkPicture | MissMatrix | None:
        """The picture for an area that holds `room` characters, or None if it takes a map."""
        graph, remains = scene.graph, scene.remains
        if scene.wants_map or (scene.map is not None and scene.map.is_playing):
            return None
        alone = scene.in_play if scene.only is None else scene.only
        if scene.only is not None and len(scene.only) > MOST_VERTICES:
            return None
        if alone is not None and len(alone) > MOST_VERTICES:
            alone = None

        laid_out = self._choose_laid_out(scene, MOST_VERTICES if alone is None else _SMALL)
        network = None if laid_out is None else self._laid_out_graph(graph, remains, laid_out)
        if network and _suits_links(network, room, needs_labels=alone is not None):
            shown = network if scene.only is None else self._among(scene, scene.only)
            labels, points = self._layout(network)
            places = np.array([labels.index(label) for label in shown.labels], np.int64)
            is_whole = len(shown.labels) == graph.vertex_count
            return links_of(SmallGraphScene.of(scene, shown), points, places, is_whole)

        labels_shown = _left(scene) if alone is None else alone
        if labels_shown is None:
            return None
        return misses_of(SmallGraphScene.of(scene, self._among(scene, labels_shown)))

    def _among(self, scene: GraphScene, labels: Vertices) -> SmallGraph:
        indices = tuple(indices_of(scene.graph, labels).tolist())
        return self._close_up(scene.graph, scene.remains, indices)

    def _choose_laid_out(self, scene: GraphScene, most: int) -> tuple[int, ...] | None:
        """The vertices to lay out as nodes, or None if they are more than `most`."""
        graph, left = scene.graph, _left(scene)
        if graph.vertex_count <= _SMALL:
            return tuple(range(graph.vertex_count))
        if left is None or len(marks := scene.marks()) > most:
            return None
        # Reduction removes the best solution too, once nothing in it can be part of a better one.
        wanted = set(indices_of(graph, (*left, *marks, *(scene.only or ()))).tolist())
        if len(wanted) > most:
            return None
        if self._laid_out is not None and self._laid_out[0] is graph:
            before = self._laid_out[1]
            limit = _SMALL if len(wanted) <= _SMALL else most
            if wanted <= before and len(before) <= min(len(wanted) / _MIN_SHARE_WANTED, limit):
                wanted = before
        self._laid_out = graph, wanted
        return tuple(sorted(wanted))

    def _layout(self, network: SmallGraph) -> tuple[Vertices, Floats]:
        """Labels and points, remembered by labels alone so that toggling an edge moves nothing."""
        key = frozenset(network.labels)
        layout = self._layouts.pop(key, None) or (network.labels, stress_layout(network.original))
        self._layouts[key] = layout
        if len(self._layouts) > _KEPT_LAYOUTS:
            del self._layouts[next(iter(self._layouts))]
        return layout


def _left(scene: GraphScene) -> Vertices | None:
    """The vertices that reduction has left or, if none, the best solution's. None if too many."""
    graph, remains = scene.graph, scene.remains
    if (graph.vertex_count if remains is None else len(remains.vertices)) > MOST_VERTICES:
        return None
    if remains is None:
        return tuple(graph.labels)
    indices = remains.vertices if len(remains.vertices) else indices_of(graph, scene.best)
    if not 0 < len(indices) <= MOST_VERTICES:
        return None
    return tuple(graph.labels[i] for i in sorted(indices.tolist()))


def _suits_links(network: SmallGraph, room: int, needs_labels: bool) -> bool:
    count, links = len(network.labels), int(network.original.sum()) // 2
    if count * _ROOM_PER_VERTEX > room:
        return False
    if count <= _TINY:
        return True
    letters = sum(min(len(str(label)), _LONG_LABEL) + _GLYPH_AND_GAPS for label in network.labels)
    if needs_labels and letters > room * _MOST_SHARE_LABELLED:
        return False
    return links <= min(_DENSE * count * (count - 1) / 2, room / _ROOM_PER_LINK)
