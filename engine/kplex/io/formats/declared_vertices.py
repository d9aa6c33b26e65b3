"""Collects a graph whose file declares each vertex under an id, as GML, GraphML and JSON do."""

from array import array
from collections.abc import Mapping

import numpy as np

from kplex.graph import Graph
from kplex.io.build import WEIGHTS_IGNORED, build_graph
from kplex.io.document import Document, quoted
from kplex.io.vertex_names import NAME_KEYS, distinct_labels
from kplex.io.weights import attribute_weights

_AS_THE_GRAPH = -1


class DeclaredGraph:
    """The vertices and edges that a reader has met so far, which `build` makes into a `Graph`.

    Edges may come before the vertices that they name. Line 0 stands for an unknown line. The
    reader sets `defaults` for values that edges leave out, and `weighted` if any edge has one.
    """

    def __init__(self, document: Document) -> None:
        self._directed: bool | None = False
        self.defaults: dict[str, object] = {}
        self.weighted = False
        self._document = document
        self._started = False
        self._index: dict[str, int] = {}
        self._names: dict[str, dict[str, str]] = {naming: {} for naming in NAME_KEYS}
        self._edges: list[str] = []
        self._edge_lines = array("q")
        self._directions = array("b")
        self._values: list[dict[str, object]] = []

    def start_graph(self, line: int, directed: bool | None) -> None:
        """Record the file's one graph. `directed` holds for edges that do not say themselves."""
        if self._started:
            raise self._document.error("a second graph starts here", "Keep one to a file", line)
        self._started, self._directed = True, directed

    def add_vertex(self, identifier: str | None, values: Mapping[str, str], line: int) -> None:
        if identifier is None:
            raise self._document.error("a node has no id", "Give it one", line)
        if identifier in self._index:
            cause = f"two nodes have the id {quoted(identifier)}"
            raise self._document.error(cause, "Give each its own", line)
        self._index[identifier] = len(self._index)
        for naming in NAME_KEYS:
            if naming in values:
                self.name_vertex(identifier, naming, values[naming])

    def mention_vertex(self, identifier: str) -> None:
        """Add a vertex unless it is known, for formats in which naming one declares it."""
        self._index.setdefault(identifier, len(self._index))

    def name_vertex(self, identifier: str, naming: str, text: str) -> None:
        """Give a vertex a "label" or a "name", as `naming` says, unless it has one."""
        if text:
            self._names[naming].setdefault(identifier, text)

    def add_edge(
        self,
        source: str | None,
        target: str | None,
        line: int,
        values: Mapping[str, object],
        directed: bool | None = None,
    ) -> None:
        if source is None or target is None:
            raise self._document.error("an edge lacks its source or target", "Give it both", line)
        self._edges += source, target
        self._edge_lines.append(line)
        self._directions.append(_AS_THE_GRAPH if directed is None else directed)
        if self._document.wants_weights:
            self._values.append({k: v for k, v in values.items() if k not in ("source", "target")})

    def set_edge_value(self, name: str, value: object) -> None:
        """Set a named value on the edge that was added last."""
        if self._document.wants_weights:
            self._values[-1][name] = value

    def build(self) -> Graph:
        document = self._document
        if not self._started:
            raise document.error("the file holds no graph", "Export it again, or check --format")
        ends = [self._index.get(end, -1) for end in self._edges]
        if -1 in ends:
            slot = ends.index(-1)
            cause = f"an edge names the node {quoted(self._edges[slot])}, which is not declared"
            raise document.error(cause, "Add the node", self._edge_lines[slot // 2])
        if self.weighted:
            document.note(WEIGHTS_IGNORED)
        weights = attribute_weights(document, self._values, self.defaults, self._edge_lines)
        own = np.asarray(self._directions)
        follows = own == _AS_THE_GRAPH
        usual = self._directed
        directed = usual if follows.all() else np.where(follows, bool(usual), own) == 1
        labels = distinct_labels(document, list(self._index), self._names)
        return build_graph(
            document, labels, ends[::2], ends[1::2], weights=weights, directed=directed
        )
