"""What is remembered of visited nodes. It has a fixed size, and coarsens as the run grows."""

import numpy as np

from kplex.kernel.state import HEAVY_COUNT, HEAVY_FROM, RECORDING, Records

_HEAVY_SUBTREES, _FIRST_HEAVY_FROM = 1 << 17, 256


class Summaries:
    """The sizes of heavy subtrees, and where each root vertex's subtree begins."""

    def __init__(self, ranks: int) -> None:
        sizes = (4, 2 * _HEAVY_SUBTREES, ranks + 1)
        self.records = Records(*(np.zeros(size, np.int64) for size in sizes))
        self._status, self._heavy = self.records.status, self.records.heavy.reshape(-1, 2)
        self._status[RECORDING], self._status[HEAVY_FROM] = True, _FIRST_HEAVY_FROM
        self._cut_short: dict[int, int] = {}
        self._sorted = self._heavy[:0].T

    def make_room(self) -> None:
        """Forget the lighter subtrees when the table fills."""
        status = self._status
        while status[HEAVY_COUNT] > _HEAVY_SUBTREES * 3 // 4:
            status[HEAVY_FROM] *= 2
            heavy = self._heavy[: status[HEAVY_COUNT]]
            kept = heavy[heavy[:, 1] >= status[HEAVY_FROM]]
            heavy[: len(kept)], status[HEAVY_COUNT] = kept, len(kept)
            self._sorted = self._heavy[:0].T

    def cut_short(self, path: list[int]) -> None:
        """The subtrees on this path end at its last node, an improvement."""
        self._cut_short.update((node, path[-1] + 1 - node) for node in path)

    def subtree_size(self, node: int) -> int | None:
        """None for a light subtree, which is quicker replayed than remembered."""
        if node in self._cut_short:
            return self._cut_short[node]
        if self._sorted.shape[1] != self._status[HEAVY_COUNT]:
            heavy = self._heavy[: self._status[HEAVY_COUNT]]
            self._sorted = heavy[heavy[:, 0].argsort()].T.copy()
        nodes, sizes = self._sorted
        place = int(nodes.searchsorted(node))
        return int(sizes[place]) if place < len(nodes) and nodes[place] == node else None
