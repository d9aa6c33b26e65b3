"""A hash table in arrays, with which a kernel numbers labels in the order of their first use.

`pool` holds the labels' bytes, each followed by a zero, which no text contains. A slot is two
words: 32 bits of the label's hash above its number plus one, and its offset in the pool.
"""

import secrets
from collections.abc import Collection

import numpy as np

from kplex.compiler.arrays import Int64s
from kplex.compiler.intrinsics import prefetch
from kplex.compiler.jit import helper, inlined, machine_kernel
from kplex.io.tables.scan_numbers import Bytes, byte_at

ABSENT = -1
# The fields of `state`.
_COUNT, _POOL_END, _SEED = range(3)

_FIRST_SLOTS = 1 << 10
_LOW_HALF = (1 << 32) - 1
_MIXER = 0x2545F4914F6CDD1D


class LabelTable:
    """The arrays of the hash table, which Python allocates and grows between a kernel's calls.

    The `reserved` labels take the first numbers. `room` bounds the bytes of all the others.
    """

    def __init__(self, reserved: Collection[str], room: int) -> None:
        text = "".join(f"{label}\0" for label in reserved).encode()
        # Pages that are never written cost nothing.
        self.pool = np.empty(len(text) + room, np.uint8)
        self.pool[: len(text)] = np.frombuffer(text, np.uint8)
        # With a known seed, a file could be made whose labels all collide.
        self.state = np.array([len(reserved), len(text), secrets.randbits(63)], np.int64)
        self._taken = len(text)
        self.grow()

    @property
    def is_full(self) -> bool:
        return bool(4 * self.state[_COUNT] >= len(self.slots))

    def grow(self) -> None:
        """Allocate slots for at least twice the labels, and enter the labels in them."""
        slots = max(_FIRST_SLOTS, 1 << int(2 * self.state[_COUNT]).bit_length())
        self.slots: Int64s = np.zeros(2 * slots, np.int64)
        _refill(self.slots, self.pool, self.state)

    def take_new(self) -> list[str]:
        """The labels added since the last call."""
        start, self._taken = self._taken, int(self.state[_POOL_END])
        return self.pool[start : self._taken].tobytes().decode().split("\0")[:-1]


@inlined
def has_room(slots: Int64s, state: Int64s) -> bool:
    return bool(4 * state[_COUNT] < len(slots))


@inlined
def hash_label(data: Bytes, start: int, end: int, slots: Int64s, state: Int64s) -> int:
    """The 32-bit hash of `data[start:end]`. It also prefetches the label's slot."""
    mixed = state[_SEED]
    for at in range(start, end):
        mixed = (mixed ^ byte_at(data, at)) * _MIXER
        mixed ^= mixed >> 32 & _LOW_HALF
    code: int = mixed * _MIXER >> 32 & _LOW_HALF
    prefetch(slots, 2 * code & len(slots) - 1)
    return code


@helper
def _slot(data: Bytes, start: int, end: int, code: int, slots: Int64s, pool: Bytes) -> int:
    """The slot that holds a label, or the empty one in which it belongs."""
    slot = 2 * code & len(slots) - 1
    while slots[slot]:
        if slots[slot] >> 32 & _LOW_HALF == code:
            at, shift = start, slots[slot + 1] - start
            while at < end and byte_at(pool, at + shift) == byte_at(data, at):
                at += 1
            if at == end and byte_at(pool, at + shift) == 0:
                break
        slot = slot + 2 & len(slots) - 1
    return slot


@inlined
def find_label(data: Bytes, start: int, end: int, code: int, slots: Int64s, pool: Bytes) -> int:
    """A label's number, or ABSENT."""
    number: int = (slots[_slot(data, start, end, code, slots, pool)] & _LOW_HALF) - 1
    return number


@helper
def add_label(
    data: Bytes, start: int, end: int, code: int, slots: Int64s, pool: Bytes, state: Int64s
) -> int:
    """A label's number, which is the next one if it is new."""
    slot = _slot(data, start, end, code, slots, pool)
    if not slots[slot]:
        offset = state[_POOL_END]
        for at in range(start, end):
            pool[offset + at - start] = data[at]
        pool[offset + end - start] = 0
        state[_POOL_END] += end - start + 1
        state[_COUNT] += 1
        slots[slot], slots[slot + 1] = code << 32 | state[_COUNT], offset
    number: int = (slots[slot] & _LOW_HALF) - 1
    return number


@machine_kernel
def _refill(slots: Int64s, pool: Bytes, state: Int64s) -> None:
    """Enter every label of the pool in empty slots."""
    start = 0
    for number in range(state[_COUNT]):
        end = start
        while pool[end]:
            end += 1
        code = hash_label(pool, start, end, slots, state)
        slot = _slot(pool, start, end, code, slots, pool)
        slots[slot], slots[slot + 1] = code << 32 | number + 1, start
        start = end + 1
