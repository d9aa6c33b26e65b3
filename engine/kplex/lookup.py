"""From what a person types to a graph's vertices."""

from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.text import named

if TYPE_CHECKING:
    from kplex.graph import Graph


def find_vertex(graph: "Graph", typed: str) -> str:
    """The label meant. Sentences write 84 as #84, so both work unless a vertex is called #84.

    >>> from kplex import Graph
    >>> graph = Graph.from_edges([("84", "7"), ("7", "#7")])
    >>> find_vertex(graph, "#84"), find_vertex(graph, "#7")
    ('84', '#7')
    """
    if not _has(graph, typed) and named(typed[1:]) == typed and _has(graph, typed[1:]):
        return typed[1:]
    graph.index_of(typed)
    return typed


def _has(graph: "Graph", label: str) -> bool:
    try:
        graph.index_of(label)
    except InputError:
        return False
    return True
