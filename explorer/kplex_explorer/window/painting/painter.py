"""Paints any picture, and keeps what steadies it from one moment to the next."""

from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.board import Picture
from kplex_explorer.pictures.icicle import Icicle
from kplex_explorer.window.painting.svg import Figure


class Painter:
    def paint(self, picture: Picture, width: float, height: float) -> Figure:
        """Type is 15 to 26 units high. The figure has that width, and about that height."""
        match picture:
            case PartitionScene() | Icicle():
                return Figure(type(picture).__name__, width, height, "")
        return Figure(type(picture).__name__, width, height, "")
