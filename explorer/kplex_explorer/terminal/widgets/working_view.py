"""The pane with a node's whole working."""

import re
from collections.abc import Sequence

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget

from kplex.explain.explanation import Section
from kplex.explain.node_facts import Vertex
from kplex.text import printable
from kplex_explorer.terminal.palette import Palette, palette_of


class WorkingView(ScrollView, can_focus=False):
    """Shows titled sections of wrapped text, with the selected vertex highlighted inside sets."""

    sections: Sequence[Section] = ()
    _selected: Vertex | None = None
    _lines: Sequence[Text] = ()
    _palette: Palette | None = None

    def show(self, sections: Sequence[Section], selected: Vertex | None = None) -> None:
        if (sections, selected) != (self.sections, self._selected):
            self.sections, self._selected = sections, selected
            self.on_resize()
            self.scroll_home(animate=False)

    def on_resize(self) -> None:
        self._wrap()
        self.virtual_size = Size(0, len(self._lines))
        self.refresh()

    def _wrap(self) -> None:
        palette = self._palette = palette_of(self.app)
        width = max(8, self.size.width - 4)
        lines: list[Text] = []
        for title, body in self.sections:
            lines += Text(title, palette.accent).wrap(self.app.console, width + 3)
            for line in body:
                wrapped = self._lit(line, palette).wrap(self.app.console, width)
                lines += [Text("   " if i else " ") + each for i, each in enumerate(wrapped)]
        self._lines = lines

    def _lit(self, line: str, palette: Palette) -> Text:
        text = Text(line)
        if self._selected is not None:
            label = re.escape(printable(self._selected))
            text.highlight_regex(rf"(?:(?<=[{{(])|(?<=, )){label}(?=[,}})])", palette.selected)
        return text

    def render_line(self, y: int) -> Strip:
        if self._palette is not palette_of(self.app):
            self._wrap()
        y += self.scroll_offset.y
        return _strip_of(self, self._lines[y] if y < len(self._lines) else Text())


def _strip_of(widget: Widget, line: Text) -> Strip:
    """Rich text as a widget's line. A segment with no style crashes Textual under NO_COLOR."""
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
