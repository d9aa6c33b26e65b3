"""Compiles kernels with numba, or loads them from the cache.

Kernels run without numba's runtime, so they can neither allocate nor count references. That makes
calls between them free, compiling quicker, and lets a cached one load without initialising the
compiler. They release the GIL.
"""

import contextlib
import threading
from collections.abc import Iterator
from types import FunctionType, SimpleNamespace
from typing import Any

import numpy.ma  # noqa: F401 (numba would import it at a kernel's first call)
from numba.core import caching, codegen, compiler, config, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from kplex.compiler.activity import (
    NotCompiled,
    clock_stopped,
    collector_paused,
    compile_ended,
    compile_started,
)
from kplex.compiler.cache import FolderCache
from kplex.compiler.machine_intrinsics import COMPILED_VERSIONS

_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

_thread = threading.local()
_dispatchers: dict[object, Any] = {}


@global_compiler_lock  # type: ignore[untyped-decorator]
def load(kernel: Any, args: tuple[object, ...], compiling: bool) -> bool:
    """Load a kernel's machine code for these arguments. Unless `compiling`, it may be missing."""
    dispatcher, _thread.may_compile = dispatcher_of(kernel), compiling
    try:
        dispatcher._compile_for_args(*args)
    except NotCompiled:
        return False
    finally:
        _thread.may_compile = False
    return True


def can_cache(kernel: Any) -> bool:
    """Whether there is a folder in which a kernel's machine code can be kept."""
    return not isinstance(dispatcher_of(kernel)._cache, caching.NullCache)


@global_compiler_lock  # type: ignore[untyped-decorator]
def dispatcher_of(marked: Any) -> Any:
    """numba's callable for a kernel or a helper. A kernel's raises `NotCompiled` if it is not."""
    if marked not in _dispatchers:
        is_helper = isinstance(marked, FunctionType)
        _dispatchers[marked] = (_helper_dispatcher if is_helper else _kernel_dispatcher)(marked)
    return _dispatchers[marked]


def _kernel_dispatcher(kernel: Any) -> Any:
    dispatcher = _dispatcher(kernel.function, _KernelCompiler, nogil=True)
    compile_afresh = dispatcher._compiler.compile

    def compile_if_allowed(*signature: Any) -> Any:
        if not getattr(_thread, "may_compile", False):
            raise NotCompiled
        compile_started(can_cache(kernel))
        try:
            with _compiler_settings():
                return compile_afresh(*signature)
        finally:
            compile_ended()

    dispatcher._compiler.compile = compile_if_allowed
    # Only a first call with some types runs these, to import plug-ins and look in the cache.
    for step in ("typeof_pyval", "_compile_for_args"):
        setattr(dispatcher, step, clock_stopped()(getattr(dispatcher, step)))
    with contextlib.suppress(RuntimeError):  # there is no writable folder
        dispatcher._cache = FolderCache(kernel.function)
    return dispatcher


def _helper_dispatcher(function: Any) -> Any:
    options = {"no_cpython_wrapper": True, "forceinline": function.is_inlined}
    dispatcher = _dispatcher(function, _HelperCompiler, **options)
    resolve = dispatcher.get_call_template

    # numba would compile the function again for each constant or narrower integer passed to it.
    def resolve_widened(args: Any, keywords: Any) -> Any:
        return resolve(tuple(map(_widened, args)), keywords)

    dispatcher.get_call_template = resolve_widened
    return dispatcher


def _widened(kind: Any) -> Any:
    if isinstance(kind, types.Tuple):
        return types.Tuple([types.unliteral(field) for field in kind])
    return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)


def _dispatcher(function: Any, pipeline: Any, **options: bool) -> Any:
    """A dispatcher for a copy of the function that calls the compiled version of each callee."""
    names = dict(function.__globals__)
    for name in names.keys() & function.__code__.co_names:
        if isinstance(callee := names[name], FunctionType) and callee in COMPILED_VERSIONS:
            names[name] = COMPILED_VERSIONS[callee]
        elif hasattr(callee, "is_inlined") or hasattr(callee, "is_compiled_for"):
            names[name] = dispatcher_of(callee)
    copy = FunctionType(function.__code__, names, function.__name__, function.__defaults__)
    # What `numba.njit` makes, unless NUMBA_DISABLE_JIT is set.
    return CPUDispatcher(copy, targetoptions=_OPTIONS | options, pipeline_class=pipeline)


@contextlib.contextmanager
def _compiler_settings() -> Iterator[None]:
    """Pause the garbage collector, and set NUMBA_DISABLE_JIT aside: it is for the user's code."""
    was_disabled, config.DISABLE_JIT = config.DISABLE_JIT, 0
    try:
        with collector_paused():
            yield
    finally:
        config.DISABLE_JIT = was_disabled


class _HelperLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Holds a helper's LLVM code only to be linked into kernels.

    numba would optimise each helper as a program and turn it into machine code that nobody calls,
    which is half of all the compiler's work.
    """

    codegen = SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _KernelLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Optimises a kernel once. numba's first, rougher pass only serves reference counting."""

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _KernelCompiler(compiler.Compiler):  # type: ignore[misc]
    """numba's pipeline, ending in a `_KernelLibrary`."""

    def __init__(self, typing_context: Any, target_context: Any, _: Any, *rest: Any) -> None:
        library = _KernelLibrary(target_context.codegen(), "kernel")
        library.enable_object_caching()
        super().__init__(typing_context, target_context, library, *rest)


class _HelperCompiler(compiler.Compiler):  # type: ignore[misc]
    """numba's pipeline, ending in a `_HelperLibrary`."""

    def __init__(self, typing_context: Any, target_context: Any, _: Any, *rest: Any) -> None:
        library = _HelperLibrary(target_context.codegen(), "helper")
        super().__init__(typing_context, target_context, library, *rest)
