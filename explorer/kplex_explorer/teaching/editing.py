"""The changes that the sandbox makes to an example. Each returns a new one."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.explaining.working import Vertex
from kplex.text import printable
from kplex_explorer.inputs.edge_words import distinct, read_edges
from kplex_explorer.inputs.example import MOST_VERTICES, Example
from kplex_explorer.inputs.sources import Source

if TYPE_CHECKING:
    from kplex.graph import Graph


def example_of(graph: "Graph", k: int, S: Iterable[Vertex] = (), lb: int = 0) -> Example:
    _require_small(graph.vertex_count)
    edges = tuple((str(u), str(v)) for u, v in graph.edges())
    return Example(tuple(map(str, graph.labels)), edges, k, tuple(map(str, S)), lb)


def example_from(source: Source) -> Example:
    """An example's file, or any small graph."""
    return source.example or example_of(source.load(), source.own_k or Example.k)


def with_typed(example: Example, text: str) -> Example:
    names, edges = read_edges(text)
    vertices = tuple(dict.fromkeys([*example.vertices, *names]))
    _require_small(len(vertices))
    return replace(example, vertices=vertices, edges=distinct([*example.edges, *edges]))


def with_edge_toggled(example: Example, u: str, v: str) -> Example:
    others = tuple(edge for edge in example.edges if {*edge} != {u, v})
    return replace(example, edges=others if others != example.edges else (*others, (u, v)))


def with_member_toggled(example: Example, vertex: str) -> Example:
    others = tuple(v for v in example.S if v != vertex)
    return replace(example, S=others if vertex in example.S else (*others, vertex))


def without(example: Example, vertex: str) -> Example:
    return replace(
        example,
        vertices=tuple(v for v in example.vertices if v != vertex),
        edges=tuple(edge for edge in example.edges if vertex not in edge),
        S=tuple(v for v in example.S if v != vertex),
    )


def renamed(example: Example, old: str, new: str) -> Example:
    if not new:
        raise InputError("type a name")
    if new != old and new in example.vertices:
        raise InputError(f"there is already a vertex {printable(new)}")

    def name(vertex: str) -> str:
        return new if vertex == old else vertex

    return replace(
        example,
        vertices=tuple(map(name, example.vertices)),
        edges=tuple((name(u), name(v)) for u, v in example.edges),
        S=tuple(map(name, example.S)),
    )


def _require_small(count: int) -> None:
    if count > MOST_VERTICES:
        raise InputError(f"the sandbox takes up to {MOST_VERTICES} vertices, not {count:,}")
