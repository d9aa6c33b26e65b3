"""Boards as one page to step through, which holds all that it needs and makes no request."""

import base64
import gzip
import hashlib
import json
import re
from collections.abc import Iterable, Mapping

from kplex_explorer.pictures.board import Board
from kplex_explorer.window.page_html import NARROW, WIDE, asset, fragments, page_html, page_style
from kplex_explorer.window.painting.painter import SvgPainter
from kplex_explorer.window.painting.svg import safe, tag

_VERSION = 1
# Figures and their rasters recur from step to step, further apart than gzip can see.
_SEAM = re.compile(r'(?=<figure)|(data:image/png;base64,[^"]*)')


class SharedPage:
    """Each board is painted as it is added, for a wide screen and for a phone."""

    def __init__(self) -> None:
        self._layouts = {"wide": (WIDE, SvgPainter()), "narrow": (NARROW, SvgPainter())}
        self._pieces: dict[str, int] = {}
        self._steps: list[dict[str, dict[str, list[int]]]] = []
        self._titles: list[str] = []
        self._heading = ""

    def add(self, board: Board) -> None:
        step = {}
        for name, (layout, painter) in self._layouts.items():
            painted = fragments(board, painter, layout)
            step[name] = {slot: self._numbered(html) for slot, html in painted.items()}
        self._steps.append(step)
        self._titles.append(board.saying.title)
        self._heading = self._heading or board.heading

    def html(
        self,
        note: str = "",
        chapters: Mapping[int, str] | None = None,
        start: int = 0,
        is_dark: bool = False,
    ) -> str:
        """`note` is always in view. Without `chapters`, titles by place, each board is one."""
        content = {"version": _VERSION, "pieces": list(self._pieces), "steps": self._steps}
        content |= {"start": start, "dark": is_dark}
        packed = gzip.compress(json.dumps(content, separators=(",", ":")).encode(), 6, mtime=0)
        data = tag("script", _base64(packed), type="application/octet-stream", id="steps")
        code = asset("board.js") + asset("shared.js")
        policy = (
            "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
            f"script-src 'sha256-{_base64(hashlib.sha256(code.encode()).digest())}'"
        )
        head = f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        head += tag("style", page_style(), asset("shared.css"))
        controls = self._controls(note, chapters or dict(enumerate(self._titles)))
        return page_html(self._heading, head, data + tag("script", code), controls)

    def _numbered(self, html: str) -> list[int]:
        pieces = filter(None, _SEAM.split(html))
        return [self._pieces.setdefault(each, len(self._pieces)) for each in pieces]

    def _controls(self, note: str, chapters: Mapping[int, str]) -> str:
        contents = (tag("option", safe(title), value=str(at)) for at, title in chapters.items())
        return (
            tag("button", "← Back", id="back")
            + tag("button", "Next →", id="next")
            + f'<input id="slider" type="range" max="{len(self._steps) - 1}" aria-label="Step">'
            + tag("output", id="place")
            + tag("select", *contents, id="contents", aria_label="Contents")
            + tag("p", safe(note), id="note")
            + tag("noscript", "Open this page in a browser that runs JavaScript to see its steps.")
        )


def shared_page(boards: Iterable[Board], note: str = "", is_dark: bool = False) -> str:
    page = SharedPage()
    for board in boards:
        page.add(board)
    return page.html(note, is_dark=is_dark)


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
