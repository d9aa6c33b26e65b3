"""The base of widgets that show a canvas.

From Rich text to a line of a widget.
"""

from abc import abstractmethod

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.palette import Palette, palette_of


class CanvasView(Widget):
    """Draws again when its size or theme changes, or on `redraw`. Its height comes from CSS."""

    ALLOW_SELECT = False

    _drawn_for: tuple[Size, Palette] | None = None
    _strips: tuple[Strip, ...] = ()

    @abstractmethod
    def draw(self, width: int, height: int, palette: Palette) -> Canvas: ...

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


def strip_of(widget: Widget, line: Text) -> Strip:
    """Every segment gets a style, since one without crashes Textual under NO_COLOR."""
    plain, base, spans = line.plain, widget.rich_style, sorted(line.spans)
    if isinstance(line.style, Style):
        base += line.style
    segments, done = [], 0
    # Several times quicker than `Text.render`, because our spans never overlap.
    for start, end, style in spans:
        own = base + style if isinstance(style, Style) else base
        segments += [Segment(plain[done:start], base), Segment(plain[start:end], own)]
        done = end
    segments.append(Segment(plain[done:], base))
    strip = Strip(segment for segment in segments if segment.text)
    return strip.adjust_cell_length(widget.size.width, widget.rich_style)
