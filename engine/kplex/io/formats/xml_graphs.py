"""GraphML and GEXF, in one streaming pass. Entities are refused, and nothing is fetched."""

from collections.abc import Callable
from functools import partial
from xml.parsers import expat

from kplex.graph import Graph
from kplex.io.document import FETCH_AGAIN, Document, quoted
from kplex.io.formats.declared_vertices import DeclaredGraph
from kplex.io.tables.scan_numbers import chunk_ends
from kplex.io.vertex_names import NAME_KEYS

# Where nodes and edges may stand. Elsewhere, the names belong to some program's own data.
_CONTAINERS = ("graph", "nodes", "edges")
_DIRECTIONS = {
    **dict.fromkeys(("true", "1", "directed"), True),
    **dict.fromkeys(("false", "0", "undirected", "mutual"), False),
}


def read_xml(document: Document) -> Graph:
    """Read GraphML or GEXF, whichever the root element shows."""
    reader = _XmlGraphReader(document)
    start = len(document.data) - len(document.data.lstrip())
    try:
        for stop in chunk_ends(document, start):
            reader.parser.Parse(document.data[start:stop], stop == len(document.data))
            start = stop
    except expat.ExpatError as error:
        cause = f"the XML is not valid ({expat.ErrorString(error.code)})"
        raise document.error(cause, FETCH_AGAIN, reader.line) from None
    return reader.graph.build()


class _XmlGraphReader:
    """The handlers for expat's events, which collect the nodes and edges in `graph`."""

    def __init__(self, document: Document) -> None:
        self.graph = DeclaredGraph(document)
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.EntityDeclHandler = self._refuse_entity
        self._document = document
        # An XML declaration must come first, so blank lines above it are left out.
        self._lines_skipped = document.line_number(document.data.find(b"<")) - 1
        self._open: list[str] = []
        self._nodes: list[str] = []
        # By id: the keys that name nodes, and the names of the values on edges.
        self._namings: dict[str, str] = {}
        self._edge_keys: dict[str, str] = {}
        self._latest_key: str | None = None
        self._declares_edge_values = False
        self._text: list[str] = []
        self._take_text: Callable[[str], None] | None = None

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self._lines_skipped

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, get = name.rpartition(":")[2], attributes.get
        parent = self._open[-1] if self._open else None
        if parent is None and tag not in ("graphml", "gexf"):
            cause = f"this is a web page or other XML, {quoted(f'<{tag}>')}, and not a graph"
            raise self._document.error(cause, "Download or export it as GraphML or GEXF", self.line)
        if tag in ("node", "edge", "hyperedge") and parent not in _CONTAINERS:
            tag = ""
        self._open.append(tag)
        if tag == "node":
            self.graph.add_vertex(get("id"), attributes, self.line)
            if self._nodes:
                self._document.note("Nested nodes were read as ordinary vertices.")
            self._nodes.append(attributes["id"])
        elif tag == "edge":
            directed = _DIRECTIONS.get(get("directed") or get("type") or "")
            values = {"weight": attributes["weight"]} if "weight" in attributes else {}
            self.graph.add_edge(get("source"), get("target"), self.line, values, directed)
            self.graph.weighted |= bool(values)
        elif tag == "graph" and len(self._open) == 2:
            defaults = get("edgedefault"), get("defaultedgetype")
            self.graph.start_graph(self.line, "directed" in defaults)
        elif tag == "gexf":
            self.graph.defaults["weight"] = 1
        elif tag == "hyperedge":
            cause = "hyperedges are not supported"
            raise self._document.error(cause, "Replace each by ordinary edges", self.line)
        elif tag == "locator" and parent in ("graph", "node"):
            cause = "a <locator> says that the graph, or part of it, is in another file"
            raise self._document.error(cause, "Open that file, or export it whole", self.line)
        elif tag in ("key", "attributes", "attribute", "default"):
            self._declare(tag, attributes)
        else:
            self._start_value(tag, parent, attributes)

    def _declare(self, tag: str, attributes: dict[str, str]) -> None:
        """Record one of GraphML's keys or GEXF's attributes, or its default."""
        get, key = attributes.get, attributes.get("id", "")
        if tag == "attributes":
            self._declares_edge_values = get("class") == "edge"
        elif tag != "default":
            name = get("attr.name") or get("title") or key
            if tag == "key" and get("attr.name", "").lower() in NAME_KEYS:
                self._namings[key] = name.lower()
            for_edges = tag == "key" and get("for", "all") in ("edge", "all")
            self._latest_key = name if for_edges or self._declares_edge_values else None
            if self._latest_key:
                self._edge_keys[key] = name
        elif self._latest_key:
            self._take_text = partial(self.graph.defaults.__setitem__, self._latest_key)

    def _start_value(self, tag: str, parent: str | None, attributes: dict[str, str]) -> None:
        """Take an edge's value or a node's name from an element, if it holds one."""
        get = attributes.get
        if tag in ("data", "attvalues") and parent == "edge":
            self.graph.weighted = True
            if tag == "data" and self._document.wants_weights:
                name = self._edge_keys.get(get("key", ""), get("key", ""))
                self._take_text = partial(self.graph.set_edge_value, name)
        elif tag == "attvalue" and self._open[-3:-1] == ["edge", "attvalues"]:
            key = get("for") or get("id", "")
            self.graph.set_edge_value(self._edge_keys.get(key, key), get("value"))
        elif self._nodes and tag == "NodeLabel":
            self._take_text = partial(self.graph.name_vertex, self._nodes[-1], "label")
        elif parent == "node" and (naming := self._namings.get(get("key", ""))):
            self._take_text = partial(self.graph.name_vertex, self._nodes[-1], naming)

    def _characters(self, text: str) -> None:
        if self._take_text:
            self._text.append(text)

    def _end(self, _: str) -> None:
        if self._take_text:
            self._take_text("".join(self._text).strip())
            self._take_text, self._text = None, []
        if self._open.pop() == "node":
            self._nodes.pop()

    def _refuse_entity(self, name: str, *_: object) -> None:
        cause = f"it declares the XML entity {quoted(name)}, which could expand past any limit"
        raise self._document.error(cause, "Write the text out and remove the DOCTYPE", self.line)
