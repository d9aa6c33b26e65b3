"""From Rich text to a line of a widget."""

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.strip import Strip
from textual.widget import Widget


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
