"""The array types that pictures are made of, and a cache for functions that take arrays."""

from collections.abc import Callable
from typing import Generic, TypeVar, TypeVarTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]
Flags = NDArray[np.bool_]


Args = TypeVarTuple("Args")
Result = TypeVar("Result")


class LastCallCache(Generic[*Args, Result]):
    """Remembers a function's last result. Unlike `lru_cache`, it takes arrays as arguments.

    Ints and tuples are compared by value, and all other arguments by identity.
    """

    def __init__(self, function: Callable[[*Args], Result]) -> None:
        self._function = function
        self._last: tuple[tuple[object, ...], Result] | None = None

    def __call__(self, *args: *Args) -> Result:
        given: tuple[object, ...] = args
        if self._last is None or not all(map(_same, given, self._last[0])):
            self._last = given, self._function(*args)
        return self._last[1]


def _same(new: object, old: object) -> bool:
    return new is old or (isinstance(new, int | tuple) and new == old)
