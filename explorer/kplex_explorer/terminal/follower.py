"""The terminal's end of the window: boards go out, and keys and clicks come back."""

import threading
from dataclasses import replace
from functools import partial
from typing import Any

from textual.app import App
from textual.events import Key
from textual.keys import _character_to_key
from textual.timer import Timer

from kplex.errors import InputError
from kplex_explorer.driving.snapshot import Mode
from kplex_explorer.pictures.board import Board
from kplex_explorer.pictures.scene import Scene
from kplex_explorer.terminal.background import delivery_to, raise_again
from kplex_explorer.terminal.dialogs.page import PageDialog
from kplex_explorer.terminal.exploring.desk import Desk
from kplex_explorer.terminal.followed import Followed
from kplex_explorer.terminal.mirror import cells_of
from kplex_explorer.terminal.teaching.predict import PredictScreen
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.icicle_view import BoxChosen
from kplex_explorer.window import browser
from kplex_explorer.window.feed import Frame
from kplex_explorer.window.gestures import Gesture, KeyPressed, NodeClicked, VertexClicked
from kplex_explorer.window.server import WindowServer

_SECONDS_FOR_A_BROWSER = 5


class AddressDialog(PageDialog):
    def __init__(self, address: str, port: int) -> None:
        tunnel = f"ssh -L {port}:127.0.0.1:{port} THIS_MACHINE"
        warning = "Whoever has it can use this app as you, so keep it to yourself."
        sections = [
            ("Open this address in a browser", [address, "", warning]),
            ("Over SSH, first run this on your own machine", [tunnel]),
        ]
        super().__init__("The window", sections)


class Follower:
    """It does no work while no page is open."""

    def __init__(self, app: App[Any]) -> None:
        self._app, self.pages = app, 0
        self._board: Board | None = None
        self._screen: object = None
        self._patience: Timer | None = None
        deliver = delivery_to(app)
        self.server = WindowServer(
            partial(deliver, self._act),
            partial(deliver, self._count),
            partial(deliver, raise_again),
        )

    def open(self) -> None:
        if self.pages or not browser.has_desktop():
            self._show_address()
            return
        if self._patience:
            self._patience.stop()
        address = self.server.address
        threading.Thread(target=browser.open_in_browser, args=[address], daemon=True).start()
        self._patience = self._app.set_timer(_SECONDS_FOR_A_BROWSER, self._show_address)

    def _show_address(self) -> None:
        if not isinstance(self._app.screen, AddressDialog):
            self._app.copy_to_clipboard(self.server.address)
            self._app.push_screen(AddressDialog(self.server.address, self.server.port))

    def _count(self, change: int) -> None:
        self.pages += change
        if change > 0 and self._patience:
            self._patience.stop()
        if change > 0 and self._app.screen_stack and isinstance(self._app.screen, AddressDialog):
            self._app.pop_screen()
        self.show_board()

    def show_board(self) -> None:
        screens = self._app.screen_stack
        for desk in screens:
            if isinstance(desk, Desk):
                desk.panes.keep_icicle(self.pages > 0)
        if self.pages:
            followed = (screen for screen in reversed(screens) if isinstance(screen, Followed))
            self._board = next((screen.board() for screen in followed), None) or self._board
            self._send()

    def notice_redraw(self) -> None:
        """Other screens do not say when they change, so they are read whenever they are drawn."""
        if not (self.pages and self._app.screen_stack):
            return
        if self._app.screen is not self._screen:
            self._screen = self._app.screen
            self.show_board()
        elif not isinstance(self._screen, Followed):
            self._send()

    def _send(self) -> None:
        if not self._app.screen_stack:
            return
        screen, frame = self._app.screen, Frame(self._board, theme=self._app.theme)
        if isinstance(screen, Desk) and (s := screen.link.snapshot):
            frame = replace(frame, is_racing=s.mode in (Mode.RUNNING, Mode.SEEKING))
        if isinstance(screen, PredictScreen) and self._board:
            frame = replace(frame, board=replace(self._board, saying=screen.saying()))
        elif not isinstance(screen, Followed):
            frame = replace(frame, dialog=cells_of(screen))
        self.server.feed.show(frame)

    def _act(self, gesture: Gesture) -> None:
        if not self._app.screen_stack:
            return
        screen = self._app.screen
        match gesture:
            case KeyPressed():
                self._app.post_message(_key_event(gesture))
            case VertexClicked(label) if isinstance(screen, Followed):
                if _shows(screen.board(), label):
                    screen.post_message(VertexSelected(label))
            case VertexClicked(label) if isinstance(screen, PredictScreen):
                screen.click_vertex(label)
            case NodeClicked(node) if isinstance(screen, Desk):
                screen.post_message(BoxChosen(node))


def _key_event(pressed: KeyPressed) -> Key:
    if len(pressed.key) == 1:
        return Key(_character_to_key(pressed.key), pressed.key)
    return Key("shift+" * pressed.has_shift + pressed.key.removeprefix("Arrow").lower(), None)


def _shows(board: Board | None, label: str) -> bool:
    """A click may have been meant for a graph that has since gone."""
    for picture in (board.main, *board.beside) if board else ():
        if isinstance(picture, Scene):
            try:
                picture.graph.index_of(label)
            except InputError:
                return False
            return True
    return False
