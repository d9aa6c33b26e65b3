"""When the tabu search runs, where, and for how long. All follows from node numbers and lb."""

from dataclasses import dataclass

import numpy as np

from kplex.arrays import Int32s
from kplex.improving import arena, tabu
from kplex.kernel.codes import UNLIMITED
from kplex.kernel.state import Lists

# In the units of `tabu.WORK`, each under 0.1 ns. A node costs about _NODE_WORK · (_BASE + lb).
_NODE_WORK, _BASE = 100, 40
# The search's work before the first round, and the most between two, which keeps each one short.
_FIRST_ROUND, _LONGEST_GAP = 500_000_000, 2_500_000_000
# From this k on the first solution is often short, so rounds begin earlier and at first take more.
_LARGE_K, _LARGE_K_FACTOR, _HEAD_START = 10, 4, 50_000_000
# The rounds take one part in so many of the search's work: just after a find, and at the least.
_BEST_SHARE, _LEAST_SHARE = 12, 28
# A larger graph is walked a part at a time, and each part for this much work a vertex.
_WHOLE, _PART, _STAY = 512, 256, 200_000
# Cutting out a part costs about this much for each of its vertices, and for each of the graph's.
_CUTTING, _RANKING = 40_000, 300
_GOLDEN = 0.6180339887498949


@dataclass(frozen=True)
class Leap:
    """A round that raised lb to `size`. `round` counts from 1."""

    size: int
    round: int


class LocalSearch:
    """A round is `due` once that node has been visited. `leaps` holds the finds, by node."""

    def __init__(self, k: int, lb: int, is_on: bool) -> None:
        self._k, self._boost = k, _LARGE_K_FACTOR if k >= _LARGE_K else 1
        self._node_work = _NODE_WORK * (_BASE + lb)
        self._gap = max(1, _FIRST_ROUND // self._boost**2 // self._node_work)
        self.due = self._gap if is_on else UNLIMITED
        self.leaps: dict[int, Leap] = {}
        self._rounds, self._parts, self._share = 0, 0, _LEAST_SHARE
        self._allowed = _HEAD_START if k >= _LARGE_K else 0
        self._status = np.zeros(tabu.STATUS_SLOTS, np.int64)
        self._walk: tabu.Walk | None = None
        self._ranks, self._leave_at, self._cut_at_lb = np.zeros(0, np.int32), 0, lb

    def run(self, node: int, lists: Lists, best: Int32s) -> Int32s | None:
        """One round on the graph that is left. Returns a k-plex larger than `best`, by rank."""
        self._rounds += 1
        self._allowed += self._gap * self._node_work * self._boost // self._share
        found = self._wander(lists, best)
        shrunk = min(self._share + 4, _LEAST_SHARE * self._boost)
        self._share = shrunk if found is None else _BEST_SHARE
        self._gap = max(1, min(node // 2, _LONGEST_GAP // self._boost // self._node_work))
        self.due = node + self._gap
        if found is not None:
            self.leaps[node] = Leap(len(found), self._rounds)
        return found

    def has_found(self, size: int) -> bool:
        return any(leap.size == size for leap in self.leaps.values())

    def _wander(self, lists: Lists, best: Int32s) -> Int32s | None:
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

    def _cut_out(self, lists: Lists, best: Int32s) -> None:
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
                seeds = arena.around(lists, arena.neighbours(lists, centre), left, len(best))
            ranks = arena.around(lists, seeds, left, size)
        self._parts += 1
        self._status[tabu.WORK] += _CUTTING * len(ranks) + _RANKING * len(lists.offsets)
        leave_at = int(self._status[tabu.WORK]) + _STAY * len(ranks)
        self._ranks, self._leave_at = ranks, UNLIMITED if ranks is left else leave_at
        self._walk = tabu.new_walk(arena.miss_matrix(lists, ranks), self._status)
