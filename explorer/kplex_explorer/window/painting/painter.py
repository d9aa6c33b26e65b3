"""Paints any picture as SVG, by handing it to the painter for its type."""

from collections.abc import Callable
from typing import Any

from kplex_explorer.pictures.account import AccountScene
from kplex_explorer.pictures.answer import AnswerScene
from kplex_explorer.pictures.answer_in_network import AnswerInNetworkScene
from kplex_explorer.pictures.argument import ArgumentScene
from kplex_explorer.pictures.board import Scene
from kplex_explorer.pictures.choose_graph_picture import GraphPictureChooser
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.pictures.icicle import IcicleScene
from kplex_explorer.pictures.node_link import NodeLinkPicture
from kplex_explorer.pictures.shrinking import ShrinkingScene
from kplex_explorer.pictures.table import TableScene
from kplex_explorer.pictures.whereabouts import WhereaboutsScene
from kplex_explorer.window.painting.account import paint_account
from kplex_explorer.window.painting.answer import paint_answer
from kplex_explorer.window.painting.answer_in_network import paint_answer_in_network
from kplex_explorer.window.painting.argument import paint_argument
from kplex_explorer.window.painting.icicle import paint_icicle
from kplex_explorer.window.painting.map import SvgMapPainter
from kplex_explorer.window.painting.miss_matrix import paint_misses
from kplex_explorer.window.painting.node_link import SvgNodeLinkPainter
from kplex_explorer.window.painting.shrinking import paint_shrinking
from kplex_explorer.window.painting.svg import SvgFigure
from kplex_explorer.window.painting.table import paint_table
from kplex_explorer.window.painting.whereabouts import paint_whereabouts

LIVE, FINE = 1.0, 6.0
"""How much detail a map has: for one frame of many, and for a picture that stands alone."""
# The area in which vectors say as much as one character cell.
_AREA_OF_A_CELL = 200

PAINTERS: dict[type[Scene], Callable[[Any, float, float], SvgFigure]] = {
    AccountScene: paint_account,
    AnswerInNetworkScene: paint_answer_in_network,
    AnswerScene: paint_answer,
    ArgumentScene: paint_argument,
    IcicleScene: paint_icicle,
    ShrinkingScene: paint_shrinking,
    TableScene: paint_table,
    WhereaboutsScene: paint_whereabouts,
}
"""The function that paints each kind of scene. A graph's painter keeps state, so it is not here."""


class SvgPainter:
    """Paints pictures, and keeps a graph's layout from one moment to the next."""

    def __init__(self, detail: float = LIVE) -> None:
        self._chooser = GraphPictureChooser()
        self._links, self._maps = SvgNodeLinkPainter(), SvgMapPainter(detail)
        self._last: dict[object, tuple[Scene, SvgFigure]] = {}

    def paint(self, picture: Scene, width: float, height: float) -> SvgFigure:
        """A figure of that width and about that height, with type of 15 to 26 units."""
        place = type(picture), width, height
        last = self._last.get(place)
        if last is None or last[0] != picture:
            paint = self._graph if isinstance(picture, GraphScene) else PAINTERS[type(picture)]
            last = self._last[place] = picture, paint(picture, width, height)  # type: ignore[arg-type]
        return last[1]

    def _graph(self, scene: GraphScene, width: float, height: float) -> SvgFigure:
        picture = self._chooser.choose(scene, int(width * height / _AREA_OF_A_CELL))
        if picture is None:
            return self._maps.paint(scene, width, height)
        if isinstance(picture, NodeLinkPicture):
            return self._links.paint(picture, width, height)
        return paint_misses(picture, width, height)
