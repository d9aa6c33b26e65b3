"""Compiles kernels into the cache in other processes, so that this one stays free to work.

A process finishes what it was asked even if this one ends first, so the next run finds it cached.
"""

import contextlib
import importlib
import os
import pickle
import sys
import threading
import types
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from kplex.compiler.activity import compile_ended, compile_started

_MOST_PROCESSES = 2

_changed = threading.Condition()
_processes: list["_CompilingProcess"] = []
_asked: set[bytes] = set()


class _CompilingProcess:
    """Another Python, which reads requests from a pipe and writes a line as it finishes each."""

    def __init__(self) -> None:
        import subprocess

        self.waiting: list[object] = []
        code = "from kplex.compiler.background import serve; serve()"
        path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", code],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            env=os.environ | {"PYTHONPATH": path, "KPLEX_TIER": "machine"},
            start_new_session=True,  # out of Ctrl-C's reach
        )
        threading.Thread(target=self._read_replies, name="compiling", daemon=True).start()

    def ask(self, kernel: object, request: bytes) -> None:
        assert self._process.stdin
        self._process.stdin.write(request)
        self.waiting.append(kernel)
        compile_started()

    def _read_replies(self) -> None:
        with self._process as process:
            assert process.stdout
            while process.stdout.readline() and self._finish_one():
                pass
            while self._finish_one():  # it has died
                pass

    def _finish_one(self) -> bool:
        """Strike off the oldest request. Returns whether there are more; if not, retires."""
        with _changed:
            if self.waiting:
                del self.waiting[0]
                compile_ended()
            if not self.waiting and self in _processes:
                _processes.remove(self)
            _changed.notify_all()
            return bool(self.waiting)


def start(kernel: Any, args: tuple[object, ...]) -> bool:
    """Ask for a kernel's machine code for arguments like these.

    Returns False if no process could be started, or if the same request has already failed.
    """
    empty = map_arrays(_empty_like, args, on_scalar=lambda value: type(value)())
    request = pickle.dumps((kernel.__module__, kernel.__name__, empty))
    with _changed:
        if is_compiling(kernel):
            return True
        if request in _asked:
            return False
        _asked.add(request)
        try:
            if len(_processes) < _MOST_PROCESSES:
                _processes.append(_CompilingProcess())
            min(_processes, key=lambda each: len(each.waiting)).ask(kernel, request)
        except OSError:
            return False
    return True


def is_compiling(kernel: object) -> bool:
    """Whether another process has been asked for this kernel, and has not finished it."""
    return any(kernel in process.waiting for process in tuple(_processes))


def wait_for(kernel: object) -> None:
    """Wait until no other process is compiling this kernel."""
    with _changed:
        _changed.wait_for(lambda: not is_compiling(kernel))


def serve() -> None:
    """The main loop of a compiling process."""
    with contextlib.suppress(EOFError):
        while True:
            module, name, args = pickle.load(sys.stdin.buffer)
            getattr(importlib.import_module(module), name).is_compiled_for(*args)
            with contextlib.suppress(OSError):  # the asker has ended
                os.write(sys.stdout.fileno(), b"\n")


def usual_arguments(kernel: Any) -> tuple[object, ...]:
    """Arguments of the types that a kernel's annotations name, with None where that is allowed."""
    hints = typing.get_type_hints(kernel.function)
    return tuple(_example(kind) for name, kind in hints.items() if name != "return")


def _example(kind: Any) -> object:
    if isinstance(kind, types.UnionType):
        return None
    if hasattr(kind, "_fields"):
        return kind(*map(_example, typing.get_type_hints(kind).values()))
    if not typing.get_args(kind):
        return kind()
    *shape, dtype = typing.get_args(kind)
    is_matrix = shape == [tuple[int, int]]
    return np.zeros((0, 0) if is_matrix else 0, (typing.get_args(dtype) or [dtype])[0])


def map_arrays(
    on_array: Callable[[Any], object], value: Any, on_scalar: Callable[[Any], object] | None = None
) -> Any:
    """A kernel's argument with each array in it converted, and numpy's scalars made plain."""
    if isinstance(value, np.ndarray):
        return on_array(value)
    if isinstance(value, tuple):
        fields = [map_arrays(on_array, field, on_scalar) for field in value]
        return getattr(value, "_make", tuple)(fields)
    if on_scalar:
        return on_scalar(value)
    return value.item() if isinstance(value, np.generic) else value


def _empty_like(array: Any) -> "_EmptyArray":
    return _EmptyArray(array.ndim, array.dtype.str, array.flags.writeable)


class _EmptyArray(typing.NamedTuple):
    """Unpickles as an array of a given type. A pickled array would forget that it is read-only."""

    dimensions: int
    dtype: str
    is_writable: bool

    def __reduce__(self) -> Any:
        return _empty_array, tuple(self)


def _empty_array(dimensions: int, dtype: str, is_writable: bool) -> Any:
    array = np.zeros((0,) * dimensions, dtype)
    array.flags.writeable = is_writable
    return array
