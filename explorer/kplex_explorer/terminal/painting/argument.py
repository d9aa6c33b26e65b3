"""Paints the argument: the table of members and candidates, the key to its tags, and the ruler."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from textwrap import wrap

from rich.cells import cell_len
from rich.style import Style

from kplex.explain.node_facts import Vertex
from kplex.text import named, ordinal
from kplex_explorer.pictures.argument import (
    ArgumentMark,
    ArgumentRow,
    ArgumentScene,
    centre_of,
    pick_in_brief,
    row_name,
)
from kplex_explorer.pictures.argument_columns import (
    CandidateColumn,
    Columns,
    fit_columns,
    key_lines,
    spread,
    width_of,
)
from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.text import clip
from kplex_explorer.terminal.painting.canvas import Canvas, Cell, Span
from kplex_explorer.terminal.painting.marks import ClickableCanvas
from kplex_explorer.terminal.painting.ruler import paint_ruler, ruler_height
from kplex_explorer.terminal.palette import Palette

_ROOMS = " size room"
_NUMBERS = f"{_ROOMS} cost dise"
_WIDEST_NAME, _ORDER_WIDTH = 18, len("10th ")
_MOST_KEY_ROWS, _LEAST_COLUMNS, _LEAST_ROWS = 3, 2, 3
_STRONGEST_FIRST = (ArgumentMark.PICKED, ArgumentMark.TAKEN, ArgumentMark.OPEN)
_PLAIN = Style(bold=False)
# The heads, the overlaps, the rest and the legend
_FIXED_ROWS = 4


@dataclass(frozen=True)
class ArgumentScroll:
    """The argument's scrolling: pages of columns `across`, and the `first` row if chosen."""

    across: int = 0
    first: int | None = None


@dataclass(frozen=True)
class PaintedArgument(ClickableCanvas):
    """A painted argument, with the range of its rows that is in view."""

    lines: range = range(0)


def wanted_width(scene: ArgumentScene) -> int:
    """The width at which every label fits as a column's head. It holds for all steps of a node."""
    working = scene.working
    heads = sum(cell_len(named(v)) + 1 for v in working.C) + 2 * len(working.S)
    return _left_width(scene, 200) + heads + len(_NUMBERS)


