"""The upper bound of an unfinished search, from a cap on what each root vertex can reach."""

from collections.abc import Iterator

import numpy as np

from kplex.compiler.arrays import Int32s, Int64s
from kplex.kernel import codes
from kplex.kernel.state import LB
from kplex.progress.metered_cursor import Job, MeteredCursor
from kplex.stepping.cursor import NO_LIMITS
from kplex.stepping.instance import Instance

# Colouring a vertex takes some microseconds. Those further out keep the cap of Property 1.
_MOST_COLOURED, _COLOURED_AT_ONCE = 10_000, 250
# A sweep that would lower the bound by several is given up for a smaller step after this.
_NODES_FOR_A_LONG_STEP = 30_000


class UpperBound:
    """An upper bound on the largest k-plex, which falls as the search and its own jobs go on.

    `caps[r]` bounds the k-plexes that beat lb and have the rank r as their outermost vertex.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance, self._k = instance, instance.settings.k
        degrees = instance.ordering.inner_degree[: instance.reduction.core]
        self.caps = degrees.astype(np.int64) + self._k
        self.unsearched_from = 0
        self._least = instance.graph.vertex_count
        self._dropped_at: int | None = None

    def bound(self) -> int:
        """The bound as it stands. No k-plex is larger, and it never rises."""
        self._drop_removed()
        lb = self._instance.lb
        self._least = min(self._least, lb + len(self._raising_roots(lb)))
        return max(lb, self._least)

    def _raising_roots(self, lb: int) -> list[int]:
        """The roots that may raise lb: each adds at most 1 to the best inside it, up to its cap."""
        roots = self.unsearched_from + np.flatnonzero(self.caps[self.unsearched_from :] > lb)
        caps = self.caps[roots]
        raisers, most = list[int](), int(caps.max(initial=lb))
        for root, cap in zip(roots.data, caps.data, strict=True):
            if cap > lb + len(raisers):
                raisers.append(root)
                if lb + len(raisers) == most:
                    break
        return raisers

    def _drop_removed(self) -> None:
        reduction = self._instance.reduction
        if (level := max(reduction.levels, default=None)) != self._dropped_at and level is not None:
            self.caps[reduction.removals.vertex_time < reduction.end_times[level]] = 0
            self._dropped_at = level

    def colour(self) -> Iterator[None]:
        """Lower the caps by greedy colourings: a k-plex has at most k vertices of one colour."""
        self._drop_removed()
        instance, reduction = self._instance, self._instance.reduction
        lists = reduction.lists_at(max(reduction.levels)) if reduction.levels else reduction.base
        ranks = np.flatnonzero(self.caps)[:_MOST_COLOURED]
        yield from self._colour_in(ranks, lists.offsets, lists.adjacent)
        # A constructed graph often lists its vertices in an order that colours far better.
        as_given = ranks[instance.ordering.order[ranks].argsort()]
        yield from self._colour_in(as_given, lists.offsets, lists.adjacent)

    def _colour_in(self, order: Int64s, offsets: Int64s, adjacent: Int32s) -> Iterator[None]:
        k, colours, used = self._k, np.zeros(len(self.caps), np.int64), 0
        for done, v in enumerate(order.tolist(), 1):
            taken = np.bincount(colours[adjacent[offsets[v] : offsets[v + 1]]], minlength=used + 2)
            colours[v] = colour = 1 + int(taken[1:].argmin())
            used = max(used, colour)
            if done % _COLOURED_AT_ONCE == 0:
                yield
        counts, inside = [0] * (used + 1), 0
        for done, v in enumerate(np.sort(order).tolist(), 1):
            counts[colours[v]] += 1
            inside += counts[colours[v]] <= k
            if self.caps[v] > self._instance.lb:
                near = adjacent[offsets[v] : offsets[v + 1]]
                # The root and the k − 1 that it may miss, and then its inner neighbours.
                own = k + int(np.minimum(np.bincount(colours[near[near < v]]), k).sum())
                self.caps[v] = min(self.caps[v], inside, own)
            if done % _COLOURED_AT_ONCE == 0:
                yield

    def tighten(self) -> Job:
        """Lower the caps by searching with a pretended lb, which prunes far sooner than the true.

        Ends once that would only repeat the search itself. What it finds is not kept.
        """
        instance, cursor = self._instance, MeteredCursor(self._instance)
        step, known = self.bound(), 0
        while True:
            bound, lb = self.bound(), instance.lb
            least = max(lb + 1, known)
            if bound <= least:
                return
            step = max(1, min(step, (bound - least) // 2))
            target, raisers = bound - step, self._raising_roots(lb)
            if len(raisers) <= target - lb:
                continue  # another thread has just raised lb
            cursor.start_at_root(raisers[target - lb])
            cursor.status[LB] = target
            cursor.lists = instance.reduction.lists_at(max(instance.reduction.levels))
            first, stop = cursor.root + 1, codes.OUT_OF_BUDGET
            last_node = cursor.node + _NODES_FOR_A_LONG_STEP if step > 1 else codes.UNLIMITED
            while stop == codes.OUT_OF_BUDGET and cursor.node < last_node and instance.lb < target:
                stop = cursor.advance(NO_LIMITS._replace(last_node=last_node))
                end = len(self.caps) if stop == codes.OUT_OF_ROOTS else cursor.root
                swept, first = self.caps[first : max(first, end)], max(first, end)
                np.minimum(swept, target, out=swept)
                yield cursor.take_work()
            if stop == codes.FOUND_BETTER:
                known = target + 1
            if stop != codes.OUT_OF_ROOTS:
                step //= 2
