"""Starts the full-screen app from a command, and ends it if its terminal goes away."""

import argparse
import io
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.io.document import MAX_BYTES
from kplex_explorer.cli.output import HUNG_UP
from kplex_explorer.inputs.example import Example
from kplex_explorer.inputs.sources import SearchRequest

if TYPE_CHECKING:
    from kplex_explorer.teaching.practice import Practice


def add_window_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--window", action="store_true", help="also show the pictures in a browser window"
    )


def run_app(
    request: SearchRequest | None = None,
    *,
    lesson: bool | Example = False,
    window: bool = False,
    sandbox: tuple[Example, Path | None] | None = None,
    practice: "Practice | None" = None,
) -> int:
    """Run the app and return its exit status.

    It opens on the search, lesson, sandbox or practice that is given, or else on the start screen.
    It loads the graph itself, once its first screen is up.
    """
    _attach_terminal(keep_input=request is not None and request.source.name == "-")
    from kplex_explorer.terminal.app import KplexApp

    # The search and the screen hand the GIL to and fro often; 5 ms each time would add up.
    sys.setswitchinterval(0.0005)
    app = KplexApp(request, lesson=lesson, window=window, sandbox=sandbox, practice=practice)
    _end_with_terminal(app.rescue_examples)
    app.run()
    if app.failure is not None:
        raise InputError(app.failure)
    return app.return_code or 0


def _end_with_terminal(rescue: Callable[[], None]) -> None:
    """Arrange to call `rescue` and exit when the terminal closes or the process is told to end.

    The terminal is also polled: a parent such as make may withhold SIGHUP, and Textual would then
    spin for ever.
    """
    terminal, ending = sys.stderr.fileno(), threading.Lock()

    def end(status: int) -> None:
        if ending.acquire(blocking=False):
            try:
                rescue()
            finally:
                os._exit(status)  # there is no screen left to restore

    def watch() -> None:
        while os.isatty(terminal):
            time.sleep(1)
        end(HUNG_UP)

    threading.Thread(target=watch, daemon=True).start()
    for number in signal.Signals:
        if number.name in ("SIGHUP", "SIGTERM"):
            signal.signal(number, lambda caught, _: end(128 + caught))


def _attach_terminal(keep_input: bool) -> None:
    """Require a terminal. With `keep_input`, keep the piped graph and read keys from the tty."""
    # Textual draws on standard error and reads keys from standard input.
    if not (sys.stderr.isatty() and (keep_input or sys.stdin.isatty())):
        raise InputError(
            "the explorer needs a terminal. Without one, use `kplex solve`, `why` or `serve`."
        )
    if not keep_input:
        return
    if not hasattr(os, "ttyname"):
        raise InputError("on this system the explorer cannot read standard input. Name a file.")
    keys = sys.stdin.fileno()
    sys.stdin = _KeptInput()
    with open(os.ttyname(sys.stderr.fileno()), "r+b", buffering=0) as terminal:
        os.dup2(terminal.fileno(), keys)


class _KeptInput:
    """Replaces `sys.stdin` with a copy of what was piped in, which can be read many times."""

    def __init__(self) -> None:
        kept = io.BytesIO()
        while kept.tell() <= MAX_BYTES and (chunk := sys.stdin.buffer.read(1 << 22)):
            kept.write(chunk)
        self._data = kept.getvalue()

    @property
    def buffer(self) -> io.BytesIO:
        return io.BytesIO(self._data)
