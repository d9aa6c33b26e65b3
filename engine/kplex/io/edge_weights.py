"""Fetches the weights of a graph's edges by reading its source again. A `Graph` keeps none."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.graph import Graph
from kplex.io.document import WEIGHTED_TIES, WeightedTies

EdgeWeights: TypeAlias = NDArray[np.floating[Any]]
"""A weight or NaN for each edge, in the order of `Graph.edge_indices`."""


def edge_weights(graph: Graph, read_again: Callable[[], Graph]) -> EdgeWeights | None:
    """The weights of the graph that `read_again` reads; None if that reads no ties.

    An edge that stands for several ties gets their largest weight, which is the one that
    `min_weight` goes by. Raises `InputError` if there are no weights, or they cannot be read.
    """
    found = list[WeightedTies]()
    token = WEIGHTED_TIES.set(found)
    try:
        again = read_again()
    finally:
        WEIGHTED_TIES.reset(token)
    if not found:
        return None
    tails, heads, values = found[-1]
    joins_two, n = tails != heads, graph.vertex_count
    ties = (np.minimum(tails, heads).astype(np.int64) * n + np.maximum(tails, heads))[joins_two]
    pairs, edge_of_tie = np.unique(ties, return_inverse=True)
    low, high = graph.edge_indices()
    is_same = again.vertex_count == n and np.array_equal(pairs, low.astype(np.int64) * n + high)
    if not is_same:
        raise InputError("reading the weights gave other edges than those that were searched")
    weights = np.full(len(pairs), np.nan, values.dtype if values.dtype.kind == "f" else float)
    np.fmax.at(weights, edge_of_tie, values[joins_two])
    return weights
