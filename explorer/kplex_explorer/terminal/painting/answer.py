"""Paints the answer: a solution beside its matrix where that fits, and else as columns of names."""

from dataclasses import dataclass, field
from itertools import accumulate

from rich.cells import cell_len

from kplex.explain.node_facts import Vertex, Vertices
from kplex.text import named
from kplex_explorer.pictures.answer import JOINS, AnswerScene
from kplex_explorer.pictures.miss_matrix import MissMatrix
from kplex_explorer.pictures.roles import MISS, Role
from kplex_explorer.terminal.painting.canvas import Canvas, Cell
from kplex_explorer.terminal.painting.captions import Lines, wrap, write_lines
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.painting.miss_matrix import MissColumns
from kplex_explorer.terminal.palette import Palette

_GAP = 2
_VERB, _SIGN = " misses ", f" {MISS} "
_MORE = "▾ scroll for the rest"
_MIN_WIDTH = 12


@dataclass(frozen=True)
class _AnswerBody(ClickableCanvas):
    """The part of the answer below its captions. `entries` says where each member's line starts."""

    entries: dict[Cell, Vertex] = field(default_factory=dict)


def paint_answer(scene: AnswerScene, width: int, height: int, palette: Palette) -> ClickableCanvas:
    """Paints a solution. The canvas grows past `height` if naming everybody takes that."""
    if width < _MIN_WIDTH:
        return ClickableCanvas(Canvas(width, height))
    misses, gutter = scene.solution.misses, int(bool(scene.joining))
    changes = {sign: wrap(words, width, 2) for sign, words in scene.changes.items()}
    headline, summary = wrap(scene.headline, width, 3), wrap(scene.summary, width, 2)
    top = len(headline) + sum(map(len, changes.values())) + len(summary) + 1
    missing_nobody = tuple(
        drawn.label for drawn, n in zip(misses.vertices, misses.counts, strict=True) if not n
    )
    footer = wrap(_no_miss_caption(missing_nobody, len(misses.vertices)), width)

    body = _table(misses, width - gutter, height - top, palette) if any(misses.counts) else None
    if body is None:
        room = height - top - len(footer)
        folded = misses.folded()
        body = _table(folded, width - gutter, room, palette)
        body = body or _columns(folded, width - gutter, room, palette)
    else:
        footer = []
    rows = body.canvas.height
    gap = int(bool(rows and footer) and top + rows + len(footer) < height)

    picture = ClickableCanvas(Canvas(width, max(top + rows + gap + len(footer), height)))
    y = write_lines(picture, 0, 0, headline, palette[Role.MEMBER], palette.text)
    for sign, lines in changes.items():
        style = palette.good if sign == JOINS else palette.bad
        y = write_lines(picture, 0, y, lines, style, style)
    write_lines(picture, 0, y, summary, palette.text, palette[Role.VIOLATOR])
    picture.canvas.paste(gutter, top, body.canvas)
    picture.targets.update({(x + gutter, y + top): v for (x, y), v in body.targets.items()})
    joining = set(scene.joining)
    for (x, y), vertex in body.entries.items():
        if vertex in joining:
            picture.canvas.write(x + gutter - 1, y + top, JOINS, palette.good)
    write_lines(picture, 0, top + rows + gap, footer, palette.muted, palette.text)
    if picture.canvas.height > height:
        picture.canvas.write(width - len(_MORE), top - 1, _MORE, palette.accent)
    for (x, y), vertex in picture.targets.items():
        if vertex == scene.selected:
            picture.canvas.styles[y, x] = palette.selected
    return picture


def _no_miss_caption(missing_nobody: Vertices, size: int) -> tuple[str | Vertices, ...]:
    if len(missing_nobody) == size:
        return ("Members: ", missing_nobody) if missing_nobody else ()
    lead = (
        f"{len(missing_nobody)} miss nobody: " if len(missing_nobody) > 1 else "One misses nobody: "
    )
    return (lead, missing_nobody) if missing_nobody else ()


