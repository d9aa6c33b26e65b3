"""Builds sorted, simple, symmetric adjacency lists from pairs of vertex numbers."""

import numpy as np

from kplex.arrays import Int32s, Int64s
from kplex.intrinsics.pointers import prefetch
from kplex.jit import kernel

# A large graph's lists are written all over memory, so their ends are fetched this far ahead.
_AHEAD = 12


def adjacency_lists(n: int, tails: Int32s, heads: Int32s) -> tuple[Int64s, Int32s]:
    """Offsets and neighbours in O(n + m). Loops and repeated pairs are dropped."""
    offsets = np.zeros(n + 1, np.int64)
    ends = np.empty(n, np.int64)
    neighbours = np.empty(2 * len(tails), np.int32)
    if not _scatter(tails, heads, offsets, ends, neighbours):
        unsorted, neighbours = neighbours, np.empty_like(neighbours)
        _sort_and_merge(offsets, ends, unsorted, neighbours)
    return offsets, neighbours[: offsets[n]]


@kernel
def _scatter(
    tails: Int32s, heads: Int32s, offsets: Int64s, ends: Int64s, neighbours: Int32s
) -> bool:
    """Fill the lists in the pairs' order; true if each came out strictly ascending."""
    for i in range(len(tails)):
        if tails[i] != heads[i]:
            offsets[tails[i] + 1] += 1
            offsets[heads[i] + 1] += 1
    for v in range(len(ends)):
        ends[v] = offsets[v]
        offsets[v + 1] += offsets[v]
    for i in range(len(tails)):
        if i + 2 * _AHEAD < len(tails):
            for side in (tails, heads):
                prefetch(ends, side[i + 2 * _AHEAD])
                prefetch(neighbours, ends[side[i + _AHEAD]])
        u, v = tails[i], heads[i]
        if u != v:
            neighbours[ends[u]] = v
            neighbours[ends[v]] = u
            ends[u] += 1
            ends[v] += 1
    for v in range(len(ends)):
        for slot in range(offsets[v] + 1, offsets[v + 1]):
            if neighbours[slot - 1] >= neighbours[slot]:
                return False
    return True


@kernel
def _sort_and_merge(offsets: Int64s, ends: Int64s, unsorted: Int32s, neighbours: Int32s) -> None:
    """Transposing a symmetric matrix sorts its rows, which puts repeats side by side."""
    n = len(ends)
    for v in range(n):
        ends[v] = offsets[v]
    for v in range(n):
        for slot in range(offsets[v], offsets[v + 1]):
            if slot + 2 * _AHEAD < offsets[n]:
                prefetch(ends, unsorted[slot + 2 * _AHEAD])
                prefetch(neighbours, ends[unsorted[slot + _AHEAD]])
            u = unsorted[slot]
            neighbours[ends[u]] = v
            ends[u] += 1
    kept = 0
    for v in range(n):
        start, previous = offsets[v], -1
        offsets[v] = kept
        for slot in range(start, ends[v]):
            if neighbours[slot] != previous:
                previous = neighbours[slot]
                neighbours[kept] = previous
                kept += 1
    offsets[n] = kept
