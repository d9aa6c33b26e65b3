"""Predicts the lb at which each root vertex will be searched, on which a tree's size depends."""

import numpy as np

from kplex.compiler.arrays import Int32s, Int64s
from kplex.local_search.regions import RegionSearch
from kplex.progress.metered_cursor import Job
from kplex.reduce.warm_start import warm_start
from kplex.stepping.instance import Instance

# A step of the local search, in the units of `tabu.WORK` and in those of a `Job`.
_STEP, _WORK_OF_A_STEP = 10_000_000, 1_000_000


class LbPredictor:
    """Finds large k-plexes by a local search of its own. The tree search is never told of them."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._best = np.zeros(0, np.int32)
        self._lbs = np.zeros(instance.reduction.core, np.int64)
        self.finds = 0

    def lbs(self, lb: int) -> Int64s:
        """The lb predicted for each root vertex, by rank, if the search is at `lb` now."""
        return np.maximum(self._lbs, lb)

    def expect(self, ranks: Int32s) -> None:
        """Raise the predictions, given a k-plex that the search has yet to find.

        Any part of a k-plex is one, so each root will know of the part that lies inside it. A root
        that raises lb is cut short there, so it counts as if it had the higher lb.
        """
        self.finds += 1
        self._best = max(self._best, ranks, key=len)
        inside = np.sort(ranks).searchsorted(np.arange(len(self._lbs)), "right")
        # The search's own local search will soon come upon as much, wherever it lies.
        is_soon = self._instance.options.uses("local-search")
        np.maximum(self._lbs, len(ranks) if is_soon else inside, out=self._lbs)

    def search(self) -> Job:
        """Look for larger k-plexes for as long as the job is advanced."""
        instance, reduction, k = self._instance, self._instance.reduction, self._instance.settings.k
        if instance.options.is_listing or instance.options.containing:
            return
        if not instance.options.uses("warm-start"):
            first = instance.solutions[instance.lb]
            found = warm_start(instance.graph, instance.ordering, k, first)
            if len(found) > len(first):
                self.expect(instance.ordering.rank[found])
        regions = RegionSearch(k, instance.lb, seed=1)
        while True:
            best = max(instance.ordering.rank[instance.solutions[instance.lb]], self._best, key=len)
            lists = reduction.lists_at(max(reduction.levels))
            if (better := regions.run(lists, best, _STEP)) is not None:
                self.expect(better)
            yield _WORK_OF_A_STEP
