"""What a screen must offer for the browser window to show it."""

from typing import Protocol, runtime_checkable

from textual.message import Message

from kplex_explorer.pictures.board import Board


@runtime_checkable
class WindowSource(Protocol):
    """A screen that can describe itself as a `Board` for the window."""

    def board(self) -> Board | None:
        """The screen's board, or None while it waits for the engine: the window keeps its last."""


class BoardChanged(Message):
    """The screen's `board` has something new."""
