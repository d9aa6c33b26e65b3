"""Draws an answer or a search into a file: an SVG or PNG figure or an HTML page, by its name.

`DrawRequest` serves the `draw` command and the library, and `page` and `figure` the app's exports.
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
from kplex_explorer.window.png_file import png_chunk, png_of
from kplex_explorer.window.shared_page import finish_page, search_page, shared_page
from kplex_explorer.window.svg_file import account_svg, board_svg, figure_board

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex_explorer.pictures.board import Board
    from kplex_explorer.session.session import Session

# The last line of a drawn file. It shows that the file is ours, and that nobody has edited it.
_CHECKSUM_LINE = "\n<!-- kplex draw 1 {} -->\n"
_PNG_END_LENGTH = 12
_MOST_BYTES_CHECKED = 1 << 28


class DrawRequest:
    """A file to draw, checked before any graph is read so that a mistake is refused at once.

    An existing file is replaced only if it is an unedited drawing, or with `may_overwrite`.
    `overwrite` is the name of the caller's flag for that, for the error message.
    """

    def __init__(
        self,
        output: str | os.PathLike[str],
        nodes: Sequence[int],
        picture: str | None,
        is_dark: bool,
        may_overwrite: bool,
        overwrite: str,
        groups: int | None = None,
    ) -> None:
        self.path = file_to_write(output)
        if groups and picture not in (None, "answer"):
            raise InputError(f"groups show in the picture of the answer, not in the {picture}")
        self._groups, picture = groups or 1, "answer" if groups else picture
        self._nodes, self._picture, self._is_dark = nodes, picture, is_dark
        self._may_overwrite, self._overwrite_flag = may_overwrite, overwrite
        suffix, name = self.path.suffix.lower(), printable(self.path)
        self._is_figure, self._is_png = suffix in (".svg", ".png"), suffix == ".png"
        if not self._is_figure and suffix not in (".html", ".htm"):
            raise InputError(
                f"{name} must end in .svg or .png, for one picture, or .html, for a page"
            )
        if picture in ("answer", "account") and not self._is_figure:
            raise InputError(f"the {picture} is one picture, so {name} must end in .svg or .png")
        if picture in ("answer", "account") and nodes:
            raise InputError(
                f"the {picture} belongs to no node of the search, so leave the node out"
            )
        if self._is_figure and len(set(nodes)) > 1:
            raise InputError("a figure shows one node. Several fit in a page, ending in .html")
        self._refuse_to_overwrite()

    @property
    def is_plain_page(self) -> bool:
        """Whether this is a page, with no node or picture asked for."""
        return not (self._is_figure or self._nodes or self._picture)

    @property
    def is_plain_argument(self) -> bool:
        """Whether this is a figure of no node, and of no picture other than the argument."""
        return self._is_figure and not self._nodes and self._picture in (None, "argument")

    def write(
        self,
        graph: Graph,
        options: Options,
        seconds: float,
        report: Callable[[str], object] = lambda doing: None,
    ) -> str:
        """Search for at most `seconds`, and write the file. Returns a sentence on what it holds."""
        from kplex_explorer.session.headless import HeadlessSearch

        report("searching")
        if self._picture == "answer":
            from kplex.queries.groups import max_kplex_groups

            found = max_kplex_groups(
                graph, groups=self._groups, time_limit=seconds, **vars(options)
            )
            report("drawing")
            return self.write_answer(graph, found)
        if self._picture == "account":
            from kplex.queries.why import why

            account = why(graph, time_limit=seconds, **vars(options))
            self._save(account_svg(account, graph.name, self._is_dark))
            return account.sentence
        search = HeadlessSearch(graph, options, seconds)
        if self._is_figure:
            board = figure_board(search, next(iter(self._nodes), None), self._picture)
            text, note = board_svg(board, self._is_dark), board.caption.text
        else:
            text, note = finish_page(
                search_page(search, self._nodes, self._picture, self._is_dark), report
            )
        self._save(text)
        return note

    def write_answer(self, graph: Graph, found: object) -> str:
        """Write the figure of a `Result` or `Groups` inside `graph`. Returns its caption."""
        from kplex_explorer.window.answer_figure import answer_svg

        text, caption = answer_svg(graph, found, self._is_dark)
        self._save(text)
        return caption

    def write_board(self, board: Board) -> str:
        """Write the figure of a board that the caller has made. Returns its caption."""
        self._save(board_svg(board, self._is_dark))
        return board.caption.text

    def write_boards(self, boards: Iterable[Board], note: str) -> None:
        """Write a page of boards that the caller has made, such as a lesson's."""
        self._save(shared_page(boards, note, self._is_dark))

    def _save(self, text: str) -> None:
        content = png_of(text)[:-_PNG_END_LENGTH] if self._is_png else text.encode()
        self._refuse_to_overwrite()
        try:
            write_whole(self.path, content + _ending(content, self._is_png))
        except OSError as error:
            cause = printable(error.strerror or error)
            raise InputError(f"cannot write {printable(self.path)}: {cause}") from None

    def _refuse_to_overwrite(self) -> None:
        if (
            os.path.exists(self.path)
            and not self._may_overwrite
            and not _is_unedited_drawing(self.path, self._is_png)
        ):
            raise InputError(
                f"{printable(self.path)} exists, and is not an unedited drawing of ours. "
                f"Choose another name, or replace it with {self._overwrite_flag}"
            )


def _ending(content: bytes, is_png: bool) -> bytes:
    """The end of a drawn file, which holds the checksum of the `content` before it."""
    line = _CHECKSUM_LINE.format(hashlib.sha256(content).hexdigest()).encode()
    return png_chunk(b"tEXt", b"Comment\0" + line) + png_chunk(b"IEND") if is_png else line


def _is_unedited_drawing(path: Path, is_png: bool) -> bool:
    if not (path.is_file() and os.access(path, os.R_OK)):
        return False
    with path.open("rb") as file:
        data = file.read(_MOST_BYTES_CHECKED)
    length = len(_ending(b"", is_png))
    return not data or data[-length:] == _ending(data[:-length], is_png)


def page(session: Session) -> Generator[None, None, str]:
    """The job that exports a shared page of the session's search.

    It searches afresh, at least as far as the bookmarks, the current node and the improvements.
    """
    from kplex_explorer.session.headless import HeadlessSearch

    instance, answer = session.instance, session.answer
    chosen = [session.explanation.node, *session.bookmarks]
    known = max(*chosen, *session.timeline.improvements, 0)
    session.mode = RunMode.SEEKING
    try:
        search = HeadlessSearch(instance.graph, instance.options, DEFAULT_SECONDS, known)
        work = search_page(search, chosen)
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
    """The command that exports the current step's main picture as SVG."""
    return board_svg(board_of(session.snapshot()))
