"""One picture as an SVG file of its own, with its title above and its words below."""

import base64
from dataclasses import replace

from kplex_explorer.pictures.board import Picture
from kplex_explorer.pictures.colours import DARK_INKS, LIGHT_INKS
from kplex_explorer.window.painting import svg
from kplex_explorer.window.painting.painter import FINE, SvgPainter

_MARGIN, _LEADING = 24, 1.4
_TITLE, _CAPTION, _SOURCE = 26, 18, 15


def standalone(
    picture: Picture,
    caption: str = "",
    source: str = "",
    *,
    title: str | None = None,
    is_dark: bool = False,
    size: tuple[float, float] = (1000, 600),
) -> str:
    """The `title` is the picture's own question unless another is given."""
    figure = SvgPainter(FINE).paint(picture, *size)
    title = figure.title if title is None else title
    parts, y = [], float(_MARGIN)

    def write(words: str, type_size: int, ink: str) -> None:
        nonlocal y
        for line in filter(None, svg.wrapped(words, figure.width, type_size)):
            parts.append(svg.text(_MARGIN, y + type_size / 2, line, type_size, ink))
            y += _LEADING * type_size

    write(title, _TITLE, "bold")
    parts.append(svg.at(_MARGIN, y + 8, figure.body))
    y += figure.height + _MARGIN
    write(caption, _CAPTION, "")
    write(source, _SOURCE, "muted")
    width, height = round(figure.width + 2 * _MARGIN), round(y + _MARGIN / 2)
    # Paper is white, and a tinted box would show on it.
    inks = DARK_INKS if is_dark else replace(LIGHT_INKS, background="#ffffff")
    return svg.tag(
        "svg",
        svg.hint(title or figure.title),
        svg.tag("style", svg.stylesheet(inks)),
        svg.tag("rect", width=width, height=height, fill=inks.background),
        *parts,
        ink="kplex",
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width} {height}",
        width=width,
        height=height,
        role="img",
    )


def as_image(figure: str, description: str) -> str:
    """For HTML that is not ours, where a figure's styles must not meet the host's."""
    data = base64.b64encode(figure.encode()).decode()
    source = f"data:image/svg+xml;base64,{data}"
    return f'<img alt="{svg.safe(description)}" style="max-width:100%" src="{source}">'
