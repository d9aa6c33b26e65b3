"""A board as HTML: its fragments, and the page that `board.js` puts them on."""

import re
from dataclasses import dataclass

from kplex_explorer.inputs.bundled import WINDOW
from kplex_explorer.pictures.board import Board, Scene, StepCaption
from kplex_explorer.pictures.colours import DARK_COLOURS, LIGHT_COLOURS, Colours
from kplex_explorer.window.painting.painter import SvgPainter
from kplex_explorer.window.painting.svg import part_colour, safe, stylesheet, tag

Fragments = dict[str, str]
"""HTML, by the `data-slot` of the element that holds it."""

Size = tuple[float, float]


@dataclass(frozen=True)
class FigureSizes:
    """The sizes of a page's figures. `alone` is for a side figure with the column to itself."""

    main: Size
    beside: Size
    alone: Size
    most_beside: int


WIDE = FigureSizes((1000, 640), (560, 330), (560, 660), 2)
NARROW = FigureSizes((440, 520), (440, 330), (440, 400), 3)


def fragments(board: Board, painter: SvgPainter, layout: FigureSizes = WIDE) -> Fragments:
    """A board's heading, status, caption and figures as HTML, by the slot that each fills."""
    beside = board.beside[: layout.most_beside]
    size = layout.alone if len(beside) == 1 else layout.beside
    return {
        "heading": safe(board.heading),
        "status": safe(board.status),
        "caption": caption_html(board.caption),
        "main": "" if board.main is None else figure_html(board.main, painter, layout.main),
        "beside": "".join(figure_html(picture, painter, size) for picture in beside),
    }


def figure_html(picture: Scene, painter: SvgPainter, size: Size) -> str:
    figure = painter.paint(picture, *size)
    caption = tag("figcaption", safe(figure.title))
    return tag("figure", caption, figure.inline(), key=type(picture).__name__)


def caption_html(caption: StepCaption) -> str:
    title = tag("h2", safe(caption.title)) + tag("small", safe(caption.hint))
    lines = (tag("p", _tinted(line, caption)) for line in caption.text.split("\n") if line)
    return tag("div", title, classes="title") + "".join(lines)


def _tinted(line: str, caption: StepCaption) -> str:
    """A line of a caption as HTML, with its marked phrases in their part's colour."""
    phrases = sorted(filter(None, caption.tinted), key=len, reverse=True)
    pattern = rf"(?<!\w)({'|'.join(map(re.escape, phrases))})(?!\w)"
    pieces = re.split(pattern, line) if phrases else [line]
    return "".join(
        tag("b", safe(piece), classes=part_colour(caption.pick)) if place % 2 else safe(piece)
        for place, piece in enumerate(pieces)
    )


def asset(name: str) -> str:
    """The text of a bundled script or stylesheet."""
    return (WINDOW / name).read_text(encoding="utf-8")


def page_style() -> str:
    """The page's CSS: light or dark as the reader prefers, unless `data-theme` says which."""
    return (
        _theme(LIGHT_COLOURS, "light", ":root:not([data-theme=dark])")
        + _theme(DARK_COLOURS, "dark", ":root[data-theme=dark]")
        + "@media(prefers-color-scheme:dark){"
        + _theme(DARK_COLOURS, "dark", ":root:not([data-theme=light])")
        + "}"
        + asset("page.css")
    )


def _theme(colours: Colours, scheme: str, root: str) -> str:
    variables = (f"--{name}:{c};" for name, c in vars(colours).items() if isinstance(c, str))
    marks = stylesheet(colours, f"{root} .kplex")
    return f"{root}{{color-scheme:{scheme};{''.join(variables)}}}{marks}"


def page_html(title: str, head: str, scripts: str, controls: str = "") -> str:
    """The HTML document with empty slots, for the live window and for a shared page.

    All arguments but the title are HTML. `head` must bring `page_style`, and `scripts` `board.js`.
    """
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{safe(title)}</title>
<link rel="icon" href="data:,">
{head}
</head>
<body>
<header>
<h1 data-slot="heading"></h1>
<p data-slot="status"></p>
<button id="theme" title="Light or dark" aria-label="Light or dark"></button>
</header>
<main data-slot="main"></main>
<aside data-slot="beside"></aside>
<section class="kplex" data-slot="caption" aria-live="polite"></section>
<footer>{controls}</footer>
<div id="hint" hidden></div>
{scripts}
</body>
</html>
"""
