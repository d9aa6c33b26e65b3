"""The app's exports in vectors, as commands for its controller."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING

from kplex.display import DEFAULT_SECONDS
from kplex_explorer.driving.boards import board_of
from kplex_explorer.driving.snapshot import Answer, Mode

if TYPE_CHECKING:
    from kplex_explorer.driving.session import Session


def page(session: Session) -> Generator[None, None, str]:
    """Searches afresh, at least as far as the bookmarks, this node and the improvements."""
    from kplex_explorer.driving.touring import Tour
    from kplex_explorer.window.publishing import page_of

    instance, answer = session.instance, session.answer
    chosen = [session.explanation.node, *session.bookmarks]
    known = max(*chosen, *session.timeline.improvements, 0)
    session.mode = Mode.SEEKING
    try:
        work = page_of(Tour(instance.graph, instance.options, DEFAULT_SECONDS, known), chosen)
        while True:
            doing = next(work).capitalize()
            session.answer = Answer("Making the page", f"{doing}… Esc gives up.")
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
