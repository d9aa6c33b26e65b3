"""Writes a graph as GraphML, with the vertices of a search's answer marked by attributes."""

import contextlib
import os
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from kplex.errors import InputError
from kplex.io.atomic_write import file_to_write, write_whole
from kplex.text import printable

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.io.convert import GraphLike
    from kplex.io.edge_weights import EdgeWeights

Membership = Mapping[str, Mapping[Hashable, int]]
"""Attributes by name. A vertex that one leaves out has 0."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A parser would turn literal tabs and line ends in an attribute into spaces.
_XML_ESCAPES = {ord(char): f"&#{ord(char)};" for char in '&<>"\t\n\r'}


class _Answer(Protocol):
    """The result of any search that can say which vertices belong to its k-plexes."""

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
    sheet: str | None = None,
) -> None:
    """Write a whole graph as GraphML with a search's answer marked, for Gephi or Cytoscape.

    Parameters
    ----------
    G : graph
        The graph that was searched, in any form that `max_kplex` takes. Its weights go on the
        edges as "weight", if `min_weight` could read them. A `Graph` has none, so give its source.
    path : str or path
        The file to write. One that exists is replaced.
    result : result of a search
        What `max_kplex`, `max_kplex_groups`, `all_max_kplexes` or `max_kplex_by_k` returned for
        `G`. Each entry of its `membership` becomes an integer attribute of the vertices.
    weight : str or int, optional
        The column or attribute that holds the weights, by name or by number from 1.
    min_weight : float, optional
        Keep only the ties of at least this weight.
    mutual : bool, default False
        Keep a tie only if it goes both ways. It applies after `min_weight`.
    sheet : str, optional
        The name of the sheet to read, if the file is a workbook.

    Raises
    ------
    InputError
        If `result` is not that of a search on `G`, or the file cannot be written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import kplex
    >>> edges = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "answer.graphml")
    ...     write_graphml(edges, path, kplex.max_kplex(edges, 1))
    ...     kplex.read_graph(path)
    <Graph 'answer.graphml': 4 vertices, 4 edges>
    """
    from kplex.io.convert import as_graph
    from kplex.io.edge_weights import edge_weights

    if not hasattr(result, "membership"):
        raise InputError(f"expected the result of a search, not a {type(result).__name__}")
    file = file_to_write(path)
    source = list(G) if isinstance(G, Iterator) else G
    graph, weights = as_graph(source, weight, min_weight, mutual, sheet), None
    # A pipe cannot be read twice.
    if not isinstance(source, str | os.PathLike) or os.path.isfile(os.path.expanduser(source)):
        with contextlib.suppress(InputError):
            weights = edge_weights(
                graph, lambda: as_graph(source, weight, min_weight, mutual, sheet)
            )
    save_graphml(file, graph, result.membership, weights)


def save_graphml(
    file: Path, graph: "Graph", membership: Membership, weights: "EdgeWeights | None"
) -> None:
    """Write the GraphML file whole, or raise `InputError`."""
    text = graphml(graph, membership, weights)
    try:
        write_whole(file, text)
    except OSError as error:
        raise InputError(f"could not write {printable(file)}: {error.strerror or error}") from error


def graphml(
    graph: "Graph", membership: Membership | None = None, weights: "EdgeWeights | None" = None
) -> str:
    """The text of a GraphML file. The labels are the ids, so any reader gets them back."""
    ids = [name.translate(_XML_ESCAPES) for name in _xml_names(graph.labels)]
    columns = {
        name: {graph.index_of(vertex): value for vertex, value in values.items()}
        for name, values in (membership or {}).items()
    }

    def node(index: int) -> str:
        # Readers differ on defaults, so every vertex has every value.
        data = (f'<data key="{key}">{each.get(index, 0)}</data>' for key, each in columns.items())
        return f'    <node id="{ids[index]}">{"".join(data)}</node>'

    def edge(u: int, v: int, weight: str) -> str:
        start = f'    <edge source="{ids[u]}" target="{ids[v]}"'
        if weight == "nan":
            return f"{start}/>"
        return f'{start}><data key="weight">{weight.replace("inf", "INF")}</data></edge>'

    tails, heads = (ends.tolist() for ends in graph.edge_indices())
    # numpy writes the shortest text for each precision, so a float32 0.7 stays 0.7.
    texts = ["nan"] * len(tails) if weights is None else map(str, weights)
    weight_key = '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>'
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{key}" for="node" attr.name="{key}" attr.type="int"/>' for key in columns),
        *[weight_key] * (weights is not None),
        '  <graph edgedefault="undirected">',
        *map(node, range(len(ids))),
        *map(edge, tails, heads, texts),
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
