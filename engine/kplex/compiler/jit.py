"""The decorators that turn Python functions into kernels, and a clock that leaves compiling out.

Kernels run without numba's runtime, so they can neither allocate nor count references. That
makes calls between them free, compiling quicker, and lets a cached one load without
initialising the compiler.
"""

import contextlib
import gc
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

from numba.core import config, event, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from kplex.compiler.cache import FolderCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = _dispatcher(function, nogil=True)
    dispatcher.compile = global_compiler_lock(_collector_paused()(_jit_on()(dispatcher.compile)))
    # Only a kernel's first call runs these, to import plug-ins and find its compiled version.
    # Under the lock they count as loading, which `work_clock` leaves out.
    for step in ("typeof_pyval", "_compile_for_args"):
        setattr(dispatcher, step, global_compiler_lock(getattr(dispatcher, step)))
    # With no writable cache folder, each process compiles for itself.
    with contextlib.suppress(RuntimeError):
        dispatcher._cache = FolderCache(function)
    return cast(_Function, dispatcher)


def helper(function: _Function) -> _Function:
    """Compile a function that only kernels call."""
    return _internal(function, forceinline=False)


def inlined(function: _Function) -> _Function:
    """Like `helper`, but copied into each caller, where constant arguments fold away."""
    return _internal(function, forceinline=True)


def _internal(function: _Function, forceinline: bool) -> _Function:
    dispatcher = _dispatcher(function, no_cpython_wrapper=True, forceinline=forceinline)
    resolve = dispatcher.get_call_template

    # numba would compile the function again for each constant or narrower integer passed to it.
    def resolve_widened(args: Any, keywords: Any) -> Any:
        return resolve(tuple(map(_widened, args)), keywords)

    dispatcher.get_call_template = resolve_widened
    return cast(_Function, dispatcher)


def _widened(kind: Any) -> Any:
    if isinstance(kind, types.Tuple):
        return types.Tuple([types.unliteral(field) for field in kind])
    return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)


def _dispatcher(function: Callable[..., Any], **options: bool) -> Any:
    # What `numba.njit` makes, unless NUMBA_DISABLE_JIT is set.
    return CPUDispatcher(function, targetoptions=_OPTIONS | options)


@contextlib.contextmanager
def _jit_on() -> Iterator[None]:
    """NUMBA_DISABLE_JIT is for debugging the user's own code. Intrinsics cannot run as Python."""
    was_disabled, config.DISABLE_JIT = config.DISABLE_JIT, 0
    try:
        yield
    finally:
        config.DISABLE_JIT = was_disabled


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """The compiler makes millions of objects, and looking for cycles among them takes seconds."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class _CompileTimer(event.Listener):  # type: ignore[misc]
    """Times one kind of numba event, whose occurrences nest, for each thread."""

    def __init__(self, kind: str) -> None:
        self._thread = threading.local()
        self.observers: list[Callable[[bool], None]] = []
        event.register(kind, self)

    def on_start(self, _: Any) -> None:
        self._thread.depth = getattr(self._thread, "depth", 0) + 1
        if self._thread.depth == 1:
            self._thread.began = time.perf_counter()
            self._announce(True)

    def on_end(self, _: Any) -> None:
        self._thread.depth -= 1
        if self._thread.depth == 0:
            self._thread.seconds = self.seconds + time.perf_counter() - self._thread.began
            self._announce(False)

    def _announce(self, active: bool) -> None:
        for observer in tuple(self.observers):
            observer(active)

    @property
    def seconds(self) -> float:
        return getattr(self._thread, "seconds", 0.0)


_compiling = _CompileTimer("numba:compile")
_compiling_or_loading = _CompileTimer("numba:compiler_lock")


def work_clock() -> float:
    """Seconds on a clock that stands still while this thread compiles or loads a kernel."""
    return time.perf_counter() - _compiling_or_loading.seconds


@contextlib.contextmanager
def watch_compiling(observer: Callable[[bool], None]) -> Iterator[None]:
    """Call `observer(True)` when a kernel missing from the cache starts to compile, then False."""
    _compiling.observers.append(observer)
    try:
        yield
    finally:
        _compiling.observers.remove(observer)
