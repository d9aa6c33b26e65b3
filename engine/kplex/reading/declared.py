"""Collects a graph whose file declares each vertex under an id, as GML, GraphML and GEXF do."""

from array import array

from kplex.graph import Graph
from kplex.reading.build import WEIGHTS_IGNORED, build_graph
from kplex.reading.document import Document, quoted


class DeclaredGraph:
    """Edges may come before the vertices that they name."""

    def __init__(self, document: Document) -> None:
        self.directed = False
        self.weighted = False
        self._document = document
        self._graphs = 0
        self._labels: dict[str, str | None] = {}
        self._edges: list[str] = []
        self._edge_lines = array("q")

    def start_graph(self, line: int) -> None:
        self._graphs += 1
        if self._graphs > 1:
            raise self._document.error("a second graph starts here", "Keep one to a file", line)

    def add_vertex(self, identifier: str | None, label: str | None, line: int) -> None:
        if identifier is None:
            raise self._document.error("a node has no id", "Give it one", line)
        if identifier in self._labels:
            cause = f"two nodes have the id {quoted(identifier)}"
            raise self._document.error(cause, "Give each its own", line)
        self._labels[identifier] = label

    def set_label(self, identifier: str, label: str) -> None:
        self._labels[identifier] = self._labels[identifier] or label

    def add_edge(self, source: str | None, target: str | None, line: int) -> None:
        if source is None or target is None:
            raise self._document.error("an edge lacks its source or target", "Give it both", line)
        self._edges += source, target
        self._edge_lines.append(line)

    def build(self) -> Graph:
        document = self._document
        if not self._graphs:
            raise document.error("the file holds no graph", "Export it again, or check --format")
        index = {identifier: i for i, identifier in enumerate(self._labels)}
        ends = [index.get(end, -1) for end in self._edges]
        if -1 in ends:
            slot = ends.index(-1)
            cause = f"an edge names the node {quoted(self._edges[slot])}, which is not declared"
            raise document.error(cause, "Add the node", self._edge_lines[slot // 2])
        if self.weighted:
            document.note(WEIGHTS_IGNORED)
        labels = self._distinct_labels()
        return build_graph(document, labels, ends[::2], ends[1::2], directed=self.directed)

    def _distinct_labels(self) -> list[str]:
        identifiers = list(self._labels)
        labels = [label or identifier for identifier, label in self._labels.items()]
        if len(set(labels)) < len(labels):
            self._document.note("Some nodes share a label, so their ids are used.")
            return identifiers
        if labels != identifiers:
            self._document.note("Vertices go by their labels, not their ids.")
        return labels