def _table(misses: MissMatrix, width: int, height: int, palette: Palette) -> _AnswerBody | None:
    """A row for each member: its name, whom it misses, and its marks. None if that is too big."""
    count = len(misses.vertices)
    if not 0 < count < height:
        return None
    name_width = _name_width(misses)
    missed = [wrap((misses.missed_by(row) or "nobody",), width) for row in range(count)]
    left = name_width + len(_VERB) + max(map(_width_of, missed)) + _GAP + 1
    grid = MissColumns.fit(misses, width - left)
    step = 2 if 2 * count + 2 <= height else 1
    rows = grid.head_rows + step * count
    if grid.pitch < 2 or left + grid.tag_width + grid.width > width or rows > height:
        return None
    body = _AnswerBody(Canvas(width, rows + (rows + 1 < height) * 2))
    grid.write_heads(body, left + grid.tag_width, 0, range(count), palette)
    for row in range(count):
        y = grid.head_rows + step * (row + 1) - 1
        _write_entry(body, misses, row, (0, y), name_width, _VERB, missed[row], palette)
        body.canvas.write(left, y, grid.tag_of(row), palette[Role.BEST])
        grid.write_marks(body, left + grid.tag_width, y, row, range(count), palette)
    end = body.canvas.write(left, rows + 1, MISS, palette.bad)
    body.canvas.write(end + 1, rows + 1, "not adjacent", palette.muted)
    return body


def _columns(misses: MissMatrix, width: int, height: int, palette: Palette) -> _AnswerBody:
    """Entries down each column in turn. A sign stands for the verb if that saves scrolling."""
    count = len(misses.vertices)
    if not count:
        return _AnswerBody(Canvas(width, 0))
    name_width = _name_width(misses)
    if name_width + len(_VERB) > width * 2 // 3:
        return _paragraphs(misses, width, palette)
    room = width - name_width - len(_VERB)
    missed = [wrap((misses.missed_by(row),), room) for row in range(count)]
    verb, top, columns = _VERB, 0, _pack(missed, name_width + len(_VERB), width)
    if _depth(columns, missed) > height:
        tighter = _pack(missed, name_width + len(_SIGN), width)
        if _depth(tighter, missed) + 1 < _depth(columns, missed):
            verb, top, columns = _SIGN, 1, tighter
    body = _AnswerBody(Canvas(width, top + _depth(columns, missed)))
    if top:
        body.canvas.write(0, 0, f"member{_SIGN}those it misses", palette.muted)
    for x, rows in columns.items():
        y = top
        for row in rows:
            _write_entry(body, misses, row, (x, y), name_width, verb, missed[row], palette)
            y += len(missed[row])
    return body


def _pack(missed: list[Lines], indent: int, width: int) -> dict[int, range]:
    """The entries of each column by its left edge, in as many columns as fit."""
    widths, entries = [indent + _width_of(lines) for lines in missed], range(len(missed))
    for across in range(width // indent, 1, -1):
        depth = -(-len(entries) // across)
        columns = [entries[first : first + depth] for first in entries[::depth]]
        spans = [max(widths[row] for row in rows) for rows in columns]
        gap = (width - sum(spans)) // max(len(spans) - 1, 1)
        if gap >= _GAP:
            lefts = accumulate((span + min(gap, 3 * _GAP) for span in spans), initial=0)
            return dict(zip(lefts, columns, strict=False))
    return {0: entries}


def _depth(columns: dict[int, range], missed: list[Lines]) -> int:
    return max(sum(len(missed[row]) for row in rows) for rows in columns.values())


def _paragraphs(misses: MissMatrix, width: int, palette: Palette) -> _AnswerBody:
    """For names too long to stand in a column."""
    lines = [
        line
        for row, drawn in enumerate(misses.vertices)
        for line in (*wrap(((drawn.label,), _VERB, misses.missed_by(row), "."), width), [])
    ]
    body = _AnswerBody(Canvas(width, len(lines) - 1))
    write_lines(body, 0, 0, lines, palette.muted, palette.text)
    return body


def _write_entry(
    body: _AnswerBody,
    misses: MissMatrix,
    row: int,
    corner: Cell,
    name_width: int,
    verb: str,
    missed: Lines,
    palette: Palette,
) -> None:
    (x, y), label = corner, misses.vertices[row].label
    body.entries[corner] = label
    role = Role.VIOLATOR if misses.counts[row] == misses.counts[0] else Role.BEST
    body.name(x, y, named(label), palette[role], label)
    x = body.canvas.write(x + name_width, y, verb, palette.muted)
    write_lines(body, x, y, missed, palette.muted, palette.text)


def _name_width(misses: MissMatrix) -> int:
    return max(cell_len(named(drawn.label)) for drawn in misses.vertices)


def _width_of(lines: Lines) -> int:
    return max(line[-1].x + cell_len(line[-1].text) for line in lines)
