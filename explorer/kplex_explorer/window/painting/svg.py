"""SVG as text. Users' labels reach it only through `text`, `hint` and `about`, as text.

Colours are classes, which `stylesheet` defines for a theme, and shapes paint in `currentColor`.
An element with a `key` is the same thing from one moment to the next, so a page can move it there.
"""

import functools
import json
from dataclasses import dataclass
from html import escape

from rich.cells import cell_len

from kplex.explain.node_facts import Vertex
from kplex.text import printable
from kplex_explorer.pictures.colours import DARK_COLOURS, Colours
from kplex_explorer.pictures.text import clip

Value = str | float | None
FONT = "system-ui, 'Segoe UI', Roboto, 'DejaVu Sans', sans-serif"
# The mean width of a letter over its size, in the widest of those fonts.
_LETTER = 0.6
_NOT_IN_XML = {0xFFFE: "\\ufffe", 0xFFFF: "\\uffff"}


@dataclass(frozen=True)
class SvgFigure:
    """A painted picture: its SVG `body`, its size, and as `title` the question that it answers."""

    title: str
    width: float
    height: float
    body: str

    def inline(self) -> str:
        """The figure as an `svg` element for a page, which must bring the stylesheet."""
        box = f"0 0 {self.width:g} {self.height:g}"
        return tag(
            "svg", self.body, viewBox=box, classes="kplex", role="img", aria_label=self.title
        )


def tag(name: str, *children: str, classes: str = "", key: str = "", **attributes: Value) -> str:
    """An element with these children. `classes` holds its CSS classes.

    An underscore in an attribute's name becomes a hyphen, and a value of None is left out.
    """
    attributes |= {"class": classes or None, "data-key": key or None}
    pairs = "".join([_attribute(n, v) for n, v in attributes.items() if v is not None])
    return f"<{name}{pairs}>{''.join(children)}</{name}>"


def _attribute(name: str, value: str | float) -> str:
    is_long = isinstance(value, str) and len(value) > 200
    return (_spelled if is_long else _spelled_again)(name, value)


def _spelled(name: str, value: str | float) -> str:
    text = safe(value) if isinstance(value, str) else f"{round(value, 2) + 0:g}"
    return f' {name.replace("_", "-")}="{text}"'


# The steps of a page repeat nearly all of their attributes.
_spelled_again = functools.lru_cache(maxsize=1 << 14)(_spelled)


def safe(label: object) -> str:
    """A label as printable text that is escaped for XML."""
    return escape(printable(label).translate(_NOT_IN_XML))


def at(x: float, y: float, *children: str, classes: str = "", key: str = "", **more: Value) -> str:
    """A group that is moved as a whole."""
    return tag(
        "g", *children, classes=classes, key=key, transform=f"translate({x:.1f} {y:.1f})", **more
    )


def text(
    x: float, y: float, words: object, size: float, classes: str = "", anchor: str = "start"
) -> str:
    """One line of text, centred vertically on `y`."""
    alignment = None if anchor == "start" else anchor
    baseline = y + 0.35 * size
    return tag(
        "text", safe(words), classes=classes, x=x, y=baseline, font_size=size, text_anchor=alignment
    )


def hint(words: object) -> str:
    """A tooltip for the element that holds it."""
    return tag("title", safe(words))


def about(vertex: Vertex) -> str:
    """The value of `data_vertex`, by which a click names its vertex."""
    return json.dumps(str(vertex))


def width_of(words: str, size: float) -> float:
    return cell_len(words) * _LETTER * size


def fitted(words: object, width: float, size: float) -> str:
    """Text cut to fit a width at this font size."""
    return clip(words, max(1, int(width / (_LETTER * size))))


def wrapped(words: str, width: float, size: float) -> list[str]:
    lines = [""]
    for word in words.split():
        if lines[-1] and width_of(f"{lines[-1]} {word}", size) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {fitted(word, width, size)}".lstrip()
    return lines


def part_colour(pick: int) -> str:
    return f"part{pick % len(DARK_COLOURS.parts)}"


def stylesheet(colours: Colours, scope: str = ".kplex") -> str:
    """The CSS that makes each colour a class.

    `paper` is the background's colour, for text on a solid shape. `bold` and `hollow` add on.
    """
    classes = colours.by_name()
    classes |= {part_colour(i): hue for i, hue in enumerate(colours.parts)}
    classes |= {f"community{i}": hue for i, hue in enumerate(colours.communities)}
    classes["paper"] = colours.background
    rules = (f"{scope} .{name}{{color:{hue}}}" for name, hue in classes.items())
    return (
        f"{scope}{{color:{colours.text};font-family:{FONT}}}{''.join(rules)}"
        f"{scope} text{{fill:currentColor;unicode-bidi:isolate}}{scope} .bold{{font-weight:700}}"
        f"{scope} .hollow{{fill:{colours.background}}}"
    )
