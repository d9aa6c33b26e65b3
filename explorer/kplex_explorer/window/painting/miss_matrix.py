"""A matrix in which the misses are the marks, with a bar for each row's count."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from kplex.text import printable
from kplex_explorer.pictures.arrays import Flags
from kplex_explorer.pictures.miss_matrix import CUT, MissMatrix
from kplex_explorer.pictures.roles import MISS
from kplex_explorer.pictures.small_graph import DrawnVertex
from kplex_explorer.window.painting import marks
from kplex_explorer.window.painting.captions import (
    LEADING,
    MARGIN,
    caption,
    keys_of,
    legend,
    rows,
    type_size,
)
from kplex_explorer.window.painting.svg import (
    SvgFigure,
    about,
    at,
    fitted,
    hint,
    tag,
    text,
    width_of,
)

_LEGIBLE, _LONGEST_LABEL, _WIDEST_CELL = 12, 7, 3.2


@dataclass(frozen=True)
class _MatrixGrid:
    """A matrix's geometry: the cells' corner and pitch, and the font sizes of its labels."""

    left: float
    top: float
    across: float
    down: float
    row_type: float
    head_type: float
    is_turned: bool

    @classmethod
    def fit(
        cls, misses: MissMatrix, top: float, width: float, height: float, size: float
    ) -> "_MatrixGrid":
        count, columns = max(len(misses.vertices), 1), max(len(misses.columns), 1)
        widest = max(
            (width_of(printable(drawn.label), 1.1) for drawn in misses.vertices), default=1
        )
        widest = min(widest, _LONGEST_LABEL)
        row_type = min(size, 0.9 * height / (count + 2), 0.3 * width / (widest + 1.5))
        side, bars = (widest + 1.6) * row_type, min(0.17 * width, 6 * size)
        across = min((width - 2 * MARGIN - side - bars) / columns, _WIDEST_CELL * size)
        is_turned = across < (widest + 0.6) * min(row_type, _LEGIBLE)
        head_type = min(row_type, 0.9 * across if is_turned else across / (widest + 0.6))
        head = max(head_type * (widest + 0.5 if is_turned else 1.4), size)
        down = min((height - head) / count, 0.9 * _WIDEST_CELL * size)
        top += (height - head - down * count) / 2
        left = (width - across * columns + side - bars) / 2
        return cls(left, top + head, across, down, min(row_type, 0.95 * down), head_type, is_turned)


def paint_misses(misses: MissMatrix, width: float, height: float) -> SvgFigure:
    """Paints the matrix. Where labels would be tiny, those that miss nobody are only counted."""
    size, room, whole = type_size(width, height), width - 2 * MARGIN, misses
    heading = caption(misses.heading, room, size, 2, marks.MISSED_NAME)
    foot = caption(misses.caption, room, size, 2, marks.MISSED_NAME)
    top = len(heading) * LEADING * size + MARGIN
    if (height - top) / (len(whole.vertices) + 6) < _LEGIBLE and whole.folded().vertices:
        misses = whole.folded()
    signs = {MISS: marks.swatch(marks.MISS_COLOUR, size), CUT: marks.swatch("purple", size)}
    keys = keys_of(whole.legend(misses), signs) + marks.role_keys(misses.vertices, size)
    foot += legend(keys, room, size)
    bottom = height - len(foot) * LEADING * size - MARGIN / 2
    grid = _MatrixGrid.fit(misses, top, width, max(bottom - top - MARGIN / 2, 3 * size), size)
    drawing = _cells(misses, grid) + _heads(misses, grid) + _rows(misses, grid, width, size)
    words = rows(heading, MARGIN, MARGIN / 2, size) + rows(foot, MARGIN, bottom, size)
    field = marks.pannable(drawing, width, top - MARGIN / 2, bottom)
    return SvgFigure("Who misses whom?", width, height, field + words)


def _cells(misses: MissMatrix, grid: _MatrixGrid) -> str:
    """The cells, in units of one cell. Each run of rows of one colour lies on a band of it."""
    columns, painted, first = len(misses.columns), [], 0
    for colour, run in groupby(map(marks.colour_of, misses.vertices)):
        count = len(list(run))
        painted.append(marks.box(0, first + 0.03, columns, count - 0.06, colour, opacity=0.11))
        first += count
    if min(grid.across, grid.down) >= 6:
        rules = [f"M{x} 0v{first}" for x in range(1, columns)]
        rules += [f"M0 {y}h{columns}" for y in range(1, first)]
        painted.append(marks.stroke("".join(rules), 0.06, "paper"))
    diagonal = [(x + 0.3, y + 0.3, x + 0.7, y + 0.7) for x, y in enumerate(misses.columns)]
    painted.append(marks.lines(diagonal, 0.07, "link"))
    is_lit = np.zeros_like(misses.missing)
    if misses.subject is not None:
        is_lit[misses.subject] = True
        painted.append(marks.box(0, misses.subject, columns, 1, "text", opacity=0.2))
    for chosen, opacity in ((~is_lit, 0.62 if is_lit.any() else 1), (is_lit, 1)):
        painted.append(_squares(misses.missing & ~misses.cut & chosen, marks.MISS_COLOUR, opacity))
        painted.append(_squares(misses.cut & chosen, "purple", opacity))
    placed = f"translate({grid.left:.1f} {grid.top:.1f}) scale({grid.across:.3f} {grid.down:.3f})"
    return tag("g", *painted, transform=placed)


def _squares(marked: Flags, colour: str, opacity: float) -> str:
    path = "".join(f"M{x}.15 {y}.15h.7v.7h-.7z" for y, x in np.argwhere(marked).tolist())
    return tag("path", classes=colour, d=path, fill="currentColor", opacity=opacity) if path else ""


def _label(drawn: DrawnVertex, size: float) -> str:
    return fitted(drawn.label, _LONGEST_LABEL / 1.1 * size, size)


def _heads(misses: MissMatrix, grid: _MatrixGrid) -> str:
    """The columns' labels. Those that the vertex in question misses are bold."""
    painted, size = [], grid.head_type
    for column, row in enumerate(misses.columns):
        drawn = misses.vertices[row]
        is_missed = misses.subject is not None and misses.missing[misses.subject, column]
        colour, label = "bold" * bool(is_missed), _label(drawn, size)
        head = text(0, -0.7 * size, label, size, colour, "middle")
        if grid.is_turned:
            head = tag("g", text(0.3 * size, 0, label, size, colour), transform="rotate(-90)")
        x, told = grid.left + (column + 0.5) * grid.across, hint(marks.fate(drawn))
        colour = marks.colour_of(drawn)
        painted.append(at(x, grid.top, told, head, classes=colour, data_vertex=about(drawn.label)))
    return "".join(painted)


