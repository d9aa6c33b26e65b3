"""Small operations for kernels that numba lacks. `machine_intrinsics.py` compiles them."""

from typing import Any, Protocol

from numpy.typing import NDArray


class Ints(Protocol):
    """A pointer into an array of integers: one register, and no test for a negative index."""

    def __getitem__(self, index: int) -> int: ...
    def __setitem__(self, index: int, value: int) -> None: ...


def pointer(array: NDArray[Any], start: int) -> Ints:
    """Point at `array[start]`."""
    return array[start:]


def element(array: NDArray[Any], index: int) -> int:
    """`array[index]` as a 64-bit integer, with no test for a negative index."""
    value: int = array[index]
    return value


def count_bits(word: int) -> int:
    """The ones in a word. Unlike `len` of a bitset, a loop over this may use vector registers."""
    return word.bit_count()


def prefetch(array: NDArray[Any], index: Any) -> None:
    """Start to load an element into the processor's cache. An index out of range does no harm."""


def either(condition: bool, if_true: int, if_false: int) -> int:
    """Choose without a branch, for conditions too erratic for the branch predictor."""
    return if_true if condition else if_false
