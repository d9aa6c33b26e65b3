"""A search as the text of a page or of a figure."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from typing import TYPE_CHECKING, TypeVar

from kplex_explorer.session.headless import SharedPageContents
from kplex_explorer.session.scenes import ViewSubject
from kplex_explorer.window.shared_page import SharedPage
from kplex_explorer.window.svg_file import standalone

if TYPE_CHECKING:
    from kplex_explorer.pictures.board import Board
    from kplex_explorer.session.headless import HeadlessSearch

_SUBJECTS = {"graph": ViewSubject.NODE, "tree": ViewSubject.TREE}
_Made = TypeVar("_Made")


def page_of(
    tour: HeadlessSearch,
    chosen: Sequence[int],
    picture: str | None = None,
    is_dark: bool = False,
    opening_node: int = 0,
) -> Generator[str, None, tuple[str, str]]:
    """Says what it is doing between slices of work. Returns the page, and its note."""
    for _ in tour.search(chosen):
        yield f"searching · {tour.timeline.visited:,} nodes"
    story, page = SharedPageContents(tour, chosen, _SUBJECTS.get(picture or "")), SharedPage()
    yield "laying the graph out"
    for count, board in enumerate(story.boards(), 1):
        page.add(board)
        yield f"painting step {count:,}"
    start = story.places[opening_node]
    return page.html(story.note, story.chapters, start, is_dark), story.note


def finish(
    work: Generator[str, None, _Made], report: Callable[[str], object] = lambda doing: None
) -> _Made:
    try:
        while True:
            report(next(work))
    except StopIteration as end:
        made: _Made = end.value
        return made


def figure_of(board: Board, is_dark: bool = False) -> str:
    assert board.main is not None
    source = f"{board.heading} · {board.status}"
    return standalone(board.main, board.saying.text, source, is_dark=is_dark)
