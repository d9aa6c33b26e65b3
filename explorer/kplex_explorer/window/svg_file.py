"""One picture of a search as an SVG file: the choice of picture, and the text around it."""

from __future__ import annotations

import base64
from dataclasses import replace
from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.text import counted
from kplex_explorer.pictures.account import AccountScene
from kplex_explorer.pictures.argument import has_argument
from kplex_explorer.pictures.board import Board, Scene, StepCaption
from kplex_explorer.pictures.colours import DARK_COLOURS, LIGHT_COLOURS
from kplex_explorer.session import scenes
from kplex_explorer.window.painting import svg
from kplex_explorer.window.painting.painter import FINE, SvgPainter

if TYPE_CHECKING:
    from kplex.explain.account import Account
    from kplex_explorer.session.headless import HeadlessSearch

_LOOK_AHEAD = 200
_MARGIN, _LEADING = 24, 1.4
_TITLE, _CAPTION, _SOURCE = 26, 18, 15


def figure_board(search: HeadlessSearch, node: int | None, picture: str | None) -> Board:
    """The board with one picture: of a node's verdict or, without a node, of the search's end.

    Without a `picture`, it is the node's argument if there is one, and otherwise the graph.
    """
    if picture == "argument" and node is None:
        raise InputError("an argument belongs to one node, so name the node")
    for _ in search.search_ahead([node or 0], to_the_end=node is None or picture == "tree"):
        pass
    if node is None:
        search.go_to_end()
    else:
        search.go_to_verdict(node)
    is_argued = node is not None and has_argument(search.explanation)
    picture = picture or ("argument" if is_argued else "graph")
    if picture == "argument" and not is_argued:
        raise InputError(_no_argument(search))
    if picture == "graph":
        search.lay_out()
    s, board = search.snapshot(), search.board()
    main: Scene | None
    if picture == "argument":
        main = scenes.argument_scene(s, is_predicting=False)
    elif picture == "tree":
        main = s.tree.icicle
    else:
        main = scenes.graph_scene(s) if node else scenes.shrinking_scene(s)
    text = board.caption.text
    if not search.timeline.finished and (node is None or picture == "tree"):
        text = (
            f"The time limit of {search.seconds:g} s stopped the search after "
            f"{counted(s.visited, 'node')}, so lb {search.instance.lb} is not proven optimal."
        )
    return replace(board, caption=StepCaption("", text), main=main, beside=())


def _no_argument(search: HeadlessSearch) -> str:
    """The error for a node without an argument, which names the next node that has one."""
    e = search.explanation
    refusal = f"node {e.node:,} has no argument to draw, as no partition decided it. {e.sentence}"
    for node in range(e.node + 1, e.node + _LOOK_AHEAD):
        search.timeline.seek(node)
        if has_argument(search.explanation):
            return f"{refusal} The next node with one is {node:,}."
        if search.timeline.at_end:
            break
    return refusal


def board_svg(board: Board, is_dark: bool = False) -> str:
    """A board's main picture as an SVG file, above its caption, heading and status."""
    assert board.main is not None
    source = f"{board.heading} · {board.status}"
    return standalone(board.main, board.caption.text, source, is_dark=is_dark)


def account_svg(account: Account, name: str = "", is_dark: bool = False) -> str:
    """The account of a search as an SVG file. `name` is the graph's."""
    source = f"{name} · {account.options} · sample seed {account.sample.seed}".removeprefix(" · ")
    return standalone(AccountScene(account), account.sentence, source, is_dark=is_dark)


def standalone(
    picture: Scene,
    caption: str = "",
    source: str = "",
    *,
    title: str | None = None,
    is_dark: bool = False,
    size: tuple[float, float] = (1000, 600),
) -> str:
    """A picture as an SVG file. The title above it is the picture's own unless one is given."""
    figure = SvgPainter(FINE).paint(picture, *size)
    title = figure.title if title is None else title
    parts, y = [], float(_MARGIN)

    def write(words: str, type_size: int, classes: str) -> None:
        nonlocal y
        for line in filter(None, svg.wrapped(words, figure.width, type_size)):
            parts.append(svg.text(_MARGIN, y + type_size / 2, line, type_size, classes))
            y += _LEADING * type_size

    write(title, _TITLE, "bold")
    parts.append(svg.at(_MARGIN, y + 8, figure.body))
    y += figure.height + _MARGIN
    write(caption, _CAPTION, "")
    write(source, _SOURCE, "muted")
    width, height = round(figure.width + 2 * _MARGIN), round(y + _MARGIN / 2)
    # Paper is white, and a tinted box would show on it.
    colours = DARK_COLOURS if is_dark else replace(LIGHT_COLOURS, background="#ffffff")
    return svg.tag(
        "svg",
        svg.hint(title or figure.title),
        svg.tag("style", svg.stylesheet(colours)),
        svg.tag("rect", width=width, height=height, fill=colours.background),
        *parts,
        classes="kplex",
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width} {height}",
        width=width,
        height=height,
        role="img",
    )


def as_image(figure: str, description: str) -> str:
    """An SVG file as an `<img>`, so that its styles cannot clash with those of the host page."""
    data = base64.b64encode(figure.encode()).decode()
    source = f"data:image/svg+xml;base64,{data}"
    return f'<img alt="{svg.safe(description)}" style="max-width:100%" src="{source}">'
