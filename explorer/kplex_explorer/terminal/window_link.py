"""The terminal's end of the browser window: boards go out, and keys and clicks come back."""

import threading
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

from rich.color import Color
from rich.segment import Segment
from textual.app import App
from textual.events import Key, MouseDown, MouseUp
from textual.geometry import Region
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
from kplex_explorer.terminal.explorer.screen import ExplorerScreen
from kplex_explorer.terminal.widgets.graph_view import VertexSelected
from kplex_explorer.terminal.widgets.icicle_view import BoxChosen
from kplex_explorer.terminal.window_controls import BACK, NEXT, SKIP, controls_of
from kplex_explorer.terminal.window_source import WindowSource
from kplex_explorer.window import browser
from kplex_explorer.window.feed import Cells, TextSpan, WindowFrame
from kplex_explorer.window.server import (
    CellClicked,
    ControlPressed,
    Gesture,
    KeyPressed,
    NodeClicked,
    VertexClicked,
    WindowServer,
)

_CLICKER_KEYS = {BACK: "PageUp", NEXT: "PageDown", SKIP: "PageDown"}
_LEAST_CONTRAST = 48
_SECONDS_FOR_A_BROWSER = 5


class AddressDialog(MessageDialog):
    """Shows the window's address, for when no browser opened it."""

    def __init__(self, address: str, port: int) -> None:
        tunnel = f"ssh -L {port}:127.0.0.1:{port} THIS_MACHINE"
        warning = "Whoever has it can use this app as you, so keep it to yourself."
        sections = [
            ("Open this address in a browser", [address, "", warning]),
            ("Over SSH, first run this on your own machine", [tunnel]),
        ]
        super().__init__("The window", sections)


class WindowLink:
    """Keeps the browser window in step with the app's screens, and passes on its input.

    `pages` counts the open browser pages. While there is none, this does no work.
    """

    def __init__(self, app: App[Any]) -> None:
        self._app, self.pages = app, 0
        self._board: Board | None = None
        self._screen: object = None
        self._browser_timer: Timer | None = None
        deliver = delivery_to(app)
        self.server = WindowServer(
            partial(deliver, self._act),
            partial(deliver, self._count_pages),
            partial(deliver, raise_again),
        )

    def open(self) -> None:
        """Open the window in a browser, and show its address if none connects in time."""
        if self.pages or not browser.has_desktop():
            self._show_address()
            return
        if self._browser_timer:
            self._browser_timer.stop()
        address = self.server.address
        threading.Thread(target=browser.open_in_browser, args=[address], daemon=True).start()
        self._browser_timer = self._app.set_timer(_SECONDS_FOR_A_BROWSER, self._show_address)

    def _show_address(self) -> None:
        if not isinstance(self._app.screen, AddressDialog):
            self._app.copy_to_clipboard(self.server.address)
            self._app.push_screen(AddressDialog(self.server.address, self.server.port))

    def _count_pages(self, change: int) -> None:
        self.pages += change
        if change > 0 and self._browser_timer:
            self._browser_timer.stop()
        if change > 0 and self._app.screen_stack and isinstance(self._app.screen, AddressDialog):
            self._app.pop_screen()
        self.show_board()

    def show_board(self) -> None:
        """Send the board of the topmost screen that has one."""
        screens = self._app.screen_stack
        for screen in screens:
            if isinstance(screen, ExplorerScreen):
                screen.panes.keep_icicle(self.pages > 0)
        if self.pages:
            sources = (screen for screen in reversed(screens) if isinstance(screen, WindowSource))
            self._board = next((screen.board() for screen in sources), None) or self._board
            self._send()

    def notice_redraw(self) -> None:
        """After a redraw, send a new screen, or the text of one that has no board."""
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
        if isinstance(screen, ExplorerScreen) and (s := screen.link.snapshot):
            frame = replace(frame, is_searching=s.mode in (RunMode.RUNNING, RunMode.SEEKING))
        if isinstance(screen, QuestionDialog) and self._board:
            frame = replace(frame, board=replace(self._board, caption=screen.caption()))
        elif not isinstance(screen, WindowSource):
            frame = replace(frame, dialog=cells_of(screen))
        self.server.feed.show(replace(frame, controls=controls_of(screen)))

    def _act(self, gesture: Gesture) -> None:
        if not self._app.screen_stack:
            return
        screen = self._app.screen
        offered = {control.action: control.label for control in controls_of(screen)}
        steps = {_CLICKER_KEYS.get(label): action for action, label in offered.items()}
        match gesture:
            case ControlPressed(action) if action in offered:
                self._app.call_later(self._run, screen, action)
            case KeyPressed(key, False) if key in steps:
                self._app.call_later(self._run, screen, steps[key])
            case CellClicked(column, row) if not isinstance(screen, WindowSource | QuestionDialog):
                box = _box_of(screen)
                if box.contains(x := box.x + column, y := box.y + row):
                    for kind in (MouseDown, MouseUp):
                        self._app.post_message(kind(None, x, y, 0, 0, 1, False, False, False))
            case KeyPressed():
                self._app.post_message(_key_event(gesture))
            case VertexClicked(label) if isinstance(screen, WindowSource):
                if _shows(screen.board(), label):
                    screen.post_message(VertexSelected(label))
            case VertexClicked(label) if isinstance(screen, QuestionDialog):
                screen.click_vertex(label)
            case NodeClicked(node) if isinstance(screen, ExplorerScreen):
                screen.post_message(BoxChosen(node))

    async def _run(self, screen: Screen[Any], action: str) -> None:
        """Run a button's action, unless an earlier press has closed or covered its screen."""
        if self._app.screen_stack and screen is self._app.screen:
            await self._app.run_action(action, screen)


