"""Exact maximum k-plex search that can be stepped, rewound and questioned.

A k-plex is a set of vertices in which each is adjacent to all but at most k − 1 of the others.
`max_kplex` finds a largest one, `max_kplex_groups` several disjoint ones, and `list_kplexes` lists
the large ones. `draw(G, result, "group.png")` makes a figure of what was found, with names, inside
the network. `Search` explains the search node by node, and `why` as a whole.
`why(G, k).try_score(f)` tries another order of picks.

The names in `__all__` and `kplex.errors` are the public interface; the other modules may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from kplex import errors as errors
from kplex.errors import Cancelled, InputError

if TYPE_CHECKING:
    from kplex.drawing import draw
    from kplex.explain.explanation import Explanation
    from kplex.explain.fates import Fate
    from kplex.graph import Graph
    from kplex.io.read import read_graph
    from kplex.io.write_graphml import write_graphml
    from kplex.queries.all_largest import all_max_kplexes
    from kplex.queries.by_k import max_kplex_by_k
    from kplex.queries.groups import Groups, max_kplex_groups
    from kplex.queries.listing import Listing, list_kplexes
    from kplex.queries.why import why
    from kplex.result import Progress, Result
    from kplex.search import Search
    from kplex.solve import max_kplex

__all__ = [
    "Cancelled",
    "Explanation",
    "Fate",
    "Graph",
    "Groups",
    "InputError",
    "Listing",
    "Progress",
    "Result",
    "Search",
    "all_max_kplexes",
    "draw",
    "list_kplexes",
    "max_kplex",
    "max_kplex_by_k",
    "max_kplex_groups",
    "read_graph",
    "why",
    "write_graphml",
]

# Imported on first use, since numba takes half a second to load.
_MODULES = {
    "Explanation": "explain.explanation",
    "Fate": "explain.fates",
    "Graph": "graph",
    "Groups": "queries.groups",
    "Listing": "queries.listing",
    "Progress": "result",
    "Result": "result",
    "Search": "search",
    "all_max_kplexes": "queries.all_largest",
    "draw": "drawing",
    "list_kplexes": "queries.listing",
    "max_kplex": "solve",
    "max_kplex_by_k": "queries.by_k",
    "max_kplex_groups": "queries.groups",
    "read_graph": "io.read",
    "why": "queries.why",
    "write_graphml": "io.write_graphml",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'kplex' has no attribute {name!r}")
        return getattr(importlib.import_module(f"kplex.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
