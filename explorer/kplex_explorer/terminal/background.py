"""Runs engine calls off the UI thread.

The threads are daemons: a first call may compile for some seconds and cannot be interrupted, and
Textual's own thread workers would hold up quitting for that long.
"""

import asyncio
import contextlib
import contextvars
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from textual.message_pump import MessagePump

_Result = TypeVar("_Result")


def delivery_to(node: MessagePump) -> Callable[[Callable[[Any], object], object], None]:
    """A function by which any thread has a callback called on the UI thread, without waiting."""
    loop, context = asyncio.get_running_loop(), contextvars.copy_context()

    def deliver(callback: Callable[[Any], object], value: object) -> None:
        with contextlib.suppress(RuntimeError):  # the app has quit, and its loop is closed
            loop.call_soon_threadsafe(node.call_later, callback, value, context=context)

    return deliver


def raise_again(error: Exception) -> None:
    """Raise, on the UI thread, an error that another thread caught."""
    raise error


class LatestJobRunner:
    """Runs one job at a time on a thread. Of those asked for meanwhile, only the newest runs.

    `compiling` gets a notice when a kernel starts to compile, and "" when it has.
    """

    def __init__(self, node: MessagePump, compiling: Callable[[str], object]) -> None:
        self._node, self._compiling = node, compiling
        self._waiting: Callable[[], None] | None = None
        self.is_busy = False

    def run(self, work: Callable[[], _Result], done: Callable[[_Result], object]) -> None:
        """Call `work` on a thread, then `done` with its result on the UI thread.

        `done` is skipped if a newer job is waiting. An exception is raised again on the UI thread.
        """
        if self.is_busy:
            self._waiting = partial(self.run, work, done)
            return
        self.is_busy, deliver = True, delivery_to(self._node)

        def run_on_thread() -> None:
            try:
                from kplex.compiler.activity import watch_compiling

                with watch_compiling(partial(deliver, self._compiling)):
                    result = work()
            except Exception as error:
                deliver(raise_again, error)
            else:
                deliver(partial(self._finish, done), result)

        threading.Thread(target=run_on_thread, daemon=True).start()

    def _finish(self, done: Callable[[_Result], object], result: _Result) -> None:
        self.is_busy, waiting, self._waiting = False, self._waiting, None
        if waiting:
            waiting()
        else:
            done(result)
