"""Paints a graph in cells, as whichever of its three pictures suits it."""

from kplex_explorer.pictures.arrays import LastCallCache
from kplex_explorer.pictures.choose_graph_picture import GraphPictureChooser
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.map import Viewport
from kplex_explorer.pictures.node_link import NodeLinkPicture, snap
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.map import CellMapPainter
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.painting.miss_matrix import paint_misses
from kplex_explorer.terminal.painting.node_link import field_height, paint_links
from kplex_explorer.terminal.palette import Palette

_MIN_WIDTH, _MIN_HEIGHT = 7, 3


class CellGraphPainter:
    """Paints a graph as links, a matrix or a map, and keeps layouts from one scene to the next."""

    def __init__(self) -> None:
        self._maps = CellMapPainter()
        self._chooser = GraphPictureChooser()
        self._snap = LastCallCache(snap)

    def draw(
        self,
        scene: GraphScene,
        width: int,
        height: int,
        palette: Palette,
        scroll: Cell | None = None,
        zoom: Viewport | None = None,
    ) -> ClickableCanvas:
        if width < _MIN_WIDTH or height < _MIN_HEIGHT:
            return ClickableCanvas(Canvas(width, height))
        rows = field_height(width, height)
        picture = self._chooser.choose(scene, width * rows)
        if picture is None:
            return self._maps.draw(scene, width, height, palette, zoom)
        if isinstance(picture, NodeLinkPicture):
            cells = self._snap(picture.layout, width, rows)[picture.places]
            return paint_links(picture, cells, width, height, palette)
        return paint_misses(picture, width, height, palette, scroll)
