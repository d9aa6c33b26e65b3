"""JSON: the node-link form of networkx and D3, Cytoscape's, VOSviewer's, and lists of pairs."""

import json
from typing import Any

from kplex.errors import InputError
from kplex.graph import Graph
from kplex.headings import USUAL_WEIGHTS
from kplex.io.document import FETCH_AGAIN, Document
from kplex.io.formats.declared_vertices import DeclaredGraph
from kplex.io.vertex_names import NAME_KEYS

Record = dict[str, Any]

_ENDS = (("source", "target"), ("from", "to"), ("source_id", "target_id"))


def read_json(document: Document) -> Graph:
    """Read any of the layouts of JSON. If no nodes are declared, the edges' ends are the nodes."""
    try:
        top = json.loads(document.data)
    except (ValueError, RecursionError) as error:
        cause = f"the JSON is not valid ({getattr(error, 'msg', 'too deep or too long')})"
        remedy = FETCH_AGAIN
        if document.data.lstrip(b"{[ \t\n").startswith(b"'"):
            remedy = "Its single quotes look like Python's repr: write it with json.dump"
        raise document.error(cause, remedy, getattr(error, "lineno", None)) from None
    nodes, edges, directed = _parts(document, top)
    ends = [_ends(edge) for edge in edges]
    graph = DeclaredGraph(document)
    graph.start_graph(0, directed)
    if nodes is None:
        named = dict.fromkeys(_text(end) for pair in ends for end in pair if end is not None)
        nodes = [{"id": name} for name in named]
    for identifier, node in zip(_identifiers(document, nodes, ends), nodes, strict=True):
        names = {key: text for key in NAME_KEYS if (text := _text(node.get(key)))}
        if "id" in node and identifier != (own := _text(node["id"]) or ""):
            names.setdefault("name", own)
        graph.add_vertex(identifier, names, 0)
    for (source, target), edge in zip(ends, edges, strict=True):
        graph.add_edge(_text(source), _text(target), 0, edge)
        graph.weighted |= any(name in edge for name in USUAL_WEIGHTS)
    return graph.build()


def _parts(document: Document, top: Any) -> tuple[list[Record] | None, list[Record], bool | None]:
    """The nodes if they are declared, the edges, and whether the file calls these directed."""
    outer = top if isinstance(top, dict) else {}
    if "nodes" not in outer and isinstance(outer.get("graph"), dict):
        outer = top = outer["graph"]
    if isinstance(network := outer.get("network"), dict) and "items" in network:
        # VOSviewer's links have no directions, and their strength is their weight.
        links = _records(document, network.get("links", []))
        links = [
            {"weight": link["strength"]} | link if "strength" in link else link for link in links
        ]
        return _records(document, network["items"]), links, False
    directed = outer.get("directed") if isinstance(outer.get("directed"), bool) else None
    body = outer.get("elements", top)
    if isinstance(body, list):
        records = _records(document, body)
        edges = [record for record in records if _ends(record) != (None, None)]
        if not edges:
            raise _not_a_graph(document)
        return [r for r in records if _ends(r) == (None, None)] or None, edges, directed
    if not isinstance(body, dict):
        raise _not_a_graph(document)
    nodes = _records(document, body["nodes"]) if "nodes" in body else None
    lists = [key for key in ("links", "edges") if key in body]
    if len(lists) == 1 or (nodes and not lists and "elements" in outer):
        return nodes, _records(document, body[lists[0]]) if lists else [], directed
    raise _not_a_graph(document)


def _records(document: Document, items: Any) -> list[Record]:
    """A list of nodes or edges, with each brought to the form of a flat dictionary."""
    if not isinstance(items, list):
        raise _not_a_graph(document)
    records = []
    for item in items:
        if isinstance(item, list):
            # Rows of three are left alone: they may as well be a matrix.
            if len(item) != 2:
                raise _not_a_graph(document)
            item = {"source": item[0], "target": item[1]}
        elif not isinstance(item, dict):
            item = {"id": item}
        # Cytoscape keeps all that matters under "data", and Graphology part under "attributes".
        inner = item.get("data", item.get("attributes"))
        records.append(inner | item if isinstance(inner, dict) else item)
    return records


def _ends(edge: Record) -> tuple[Any, Any]:
    source, target = next((names for names in _ENDS if names[0] in edge), _ENDS[0])
    return edge.get(source), edge.get(target)


def _identifiers(
    document: Document, nodes: list[Record], ends: list[tuple[Any, Any]]
) -> list[str | None]:
    """What the edges call the nodes: an id, or in D3's files a name or a position."""
    key = next((key for key in ("id", "key") if nodes and key in nodes[0]), "name")
    identifiers = [_text(node.get(key)) for node in nodes]
    used = [end for pair in ends for end in pair]
    by_number = used and all(type(end) is int for end in used)
    numbered = key != "name" and any(text and text.lstrip("-").isdigit() for text in identifiers)
    if by_number and not numbered and not {str(end) for end in used} <= set(identifiers):
        document.note("The edges' ends were taken for positions among the nodes, from 0.")
        return [str(position) for position in range(len(nodes))]
    return identifiers


def _text(value: Any) -> str | None:
    """A JSON value as a label."""
    if value is None:
        return None
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    # JSON can spell half of a surrogate pair, which nothing can print.
    return text.encode(errors="backslashreplace").decode()


def _not_a_graph(document: Document) -> InputError:
    remedy = 'Give "nodes" with "links" or "edges", Cytoscape\'s "elements", or a list of pairs'
    return document.error("this JSON is not laid out as a graph", remedy)
