"""A command's progress line and its handling of Ctrl-C, as which SIGTERM counts too.

A thread does both, since the main thread may be inside a kernel.
"""

import contextlib
import os
import signal
import socket
import sys
import threading
import time
import unicodedata
from collections.abc import Callable, Iterator

from kplex_explorer.cli.output import INTERRUPTED, TERMINATED, note

_TICK_SECONDS = 0.1
# Work that ends sooner than this shows no progress line at all.
_QUIET_SECONDS = 0.6
# Wrappers such as `timeout` pass one Ctrl-C on twice.
_SAME_PRESS_SECONDS = 0.5
_EXIT_STATUSES: dict[int, int] = {signal.SIGINT: INTERRUPTED, signal.SIGTERM: TERMINATED}
_USUAL_COLUMNS = 80
_SPINNER = "|/-\\"


class ProgressLine:
    """The line on standard error that shows a spinner, the time so far and `describe()`.

    Ctrl-C ends the process at once, unless `can_stop_early`: then it sets `interrupted`.
    KeyboardInterrupt would not do. It waits for LLVM or a kernel to return, and numba's callbacks
    swallow it with a traceback.
    """

    def __init__(self) -> None:
        self.describe: Callable[[], str] = lambda: "starting"
        self.can_stop_early, self.exit_status = False, 0
        self._began = time.monotonic()
        self._pressed_at: float | None = None
        self._compiling = self._told = ""
        self._drawn_width = 0
        self._on_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._writing = threading.RLock()

    @property
    def interrupted(self) -> bool:
        return self._pressed_at is not None

    def show(self, text: str) -> None:
        self.describe = lambda: text

    def note(self, message: str) -> None:
        with self._writing:
            self._erase()
            note(message)

    def print(self, text: str) -> None:
        """Write whole lines to standard output, erasing the progress line first."""
        with self._writing:
            self._erase()
            sys.stdout.write(text)

    def set_compiling(self, notice: str) -> None:
        self._compiling = notice[:1].lower() + notice[1:]
        # A notice that asks the user to act must outlast the progress line.
        if notice and not self._told and ("NUMBA_" in notice or not self._on_terminal):
            self._told = notice
            self.note(self._compiling)

    def watch(self, signals: socket.socket) -> None:
        """Redraw the line and act on Ctrl-C, until the other end of `signals` is closed."""
        signals.settimeout(_TICK_SECONDS)
        while True:
            try:
                if not (received := signals.recv(64)):
                    break
                for number in _EXIT_STATUSES.keys() & received:
                    self.exit_status = _EXIT_STATUSES[number]
                    self._on_ctrl_c()
            except TimeoutError:
                self._draw()
            if self.interrupted and (self._compiling or not self.can_stop_early):
                self._quit()
        self._erase()

    def _on_ctrl_c(self) -> None:
        if self._pressed_at is None:
            self._pressed_at = time.monotonic()
        elif time.monotonic() - self._pressed_at > _SAME_PRESS_SECONDS:
            self._quit()

    def _quit(self) -> None:
        try:
            self.note("interrupted")
        finally:
            os._exit(self.exit_status)

    def _draw(self) -> None:
        seconds = time.monotonic() - self._began
        if not self._on_terminal or seconds < _QUIET_SECONDS:
            return
        spinner = _SPINNER[int(seconds / _TICK_SECONDS) % len(_SPINNER)]
        text = self._compiling or self.describe()
        line, width = _fitted(f"{spinner} {seconds:.0f} s · {text}")
        with self._writing:
            # Spaces erase, since Windows' older console prints escape sequences as they are.
            self._write(f"\r{line}{' ' * (min(self._drawn_width, _usable_columns()) - width)}")
            self._drawn_width = width

    def _erase(self) -> None:
        with self._writing:
            if self._drawn_width:
                self._write(f"\r{' ' * min(self._drawn_width, _usable_columns())}\r")
            self._drawn_width = 0

    @staticmethod
    def _write(text: str) -> None:
        with contextlib.suppress(OSError):  # the terminal may have been closed
            print(text, end="", file=sys.stderr, flush=True)


def _usable_columns() -> int:
    """The cells that a line can take without wrapping, after which it could not be overwritten."""
    try:
        return (os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_COLUMNS) - 1
    except OSError:
        return _USUAL_COLUMNS - 1


def _fitted(text: str) -> tuple[str, int]:
    """As much of a text as there is room for, and its width in cells."""
    # The stream spells out what its encoding lacks, which makes the line longer.
    encoding = sys.stderr.encoding or "utf-8"
    text = text.encode(encoding, sys.stderr.errors or "replace").decode(encoding, "replace")
    room, width = _usable_columns(), 0
    for position, char in enumerate(text):
        cells = 2 if unicodedata.east_asian_width(char) in "WF" else 1
        if width + cells > room:
            return text[:position], width
        width += cells
    return text, width


@contextlib.contextmanager
def open_progress_line() -> Iterator[ProgressLine]:
    """Yield a progress line whose thread runs, and handles Ctrl-C, until the block ends."""
    status, (signals, wakeup) = ProgressLine(), socket.socketpair()
    wakeup.setblocking(False)
    earlier_wakeup = signal.set_wakeup_fd(wakeup.fileno())
    earlier = {number: signal.signal(number, lambda *_: None) for number in _EXIT_STATUSES}
    watcher = threading.Thread(target=status.watch, args=(signals,), daemon=True)
    watcher.start()
    try:
        yield status
    finally:
        signal.set_wakeup_fd(earlier_wakeup)
        wakeup.close()
        watcher.join()
        signals.close()
        for number, handler in earlier.items():
            signal.signal(number, handler)
