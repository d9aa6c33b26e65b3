"""Finds another k to suggest when a search ends at its root, and so has no tree to explore."""

from dataclasses import replace
from typing import TYPE_CHECKING

from kplex.options import Options

if TYPE_CHECKING:
    from kplex.graph import Graph

_FURTHEST = 5


def k_with_a_tree(graph: "Graph", options: Options) -> int | None:
    """The nearest k at which the reductions leave something to search, if one is close."""
    from kplex.stepping.instance import Instance

    for distance in range(1, _FURTHEST + 1):
        for k in (options.k + distance, options.k - distance):
            if k >= 1:
                instance = Instance(graph, replace(options, k=k), poll=lambda: None)
                if instance.first_root() < instance.reduction.core:
                    return k
    return None
