"""The strip that shows the search's depth over time."""

from dataclasses import dataclass

from textual.events import Click
from textual.message import Message

from kplex_explorer.pictures.tree import DepthProfile
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.depth import draw_depths
from kplex_explorer.terminal.palette import Palette
from kplex_explorer.terminal.widgets.canvas_view import CanvasView


@dataclass
class NodeSought(Message):
    """The user asked to go to a node."""

    node: int


class DepthStrip(CanvasView):
    """Depth over time, with ★ at each improvement and ▼ at the current node."""

    profile = DepthProfile()

    def show(self, profile: DepthProfile) -> None:
        if profile != self.profile:
            self.profile = profile
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        return draw_depths(self.profile, width, height, palette)

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if cell is not None and self.profile.nodes:
            self.post_message(NodeSought(self.profile.node_at(cell.x, self.size.width)))
