"""The text of exported files. In every format a label stays a label, and never becomes syntax."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from kplex.options import Options
from kplex.text import counted, printable

if TYPE_CHECKING:
    from kplex.graph import Graph
    from kplex.stepping.outline import OutlineNode, Path

SUBTREE_VERSION = 1

_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?", re.ASCII)
# Apostrophes count, so that guarding "=a" cannot turn it into another label, "'=a".
_FORMULA = re.compile(r"['\s]*[=+\-@＝＋－＠\t\r]")
# Graphviz expands entities, and sequences such as \N, inside quoted labels.
_DOT_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
_DOT_LOOKS = {
    "branched": 'style="rounded"',
    "improved": 'style="rounded,filled,bold", fillcolor="#f0e442"',
    "listed": 'style="rounded,filled", fillcolor="#f0e442"',
    "pruned": 'style="rounded,dashed", color="#5d6879", fontcolor="#5d6879"',
}


def solution_text(vertices: Iterable[object]) -> str:
    """One label a line, with line ends and other controls spelled out."""
    return _lines(map(printable, vertices))


def csv_cell(value: object) -> str:
    """A value as it stands between commas: quoted unless a number, and never a formula."""
    text = "" if value is None else str(value)
    if not text or _NUMBER.fullmatch(text):
        return text
    guard = "'" if _FORMULA.match(text) else ""
    return '"' + guard + text.replace('"', '""') + '"'


def edge_csv(graph: Graph) -> str:
    """An edge table, which has no place for isolated vertices."""
    cells = [csv_cell(label) for label in graph.labels]
    edges = zip(*(ends.tolist() for ends in graph.edge_indices()), strict=True)
    return _lines(["source,target", *(f"{cells[u]},{cells[v]}" for u, v in edges)])


def subtree_json(paths: Iterable[Path], options: Options) -> str:
    """The nodes as a flat list in visiting order. `size` is null while a subtree is open."""
    document = {
        "format": "kplex-subtree",
        "version": SUBTREE_VERSION,
        "k": options.k,
        "bound": options.bound,
        "rules": options.rules,
        "without": sorted(options.without),
        "inprocessing": options.inprocessing,
        "containing": list(map(str, options.containing)),
        "avoiding": list(map(str, options.avoiding)),
        "nodes": [_json_node(path) for path in paths],
    }
    return json.dumps(document, indent=1) + "\n"


def _json_node(path: Path) -> dict[str, object]:
    node = path[-1]
    return {
        "node": node.node,
        "parent": path[-2].node if path[1:] else None,
        "depth": node.depth,
        "vertex": None if node.vertex is None else str(node.vertex),
        "joined": node.joined,
        "verdict": node.verdict,
        "reason": node.reason,
        "size": node.size,
    }


def subtree_dot(paths: Iterable[Path]) -> str:
    """The nodes for Graphviz, children from left to right in visiting order."""
    lines = ["digraph search {", "  ordering=out;", '  node [shape=box, fontname="Helvetica"];']
    for position, (*ancestors, node) in enumerate(paths):
        caption = "\\n".join(printable(line).translate(_DOT_ESCAPES) for line in _caption(node))
        lines.append(f'  {node.node} [label="{caption}", {_DOT_LOOKS[node.verdict]}];')
        if position:  # The first node's parent is outside the subtree.
            lines.append(f"  {ancestors[-1].node} -> {node.node};")
    return _lines([*lines, "}"])


def _caption(node: OutlineNode) -> tuple[str, str, str]:
    sign = "+" if node.joined else "−"
    move = "root" if node.vertex is None else f"{sign} {node.vertex}"
    outcome = node.verdict
    if outcome == "pruned":
        outcome += f": {node.reason}"
    elif outcome == "branched":
        outcome = "still open" if node.size is None else counted(node.size, "node")
    return move, f"node {node.node}", outcome


def _lines(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