def _left_width(scene: ArgumentScene, width: int) -> int:
    names = [*map(named, scene.working.S), *map(row_name, scene.plan or scene.picks)]
    longest = max(map(cell_len, names), default=0)
    return (
        _ORDER_WIDTH
        + max(6, min(longest, _WIDEST_NAME, width // 5 if scene.is_coloured else width // 6))
        + 1
    )


def paint_argument(
    scene: ArgumentScene | None, width: int, height: int, palette: Palette, page: ArgumentScroll
) -> PaintedArgument:
    """Paints as much of the argument as fits, or says why there is none."""
    canvas = Canvas(width, height)
    if scene and scene.working.S and scene.working.C:
        return _ArgumentPainter(scene, canvas, palette, page).picture()
    lack = "C is empty" if scene and scene.working.S else "S has no member yet"
    for y, line in enumerate(wrap(f"{lack}, so there are no parts to pick.", max(1, width))):
        canvas.write(0, y, line, palette.muted)
    return PaintedArgument(canvas)


class _ArgumentPainter:
    """Fits an argument's rows and columns to a canvas, and then paints them from the top down."""

    def __init__(
        self, scene: ArgumentScene, canvas: Canvas, palette: Palette, page: ArgumentScroll
    ) -> None:
        self.scene, self.canvas, self.palette = scene, canvas, palette
        self.targets: dict[Cell, Vertex] = {}
        self.marks: set[ArgumentMark] = set()
        self.left = _left_width(scene, canvas.width)
        room = canvas.height - _FIXED_ROWS - ruler_height(scene.ruler)
        key_rows = max(min(2, room // 3), min(_MOST_KEY_ROWS, room - len(scene.lines) - 1))
        width = canvas.width - self.left - len(_NUMBERS)

        def fit(rows: int, key_rows: int) -> bool:
            """Whether every column group in view gets a few columns."""
            self.shown = self._window(rows, page.first)
            column_groups, key = scene.column_groups_for(self.shown), (canvas.width, key_rows)
            self.columns: Columns = fit_columns(scene, column_groups, width, key, page.across)
            return all(
                len(columns) > _LEAST_COLUMNS or all(c.vertex is not None for c in columns)
                for columns in self.columns
            )

        if not fit(room, 0) or any(c.vertex is None for group in self.columns for c in group):
            # A few column groups that can be read say more than many that cannot.
            rows = min(room - key_rows, len(scene.lines) + 1)
            while not fit(rows, min(room - rows, 2 * _MOST_KEY_ROWS)) and rows > _LEAST_ROWS:
                rows -= 1
        self.columns = spread(self.columns, width)
        self.right = self.left + width_of(self.columns)

    def _window(self, room: int, first: int | None) -> range:
        """The lines in view. Those before them take a row, and so do those after them."""
        scene, count, picks = self.scene, len(self.scene.lines), len(self.scene.picks)
        is_folded = first is None and scene.is_decided and count > room
        end = max(1, picks) if is_folded else count
        if first is None:
            owners = [line.part.owner for line in scene.lines]
            is_owner = scene.selected is not None and scene.selected in owners
            focus = owners.index(scene.selected) if is_owner else scene.current or 0
            end = max(end, focus + 1)
            first = 0 if focus < room - (room < count) else focus - max(0, room - 4)
        first = max(0, min(first, count - max(1, room - 1))) if count > room else 0
        room -= first > 0
        size = room if end == count <= first + room else room - 1
        return range(first, min(count, end, first + max(1, size)))

    def picture(self) -> PaintedArgument:
        scene, lines, shown = self.scene, self.scene.lines, self.shown
        self._heads()
        y = 1
        if shown.start:
            y = self._fold(y, lines[: shown.start])
        for line in lines[shown.start : shown.stop]:
            y = self._line(y, line)
        if shown.stop < len(lines):
            y = self._fold(y, lines[shown.stop :])
        y = self._overlaps(self._rest(y) if scene.rest else y)
        for columns in key_lines(self.columns, self.canvas.width):
            x = 0
            for column in columns:
                x = 1 + self._write(
                    x, y, column.key_entry, self._style(column.vertex), column.vertex
                )
            y += 1
        self._legend(y)
        top = max(y + 1, self.canvas.height - ruler_height(scene.ruler))
        if scene.hides_dise:
            top = y + 1  # clear of the question that opens at the foot of the screen
        if len(scene.picks) < top - y:
            first = min(y + 2, top - len(scene.picks))
            for pick, part in enumerate(scene.picks):
                said = clip(pick_in_brief(pick, part, self.canvas.width), self.canvas.width)
                self.canvas.write(0, first + pick, said, self.palette.part(pick) + _PLAIN)
        if scene.ruler:
            paint_ruler(self.canvas, top, scene.ruler, self.palette)
        return PaintedArgument(self.canvas, self.targets, lines=shown)

    def _write(self, x: int, y: int, text: str, style: Style, vertex: Vertex | None) -> int:
        is_selected = vertex is not None and vertex == self.scene.selected
        end = self.canvas.write(x, y, text, self.palette.selected if is_selected else style)
        if vertex is not None:
            self.targets.update({(column, y): vertex for column in range(x, end)})
        return end

    def _style(self, vertex: Vertex | None) -> Style:
        if (pick := self.scene.pick_of.get(vertex)) is not None:
            return self.palette.part(pick)
        is_branch = self.scene.rest.get(vertex) is ArgumentMark.BRANCH
        return self.palette[Role.BRANCH if is_branch else Role.CANDIDATE]

    def _walk(self, y: int) -> Iterator[tuple[int, CandidateColumn]]:
        """Each column with its left edge. It draws the lines between the groups on the way."""
        x = self.left
        for number, group in enumerate(self.columns):
            x = self.canvas.write(x, y, "│ " * bool(number), self.palette.faint)
            for column in group:
                yield x, column
                x += column.width + 1

    def _cells(self, y: int, cell: Callable[[Vertex], Span | None]) -> None:
        for x, column in self._walk(y):
            if (vertex := column.vertex) is not None:
                middle = x + column.width // 2
                self.canvas.write(middle, y, *(cell(vertex) or ("·", self.palette.faint)))
                self.targets[middle, y] = vertex

    def _marked(self, mark: ArgumentMark | None, vertex: Vertex) -> Span | None:
        if mark is None:
            return None
        self.marks.add(mark)
        return mark.glyph, self._style(vertex)

    def _heads(self) -> None:
        heading = "     member" if self.scene.cheapest else f"pick {self.scene.row_heading}"
        self.canvas.write(0, 0, heading[: self.left - 1], self.palette.muted)
        for x, column in self._walk(0):
            style = self.palette.muted if column.vertex is None else self._style(column.vertex)
            indent = (column.width - cell_len(column.head) + 1) // 2
            self._write(x + indent, 0, column.head, style, column.vertex)
        numbers = _ROOMS if self.scene.cheapest else _NUMBERS
        self.canvas.write(self.right, 0, numbers, self.palette.muted)

    def _line(self, y: int, line: ArgumentRow) -> int:
        scene, palette, part = self.scene, self.palette, line.part
        is_idle = not part.members or scene.is_decided
        style = palette.muted if is_idle else palette.text
        if line.pick is not None:
            style = palette.part(line.pick)
            lit = Style(reverse=line.pick == scene.current)
            self.canvas.write(0, y, ordinal(line.pick + 1), style + lit)
        name = row_name(part)
        name_style = palette[Role.MEMBER] if line.pick is None and not is_idle else style
        self._write(
            _ORDER_WIDTH, y, clip(name, self.left - _ORDER_WIDTH - 1), name_style, centre_of(part)
        )
        self._cells(y, lambda v: self._marked(scene.mark(line, v), v))
        is_hidden = scene.hides_dise and line.pick is None
        rating = ("?", "?") if is_hidden else (part.cost, f"{part.dise:.3g}")
        is_rated = part.members and not scene.cheapest
        numbers = (len(part.members), line.room, *(rating if is_rated else ()))
        self.canvas.write(self.right, y, "".join(f"{each:>5}" for each in numbers), style)
        return y + 1

    def _fold(self, y: int, lines: Sequence[ArgumentRow]) -> int:
        scene, muted = self.scene, self.palette.muted

        def cell(vertex: Vertex) -> Span | None:
            marks = {scene.mark(line, vertex) for line in lines}
            return self._marked(next((m for m in _STRONGEST_FIRST if m in marks), None), vertex)

        self.canvas.write(0, y, f"{len(lines)} more"[: self.left], muted)
        self._cells(y, cell)
        picks = sum(line.pick is not None for line in lines)
        what = f"{picks} picked" if picks else "not picked"
        key = "PgDn" if lines[-1] is scene.lines[-1] else "PgUp"
        self.canvas.write(self.right + 1, y, f"{what} ({key})", muted)
        return y + 1

    def _rest(self, y: int) -> int:
        scene, style = self.scene, self.palette[Role.CANDIDATE]
        name = "the rest" if scene.is_decided or scene.singles or scene.is_coloured else "π0"
        self.canvas.write(0, y, "cheapest" if scene.cheapest else name, style)
        self._cells(y, lambda v: self._marked(scene.rest.get(v), v))
        count = len(scene.rest)
        self.canvas.write(
            self.right, y, f"{count:>5}" + f"{count:>10}" * (not scene.cheapest), style
        )
        return y + 1

    def _overlaps(self, y: int) -> int:
        palette, missed_by = self.palette, self.scene.missed_by

        def cell(vertex: Vertex) -> Span:
            count = missed_by.get(vertex, 0)
            style = palette.text + Style(bold=True) if count > 1 else palette.link
            return str(count) if count < 10 else "+", style

        self.canvas.write(0, y, "missed by", palette.muted)
        self._cells(y, cell)
        shared = sum(count > 1 for count in missed_by.values())
        self.canvas.write(
            self.right + 1, y, f"{shared or 'no'} overlap{'s' * (shared != 1)}", palette.muted
        )
        return y + 1

    def _legend(self, y: int) -> None:
        palette, entries = self.palette, self.scene.legend(self.marks)
        if any(column.vertex is None for group in self.columns for column in group):
            entries.insert(len(self.marks), (", .", "more columns"))
        self.canvas.legend(y, (((s, palette.text), (w, palette.muted)) for s, w in entries))
