"""A large graph as two density maps: all of it, and a close-up of the part that matters now."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from kplex.arrays import Int32s
from kplex_explorer.pictures.arrays import Floats
from kplex_explorer.pictures.labels import clip
from kplex_explorer.pictures.memo import LastCall
from kplex_explorer.pictures.roles import ROLE_RANK, Role
from kplex_explorer.pictures.scene import Remains, Scene, edges_among, indices_of
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.density import Axis, EdgeSample, shade
from kplex_explorer.terminal.painting.marks import Picture, role_keys
from kplex_explorer.terminal.palette import Palette

if TYPE_CHECKING:
    from kplex.graph import Graph, Vertex


@dataclass(frozen=True)
class _Map:
    axis: Axis
    canvas: Canvas
    titles: tuple[str, ...]
    """From the fullest to the shortest."""


class MatrixMaps:
    """Keeps the binned edges between frames, so that new roles cost only their marks."""

    def __init__(self) -> None:
        self._original = LastCall(_bin_original)
        self._overview = LastCall(_overview)
        self._close_up = LastCall(_close_up)

    def draw(self, scene: Scene, width: int, height: int, palette: Palette) -> Picture:
        canvas = Canvas(width, height)
        remaining = len(scene.remains.vertices) if scene.remains else 0
        has_close_up = scene.only is not None or 0 < remaining < scene.graph.vertex_count
        # A row each for titles and legend; beside each map, a column for marks and a gap.
        side = max(min(height - 2, (width - 3) // (4 if has_close_up else 2)), 1) * 2
        axis, original = self._original(scene.graph, scene.order, side)
        maps = [self._overview(axis, original, scene.remains, palette)]
        if has_close_up:
            maps.append(self._close_up(scene.graph, axis, scene.remains, scene.only, palette))

        slot = (width + 1) // len(maps)
        top = (height - 2 - side // 2) // 2
        targets: dict[Cell, Vertex] = {}
        marks = scene.marks()
        marked = sorted(
            zip(indices_of(scene.graph, marks).tolist(), marks.values(), strict=True),
            key=lambda mark: -ROLE_RANK[mark[1]],
        )
        for index, chart in enumerate(maps):
            left = index * slot + (slot - side - 2) // 2
            title = next((t for t in chart.titles if len(t) < slot), chart.titles[-1])
            start = min(left + 1, max((index + 1) * slot - 1 - len(title), index * slot))
            canvas.write(start, top, clip(title, slot - 1), palette.muted)
            canvas.paste(left + 1, top + 1, chart.canvas)
            owners = _mark_rows(canvas, (left, top + 1), chart.axis, marked, scene, palette)
            for row, owner in enumerate(owners):
                cells = ((left + dx, top + 1 + row) for dx in range(side + 1))
                targets.update(dict.fromkeys(cells, scene.graph.labels[owner]))

        keys = [(("▄", palette.heat[-4]), ("edges", palette.muted))]
        if scene.remains is not None:
            keys.append((("⢕", palette.link), ("removed", palette.muted)))
        canvas.legend(height - 1, keys + role_keys(marks.values(), palette))
        return Picture(canvas, targets)


def _mark_rows(
    canvas: Canvas,
    corner: Cell,
    axis: Axis,
    marked: list[tuple[int, Role]],
    scene: Scene,
    palette: Palette,
) -> list[int]:
    """Marks each row with its chief role, and returns the vertex that each row stands for."""
    left, top = corner
    owners = [axis.first_in_row(row) for row in range(axis.side // 2)]
    rows = axis.rows_of([vertex for vertex, _ in marked])
    for row, (vertex, role) in dict(zip(rows, marked, strict=True)).items():
        if row >= 0:
            owners[row] = vertex
            canvas.write(left, top + row, role.glyph, palette[role])
    if scene.selected is not None:
        vertex = scene.graph.index_of(scene.selected)
        [row] = axis.rows_of([vertex])
        if row >= 0:
            owners[row] = vertex
            canvas.write(left, top + row, "▶", palette.text)
            for column in axis.columns_of(scene.graph.neighbours(vertex)).tolist():
                canvas.write(left + 1 + column, top + row, "•", palette.selected)
    return owners


def _bin_original(graph: "Graph", order: Int32s | None, side: int) -> tuple[Axis, Floats]:
    # Until the degeneracy order is known, degree is a fair stand-in.
    vertices = np.argsort(-np.diff(graph.offsets), kind="stable") if order is None else order
    axis = Axis(graph, vertices, side, logarithmic=True)
    return axis, axis.density(EdgeSample.of_graph(graph))


def _overview(axis: Axis, original: Floats, remains: Remains | None, palette: Palette) -> _Map:
    remaining = original
    if remains is not None:
        remaining = axis.density(EdgeSample.of_edges((remains.tails, remains.heads)))
    whole = f"all {len(axis.vertices):,}"
    titles = (f"adjacency matrix of {whole}, log axes", f"matrix of {whole}", whole)
    return _Map(axis, shade(remaining, original, palette), titles)


def _close_up(
    graph: "Graph",
    whole: Axis,
    remains: Remains | None,
    only: tuple["Vertex", ...] | None,
    palette: Palette,
) -> _Map:
    """The vertices of `only` in their given order, or else those that remain, core first."""
    if only is None and remains is not None:
        vertices = whole.vertices[np.sort(whole.place[remains.vertices])]
        edges = EdgeSample.of_edges((remains.tails, remains.heads))
        noun = "left"
    else:
        vertices = indices_of(graph, only or ())
        tails, heads = edges_among(graph, remains, vertices)
        edges = EdgeSample.of_edges((vertices[tails], vertices[heads]))
        noun = "in view"
    axis = Axis(graph, vertices, whole.side, logarithmic=False)
    density = axis.density(edges)
    titles = (f"close-up of the {len(vertices):,} {noun}", f"{len(vertices):,} {noun}")
    return _Map(axis, shade(density, density, palette), titles)
