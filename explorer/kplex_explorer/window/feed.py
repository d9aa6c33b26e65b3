"""Carries what the window should show from the app to each open browser page."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from kplex_explorer.pictures.board import Board
from kplex_explorer.window.page_html import FigureSizes, Fragments, fragments
from kplex_explorer.window.painting.painter import SvgPainter
from kplex_explorer.window.painting.svg import safe, tag

# The server looks for a closed page only between two changes.
_SECONDS_BETWEEN_HEARTBEATS = 1.0


@dataclass(frozen=True)
class TextSpan:
    """A run of text from the terminal. It is highlighted if it is a cursor or a choice."""

    text: str
    is_highlighted: bool = False


Cells = tuple[tuple[TextSpan, ...], ...]


@dataclass(frozen=True)
class Control:
    """A button of the window's bar, and the action of the terminal's screen that it runs."""

    label: str
    action: str


@dataclass(frozen=True, eq=False)
class WindowFrame:
    """All that the window shows at one time. `dialog` is the text of any dialog over the board."""

    board: Board | None = None
    dialog: Cells = ()
    theme: str = ""
    controls: tuple[Control, ...] = ()
    is_searching: bool = False
    """Marks then jump to their places, as animating them would take a core from the search."""


class WindowFeed:
    """Holds the latest frame. Each page waits for a new one, and paints it on its own thread."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._frame: WindowFrame | None = WindowFrame()

    def show(self, frame: WindowFrame) -> None:
        """Replace the frame. This returns at once, however slow the pages are."""
        with self._changed:
            self._frame = self._frame and frame
            self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._frame = None
            self._changed.notify_all()

    def changes(self, layout: FigureSizes) -> Iterator[Fragments]:
        """For one page, the fragments that each frame changes, until the feed closes.

        While nothing happens it yields an empty change now and then, as a heartbeat.
        """
        painter, seen, sent = SvgPainter(), WindowFrame(), Fragments()
        while frame := self._after(seen):
            fresh = {"dialog": _dialog_html(frame.dialog), "theme": frame.theme}
            fresh["pace"] = "racing" if frame.is_searching else ""
            fresh["controls"] = "".join(map(_button_html, frame.controls))
            if frame.board and frame.board is not seen.board:
                fresh |= fragments(frame.board, painter, layout)
            yield {name: html for name, html in fresh.items() if html != sent.get(name, "")}
            seen, sent = frame, sent | fresh

    def _after(self, seen: WindowFrame) -> WindowFrame | None:
        with self._changed:
            self._changed.wait_for(lambda: self._frame is not seen, _SECONDS_BETWEEN_HEARTBEATS)
            return self._frame


def _button_html(control: Control) -> str:
    return f'<button data-action="{escape(control.action)}">{safe(control.label)}</button>'


def _dialog_html(cells: Cells) -> str:
    return "\n".join(
        "".join(
            tag("mark", safe(run.text)) if run.is_highlighted else safe(run.text) for run in line
        )
        for line in cells
    )
