"""Compiles the search's kernels, or loads them from the cache, for work that is to be timed."""

import functools
from itertools import combinations, product

from kplex.compiler.jit import use_tier
from kplex.graph import Graph
from kplex.options import Options
from kplex.progress.lb_prediction import LbPredictor
from kplex.search import Search
from kplex.stepping.instance import Instance

# No reduction removes anything from it, so its search goes below the root.
_OCTAHEDRON = [pair for pair in combinations(range(6), 2) if sum(pair) != 5]


@functools.cache
def warm_up() -> None:
    """Run only machine code from now on, and load all of it that a search needs."""
    use_tier("machine")
    graph = Graph.from_edges(_OCTAHEDRON)
    Search(graph, k=1).explain(1)
    instance = Instance(graph, Options(1, rules="paper"), lambda: None)
    instance.lists(instance.lb)
    next(LbPredictor(instance).search())
    # Many octahedra are too sparse for a bit matrix, and a K3,3 beside them has edges to remove.
    edges = [((copy, u), (copy, v)) for copy in range(200) for u, v in _OCTAHEDRON]
    Search(Graph.from_edges([*edges, *product("abc", "xyz")]), k=1, rules="fast")
