"""GML. networkx's reader refuses repeated edges and labels, which published files have."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from kplex.graph import Graph
from kplex.io.document import CORRECT_LINE, FETCH_AGAIN, Document, quoted
from kplex.io.formats.declared_vertices import DeclaredGraph

_TOKEN = re.compile(rb'"[^"]*"|[\[\]\n"]|#.*|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&#?\w{1,32};")
_TOKENS_PER_REPORT = 1 << 16


class _GmlBlock(NamedTuple):
    """An open `key [ ... ]`, with its first line and the values read so far."""

    key: str
    line: int
    values: dict[str, str]


def read_gml(document: Document) -> Graph:
    """Read the `node` and `edge` blocks of the file's one `graph` block."""
    graph = DeclaredGraph(document)
    stack: list[_GmlBlock] = []
    tokens = _tokens(document)
    for line, token in tokens:
        if token == "]" and stack:
            _close(graph, stack.pop(), stack)
            continue
        _, value = next(tokens, (line, "]"))
        if not _KEY.fullmatch(token) or value in ("]", '"'):
            cause = f"expected a key and its value, found {quoted(token)}"
            raise document.error(cause, f"{CORRECT_LINE}; the file may be cut short", line)
        key = token.lower()
        if value == "[":
            stack.append(_GmlBlock(key, line, {}))
        elif stack:
            if key in ("id", "source", "target") and key in stack[-1].values and len(stack) == 2:
                raise document.error(f"{key} is given twice", "Keep one of them", line)
            stack[-1].values[key] = _unquoted(value)
    if stack:
        raise document.error(f'"{stack[-1].key} [" is never closed', FETCH_AGAIN, stack[-1].line)
    return graph.build()


def _tokens(document: Document) -> Iterator[tuple[int, str]]:
    """Each word, string and bracket outside comments, with the number of its line."""
    line = 1
    for count, match in enumerate(_TOKEN.finditer(document.data)):
        if count % _TOKENS_PER_REPORT == 0:
            document.report_parsed(match.start())
        token = match[0].decode()
        if token[0] not in "#\n":
            yield line, token
        line += token.count("\n")


def _unquoted(value: str) -> str:
    if not value.startswith('"'):
        return value
    # Only whole entities: HTML's looser rules would change "R&D&copy".
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), value[1:-1])


def _close(graph: DeclaredGraph, block: _GmlBlock, parents: list[_GmlBlock]) -> None:
    """Add a finished block to the graph, if it is the graph itself, a node or an edge."""
    values = block.values
    if not parents and block.key == "graph":
        graph.start_graph(block.line, values.get("directed", "").lower() in ("1", "true"))
    elif len(parents) == 1 and parents[0].key == "graph":
        if block.key == "node":
            graph.add_vertex(values.get("id"), values, block.line)
        elif block.key == "edge":
            graph.add_edge(values.get("source"), values.get("target"), block.line, values)
            graph.weighted |= "weight" in values or "value" in values
