"""A small graph as nodes, links and labels."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from rich.cells import cell_len
from rich.style import Style

from kplex_explorer.pictures.arrays import Flags, Ints
from kplex_explorer.pictures.labels import clip
from kplex_explorer.pictures.roles import ROLE_RANK, Role
from kplex_explorer.pictures.scene import Remains, Scene, edges_among
from kplex_explorer.terminal.painting.canvas import DOTS_PER_CELL, Canvas, Cell, Span
from kplex_explorer.terminal.painting.labels import label_spot
from kplex_explorer.terminal.painting.marks import Picture, role_keys
from kplex_explorer.terminal.palette import Palette

if TYPE_CHECKING:
    from kplex.graph import Graph, Vertex

# Above this density the missing links are the better picture, except in a graph so small that
# its links can be followed anyway, and that a few toggled edges would flip to and fro.
_DENSE = 0.6
_DENSE_FROM_VERTICES = 15
# Dots of line for each cell of the pane. With more, the lines merge into a blob.
_INK_PER_CELL = 2.2
# Cells for a label that does not fit in full. Enough for any number below ten million.
_SHORT_LABEL = 7
_WIDTH_TO_SPELL_OUT = 60


@dataclass(frozen=True, eq=False)
class Network:
    """The vertices in view, with adjacency matrices from before and after reduction."""

    labels: tuple["Vertex", ...]
    present: Flags
    original: Flags
    remaining: Flags

    @classmethod
    def among(cls, graph: "Graph", remains: Remains | None, indices: tuple[int, ...]) -> "Network":
        vertices = np.array(indices, np.int32)
        matrices = np.zeros((2, len(indices), len(indices)), np.bool_)
        for matrix, version in zip(matrices, (None, remains), strict=True):
            tails, heads = edges_among(graph, version, vertices)
            matrix[tails, heads] = matrix[heads, tails] = True
        present = np.isin(vertices, vertices if remains is None else remains.vertices)
        return cls(tuple(graph.labels[i] for i in indices), present, matrices[0], matrices[1])

    @property
    def is_dense(self) -> bool:
        count = len(self.labels)
        pairs = count * (count - 1)
        return count >= _DENSE_FROM_VERTICES and int(self.original.sum()) > _DENSE * pairs

    @property
    def drawn(self) -> Flags:
        """The pairs that get a line: the links, or in a dense graph the missing ones."""
        if self.is_dense:
            return ~self.original & ~np.eye(len(self.labels), dtype=np.bool_)
        return self.original


def draw_node_link(
    scene: Scene, network: Network, cells: Ints, width: int, height: int, palette: Palette
) -> Picture:
    """Draws each vertex at its cell, and a legend in the last row."""
    canvas = Canvas(width, height)
    field = Canvas(width, height - 1)
    marks = scene.marks()
    roles = [
        marks.get(label, Role.OTHER if present else Role.REMOVED)
        for label, present in zip(network.labels, network.present, strict=True)
    ]
    keys = _draw_links(field, scene, network, cells, roles, palette)
    targets = _draw_vertices(field, scene, network, cells, roles, palette)
    canvas.paste(0, 0, field)
    starred = [] if scene.best.isdisjoint(network.labels) else [Role.BEST]
    role_entries = role_keys([*roles, *starred], palette)
    # Lines that mean the opposite of the usual must be explained before anything else.
    canvas.legend(height - 1, keys + role_entries if network.is_dense else role_entries + keys)
    return Picture(canvas, targets)


def _draw_links(
    canvas: Canvas,
    scene: Scene,
    network: Network,
    cells: Ints,
    roles: list[Role],
    palette: Palette,
) -> list[tuple[Span, Span]]:
    """Draws as many lines as stay legible, and returns what the legend must say of them."""
    inner = np.array([role in (Role.MEMBER, Role.VIOLATOR) for role in roles], np.bool_)
    inner_style = palette[Role.MEMBER if inner.any() else Role.BEST]
    if not inner.any():
        inner = np.array([label in scene.best for label in network.labels], np.bool_)
    chosen = np.array([label == scene.selected for label in network.labels], np.bool_)
    both_present = np.outer(network.present, network.present)
    lost = network.original & ~network.remaining
    # The search treats a removed edge as missing, so it shows among the missing links too.
    u, v = np.nonzero(np.triu(network.drawn | (lost & both_present)))
    faded = lost[u, v] | ~both_present[u, v]
    layer = np.select(
        [chosen[u] | chosen[v], inner[u] & inner[v] & ~(lost & both_present)[u, v], ~faded],
        [3, 2, 1],
    )

    dots = cells * DOTS_PER_CELL + [0, 2]
    length = np.abs(dots[u] - dots[v]).max(axis=1)
    # Short lines go first, but scrambled: strictly by length, they would all pile up in the core.
    scramble = (dots[u] @ [73, 179] + dots[v] @ [283, 419]) % 16 + 1
    by_need = np.lexsort((length * scramble, -layer))
    ink = np.where(layer == 0, length / 2, length)[by_need].cumsum()
    kept = np.zeros(len(u), np.bool_)
    kept[by_need] = ink <= _INK_PER_CELL * canvas.width * canvas.height
    kept |= (layer == 3) | (len(cells) < _DENSE_FROM_VERTICES)

    for level, style in enumerate([palette.faint, palette.link, inner_style, palette.text]):
        for dotted in (True, False):
            these = kept & (layer == level) & ((faded & (level != 2)) == dotted)
            if these.any():
                thin = Style(color=style.color)
                canvas.lines(dots[u[these]], dots[v[these]], thin, every=3 if dotted else 1)

    noun = "missing links" if network.is_dense else "links"
    if not kept[layer > 0].all():
        noun = f"{kept[layer > 0].sum():,} of {(layer > 0).sum():,} {noun}"
        if cell_len(noun) + 2 > canvas.width // 2:
            noun = "some missing links" if network.is_dense else "some links"
    elif not network.is_dense:
        return []
    elif canvas.width >= _WIDTH_TO_SPELL_OUT:
        noun += ": all other pairs are linked"
    return [(("⠤", palette.link), (noun, palette.accent if network.is_dense else palette.muted))]


def _draw_vertices(
    canvas: Canvas,
    scene: Scene,
    network: Network,
    cells: Ints,
    roles: list[Role],
    palette: Palette,
) -> dict[Cell, "Vertex"]:
    """Draws every glyph, then the labels that fit, and returns the cells that can be clicked."""
    labels, spots = network.labels, cells.tolist()
    # A near miss still counts as a click on the vertex.
    targets = {
        (x + dx, y + dy): label
        for dx, dy in [(0, -1), (0, 1), (-1, 0), (1, 0), (0, 0)]
        for label, (x, y) in zip(labels, spots, strict=True)
    }
    styles, ends = [], []
    for label, role, (x, y) in zip(labels, roles, spots, strict=True):
        styles.append(palette.selected if label == scene.selected else palette[role])
        end = canvas.write(x, y, role.glyph, styles[-1])
        if label in scene.best and role is not Role.BEST:
            end = canvas.write(end, y, Role.BEST.glyph, palette[Role.BEST])
        ends.append(end)

    degrees = network.original.sum(axis=1).tolist()
    by_importance = sorted(
        range(len(labels)),
        key=lambda i: (labels[i] != scene.selected, ROLE_RANK[roles[i]], -degrees[i]),
    )
    # Labels hide links, so they get a limited share of the pane, and bystanders' a smaller one.
    area, used = canvas.width * canvas.height, 0
    for i in by_importance:
        if used > area // (10 if roles[i] in (Role.OTHER, Role.REMOVED) else 5):
            break
        longest = max(canvas.width // (2 if labels[i] == scene.selected else 5), _SHORT_LABEL)
        for text in dict.fromkeys(clip(labels[i], most) for most in (longest, _SHORT_LABEL)):
            length = cell_len(text)
            spot = label_spot(canvas, spots[i][0], spots[i][1], ends[i], length)
            if spot is not None:
                canvas.write(*spot, text, styles[i])
                targets.update({(spot[0] + dx, spot[1]): labels[i] for dx in range(length)})
                used += length
                break
    return targets
