"""The widget that shows any scene, given a function that paints it."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from textual.events import Click
from textual.geometry import Region, Size
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.palette import Palette, palette_of

Scene = TypeVar("Scene")


class SceneView(Widget, Generic[Scene]):
    """Shows a scene with `paint`, and paints again when the scene, the size or the theme changes.

    A click on one of the painting's targets posts `message_for(target)`. The height comes from CSS.
    """

    ALLOW_SELECT = False

    _drawn_for: tuple[Size, Palette] | None = None
    _strips: tuple[Strip, ...] = ()

    def __init__(
        self,
        paint: Callable[[Scene, int, int, Palette], ClickableCanvas],
        message_for: Callable[[Any], Message] | None = None,
        **widget_options: Any,
    ) -> None:
        super().__init__(**widget_options)
        self.scene: Scene | None = None
        self._paint, self._message_for = paint, message_for
        self._picture = ClickableCanvas(Canvas(0, 0))

    def show(self, scene: Scene | None) -> None:
        if scene != self.scene:
            self.scene = scene
            self.redraw()

    def draw(self, width: int, height: int, palette: Palette) -> Canvas:
        """Paints the scene, and remembers what can be clicked in it."""
        if self.scene is None:
            return Canvas(width, height)
        self._picture = self._paint(self.scene, width, height, palette)
        return self._picture.canvas

    def on_click(self, event: Click) -> None:
        cell = event.get_content_offset(self)
        if self._message_for and cell is not None and cell in self._picture.targets:
            self.post_message(self._message_for(self._picture.targets[cell]))

    def redraw(self) -> bool:
        """Repaints just the rows that changed, as the solver waits while the screen paints.

        Returns whether any may have.
        """
        if not self.is_mounted or self._drawn_for != self._conditions():
            self._drawn_for = None
            self.refresh()
            return True
        before = self._strips
        self._draw_strips()
        for y, (old, new) in enumerate(zip(before, self._strips, strict=True)):
            if old != new:
                self.refresh(Region(0, y, self.size.width, 1))
        return before != self._strips

    def render_line(self, y: int) -> Strip:
        if self._drawn_for != self._conditions():
            self._draw_strips()
        strip = self._strips[y] if y < len(self._strips) else Strip.blank(self.size.width)
        return strip.apply_style(self.rich_style)

    def _conditions(self) -> tuple[Size, Palette]:
        return self.size, palette_of(self.app)

    def _draw_strips(self) -> None:
        (width, height), palette = self._drawn_for = self._conditions()
        self._strips = tuple(Strip(row, width) for row in self.draw(width, height, palette).rows())
