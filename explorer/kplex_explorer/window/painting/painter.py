"""Paints any picture, and keeps what steadies it from one moment to the next."""

from kplex_explorer.pictures.answer import AnswerScene
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.board import Picture
from kplex_explorer.pictures.choose_graph_picture import GraphPictureChooser
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.icicle import IcicleScene
from kplex_explorer.pictures.node_link import NodeLinkPicture
from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.pictures.table import TableScene
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.window.painting.answer import paint_answer
from kplex_explorer.window.painting.argument import paint_argument
from kplex_explorer.window.painting.icicle import paint_icicle
from kplex_explorer.window.painting.map import SvgMapPainter
from kplex_explorer.window.painting.miss_matrix import paint_misses
from kplex_explorer.window.painting.node_link import SvgNodeLinkPainter
from kplex_explorer.window.painting.shrinking import paint_levels
from kplex_explorer.window.painting.svg import SvgFigure
from kplex_explorer.window.painting.tables import paint_census, paint_table

LIVE, FINE = 1.0, 6.0
"""How much detail a map has: for one frame of many, and for a picture that stands alone."""
# The area in which vectors say as much as one character cell.
_AREA_OF_A_CELL = 200


class SvgPainter:
    def __init__(self, detail: float = LIVE) -> None:
        self._composer = GraphPictureChooser()
        self._links, self._maps = SvgNodeLinkPainter(), SvgMapPainter(detail)

    def paint(self, picture: Picture, width: float, height: float) -> SvgFigure:
        """Type is 15 to 26 units high. The figure has that width, and about that height."""
        match picture:
            case GraphScene():
                return self._graph(picture, width, height)
            case AnswerScene():
                return paint_answer(picture, width, height)
            case ShrinkingScene():
                return paint_levels(picture, width, height)
            case ArgumentScene():
                return paint_argument(picture, width, height)
            case IcicleScene():
                return paint_icicle(picture, width, height)
            case WhereaboutsScene():
                return paint_census(picture, width, height)
            case TableScene():
                return paint_table(picture, width, height)

    def _graph(self, scene: GraphScene, width: float, height: float) -> SvgFigure:
        picture = self._composer.compose(scene, int(width * height / _AREA_OF_A_CELL))
        if picture is None:
            return self._maps.paint(scene, width, height)
        if isinstance(picture, NodeLinkPicture):
            return self._links.paint(picture, width, height)
        return paint_misses(picture, width, height)
