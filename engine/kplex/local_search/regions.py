"""Runs the tabu search on the reduced graph: on all of it if small, else region by region."""

import numpy as np
from numpy.typing import NDArray

from kplex.compiler.arrays import Int32s
from kplex.kernel.codes import UNLIMITED
from kplex.kernel.state import AdjacencyLists
from kplex.local_search import tabu
from kplex.reduce.warm_start import GOLDEN_RATIO

# A larger graph is searched a region at a time, and each region for this much work a vertex.
_MOST_SEARCHED_WHOLE, _REGION_SIZE, _WORK_PER_VERTEX = 512, 256, 200_000
# Extracting a region costs about this much for each of its vertices, and for each of the graph's.
_CUTTING, _RANKING = 40_000, 300


class RegionSearch:
    """A tabu search that keeps its state between runs. Work is in the units of `tabu.WORK`."""

    def __init__(self, k: int, lb: int, seed: int = 0) -> None:
        self._k, self._regions_tried, self._allowed = k, 0, 0
        self._status = np.zeros(tabu.STATUS_SLOTS, np.int64)
        self._status[tabu.RANDOM] = seed
        self._state: tabu.TabuState | None = None
        self._ranks, self._leave_at, self._cut_at_lb = np.zeros(0, np.int32), 0, lb

    def run(self, lists: AdjacencyLists, best: Int32s, work: int) -> Int32s | None:
        """Search for that much more work. Returns a k-plex larger than `best`, by rank, if any."""
        self._allowed += work
        status, found = self._status, None
        status[tabu.BEST_SIZE] = len(best)
        if self._leave_at == UNLIMITED and len(best) > self._cut_at_lb:
            # The search goes on undisturbed, unless the reduction has taken some of its vertices.
            self._cut_at_lb = len(best)
            if np.count_nonzero(np.diff(lists.offsets)) < len(self._ranks):
                self._leave_at = 0
        while status[tabu.WORK] < self._allowed:
            is_new = status[tabu.WORK] >= self._leave_at
            if is_new:
                self._choose_region(lists, best)
            if self._state is None:
                status[tabu.WORK] = self._allowed
                break
            # The first run in a region is paid for in advance, so that no round only prepares.
            until = max(self._allowed, int(status[tabu.WORK]) + _CUTTING * len(best) * is_new)
            tabu.run(self._state, self._k, min(until, self._leave_at))
            if (size := status[tabu.BEST_SIZE]) > len(best):
                found = best = self._ranks[self._state.best[:size]]
        return found

    def _choose_region(self, lists: AdjacencyLists, best: Int32s) -> None:
        """Start on a new region: in turn, around the best solution and around other vertices."""
        ranks = left = np.flatnonzero(np.diff(lists.offsets)).astype(np.int32)
        size = min(max(_REGION_SIZE, 3 * len(best)), tabu.MOST_VERTICES)
        if min(size, len(left)) <= len(best):
            self._state = None
            return
        if len(left) > max(_MOST_SEARCHED_WHOLE, size):
            seeds = best[best < len(lists.offsets) - 1]
            if self._regions_tried % 3 or not len(seeds):
                centre = int(left[int(self._regions_tried * GOLDEN_RATIO % 1 * len(left))])
                seeds = _nearest(lists, _neighbours(lists, centre), left, len(best))
            ranks = _nearest(lists, seeds, left, size)
        self._regions_tried += 1
        self._status[tabu.WORK] += _CUTTING * len(ranks) + _RANKING * len(lists.offsets)
        leave_at = int(self._status[tabu.WORK]) + _WORK_PER_VERTEX * len(ranks)
        self._ranks, self._leave_at = ranks, UNLIMITED if ranks is left else leave_at
        self._state = tabu.new_state(_miss_matrix(lists, ranks), self._status)


def _nearest(lists: AdjacencyLists, seeds: Int32s, left: Int32s, size: int) -> Int32s:
    """The vertices of `left` with the most neighbours among the seeds; on a tie, the innermost."""
    reached = np.concatenate([_neighbours(lists, v) for v in seeds.tolist()])
    tally = np.bincount(reached, minlength=len(lists.offsets))
    return np.sort(left[np.argsort(-tally[left], kind="stable")[:size]])


def _miss_matrix(lists: AdjacencyLists, ranks: Int32s) -> NDArray[np.uint8]:
    """The matrix with a 1 for each pair of these vertices that is not adjacent."""
    # The last column takes the neighbours that lie outside.
    places = np.full(len(lists.offsets), len(ranks))
    places[ranks] = np.arange(len(ranks))
    misses = 1 - np.eye(len(ranks), len(ranks) + 1, dtype=np.uint8)
    for row, v in zip(misses, ranks.tolist(), strict=True):
        row[places.take(_neighbours(lists, v))] = 0
    return np.ascontiguousarray(misses[:, :-1], np.uint8)


def _neighbours(lists: AdjacencyLists, v: int) -> Int32s:
    return lists.adjacent[lists.offsets[v] : lists.offsets[v + 1]]
