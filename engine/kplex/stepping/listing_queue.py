"""Carries what the searching threads find to the one thread that reads it."""

import contextlib
import queue
import threading
from collections import Counter
from typing import NamedTuple

import numpy as np

from kplex.compiler.arrays import Int32s
from kplex.kernel.state import KEEPING, WRITTEN, ListingBuffer
from kplex.stepping.workspace import MOST_SUBPROBLEM_VERTICES

# These bound the memory: a search that is this far ahead of its reader waits.
_BATCH_WORDS, _MOST_BATCHES = 1 << 16, 8
WAIT_SECONDS = 0.02


class KplexBatch(NamedTuple):
    """Some listed k-plexes: how many there are of each size and, unless only counted, which.

    `ranks` holds each k-plex as its size and then its vertices.
    """

    sizes: Counter[int]
    ranks: Int32s


class ListingQueue:
    """A bounded queue of batches. With `keeping` they hold the k-plexes, and else only counts."""

    def __init__(self, keeping: bool) -> None:
        self.keeping = keeping
        self.closed = threading.Event()
        self.batches: queue.Queue[KplexBatch | None] = queue.Queue(_MOST_BATCHES)
        """None follows the last."""

    def take(self, found: ListingBuffer) -> None:
        """Empty a thread's findings into the queue."""
        if sizes := np.flatnonzero(found.by_size).tolist():
            counts = Counter(dict(zip(sizes, found.by_size[sizes].tolist(), strict=True)))
            self.put(KplexBatch(counts, found.ranks[: found.status[WRITTEN]].copy()))
            found.by_size[sizes] = found.status[WRITTEN] = 0

    def put(self, batch: KplexBatch | None) -> None:
        """Add a batch, waiting for room until the reader closes the queue."""
        while not self.closed.is_set():
            with contextlib.suppress(queue.Full):
                self.batches.put(batch, timeout=WAIT_SECONDS)
                return


def new_found(vertices: int, collector: ListingQueue | None) -> ListingBuffer:
    """Allocate the buffer into which one thread's kernel lists k-plexes."""
    sizes = min(vertices, MOST_SUBPROBLEM_VERTICES) + 1
    found = ListingBuffer(
        np.zeros(2, np.int64),
        np.zeros(sizes, np.int64),
        np.zeros(sizes + _BATCH_WORDS, np.int32),
    )
    found.status[KEEPING] = bool(collector and collector.keeping)
    return found
