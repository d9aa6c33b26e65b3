"""Bitsets for kernels, with the syntax of Python's sets. `machine_bitsets.py` compiles them.

The two tiers agree as long as a kernel uses an expression such as `C - N[v]` before it changes the
operands, and changes a set that it is looping over only by discarding the current element.
"""

from collections.abc import Iterator
from typing import Any, cast

from kplex.compiler.arrays import Words

_from_bytes = int.from_bytes


class Bits:
    """A set of small integers, which are the bits of `value`. Iteration ascends."""

    __slots__ = ("value",)

    def __init__(self, value: int) -> None:
        self.value = value

    def __and__(self, other: "Bits") -> "Bits":
        return Bits(self.value & other.value)

    def __or__(self, other: "Bits") -> "Bits":
        return Bits(self.value | other.value)

    def __sub__(self, other: "Bits") -> "Bits":
        return Bits(self.value & ~other.value)

    def __len__(self) -> int:
        return self.value.bit_count()

    def __contains__(self, element: int) -> bool:
        return self.value >> element & 1 == 1

    def __iter__(self) -> Iterator[int]:
        left = self.value
        while left:
            lowest = left & -left
            yield lowest.bit_length() - 1
            left ^= lowest


class StoredBits(Bits):
    """A bitset that lies in an array, and can be changed."""

    __slots__ = ("_bytes",)

    def __init__(self, memory: memoryview) -> None:
        self._bytes = memory

    @property
    def value(self) -> int:  # type: ignore[override]
        return _from_bytes(self._bytes, "little")

    def add(self, element: int) -> None:
        self._bytes[element >> 3] |= 1 << (element & 7)

    def discard(self, element: int) -> None:
        self._bytes[element >> 3] &= ~(1 << (element & 7))

    def discard_first(self, count: int) -> None:
        for element in list(self)[: max(count, 0)]:
            self.discard(element)

    def assign(self, other: Bits) -> None:
        self._bytes[:] = other.value.to_bytes(len(self._bytes), "little")

    def clear(self) -> None:
        self._bytes[:] = bytes(len(self._bytes))


class BitMatrix(dict[int, StoredBits]):
    """Bitsets of one width, stored one after another."""

    def __init__(self, memory: memoryview, width: int) -> None:
        self._memory, self._width = memory, width

    def __missing__(self, row: int) -> StoredBits:
        bits = self[row] = StoredBits(self._memory[row * self._width : (row + 1) * self._width])
        return bits


def rows_at(array: Words, start: int, words: int) -> BitMatrix:
    """View a flat array, from `start` on, as rows of `words` words."""
    return BitMatrix(memoryview(cast(Any, array)).cast("B")[8 * start :], 8 * words)
