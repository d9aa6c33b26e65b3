"""What a screen does for the window to follow it."""

from typing import Protocol, runtime_checkable

from textual.message import Message

from kplex_explorer.pictures.board import Board


@runtime_checkable
class WindowSource(Protocol):
    def board(self) -> Board | None:
        """None while the screen waits for the engine. The window then keeps what it has."""


class BoardChanged(Message):
    """The screen's `board` has something new."""
