"""A board as HTML: its fragments, and the page that `board.js` puts them on."""

import re
from dataclasses import dataclass

from kplex_explorer.inputs.bundled import WINDOW
from kplex_explorer.pictures.board import Board, Picture, StepCaption
from kplex_explorer.pictures.colours import DARK_INKS, LIGHT_INKS, Colours
from kplex_explorer.window.painting.painter import SvgPainter
from kplex_explorer.window.painting.svg import part_ink, safe, stylesheet, tag

Fragments = dict[str, str]
"""HTML, by the `data-slot` of the element that holds it."""

Size = tuple[float, float]


@dataclass(frozen=True)
class FigureSizes:
    """The figures' sizes. One that is `alone` beside the main figure takes the whole column."""

    main: Size
    beside: Size
    alone: Size
    most_beside: int


WIDE = FigureSizes((1000, 640), (560, 330), (560, 660), 2)
NARROW = FigureSizes((440, 520), (440, 330), (440, 400), 3)


def fragments(board: Board, painter: SvgPainter, layout: FigureSizes = WIDE) -> Fragments:
    beside = board.beside[: layout.most_beside]
    size = layout.alone if len(beside) == 1 else layout.beside
    return {
        "heading": safe(board.heading),
        "status": safe(board.status),
        "saying": saying_html(board.saying),
        "main": "" if board.main is None else figure_html(board.main, painter, layout.main),
        "beside": "".join(figure_html(picture, painter, size) for picture in beside),
    }


def figure_html(picture: Picture, painter: SvgPainter, size: Size) -> str:
    figure = painter.paint(picture, *size)
    caption = tag("figcaption", safe(figure.title))
    return tag("figure", caption, figure.inline(), key=type(picture).__name__)


def saying_html(saying: StepCaption) -> str:
    title = tag("h2", safe(saying.title)) + tag("small", safe(saying.hint))
    lines = (tag("p", _tinted(line, saying)) for line in saying.text.split("\n") if line)
    return tag("div", title, ink="title") + "".join(lines)


def _tinted(line: str, saying: StepCaption) -> str:
    phrases = sorted(filter(None, saying.tinted), key=len, reverse=True)
    pattern = rf"(?<!\w)({'|'.join(map(re.escape, phrases))})(?!\w)"
    pieces = re.split(pattern, line) if phrases else [line]
    return "".join(
        tag("b", safe(piece), ink=part_ink(saying.pick)) if place % 2 else safe(piece)
        for place, piece in enumerate(pieces)
    )


def asset(name: str) -> str:
    return (WINDOW / name).read_text(encoding="utf-8")


def page_style() -> str:
    """Light or dark as the reader prefers, until `data-theme` on the root says which."""
    return (
        _theme(LIGHT_INKS, "light", ":root:not([data-theme=dark])")
        + _theme(DARK_INKS, "dark", ":root[data-theme=dark]")
        + "@media(prefers-color-scheme:dark){"
        + _theme(DARK_INKS, "dark", ":root:not([data-theme=light])")
        + "}"
        + asset("page.css")
    )


def _theme(inks: Colours, scheme: str, root: str) -> str:
    colours = (f"--{name}:{ink};" for name, ink in vars(inks).items() if isinstance(ink, str))
    return f"{root}{{color-scheme:{scheme};{''.join(colours)}}}{stylesheet(inks, f'{root} .kplex')}"


def page_html(title: str, head: str, scripts: str, controls: str = "") -> str:
    """All but the title are HTML. `head` brings `page_style`, and `scripts` bring `board.js`."""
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
<section class="kplex" data-slot="saying" aria-live="polite"></section>
<footer>{controls}</footer>
<div id="hint" hidden></div>
{scripts}
</body>
</html>
"""
