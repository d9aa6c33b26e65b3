"""`draw`, for the command and the library alike: a figure or a page, by the file's name.

The app's exports in vectors, as commands for its controller.
"""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Generator, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from kplex.drawing import DEFAULT_SECONDS
from kplex.errors import InputError
from kplex.io.atomic_write import file_to_write, write_whole
from kplex.options import Options
from kplex.text import printable
from kplex_explorer.session.scenes import board_of
from kplex_explorer.session.snapshot import Reply, RunMode

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex_explorer.pictures.board import Board
    from kplex_explorer.session.session import Session

# The last line of a drawn file. It shows that the file is ours, and that nobody has edited it.
_SEAL = "\n<!-- kplex draw 1 {} -->\n"
_SEAL_LENGTH = len(_SEAL.format(hashlib.sha256().hexdigest()))
_MOST_BYTES_CHECKED = 1 << 28


class DrawRequest:
    """Refuses what it can before any graph is read. `overwrite` is the caller's word for that."""

    def __init__(
        self,
        output: str | os.PathLike[str],
        nodes: Sequence[int],
        picture: str | None,
        is_dark: bool,
        may_overwrite: bool,
        overwrite: str,
    ) -> None:
        self.path = file_to_write(output)
        self._nodes, self._picture, self._is_dark = nodes, picture, is_dark
        self._may_overwrite, self._overwrite = may_overwrite, overwrite
        self._is_figure = self.path.suffix.lower() == ".svg"
        if not self._is_figure and self.path.suffix.lower() not in (".html", ".htm"):
            raise InputError(
                f"{printable(self.path)} must end in .svg, for one picture, or .html, for a page"
            )
        if self._is_figure and len(set(nodes)) > 1:
            raise InputError("a figure shows one node. Several fit in a page, ending in .html")
        self._guard()

    def write(
        self,
        graph: Graph,
        options: Options,
        seconds: float,
        report: Callable[[str], object] = lambda doing: None,
    ) -> str:
        """Returns what the file holds, in words."""
        from kplex_explorer.session.headless import HeadlessSearch, still
        from kplex_explorer.window.publishing import figure_of, finish, page_of

        report("searching")
        tour = HeadlessSearch(graph, options, seconds)
        if self._is_figure:
            board = still(tour, next(iter(self._nodes), None), self._picture)
            text, note = figure_of(board, self._is_dark), board.saying.text
        else:
            text, note = finish(page_of(tour, self._nodes, self._picture, self._is_dark), report)
        self._save(text)
        return note

    def write_boards(self, boards: Iterable[Board], note: str) -> None:
        from kplex_explorer.window.shared_page import shared_page

        self._save(shared_page(boards, note, self._is_dark))

    def _save(self, text: str) -> None:
        self._guard()
        try:
            write_whole(self.path, text + _seal(text.encode()))
        except OSError as error:
            cause = printable(error.strerror or error)
            raise InputError(f"cannot write {printable(self.path)}: {cause}") from None

    def _guard(self) -> None:
        if os.path.exists(self.path) and not self._may_overwrite and not _is_as_drawn(self.path):
            raise InputError(
                f"{printable(self.path)} exists, and is not an unedited drawing of ours. "
                f"Choose another name, or replace it with {self._overwrite}"
            )


def _seal(content: bytes) -> str:
    return _SEAL.format(hashlib.sha256(content).hexdigest())


def _is_as_drawn(path: Path) -> bool:
    if not (path.is_file() and os.access(path, os.R_OK)):
        return False
    with path.open("rb") as file:
        data = file.read(_MOST_BYTES_CHECKED)
    return not data or data[-_SEAL_LENGTH:] == _seal(data[:-_SEAL_LENGTH]).encode()


def page(session: Session) -> Generator[None, None, str]:
    """Searches afresh, at least as far as the bookmarks, this node and the improvements."""
    from kplex_explorer.session.headless import HeadlessSearch
    from kplex_explorer.window.publishing import page_of

    instance, answer = session.instance, session.answer
    chosen = [session.explanation.node, *session.bookmarks]
    known = max(*chosen, *session.timeline.improvements, 0)
    session.mode = RunMode.SEEKING
    try:
        work = page_of(
            HeadlessSearch(instance.graph, instance.options, DEFAULT_SECONDS, known), chosen
        )
        while True:
            doing = next(work).capitalize()
            session.answer = Reply("Making the page", f"{doing}… Esc gives up.")
            yield
    except StopIteration as end:
        text: str = end.value[0]
        return text
    finally:
        session.answer = answer


def figure(session: Session) -> str:
    from kplex_explorer.window.publishing import figure_of

    return figure_of(board_of(session.snapshot()))


# By the file's default name
WRITERS = {"run.html": page, "figure.svg": figure}
