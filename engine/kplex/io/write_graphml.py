"""GraphML, with membership on the vertices. A label stays a label, and never becomes syntax."""

import os
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Protocol

from kplex.errors import InputError
from kplex.io.atomic_write import file_to_write, write_whole
from kplex.text import printable

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.io.convert import GraphLike

Membership = Mapping[str, Mapping[Hashable, int]]
"""Attributes by name. A vertex that one leaves out has 0."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A parser would turn literal tabs and line ends in an attribute into spaces.
_XML_ESCAPES = {ord(char): f"&#{ord(char)};" for char in '&<>"\t\n\r'}


class _Answer(Protocol):
    @property
    def membership(self) -> Membership: ...


def write_graphml(
    G: "GraphLike",
    path: str | os.PathLike[str],
    result: _Answer,
    *,
    weight: str | int | None = None,
    min_weight: float | None = None,
    mutual: bool = False,
) -> None:
    """Write the whole graph with `result.membership` on its vertices, for Gephi or Cytoscape.

    `result` comes from `max_kplex`, `all_max_kplexes` or `max_kplex_by_k`, on the same graph.
    """
    from kplex.io.convert import as_graph

    if not hasattr(result, "membership"):
        raise InputError(f"expected the result of a search, not a {type(result).__name__}")
    file = file_to_write(path)
    text = graphml(as_graph(G, weight, min_weight, mutual), result.membership)
    try:
        write_whole(file, text)
    except OSError as error:
        raise InputError(f"could not write {printable(file)}: {error.strerror or error}") from error


def graphml(graph: "Graph", membership: Membership | None = None) -> str:
    """Every vertex and edge. The labels are the ids, so any reader gets them back."""
    ids = [name.translate(_XML_ESCAPES) for name in _xml_names(graph.labels)]
    columns = {
        name: {graph.index_of(vertex): value for vertex, value in values.items()}
        for name, values in (membership or {}).items()
    }

    def node(index: int) -> str:
        # Readers differ on defaults, so every vertex has every value.
        data = (f'<data key="{key}">{each.get(index, 0)}</data>' for key, each in columns.items())
        return f'    <node id="{ids[index]}">{"".join(data)}</node>'

    edges = zip(*(ends.tolist() for ends in graph.edge_indices()), strict=True)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{key}" for="node" attr.name="{key}" attr.type="int"/>' for key in columns),
        '  <graph edgedefault="undirected">',
        *map(node, range(len(ids))),
        *(f'    <edge source="{ids[u]}" target="{ids[v]}"/>' for u, v in edges),
        "  </graph>",
        "</graphml>\n",
    ]
    return "\n".join(lines)


def _xml_names(labels: Sequence[object]) -> Iterator[str]:
    """The labels as text, with characters that XML forbids spelled out, and still distinct."""
    texts = [str(label) for label in labels]
    taken, given = set(texts), set[str]()
    for text in texts:
        name = _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text)
        if name != text or name in given:
            while name in taken:
                name += "′"
            taken.add(name)
        given.add(name)
        yield name
