"""What goes with compiling: notices to the user, and a clock that leaves its time out."""

import contextlib
import gc
import threading
import time
from collections.abc import Callable, Iterator

_ONCE = "Compiling the solver for this machine, which is needed only once"
_EVERY_RUN = (
    "Compiling the solver, which every run must do until NUMBA_CACHE_DIR names a writable folder"
)

_thread = threading.local()
_lock = threading.RLock()
_observers: list[Callable[[str], None]] = []
_under_way = 0

freezes_numba = False
"""Set by a program to keep numba's many lasting objects out of the garbage collector's way."""


class NotCompiled(Exception):
    """A kernel has no machine code for its arguments yet, and was not allowed to compile it."""


def work_clock() -> float:
    """Seconds on a clock that stands still while this thread loads or awaits machine code."""
    return time.perf_counter() - getattr(_thread, "stopped_seconds", 0.0)


@contextlib.contextmanager
def clock_stopped(if_: bool = True) -> Iterator[None]:
    """Stop this thread's `work_clock` for a block."""
    reading = work_clock()
    try:
        yield
    finally:
        if if_:
            _thread.stopped_seconds = time.perf_counter() - reading


@contextlib.contextmanager
def watch_compiling(observer: Callable[[str], None]) -> Iterator[None]:
    """Call `observer` with a notice when compiling starts, and with "" when all of it has ended."""
    with _lock:
        _observers.append(observer)
    try:
        yield
    finally:
        with _lock:
            _observers.remove(observer)


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, which would search numba's millions of objects for cycles."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def compile_started(can_cache: bool = True) -> None:
    """Count one more compile as under way."""
    _announce(1, _ONCE if can_cache else _EVERY_RUN)


def compile_ended() -> None:
    """Count one compile as over."""
    _announce(-1, "")


def _announce(change: int, notice: str) -> None:
    global _under_way
    with _lock:
        _under_way += change
        if notice or not _under_way:
            for observer in _observers:
                observer(notice)
