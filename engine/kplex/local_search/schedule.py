"""When the tabu search runs, and for how long. Only node numbers and lb decide, never a clock."""

from dataclasses import dataclass

from kplex.compiler.arrays import Int32s
from kplex.kernel.codes import UNLIMITED
from kplex.kernel.state import AdjacencyLists
from kplex.local_search.regions import RegionSearch

# In the units of `tabu.WORK`, each under 0.1 ns. A node costs about _NODE_WORK · (_BASE + lb).
_NODE_WORK, _BASE = 100, 40
# The search's work before the first round, and the most between two, which keeps each one short.
_FIRST_ROUND, _LONGEST_GAP = 500_000_000, 2_500_000_000
# From this k on the first solution is often short, so rounds begin earlier and at first take more.
_LARGE_K, _LARGE_K_FACTOR, _HEAD_START = 10, 4, 50_000_000
# The rounds take one part in so many of the search's work: just after a find, and at the least.
_BEST_SHARE, _LEAST_SHARE = 12, 28


@dataclass(frozen=True)
class LocalImprovement:
    """A round of the local search that raised lb to `size`. `round` counts from 1."""

    size: int
    round: int


class LocalSearch:
    """The rounds of local search that one tree search runs between its nodes.

    `due` is the node after which the next round runs. `improvements` maps a node to what
    the round after it found.
    """

    def __init__(self, k: int, lb: int, is_on: bool) -> None:
        self._boost = _LARGE_K_FACTOR if k >= _LARGE_K else 1
        self._node_work = _NODE_WORK * (_BASE + lb)
        self._gap = max(1, _FIRST_ROUND // self._boost**2 // self._node_work)
        self.due = self._gap if is_on else UNLIMITED
        self.improvements: dict[int, LocalImprovement] = {}
        self._rounds, self._share, self._regions = 0, _LEAST_SHARE, RegionSearch(k, lb)

    def run(self, node: int, lists: AdjacencyLists, best: Int32s) -> Int32s | None:
        """One round on the graph that is left. Returns a k-plex larger than `best`, by rank."""
        self._rounds += 1
        work = self._gap * self._node_work * self._boost // self._share
        if self._rounds == 1 and self._boost > 1:
            work += _HEAD_START
        found = self._regions.run(lists, best, work)
        shrunk = min(self._share + 4, _LEAST_SHARE * self._boost)
        self._share = shrunk if found is None else _BEST_SHARE
        self._gap = max(1, min(node // 2, _LONGEST_GAP // self._boost // self._node_work))
        self.due = node + self._gap
        if found is not None:
            self.improvements[node] = LocalImprovement(len(found), self._rounds)
        return found

    def has_found(self, size: int) -> bool:
        """Whether the solution of that size came from the local search."""
        return any(found.size == size for found in self.improvements.values())
