"""The part of a large graph in which the tabu search walks, as a matrix.

Where the tabu search walks: in the whole graph that is left, or in one part after another.
"""

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s
from kplex.kernel.codes import UNLIMITED
from kplex.kernel.state import AdjacencyLists
from kplex.local_search import tabu


def around(lists: AdjacencyLists, seeds: Int32s, left: Int32s, size: int) -> Int32s:
    """The vertices of `left` with the most neighbours among the seeds; on a tie, the innermost."""
    reached = np.concatenate([neighbours(lists, v) for v in seeds.tolist()])
    tally = np.bincount(reached, minlength=len(lists.offsets))
    return np.sort(left[np.argsort(-tally[left], kind="stable")[:size]])


def miss_matrix(lists: AdjacencyLists, ranks: Int32s) -> NDArray[np.uint8]:
    # The last column takes the neighbours that lie outside.
    places = np.full(len(lists.offsets), len(ranks))
    places[ranks] = np.arange(len(ranks))
    misses = 1 - np.eye(len(ranks), len(ranks) + 1, dtype=np.uint8)
    for row, v in zip(misses, ranks.tolist(), strict=True):
        row[places.take(neighbours(lists, v))] = 0
    return np.ascontiguousarray(misses[:, :-1], np.uint8)


def neighbours(lists: AdjacencyLists, v: int) -> Int32s:
    return lists.adjacent[lists.offsets[v] : lists.offsets[v + 1]]


# A larger graph is walked a part at a time, and each part for this much work a vertex.
_WHOLE, _PART, _STAY = 512, 256, 200_000
# Cutting out a part costs about this much for each of its vertices, and for each of the graph's.
_CUTTING, _RANKING = 40_000, 300
_GOLDEN = 0.6180339887498949


class RegionSearch:
    """Work is in the units of `tabu.WORK`."""

    def __init__(self, k: int, lb: int, seed: int = 0) -> None:
        self._k, self._parts, self._allowed = k, 0, 0
        self._status = np.zeros(tabu.STATUS_SLOTS, np.int64)
        self._status[tabu.RANDOM] = seed
        self._walk: tabu.TabuState | None = None
        self._ranks, self._leave_at, self._cut_at_lb = np.zeros(0, np.int32), 0, lb

    def wander(self, lists: AdjacencyLists, best: Int32s, work: int) -> Int32s | None:
        """Go on for that much more work. Returns a k-plex larger than `best`, by rank."""
        self._allowed += work
        status, found = self._status, None
        status[tabu.BEST_SIZE] = len(best)
        if self._leave_at == UNLIMITED and len(best) > self._cut_at_lb:
            # The walk goes on undisturbed, unless the reduction has taken some of its vertices.
            self._cut_at_lb = len(best)
            if np.count_nonzero(np.diff(lists.offsets)) < len(self._ranks):
                self._leave_at = 0
        while status[tabu.WORK] < self._allowed:
            is_spent = status[tabu.WORK] >= self._leave_at
            if is_spent:
                self._cut_out(lists, best)
            if self._walk is None:
                status[tabu.WORK] = self._allowed
                break
            # The first walk in a part is paid for in advance, so that no round only prepares.
            until = max(self._allowed, int(status[tabu.WORK]) + _CUTTING * len(best) * is_spent)
            tabu.wander(self._walk, self._k, min(until, self._leave_at))
            if (size := status[tabu.BEST_SIZE]) > len(best):
                found = best = self._ranks[self._walk.best[:size]]
        return found

    def _cut_out(self, lists: AdjacencyLists, best: Int32s) -> None:
        """By turns, the surroundings of the best solution and of some other vertex."""
        ranks = left = np.flatnonzero(np.diff(lists.offsets)).astype(np.int32)
        size = min(max(_PART, 3 * len(best)), tabu.MOST_VERTICES)
        if min(size, len(left)) <= len(best):
            self._walk = None
            return
        if len(left) > max(_WHOLE, size):
            seeds = best[best < len(lists.offsets) - 1]
            if self._parts % 3 or not len(seeds):
                centre = int(left[int(self._parts * _GOLDEN % 1 * len(left))])
                seeds = around(lists, neighbours(lists, centre), left, len(best))
            ranks = around(lists, seeds, left, size)
        self._parts += 1
        self._status[tabu.WORK] += _CUTTING * len(ranks) + _RANKING * len(lists.offsets)
        leave_at = int(self._status[tabu.WORK]) + _STAY * len(ranks)
        self._ranks, self._leave_at = ranks, UNLIMITED if ranks is left else leave_at
        self._walk = tabu.new_walk(miss_matrix(lists, ranks), self._status)
