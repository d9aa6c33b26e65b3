"""Exact maximum k-plex search that can be stepped, rewound and questioned.

The names in `__all__` are the public interface; the modules behind them may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from kplex.by_k import max_kplex_by_k
    from kplex.display import draw
    from kplex.errors import Cancelled, InputError
    from kplex.explaining.explanation import Explanation
    from kplex.explaining.fates import Fate
    from kplex.graph import Graph
    from kplex.graphml import write_graphml
    from kplex.listing.listing import Listing, list_kplexes
    from kplex.optima import all_max_kplexes
    from kplex.reading.read import read_graph
    from kplex.result import Progress, Result
    from kplex.search import Search
    from kplex.solve import max_kplex

__all__ = [
    "Cancelled",
    "Explanation",
    "Fate",
    "Graph",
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
    "read_graph",
    "write_graphml",
]

# Imported on first use, since numba takes half a second to load.
_MODULES = {
    "Cancelled": "errors",
    "Explanation": "explaining.explanation",
    "Fate": "explaining.fates",
    "Graph": "graph",
    "InputError": "errors",
    "Listing": "listing.listing",
    "Progress": "result",
    "Result": "result",
    "Search": "search",
    "all_max_kplexes": "optima",
    "draw": "display",
    "list_kplexes": "listing.listing",
    "max_kplex": "solve",
    "max_kplex_by_k": "by_k",
    "read_graph": "reading.read",
    "write_graphml": "graphml",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'kplex' has no attribute {name!r}")
        return getattr(importlib.import_module(f"kplex.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
