"""Runs a second search on its own thread, so that the command waiting for it can be stopped."""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator
from concurrent.futures import Future
from typing import TYPE_CHECKING, TypeVar

from kplex.errors import Cancelled
from kplex_explorer.session.snapshot import Reply

if TYPE_CHECKING:
    from kplex_explorer.session.session import Session

_Outcome = TypeVar("_Outcome")
Poll = Callable[[], None]

_SECONDS_BETWEEN_CHECKS = 0.03


def run_in_background(
    session: Session, work: Callable[[Poll], _Outcome], progress_reply: Callable[[], Reply]
) -> Generator[float, None, _Outcome]:
    """Run `work` on a new thread, and return its result, as part of a controller's job.

    Until then the screen shows `progress_reply()`. `work` gets a function to call now and then,
    which raises `Cancelled` once the user has stopped the job.
    """
    is_closed, outcome = threading.Event(), Future[_Outcome]()

    def poll() -> None:
        if is_closed.is_set():
            raise Cancelled

    def run() -> None:
        try:
            outcome.set_result(work(poll))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="background search", daemon=True).start()
    try:
        while not outcome.done():
            session.answer = progress_reply()
            yield _SECONDS_BETWEEN_CHECKS
    finally:
        is_closed.set()
        session.answer = None
    return outcome.result()
