"""Lays out Π′: a row for each member of S, a column for each candidate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from textwrap import wrap

from rich.cells import cell_len, set_cell_size
from rich.style import Style
from rich.text import Text

from kplex.explaining.working import Part, Vertex, Vertices
from kplex.text import counted, printable
from kplex_explorer.pictures.argument import PartitionScene
from kplex_explorer.pictures.labels import clip
from kplex_explorer.pictures.roles import Role
from kplex_explorer.terminal.palette import Palette

_WIDEST_NAME, _WIDEST_COLUMN, _TALLEST_HEADER = 16, 9, 8
# Node 0 can have millions of candidates, and they are all alike.
_MOST_COLUMNS = 2000
_NUMBERS = " |π| cost dise"
_BAR = 4
_PROMISE = (
    "Once the search is under way, each member of S has a row here and each candidate a column. "
    "A mark means that the two are not adjacent."
)


@dataclass(frozen=True)
class _Row:
    left: Text
    mark: Callable[[Vertex], tuple[str, Style]] | None = None
    right: Text = field(default_factory=Text)
    owner: Vertex | None = None


@dataclass(frozen=True)
class Matrix:
    """Rows are drawn only when asked for, and only their visible columns."""

    rows: Sequence[_Row] = ()
    header: int = 0
    columns: Sequence[Vertex] = ()
    column_width: int = 1
    left_width: int = 0
    visible_columns: int = 0
    width: int = 0
    focus_x: int = 0

    @property
    def height(self) -> int:
        return len(self.rows)

    def _row(self, y: int, scroll_y: int) -> _Row | None:
        place = y if y < self.header else y + scroll_y
        return self.rows[place] if place < len(self.rows) else None

    def _shown(self, scroll_x: int) -> Sequence[Vertex]:
        first = min(-(-scroll_x // self.column_width), len(self.columns) - self.visible_columns)
        return self.columns[first : first + self.visible_columns]

    def line(self, y: int, scroll_x: int, scroll_y: int) -> Text:
        row = self._row(y, scroll_y)
        if row is None:
            return Text(end="")
        line = Text.assemble(row.left, end="")
        if row.mark:
            line.truncate(self.left_width, pad=True)
            # One span for each run of a style, since painting costs by the span.
            for style, run in groupby(map(row.mark, self._shown(scroll_x)), itemgetter(1)):
                line.append("".join(self._centred(glyphs) for glyphs, _ in run), style)
            line.append(row.right)
        return line

    def _centred(self, glyphs: str) -> str:
        spare = self.column_width - cell_len(glyphs)
        return " " * (spare - spare // 2) + glyphs + " " * (spare // 2)

    def vertex_at(self, x: int, y: int, scroll_x: int, scroll_y: int) -> Vertex | None:
        row, shown = self._row(y, scroll_y), self._shown(scroll_x)
        place = (x - self.left_width) // self.column_width
        return shown[place] if row and 0 <= place < len(shown) else row and row.owner


def draw_partition(
    scene: PartitionScene | None, width: int, height: int, palette: Palette
) -> Matrix:
    if scene is None:
        return Matrix([_Row(Text(line, palette.muted)) for line in wrap(_PROMISE, width)])
    if not scene.working.C:
        return Matrix([_Row(Text("C is empty, so there is nothing to partition.", palette.muted))])
    return _Layout(scene, width, height, palette).matrix()


class _Layout:
    def __init__(self, scene: PartitionScene, width: int, height: int, palette: Palette) -> None:
        self.scene, self.palette, self.working = scene, palette, scene.working
        self.done = scene.picks[:-1] if scene.is_picking else scene.picks
        self.current = scene.picks[-1] if scene.is_picking and scene.picks else None
        # The order for when not all fit. While picking, the latest pick matters most.
        self.leading = scene.picks[::-1] if scene.is_picking else scene.picks
        self.taken = {v for part in self.done for v in part.members}
        self.owners = [u for u in self.working.S if self.working.overlapped[u]]
        self.columns = self.working.C[:_MOST_COLUMNS]
        self.height, self.is_narrow = height, width < 60

        longest = max((cell_len(printable(u)) for u in self.owners), default=1)
        self.name_width = min(longest, _WIDEST_NAME, max(4, width // 5)) + 3
        self.left_width = self.name_width + len("  δ room ")
        self.right_width = len(_NUMBERS) + (2 if self.is_narrow else 3 + _BAR)
        room = max(1, width - self.left_width - self.right_width)
        self.label_width = max(cell_len(printable(v)) for v in self.columns)
        self.column_width = max(
            1, min(room // len(self.columns), self.label_width + 1, _WIDEST_COLUMN)
        )
        self.visible = min(len(self.columns), room // self.column_width)
        if self.visible < len(self.columns):
            self.columns = self._by_relevance(self.columns)
        self.width = width + (len(self.columns) - self.visible) * self.column_width

    def _by_relevance(self, columns: Vertices) -> Vertices:
        """As the rows go when they must scroll: B, then the picks. π0 comes last."""
        groups = [self.scene.B, *(part.members for part in self.leading)]
        place = dict.fromkeys(self.working.pi0[:_MOST_COLUMNS], len(groups) + 1)
        place |= {v: i for i, group in enumerate(groups) for v in group[:_MOST_COLUMNS]}
        return tuple(sorted(columns, key=lambda v: place.get(v, len(groups))))

    def matrix(self) -> Matrix:
        header = self._header()
        body = [*self._parts(self.height - len(header)), *self._leftovers()]
        if self.scene.B and len(header) + len(body) > self.height:
            body.insert(0, body.pop())  # B is the verdict, so it must not scroll out of sight
        rows = [*header, *body]
        if unlisted := len(self.working.S) - len(self.owners):
            note = f"{counted(unlisted, 'member')} of S with an empty π"
            rows.append(_Row(Text(note, self.palette.muted)))
        focus = [self.scene.selected, *(self.current.members if self.current else self.scene.B)]
        first = next((self.columns.index(v) for v in focus if v in self.columns), 0)
        focus_x = max(0, first - self.visible // 4) * self.column_width
        sizes = (self.column_width, self.left_width, self.visible, self.width, focus_x)
        return Matrix(rows, len(header), self.columns, *sizes)

    def _header(self) -> list[_Row]:
        """Labels go across if they fit, or nearly; otherwise downwards."""
        fits = self.column_width > min(self.label_width, 4)
        # A clipped number names no vertex, so short labels get their rows before the parts do.
        least = min(self.label_width, self.height // 2) if self.label_width <= 5 else 2
        spare_rows = max(2, least, self.height - len(self.owners) - 3, self.height // 4)
        lines = 1 if fits else min(self.label_width, _TALLEST_HEADER, spare_rows)

        # Labels that touch are told apart by colour.
        striped = set(self.columns[1::2]) if self.column_width == 1 else set()

        def label(line: int) -> Callable[[Vertex], tuple[str, Style]]:
            def mark(vertex: Vertex) -> tuple[str, Style]:
                style = self.palette.muted if vertex in self.taken else self.palette[Role.CANDIDATE]
                if fits:
                    return clip(vertex, self.column_width - 1), self._lit(vertex, style)
                if vertex in striped:
                    style = self.palette.link if vertex in self.taken else self.palette.text
                letters = clip(vertex, lines).rjust(lines)
                letter = letters[line]
                shown = letter if 0 < cell_len(letter) <= self.column_width else "□"
                return shown, self._lit(vertex, style)

            return mark

        left = Text(" " * self.name_width + "  δ room", self.palette.muted)
        rows = [_Row(Text(), label(line)) for line in range(lines - 1)]
        return [*rows, _Row(left, label(lines - 1), Text(_NUMBERS, self.palette.muted))]

    def _lit(self, vertex: Vertex | None, style: Style) -> Style:
        return (
            self.palette.selected if vertex is not None and vertex == self.scene.selected else style
        )

    def _parts(self, room: int) -> list[_Row]:
        parts = [p for p in self.working.parts_after(self.done) if p.owner in self.owners]
        picked = {part.owner: part for part in self.done}
        parts = [picked.get(part.owner, part) for part in parts]
        colours = [part for part in self.scene.picks if part.owner is None]
        if len(parts) + len(colours) + bool(self.scene.B) > room:
            # Too many to see at once, so those that matter now come first.
            order = {part.owner: i for i, part in enumerate(self.leading)}
            order[self.scene.selected] = -1
            parts.sort(
                key=lambda part: (order.get(part.owner, len(self.leading)), not part.members)
            )
            colours = [part for part in self.leading if part.owner is None]
        best = max((part.dise for part in (*parts, *colours)), default=1) or 1
        return [self._part_row(part, best) for part in (*colours, *parts)]

    def _part_row(self, part: Part, best_dise: float) -> _Row:
        palette, owner, members = self.palette, part.owner, set(part.members)
        number = next((i for i, pick in enumerate(self.scene.picks, 1) if pick == part), 0)
        is_current = part == self.current
        style = palette[Role.PICKED] if is_current else palette.good if number else palette.text
        if not members:
            style = palette.muted
        missed = set(self.working.overlapped[owner]) if owner is not None else members

        def mark(vertex: Vertex) -> tuple[str, Style]:
            if vertex in members:
                glyph = Role.PICKED.glyph if number else "●"
                return glyph, self._lit(vertex, style if number else palette[Role.CANDIDATE])
            return ("∘", palette.muted) if vertex in missed else ("·", palette.faint)

        if owner is None:
            left = Text(f"set {number}", style)
        else:
            name = set_cell_size(f"π({clip(owner, self.name_width - 3)})", self.name_width)
            room = self.working.room(owner)
            left = Text.assemble(
                (name, self._lit(owner, palette[Role.MEMBER])),
                (f"{self.working.k - 1 - room:>3}{room:>5}", style),
            )
        right = Text().append(f"{len(members):>4}", style)
        if self.scene.hides_dise and not number:
            right.append("    ?    ?", palette.muted)
        else:
            right.append(f"{part.cost:>5}{f'{part.dise:.3g}':>5}", style)
            right.append(
                " ◀ " if is_current else f" {_subscript(number)} " if number else "   ", style
            )
            if not self.is_narrow:
                right.append(
                    "▇" * round(_BAR * part.dise / best_dise), style if number else palette.link
                )
        return _Row(left, mark, right, owner)

    def _leftovers(self) -> list[_Row]:
        scene, palette = self.scene, self.palette
        groups = [
            ("π0", self.working.pi0, "●", palette[Role.CANDIDATE], ""),
            ("singles", scene.singles, Role.PICKED.glyph, palette.good, f"{len(scene.singles):>5}"),
            ("B", scene.B, Role.BRANCH.glyph, palette[Role.BRANCH], ""),
        ]
        return [self._set_row(*group) for group in groups if group[1] or group[0] == "π0"]

    def _set_row(self, name: str, vertices: Vertices, glyph: str, style: Style, cost: str) -> _Row:
        members = set(vertices[:_MOST_COLUMNS])

        def mark(vertex: Vertex) -> tuple[str, Style]:
            return (
                (glyph, self._lit(vertex, style))
                if vertex in members
                else ("·", self.palette.faint)
            )

        return _Row(Text(name, style), mark, Text(f"{len(vertices):>4}{cost}", style))


def _subscript(number: int) -> str:
    """The order of a pick, in one cell."""
    return "₁₂₃₄₅₆₇₈₉"[number - 1] if number < 10 else "₊"
