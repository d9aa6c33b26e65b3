"""For a search that ends at its root: a k close by that gives a tree."""

from dataclasses import replace

from kplex.graph import Graph
from kplex.options import Options
from kplex.stepping.instance import Instance

_FURTHEST = 5


def k_with_a_tree(graph: Graph, options: Options) -> int | None:
    for distance in range(1, _FURTHEST + 1):
        for k in (options.k + distance, options.k - distance):
            if k >= 1:
                instance = Instance(graph, replace(options, k=k), poll=lambda: None)
                if instance.first_root() < instance.reduction.core:
                    return k
    return None
