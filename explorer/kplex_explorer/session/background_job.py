"""Runs another search on a thread of its own, while a command goes on answering to keys."""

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

_SECONDS_BETWEEN_LOOKS = 0.03


def run_aside(
    session: Session, work: Callable[[Poll], _Outcome], meanwhile: Callable[[], Reply]
) -> Generator[float, None, _Outcome]:
    """`work` gets a function to call now and then, which raises once this job is closed."""
    is_closed, outcome = threading.Event(), Future[_Outcome]()

    def poll() -> None:
        if is_closed.is_set():
            raise Cancelled

    def run() -> None:
        try:
            outcome.set_result(work(poll))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="aside", daemon=True).start()
    try:
        while not outcome.done():
            session.answer = meanwhile()
            yield _SECONDS_BETWEEN_LOOKS
    finally:
        is_closed.set()
        session.answer = None
    return outcome.result()
