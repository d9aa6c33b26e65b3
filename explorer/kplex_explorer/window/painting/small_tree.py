"""Paints a small search as a tree: the vertex on each branch, and ub against lb at each node."""

from collections.abc import Iterator, Sequence

from kplex_explorer.pictures.icicle import IcicleScene
from kplex_explorer.pictures.small_tree import SmallTreeNode, columns_of
from kplex_explorer.pictures.text import move_name
from kplex_explorer.window.painting import marks, svg
from kplex_explorer.window.painting.captions import legend
from kplex_explorer.window.painting.svg import SvgFigure, at, hint, tag, text

_LARGEST, _SMALLEST, _LEGEND = 26, 12, 24
_COLOURS = {"branched": "blue", "pruned": "muted", "improved": "yellow", "listed": "yellow"}
_MEANINGS = {
    "branched": "ub > lb: branched",
    "pruned": "ub ≤ lb, or ✕ a rule: pruned",
    "improved": "★ new lb",
    "listed": "★ listed",
}


def paint_small_tree(icicle: IcicleScene, width: float, height: float) -> SvgFigure | None:
    """The tree below the icicle's top node, or None if it would be too small to read."""
    nodes = [node for node in icicle.small_tree if icicle.top.holds(node.node)]
    if not nodes:
        return None
    key_size, verdicts = 20 if width > 640 else 15, {node.verdict for node in nodes}
    keys = [(marks.swatch(_COLOURS[v], key_size), m) for v, m in _MEANINGS.items() if v in verdicts]
    key = legend([*keys, (marks.swatch("orange", key_size), "way to here")], width, key_size)
    room = height - _LEGEND * len(key) - 8
    drawings = (_TreeDrawing(nodes, width, room, is_stacked) for is_stacked in (False, True))
    # A comparison reads best on one line, so stacking must gain a good deal.
    drawing = max(drawings, key=lambda each: each.size * (0.8 if each.is_stacked else 1))
    if drawing.size < _SMALLEST:
        return None
    parts = [*drawing.paint({box.node for box in icicle.way}, icicle.position)]
    parts += [at(0, room + 8 + _LEGEND * (i + 0.5), line) for i, line in enumerate(key)]
    title = icicle.title if icicle.above else "The search tree: can ub beat lb?"
    return SvgFigure(title, width, height, "".join(parts))


class _TreeDrawing:
    """The tree in the largest type that fits. With `is_stacked`, ub stands above lb."""

    def __init__(
        self, nodes: Sequence[SmallTreeNode], width: float, height: float, is_stacked: bool
    ) -> None:
        self.nodes, self.is_stacked = nodes, is_stacked
        columns = columns_of(nodes)
        self.column = width / (max(columns.values()) + 1)
        levels = max(node.depth for node in nodes) - nodes[0].depth
        widest = max(svg.width_of(line, 1.1) for node in nodes for line in self._lines(node))
        tall = 3.2 if is_stacked else 1.4
        fits = (height - 8) / (tall + levels * (tall + 1.5))
        self.size = min(_LARGEST, self.column / (widest + 0.5), fits)
        self.tall = tall * self.size
        self.level = min(8 * self.size, (height - 8 - self.tall) / max(1, levels))
        top = (height - levels * self.level) / 2
        self.places = {
            node.node: (
                (columns[node.node] + 0.5) * self.column,
                top + (node.depth - nodes[0].depth) * self.level,
            )
            for node in nodes
        }

    def _lines(self, node: SmallTreeNode) -> tuple[str, ...]:
        return node.comparison if self.is_stacked else ("".join(node.comparison),)

    def paint(self, way: set[int], position: int) -> Iterator[str]:
        for node in sorted(self.nodes[1:], key=lambda node: node.node in way):
            yield self._branch(node, node.node in way)
        for node in self.nodes[1:]:
            yield self._name(node, node.node in way)
        for node in self.nodes:
            yield self._node(node, node.node == position)

    def _branch(self, node: SmallTreeNode, is_on_way: bool) -> str:
        assert node.parent is not None
        (from_x, from_y), (x, y) = self.places[node.parent], self.places[node.node]
        start, end = from_y + self.tall / 2, y - self.tall / 2
        # It ends upright, so that the names of siblings keep a column each.
        path = f"M{from_x:.1f} {start:.1f}L{x:.1f} {end - self._name_height(node):.1f}V{end:.1f}"
        line = marks.stroke(path, 4 if is_on_way else 1.5, "orange" if is_on_way else "muted")
        return tag("g", line, key=f"branch {node.node}")

    def _words(self, node: SmallTreeNode) -> tuple[str, float, bool]:
        """A branch's name, its font size, and whether it is turned on its side."""
        name = move_name(node.vertex, node.joined)
        along = 0.8 * (self.level - self.tall)
        is_turned = svg.width_of(name, 0.85 * self.size) > self.column - 2 and along > self.column
        room = along if is_turned else self.column - 2
        size = min(self.size, max(0.7 * self.size, room / svg.width_of(name, 1)))
        return svg.fitted(name, room + 0.01, size), size, is_turned

    def _name_height(self, node: SmallTreeNode) -> float:
        words, size, is_turned = self._words(node)
        return svg.width_of(words, size) + 4 if is_turned else 1.25 * size

    def _name(self, node: SmallTreeNode, is_on_way: bool) -> str:
        (x, y), (words, size, is_turned) = self.places[node.node], self._words(node)
        wide = svg.width_of(words, size)
        label = tag(
            "g",
            marks.box(-wide / 2, -size / 2, wide, size, "paper"),
            text(0, 0, words, size, "orange" if is_on_way else "text", "middle"),
            transform="rotate(-90)" if is_turned else None,
        )
        y -= (self.tall + self._name_height(node)) / 2
        return at(x, y, label, key=f"move {node.node}", data_node=str(node.node))

    def _node(self, node: SmallTreeNode, is_here: bool) -> str:
        lines, size, tall = self._lines(node), self.size, self.tall
        wide = max(svg.width_of(line, 1.1 * size) for line in lines) + 0.3 * size
        ring = marks.box(-wide / 2 - 4, -tall / 2 - 4, wide + 8, tall + 8, "orange", 10)
        words = (
            text(0, (i - (len(lines) - 1) / 2) * size, line, size, "paper bold", "middle")
            for i, line in enumerate(lines)
        )
        return at(
            *self.places[node.node],
            hint(f"node {node.node}: {node.sentence or node.verdict}"),
            ring * is_here,
            marks.box(-wide / 2, -tall / 2, wide, tall, rounding=7),
            *words,
            classes=_COLOURS.get(node.verdict, "orange"),
            key=f"box {node.node}",
            data_node=str(node.node),
        )
