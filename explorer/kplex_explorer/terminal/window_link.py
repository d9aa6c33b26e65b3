"""What the window shows of a screen that has no board, so that keys typed there make sense.

The terminal's end of the window: boards go out, and keys and clicks come back.
"""

import threading
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

from rich.color import Color
from rich.segment import Segment
from textual.app import App
from textual.events import Key
from textual.keys import _character_to_key
from textual.screen import Screen
from textual.timer import Timer

from kplex.errors import InputError
from kplex_explorer.pictures.board import Board
from kplex_explorer.pictures.graph_scene import GraphScene
from kplex_explorer.session.snapshot import RunMode
from kplex_explorer.terminal.background import delivery_to, raise_again
from kplex_explorer.terminal.dialogs.message import MessageDialog
from kplex_explorer.terminal.dialogs.question import QuestionDialog
from kplex_explorer.terminal.explorer.base_screen import ExplorerScreenBase
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.icicle_view import BoxChosen
from kplex_explorer.terminal.window_source import WindowSource
from kplex_explorer.window import browser
from kplex_explorer.window.feed import Cells, TextSpan, WindowFrame
from kplex_explorer.window.server import (
    Gesture,
    KeyPressed,
    NodeClicked,
    VertexClicked,
    WindowServer,
)

_LEAST_CONTRAST = 48


def cells_of(screen: Screen[Any]) -> Cells:
    """A dialog's box, or else the whole screen. Lit cells are those with a ground of their own."""
    box = next((dialog.region for dialog in screen.query(".dialog")), screen.size.region)
    # Textual has no public way to a screen's text.
    strips = screen._compositor.render_strips()[box.y : box.bottom]
    lines = [list(strip.crop(box.x, box.right)) for strip in strips]
    grounds = Counter[Color | None]()
    for line in lines:
        for segment in line:
            grounds[segment.style.bgcolor if segment.style else None] += len(segment.text)
    usual = max(grounds, key=grounds.__getitem__, default=None)

    def is_lit(segment: Segment) -> bool:
        style = segment.style
        return bool(style and (style.reverse or _is_far(style.bgcolor, usual)))

    return tuple(
        tuple(TextSpan("".join(s.text for s in run), lit) for lit, run in groupby(line, is_lit))
        for line in lines
    )


def _is_far(colour: Color | None, other: Color | None) -> bool:
    """Fields and buttons differ a little from their ground, and whatever has the focus a lot."""
    if colour is None or other is None:
        return False
    pairs = zip(colour.get_truecolor(), other.get_truecolor(), strict=True)
    return max(abs(a - b) for a, b in pairs) > _LEAST_CONTRAST


_SECONDS_FOR_A_BROWSER = 5


class AddressDialog(MessageDialog):
    def __init__(self, address: str, port: int) -> None:
        tunnel = f"ssh -L {port}:127.0.0.1:{port} THIS_MACHINE"
        warning = "Whoever has it can use this app as you, so keep it to yourself."
        sections = [
            ("Open this address in a browser", [address, "", warning]),
            ("Over SSH, first run this on your own machine", [tunnel]),
        ]
        super().__init__("The window", sections)


class WindowLink:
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
            if isinstance(desk, ExplorerScreenBase):
                desk.panes.keep_icicle(self.pages > 0)
        if self.pages:
            followed = (screen for screen in reversed(screens) if isinstance(screen, WindowSource))
            self._board = next((screen.board() for screen in followed), None) or self._board
            self._send()

    def notice_redraw(self) -> None:
        """Other screens do not say when they change, so they are read whenever they are drawn."""
        if not (self.pages and self._app.screen_stack):
            return
        if self._app.screen is not self._screen:
            self._screen = self._app.screen
            self.show_board()
        elif not isinstance(self._screen, WindowSource):
            self._send()

    def _send(self) -> None:
        if not self._app.screen_stack:
            return
        screen, frame = self._app.screen, WindowFrame(self._board, theme=self._app.theme)
        if isinstance(screen, ExplorerScreenBase) and (s := screen.link.snapshot):
            frame = replace(frame, is_racing=s.mode in (RunMode.RUNNING, RunMode.SEEKING))
        if isinstance(screen, QuestionDialog) and self._board:
            frame = replace(frame, board=replace(self._board, saying=screen.saying()))
        elif not isinstance(screen, WindowSource):
            frame = replace(frame, dialog=cells_of(screen))
        self.server.feed.show(frame)

    def _act(self, gesture: Gesture) -> None:
        if not self._app.screen_stack:
            return
        screen = self._app.screen
        match gesture:
            case KeyPressed():
                self._app.post_message(_key_event(gesture))
            case VertexClicked(label) if isinstance(screen, WindowSource):
                if _shows(screen.board(), label):
                    screen.post_message(VertexSelected(label))
            case VertexClicked(label) if isinstance(screen, QuestionDialog):
                screen.click_vertex(label)
            case NodeClicked(node) if isinstance(screen, ExplorerScreenBase):
                screen.post_message(BoxChosen(node))


def _key_event(pressed: KeyPressed) -> Key:
    if len(pressed.key) == 1:
        return Key(_character_to_key(pressed.key), pressed.key)
    return Key("shift+" * pressed.has_shift + pressed.key.removeprefix("Arrow").lower(), None)


def _shows(board: Board | None, label: str) -> bool:
    """A click may have been meant for a graph that has since gone."""
    for picture in (board.main, *board.beside) if board else ():
        if isinstance(picture, GraphScene):
            try:
                picture.graph.index_of(label)
            except InputError:
                return False
            return True
    return False
