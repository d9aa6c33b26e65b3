"""Paints a scene in cells, as whichever picture suits it."""

from kplex_explorer.pictures.composer import Composer
from kplex_explorer.pictures.layout import snap
from kplex_explorer.pictures.links import Links
from kplex_explorer.pictures.memo import LastCall
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.map import MapPainter
from kplex_explorer.terminal.painting.marks import Picture
from kplex_explorer.terminal.painting.miss_matrix import draw_misses
from kplex_explorer.terminal.painting.node_link import draw_links, field_height
from kplex_explorer.terminal.palette import Palette

_MIN_WIDTH, _MIN_HEIGHT = 7, 3


class Painter:
    def __init__(self) -> None:
        self._maps = MapPainter()
        self._composer = Composer()
        self._snap = LastCall(snap)

    def draw(
        self, scene: Scene, width: int, height: int, palette: Palette, scroll: Cell | None = None
    ) -> Picture:
        if width < _MIN_WIDTH or height < _MIN_HEIGHT:
            return Picture(Canvas(width, height), {})
        rows = field_height(width, height)
        picture = self._composer.compose(scene, width * rows)
        if picture is None:
            return self._maps.draw(scene, width, height, palette)
        if isinstance(picture, Links):
            cells = self._snap(picture.stage, width, rows)[picture.places]
            return draw_links(picture, cells, width, height, palette)
        return draw_misses(picture, width, height, palette, scroll)