def _box_of(screen: Screen[Any]) -> Region:
    return next((dialog.region for dialog in screen.query(".dialog")), screen.size.region)


def _key_event(pressed: KeyPressed) -> Key:
    if len(pressed.key) == 1:
        return Key(_character_to_key(pressed.key), pressed.key)
    return Key("shift+" * pressed.has_shift + pressed.key.removeprefix("Arrow").lower(), None)


def _shows(board: Board | None, label: str) -> bool:
    """Whether the board's graph has this vertex. A click may be meant for a graph that has gone."""
    for picture in (board.main, *board.beside) if board else ():
        if isinstance(picture, GraphScene):
            try:
                picture.graph.index_of(label)
            except InputError:
                return False
            return True
    return False


def cells_of(screen: Screen[Any]) -> Cells:
    """The text of a dialog's box, or of a whole screen, for the window to show.

    Text is highlighted where its background stands out from the usual one.
    """
    box = _box_of(screen)
    # Textual has no public way to a screen's text.
    strips = screen._compositor.render_strips()[box.y : box.bottom]
    lines = [list(strip.crop(box.x, box.right)) for strip in strips]
    backgrounds = Counter[Color | None]()
    for line in lines:
        for segment in line:
            backgrounds[segment.style.bgcolor if segment.style else None] += len(segment.text)
    usual = max(backgrounds, key=backgrounds.__getitem__, default=None)

    def is_highlighted(segment: Segment) -> bool:
        style = segment.style
        return bool(style and (style.reverse or _contrasts(style.bgcolor, usual)))

    return tuple(
        tuple(
            TextSpan("".join(s.text for s in run), lit)
            for lit, run in groupby(line, is_highlighted)
        )
        for line in lines
    )


def _contrasts(colour: Color | None, other: Color | None) -> bool:
    """Whether two backgrounds differ as much as the focus does, and not just as a field does."""
    if colour is None or other is None:
        return False
    pairs = zip(colour.get_truecolor(), other.get_truecolor(), strict=True)
    return max(abs(a - b) for a, b in pairs) > _LEAST_CONTRAST
