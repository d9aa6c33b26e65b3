"""Whether a k-plex is one piece or several, and how to get one that is connected."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from kplex.graph import Graph


def pieces_of(graph: Graph, members: ArrayLike, k: int) -> tuple[int, ...]:
    """The sizes of the connected components of a k-plex, given by indices, from the largest."""
    indices = np.asarray(members, np.int64)
    size = len(indices)
    # A member has size − k neighbours or more, so two pieces need 2 (size − k + 1) ≤ size.
    if size == 0 or size >= 2 * k - 1:
        return (size,) if size else ()
    place = np.full(graph.vertex_count, -1, np.int32)
    place[indices] = np.arange(size)
    starts = graph.offsets[indices]
    degrees = graph.offsets[indices + 1] - starts
    tails = np.repeat(np.arange(size), degrees)
    slots = np.arange(len(tails)) + (starts - degrees.cumsum() + degrees)[tails]
    heads = place[graph.adjacent[slots]]
    tails, heads = tails[heads >= 0], heads[heads >= 0]
    # Union-find on whole arrays: each root joins the lowest root next to its piece.
    root = np.arange(size)
    while (root[tails] != root[heads]).any():
        np.minimum.at(root, root[tails], root[heads])
        while (root[root] != root).any():
            root = root[root]
    return tuple(sorted(np.unique(root, return_counts=True)[1].tolist(), reverse=True))


def surely_connected_k(pieces: Sequence[int], k: int) -> int:
    """The largest k below `k` at which the pieces of a k-plex prove every largest one connected.

    A piece of p vertices, of n in all, is a (k − n + p)-plex by itself. So at any k′ from there up,
    the largest have p vertices or more, and are connected if p ≥ 2k′ − 1. Failing that, a clique is
    always connected. This holds only if no vertex is required.
    """
    largest, size = pieces[0], sum(pieces)
    below = min(k - 1, (largest + 1) // 2)
    return below if below >= k - size + largest else 1