def _rows(misses: MissMatrix, grid: _MatrixGrid, width: float, size: float) -> str:
    """A name and a count for each, and a frame around the vertex in question."""
    small, most = grid.row_type, max([1, *misses.counts])
    start = grid.across * len(misses.columns) + 0.4 * size
    longest = min(width - MARGIN - grid.left - start - 2.4 * small, 5 * size)
    painted = [text(grid.left + start, grid.top - 8, "misses", 0.75 * size, "muted")]
    for row, (drawn, count) in enumerate(zip(misses.vertices, misses.counts, strict=True)):
        is_subject, is_worst, bar = row == misses.subject, count == most, longest * count / most
        colour = marks.MISS_COLOUR if is_worst else "muted"
        body = [
            at(-0.7 * small, 0, marks.shape(drawn.role, 0.33 * small)),
            text(-1.4 * small, 0, _label(drawn, small), small, "bold" * is_subject, "end"),
            marks.box(start, -0.3 * grid.down, bar, 0.6 * grid.down, colour, opacity=0.8),
            text(start + bar + 0.3 * small, 0, count, small, colour + " bold" * is_worst),
        ]
        if is_subject:
            half, end = grid.down / 2, start - 0.4 * size
            body.append(marks.stroke(f"M0 {-half:.1f}H{end:.1f}V{half:.1f}H0z", 1.5, "text"))
        painted.append(marks.vertex(drawn, grid.left, grid.top + (row + 0.5) * grid.down, *body))
    return "".join(painted)
