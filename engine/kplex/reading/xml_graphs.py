"""GraphML and GEXF, in one streaming pass. Entities are refused, and nothing is fetched."""

from xml.parsers import expat

from kplex.graph import Graph
from kplex.reading.declared import DeclaredGraph
from kplex.reading.document import FETCH_AGAIN, Document, quoted
from kplex.reading.scan import chunk_ends

# Where nodes and edges may stand. Elsewhere, the names belong to some program's own data.
_CONTAINERS = ("graph", "nodes", "edges")


def read_xml(document: Document) -> Graph:
    reader = _Reader(document)
    start = len(document.data) - len(document.data.lstrip())
    try:
        for stop in chunk_ends(document, start):
            reader.parser.Parse(document.data[start:stop], stop == len(document.data))
            start = stop
    except expat.ExpatError as error:
        cause = f"the XML is not valid ({expat.ErrorString(error.code)})"
        raise document.error(cause, FETCH_AGAIN, reader.line) from None
    return reader.graph.build()


class _Reader:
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
        self._label_keys: set[str | None] = set()
        self._label: list[str] | None = None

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
            self.graph.add_vertex(get("id"), get("label"), self.line)
            if self._nodes:
                self._document.note("Nested nodes were read as ordinary vertices.")
            self._nodes.append(attributes["id"])
        elif tag == "edge":
            self.graph.add_edge(get("source"), get("target"), self.line)
            self.graph.directed |= get("directed") == "true" or get("type") == "directed"
            self.graph.weighted |= "weight" in attributes
        elif tag == "graph" and len(self._open) == 2:
            self.graph.start_graph(self.line)
            self.graph.directed = "directed" in (get("edgedefault"), get("defaultedgetype"))
        elif tag == "hyperedge":
            cause = "hyperedges are not supported"
            raise self._document.error(cause, "Replace each by ordinary edges", self.line)
        elif tag == "key" and get("attr.name", "").lower() in ("label", "name"):
            self._label_keys.add(get("id"))
        elif tag in ("data", "attvalues") and parent == "edge":
            self.graph.weighted = True
        elif self._nodes and (
            tag == "NodeLabel" or (parent == "node" and get("key", "") in self._label_keys)
        ):
            self._label = []

    def _characters(self, text: str) -> None:
        if self._label is not None:
            self._label.append(text)

    def _end(self, _: str) -> None:
        if self._label is not None:
            self.graph.set_label(self._nodes[-1], "".join(self._label).strip())
            self._label = None
        if self._open.pop() == "node":
            self._nodes.pop()

    def _refuse_entity(self, name: str, *_: object) -> None:
        cause = f"it declares the XML entity {quoted(name)}, which could expand past any limit"
        raise self._document.error(cause, "Write the text out and remove the DOCTYPE", self.line)
