"""The size of the subtrees still to come, by Knuth's random probes on a cursor of their own."""

import random
from collections.abc import Generator

import numpy as np

from kplex.kernel import codes
from kplex.kernel.state import C_ROW, LB, OUTCOME, AdvanceLimits
from kplex.progress.lb_prediction import LbPredictor
from kplex.progress.metered_cursor import Job, MeteredCursor
from kplex.reduce.warm_start import GOLDEN_RATIO
from kplex.stepping.cursor import NO_LIMITS
from kplex.stepping.instance import Instance

# A subtree this small is quicker counted than sampled.
_COUNTED_NODES = 600
# A subtree's size is guessed as this power of the candidates that it has to spare. The binary
# pivot keeps siblings more alike.
_STEEPNESS, _BINARY_STEEPNESS = 7, 3
# This share of the probes goes to all roots alike, in case that guess is wrong.
_EVEN_SHARE = 0.2
_MOST_PROBES = 20_000


class TreeSizeSampler:
    """Estimates the nodes under the unsearched root vertices, from random paths down the tree.

    It starts from an lb at which the graph has been reduced, and probes each root at the lb
    predicted there. Guesses steer the probes, but add no bias.
    """

    def __init__(self, instance: Instance, lb: int, predictor: LbPredictor) -> None:
        self.unsearched_from = 0
        self._cursor, self._random = MeteredCursor(instance), random.Random(lb)
        self._predictor, self._finds, self._lbs = predictor, predictor.finds, predictor.lbs(lb)
        self._cursor.set_lb(lb)
        is_binary = instance.settings.rules & (codes.BINARY | codes.COLOURING) == codes.BINARY
        self._steepness = _BINARY_STEEPNESS if is_binary else _STEEPNESS
        ranks = np.flatnonzero(np.diff(self._cursor.lists.offsets))
        largest = instance.ordering.inner_degree[ranks] + float(instance.settings.k)
        guesses = np.maximum(largest - self._lbs[ranks], 1.0) ** self._steepness
        self._ranks = ranks
        self._weights = guesses + _EVEN_SHARE * guesses.sum() / max(1, len(ranks))
        self._before = np.append(0.0, self._weights.cumsum())
        self._roots: list[int] = []
        self._sizes: list[float] = []  # each over its root's weight
        self._density = 0.0  # the probes expected for each unit of an unsearched root's weight

    def holds_at(self, lb: int) -> bool:
        """Whether the probes are still valid: no k-plex has been found that was not predicted."""
        next_root = self._lbs[self.unsearched_from :][:1]
        return self._finds == self._predictor.finds and bool((next_root >= lb).all())

    @property
    def probes(self) -> int:
        """How many probes have been completed."""
        return len(self._roots)

    def nodes_from(self, rank: int) -> float:
        """The estimated nodes below that unsearched root and all outside it."""
        sizes = np.array(self._sizes)[np.array(self._roots) >= rank]
        return float(sizes.sum() / self._density) if self._density else 0.0

    def sample(self) -> Job:
        """Probe one root after another, choosing more often those that look larger."""
        place = self._random.random()
        while self.probes < _MOST_PROBES:
            start = self._before[self._ranks.searchsorted(self.unsearched_from)]
            if not (span := self._before[-1] - start):
                return
            place = (place + GOLDEN_RATIO) % 1
            i = min(int(self._before.searchsorted(start + place * span, "right")), len(self._ranks))
            root = int(self._ranks[i - 1])
            size = yield from self._probe(root)
            self._roots.append(root)
            self._sizes.append(size / self._weights[i - 1])
            self._density += 1 / span
            yield self._cursor.take_work()

    def _probe(self, root: int) -> Generator[int, None, float]:
        """Go down one random path, on which each node stands for those that were not chosen."""
        cursor = self._cursor
        cursor.start_at_root(root)
        cursor.status[LB] = self._lbs[root]
        before = cursor.node
        while cursor.node == before:
            self._advance(NO_LIMITS._replace(last_node=before + 1))
            yield cursor.take_work()
        total, stands_for, here = 1.0, 1.0, cursor.save()
        while True:
            below = NO_LIMITS._replace(min_depth=cursor.depth)
            stop = self._advance(below._replace(last_node=here.node + _COUNTED_NODES))
            if stop == codes.LEFT_SUBTREE:
                return total + stands_for * (cursor.node - here.node)
            cursor.return_to(here)  # `restore` would reduce at an lb that the search lacks
            # The children are the nodes with one more member, however many were left out first.
            size = len(cursor.members) + 1
            below, chosen, chosen_guess, guesses = below._replace(break_size=size), None, 0.0, 0.0
            while (stop := self._advance(below)) != codes.LEFT_SUBTREE:
                frame = cursor.frames[cursor.depth]
                if stop == codes.AT_BREAKPOINT and frame[OUTCOME] == codes.BRANCHED:
                    C = int.from_bytes(cursor.frame_set(cursor.depth, C_ROW).tobytes())
                    guess = float(max(1, size + C.bit_count() - cursor.lb)) ** self._steepness
                    guesses += guess
                    if self._random.random() * guesses < guess:
                        chosen, chosen_guess = cursor.save(), guess
                    frame[OUTCOME] = codes.PRUNED_EMPTY
                yield cursor.take_work()
            total += stands_for * (cursor.node - here.node)
            if chosen is None:
                return total
            here, stands_for = chosen, stands_for * guesses / chosen_guess
            cursor.return_to(here)

    def _advance(self, limits: AdvanceLimits) -> int:
        stop = self._cursor.advance(limits)
        if stop == codes.FOUND_BETTER and self._finds == self._predictor.finds:
            self._predictor.expect(self._cursor.solution())
        return stop
