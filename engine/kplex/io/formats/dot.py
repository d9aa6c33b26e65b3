"""Graphviz's DOT, parsed by pydot."""

import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from kplex.graph import Graph
from kplex.io.document import CORRECT_LINE, Document
from kplex.io.formats.declared_vertices import DeclaredGraph

# An id, which is quoted, HTML or bare. A port may follow it.
_ID = re.compile(r'"((?:[^"\\]|\\.)*)"|<(.*)>|([^:]*)', re.DOTALL)
_DEFAULTS = ("graph", "node", "edge")
_DIRECTED = {"none": False, "both": False, "forward": True, "back": True}


def read_dot(document: Document) -> Graph:
    """Read a graph or digraph. The vertices and edges of its subgraphs are its own."""
    from pydot.dot_parser import GraphParser
    from pyparsing import ParseBaseException

    graph = DeclaredGraph(document)
    try:
        for parsed in GraphParser.parser.parse_string(document.data.decode(), parse_all=True):
            graph.start_graph(0, parsed.get_type() == "digraph")
            _add_block(graph, parsed.obj_dict, {})
    except ParseBaseException as error:
        raise document.error("the DOT is not valid from here", CORRECT_LINE, error.lineno) from None
    except (RecursionError, TypeError, AttributeError):
        cause = "the DOT is nested in a way that cannot be parsed"
        raise document.error(cause, "Write it again with `dot -Tcanon`") from None
    return graph.build()


def _add_block(graph: DeclaredGraph, block: Mapping[str, Any], usual: dict[str, str]) -> list[str]:
    """Add what stands between two braces, and return its vertices. Edges start with `usual`."""
    members: list[str] = []
    for kind, statement in _statements(block):
        values = {_text(k): _text(v) for k, v in statement["attributes"].items() if v is not None}
        if kind == "subgraphs":
            members += _add_block(graph, statement, usual)
        elif kind == "edges":
            tails, heads = (_add_end(graph, end, usual) for end in statement["points"])
            members += tails + heads
            values = usual | values
            graph.weighted |= "weight" in values
            way = values.get("dir", "")
            for tail, head in product(*((heads, tails) if way == "back" else (tails, heads))):
                graph.add_edge(tail, head, 0, values, _DIRECTED.get(way))
        elif statement["name"].lower() == "edge":
            usual = usual | values
        elif statement["name"].lower() not in _DEFAULTS:
            members += _add_end(graph, statement["name"], usual)
            label = values.get("label", "").replace("\\N", members[-1])
            graph.name_vertex(
                members[-1], "label", " ".join(re.sub(r"\\[nlr]", " ", label).split())
            )
    return list(dict.fromkeys(members))


def _statements(block: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """A block's statements in the file's order, each with its kind."""
    kinds = ("nodes", "edges", "subgraphs")
    found = [(kind, each) for kind in kinds for alike in block[kind].values() for each in alike]
    return iter(sorted(found, key=lambda item: item[1]["sequence"]))


def _add_end(graph: DeclaredGraph, end: Any, usual: dict[str, str]) -> list[str]:
    """Add a vertex or a subgraph, either of which may be an edge's end, and return its vertices."""
    if isinstance(end, Mapping):
        return _add_block(graph, end, usual)
    graph.mention_vertex(name := _text(end))
    return [name]


def _text(written: object) -> str:
    """An id or a value, without its quotes, markup and port."""
    match = _ID.match(str(written))
    assert match
    inner, html, bare = match.groups()
    if html is not None:
        return " ".join(re.sub("<[^>]*>", " ", html).split())
    return bare if inner is None else inner.replace('\\"', '"').replace("\\\n", "")
