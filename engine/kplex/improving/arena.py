"""The part of a large graph in which the tabu search walks, as a matrix."""

import numpy as np
from numpy.typing import NDArray

from kplex.arrays import Int32s
from kplex.kernel.state import Lists


def around(lists: Lists, seeds: Int32s, left: Int32s, size: int) -> Int32s:
    """The vertices of `left` with the most neighbours among the seeds; on a tie, the innermost."""
    reached = np.concatenate([neighbours(lists, v) for v in seeds.tolist()])
    tally = np.bincount(reached, minlength=len(lists.offsets))
    return np.sort(left[np.argsort(-tally[left], kind="stable")[:size]])


def miss_matrix(lists: Lists, ranks: Int32s) -> NDArray[np.uint8]:
    # The last column takes the neighbours that lie outside.
    places = np.full(len(lists.offsets), len(ranks))
    places[ranks] = np.arange(len(ranks))
    misses = 1 - np.eye(len(ranks), len(ranks) + 1, dtype=np.uint8)
    for row, v in zip(misses, ranks.tolist(), strict=True):
        row[places.take(neighbours(lists, v))] = 0
    return np.ascontiguousarray(misses[:, :-1], np.uint8)


def neighbours(lists: Lists, v: int) -> Int32s:
    return lists.adjacent[lists.offsets[v] : lists.offsets[v + 1]]
