"""GDF, of GUESS and Gephi: a table of nodes and a table of edges, each below its definition."""

import re

from kplex.graph import Graph
from kplex.io.document import Document, DocumentLine
from kplex.io.formats.declared_vertices import DeclaredGraph

_DEFINITION = re.compile(r"\s*(node|edge)def\s*>(.*)", re.IGNORECASE)
_DEFAULT = re.compile(r"\sdefault\s+(.*)", re.IGNORECASE)
_CELL = re.compile(r"""\s*(?:(["'])((?:\\.|\1\1|(?!\1).)*?)\1\s*|([^,]*)),""")
_DIRECTED = {"true": True, "1": True, "false": False, "0": False}


def read_gdf(document: Document) -> Graph:
    """Read the nodes and edges. If no node is listed, the edges' ends are the nodes."""
    graph = DeclaredGraph(document)
    graph.start_graph(0, directed=False)
    section, has_nodes = "", False
    defaults: dict[str, str] = {}
    for line in document.content_lines(""):
        if definition := _DEFINITION.match(line.text):
            section, defaults = definition[1].lower(), _columns(document, line, definition[2])
            continue
        cells = _cells(line.text)
        if line.text.startswith("#") and (not section or line.text[1].isspace()):
            continue
        if not section:
            raise document.unexpected(line, '"nodedef>"')
        if any(cells[len(defaults) :]):
            raise document.unexpected(line, f"at most {len(defaults)} cells, with commas in quotes")
        values = defaults | {k: cell for k, cell in zip(defaults, cells, strict=False) if cell}
        first, second, *_ = *defaults, ""
        if section == "node":
            has_nodes = True
            graph.add_vertex(
                values.pop("name" if "name" in values else first) or None, values, line.number
            )
            continue
        names = ("node1", "node2") if "node1" in values else (first, second)
        source, target = (values.pop(name, "") or None for name in names)
        for end in () if has_nodes else filter(None, (source, target)):
            graph.mention_vertex(end)
        graph.weighted |= bool(values.get("weight"))
        directed = _DIRECTED.get(values.get("directed", "").lower())
        graph.add_edge(source, target, line.number, values, directed)
    return graph.build()


def _columns(document: Document, line: DocumentLine, definition: str) -> dict[str, str]:
    """Each column's default value, or "", by the column's name in lower case."""
    columns: dict[str, str] = {}
    for cell in filter(None, _cells(definition)):
        default = _DEFAULT.search(cell)
        words = cell[: default.start() if default else None].split()
        name = " ".join(words[:-1] or words).strip("\"'").lower()
        columns[name if name not in columns else f"{name} {len(columns) + 1}"] = (
            default[1].strip("\"'") if default else ""
        )
    if not columns or (re.search(r"[;\t|]\s*(node2|label)\b", definition) and len(columns) == 1):
        raise document.unexpected(line, "columns with commas between them")
    return columns


def _cells(text: str) -> list[str]:
    """A line's cells. Either kind of quotation mark may enclose one."""
    return [
        inner.replace(mark * 2, mark).replace(f"\\{mark}", mark) if mark else bare.strip()
        for mark, inner, bare in _CELL.findall(text.strip() + ",")
    ]
