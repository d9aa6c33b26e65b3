"""Paints any picture, and keeps what steadies it from one moment to the next."""

from kplex_explorer.pictures.answer import AnswerScene
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.board import Picture
from kplex_explorer.pictures.composer import Composer
from kplex_explorer.pictures.icicle import Icicle
from kplex_explorer.pictures.levels import LevelsScene
from kplex_explorer.pictures.links import Links
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.pictures.table import Table
from kplex_explorer.pictures.whereabouts import Census
from kplex_explorer.window.painting.answer import paint_answer
from kplex_explorer.window.painting.argument import paint_argument
from kplex_explorer.window.painting.icicle import paint_icicle
from kplex_explorer.window.painting.levels import paint_levels
from kplex_explorer.window.painting.links import LinksPainter
from kplex_explorer.window.painting.lists import paint_census, paint_table
from kplex_explorer.window.painting.map import MapPainter
from kplex_explorer.window.painting.matrix import paint_misses
from kplex_explorer.window.painting.svg import Figure

LIVE, FINE = 1.0, 6.0
"""How much detail a map has: for one frame of many, and for a picture that stands alone."""
# The area in which vectors say as much as one character cell.
_AREA_OF_A_CELL = 200


class Painter:
    def __init__(self, detail: float = LIVE) -> None:
        self._composer = Composer()
        self._links, self._maps = LinksPainter(), MapPainter(detail)

    def paint(self, picture: Picture, width: float, height: float) -> Figure:
        """Type is 15 to 26 units high. The figure has that width, and about that height."""
        match picture:
            case Scene():
                return self._graph(picture, width, height)
            case AnswerScene():
                return paint_answer(picture, width, height)
            case LevelsScene():
                return paint_levels(picture, width, height)
            case PartitionScene():
                return paint_argument(picture, width, height)
            case Icicle():
                return paint_icicle(picture, width, height)
            case Census():
                return paint_census(picture, width, height)
            case Table():
                return paint_table(picture, width, height)

    def _graph(self, scene: Scene, width: float, height: float) -> Figure:
        picture = self._composer.compose(scene, int(width * height / _AREA_OF_A_CELL))
        if picture is None:
            return self._maps.paint(scene, width, height)
        if isinstance(picture, Links):
            return self._links.paint(picture, width, height)
        return paint_misses(picture, width, height)
