"""One run of the search that counts its nodes and draws a sample of them, in fixed memory."""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kplex.kernel import codes
from kplex.kernel.state import COUNTED_KINDS, COUNTING, ONLY_DISE
from kplex.rules import REASONS, VERDICTS
from kplex.stepping.cursor import NO_LIMITS, Cursor, RestorePoint, no_records
from kplex.stepping.instance import Instance
from kplex.stepping.timeline import SLICE_SECONDS
from kplex.stepping.workspace import MOST_SUBPROBLEM_VERTICES


class NodeCount(NamedTuple):
    """How many nodes below the root have one size of S and one reason, and the first of them."""

    size: int
    reason: str
    is_pruned: bool
    nodes: int
    first: int


class Reservoir:
    """A uniform sample of nodes 1, 2, 3, … whose number is not known ahead (Li's Algorithm L).

    `next_node` is the next node that it wants, so the search runs at full speed in between.
    """

    def __init__(self, size: int, seed: int) -> None:
        self.points: list[RestorePoint] = []
        self.next_node = 1 if size else codes.UNLIMITED
        self._size, self._random, self._threshold = size, random.Random(seed), 1.0

    def take(self, point: RestorePoint) -> None:
        """Keep the node `next_node`, in place of another once the sample is full."""
        if len(self.points) < self._size:
            self.points.append(point)
        else:
            self.points[int(self._random.random() * self._size)] = point
        self.next_node += 1
        if len(self.points) == self._size:
            self._threshold *= self._random.random() ** (1 / self._size)
            self.next_node += int(
                math.log(1 - self._random.random()) / math.log1p(-self._threshold)
            )


class CountingRun:
    """Runs a search that has not begun, while the kernel counts its nodes."""

    def __init__(self, instance: Instance, sample: int, seed: int) -> None:
        self.cursor, self.reservoir = Cursor(instance, SLICE_SECONDS), Reservoir(sample, seed)
        sizes = min(instance.reduction.core, MOST_SUBPROBLEM_VERTICES) + 1
        self._table = np.zeros((sizes, COUNTED_KINDS, 2), np.int64)
        self._records = no_records()._replace(counts=self._table.reshape(-1))
        self._records.status[COUNTING] = True

    def advance(self, last_node: int) -> bool:
        """Search for one slice of time, but not past `last_node`. True if the search is over."""
        cursor, reservoir = self.cursor, self.reservoir
        if cursor.next_lb > cursor.lb:
            cursor.take_improvement()
        limits = NO_LIMITS._replace(last_node=min(last_node, reservoir.next_node))
        stop = cursor.lead(limits, self._records)
        if cursor.improved:
            cursor.instance.accept(cursor.solution())
        if cursor.node == reservoir.next_node:
            reservoir.take(cursor.save())
        return stop == codes.OUT_OF_ROOTS

    def counts(self) -> Iterator[NodeCount]:
        """The counts so far, with each reason named as an `Explanation` names it."""
        instance = self.cursor.instance
        for size, outcome in np.argwhere(self._table[:, :ONLY_DISE, 0]).tolist():
            reason = REASONS[outcome]
            if outcome == codes.BRANCHED and size <= instance.settings.required:
                reason = "required"
            elif outcome == codes.BRANCHED and instance.options.is_listing:
                reason = "large enough" if size > instance.first_lb else reason
            is_pruned = VERDICTS[outcome] == "pruned"
            yield NodeCount(size, reason, is_pruned, *self._table[size, outcome].tolist())

    def only_dise(self, size: int) -> tuple[int, int]:
        """How many prunes with that size of S needed DisePUB, and the first of them."""
        count, first = self._table[size, ONLY_DISE].tolist()
        return count, first
