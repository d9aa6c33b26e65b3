"""The decorators that make kernels of Python functions, and the choice of their tier.

A kernel starts as plain Python, which needs no compiler and no numba. It changes to machine code
between two calls, once its input is large or it has run for long. All its state is in arrays, so
the change alters no result. Machine code that is not in the cache is compiled by another process
while the Python goes on, unless the input is too large for that.
"""

import contextlib
import functools
import gc
import importlib
import os
import threading
import time
from collections.abc import Callable
from types import ModuleType
from typing import Any, Generic, Literal, ParamSpec, TypeVar

import numpy as np

from kplex.compiler import activity, background
from kplex.compiler.activity import NotCompiled, clock_stopped, collector_paused
from kplex.errors import InputError

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Function = TypeVar("_Function", bound=Callable[..., Any])

Tier = Literal["auto", "python", "machine"]

# Python starts a kernel whose largest array is this small (4,000 edges), and goes on up to the
# second size while its machine code is being compiled.
_SMALL_BYTES, _BEARABLE_BYTES = 32 << 10, 256 << 10
# Machine code is due after this much processor time in Python. Loading it takes a few times that.
_PATIENCE_SECONDS = 0.08
# Calls this short are single steps, whose caller does more work than they do, so they count less.
_SHORT_CALL_SECONDS, _SHORT_CALL_WEIGHT = 0.003, 0.1

_forced: Tier | None = None
_machine: ModuleType | None = None
_ahead: list["Kernel[..., Any]"] = []
_thread = threading.local()


class Kernel(Generic[_Arguments, _Result]):
    """A function on arrays that runs as Python or as machine code, whichever pays.

    With `in_slices`, each call does a limited amount of work, however large its arrays are. A
    `stand_in` does the same work and compiles sooner, so it runs while this kernel compiles.
    """

    def __init__(
        self, function: Callable[_Arguments, _Result], in_slices: bool, machine_only: bool
    ) -> None:
        self.function, self._in_slices, self._machine_only = function, in_slices, machine_only
        self._python_seconds = 0.0
        self.stand_in: Kernel[_Arguments, _Result] | None = None
        self._compiled: Callable[..., _Result] | None = None
        functools.update_wrapper(self, function)

    def __call__(self, *args: _Arguments.args, **_: _Arguments.kwargs) -> _Result:
        if getattr(_thread, "is_interpreting", False):
            return self.function(*args, **_)  # one kernel calls another
        if self._compiled and _forced != "python":
            with contextlib.suppress(NotCompiled):
                return self._compiled(*args)
        if compiled := self._machine_code_for(args):
            return compiled(*args)
        began, _thread.is_interpreting = time.thread_time(), True
        try:
            with clock_stopped(if_=background.is_compiling(self)):
                return self.function(*map(_as_python, args), **_)
        finally:
            took = time.thread_time() - began
            self._python_seconds += took * (_SHORT_CALL_WEIGHT if took < _SHORT_CALL_SECONDS else 1)
            _thread.is_interpreting = False

    def is_compiled_for(self, *args: object) -> bool:
        """Whether a call would run as machine code. Loads or compiles that once it is due."""
        return self._machine_code_for(args) is not None

    def _machine_code_for(self, args: tuple[object, ...]) -> Callable[..., _Result] | None:
        tier, size = current_tier(), 0 if self._in_slices else _largest_array(args)
        if tier == "python" and not self._machine_only:
            return None
        must_wait = tier == "machine" or self._machine_only or size > _BEARABLE_BYTES
        is_due = must_wait or size > _SMALL_BYTES or self._python_seconds > _PATIENCE_SECONDS
        if not (is_due or _machine):
            return None
        with clock_stopped():
            if background.is_compiling(self) and not must_wait:
                is_ready = self.stand_in and not background.is_compiling(self.stand_in)
                return self.stand_in._load(args) if self.stand_in and is_ready else None
            if (compiled := self._load(args)) or not is_due:
                return compiled
            if tier == "auto":
                self._start_others()
            if not must_wait and self._start_compiling(args):
                return None
            background.wait_for(self)
            return self._load(args, compiling=True)

    def _load(
        self, args: tuple[object, ...], compiling: bool = False
    ) -> Callable[..., _Result] | None:
        if not _machine_code().load(self, args, compiling):
            return None
        compiled: Callable[..., _Result] = _machine_code().dispatcher_of(self)
        self._compiled = compiled
        return compiled

    def _start_compiling(self, args: tuple[object, ...]) -> bool:
        """Have another process compile this kernel into the cache. False if that cannot be done."""
        if self.stand_in and not self.stand_in._load(args):
            self.stand_in._start_compiling(args)
        return _machine_code().can_cache(self) and background.start(self, args)

    def _start_others(self) -> None:
        """Start on the search's kernels too, which an empty cache also lacks."""
        while _ahead:
            other = _ahead.pop()
            if other is not self and not other._load(args := background.usual_arguments(other)):
                other._start_compiling(args)


def kernel(function: Callable[_Arguments, _Result]) -> Kernel[_Arguments, _Result]:
    """Mark a function that Python calls, and whose work grows with its arrays."""
    return Kernel(function, in_slices=False, machine_only=False)


def sliced_kernel(function: Callable[_Arguments, _Result]) -> Kernel[_Arguments, _Result]:
    """Mark a kernel whose calls are short, such as one that handles a node of the search."""
    return Kernel(function, in_slices=True, machine_only=False)


def machine_kernel(function: Callable[_Arguments, _Result]) -> Kernel[_Arguments, _Result]:
    """Mark a kernel that never runs as Python, since it needs floats or integers that wrap."""
    return Kernel(function, in_slices=False, machine_only=True)


def compiled_ahead(marked: Kernel[_Arguments, _Result]) -> Kernel[_Arguments, _Result]:
    """Mark a kernel that starts to compile in the background as soon as any other has to."""
    _ahead.append(marked)
    return marked


def helper(function: _Function) -> _Function:
    """Mark a function that only kernels call."""
    vars(function)["is_inlined"] = False
    return function


def inlined(function: _Function) -> _Function:
    """Like `helper`, but copied into each caller, where constant arguments fold away."""
    vars(function)["is_inlined"] = True
    return function


def current_tier() -> Tier:
    """The tier that `use_tier` or the environment's KPLEX_TIER demands, or "auto"."""
    match _forced or os.environ.get("KPLEX_TIER") or "auto":
        case "auto" | "python" | "machine" as tier:
            return tier
        case other:
            raise InputError(f"KPLEX_TIER must be auto, python or machine, not {other!r}")


def use_tier(tier: Tier | None) -> None:
    """Run all kernels of this process in one tier from now on, or with None as usual."""
    global _forced
    _forced = tier


def _machine_code() -> ModuleType:
    """Import numba and the code that uses it, which takes a third of a second."""
    global _machine
    if _machine is None:
        with collector_paused():
            _machine = importlib.import_module("kplex.compiler.machine_code")
            if activity.freezes_numba:
                gc.freeze()
    return _machine


def _largest_array(argument: object) -> int:
    if isinstance(argument, tuple):
        return max(map(_largest_array, argument), default=0)
    return argument.nbytes if isinstance(argument, np.ndarray) else 0


def _as_python(argument: Any) -> Any:
    """Arrays as memoryviews, whose elements are Python's integers and so never overflow."""
    return background.map_arrays(memoryview, argument)
