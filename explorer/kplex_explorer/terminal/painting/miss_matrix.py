"""Paints a matrix of misses, with as many rows and columns as there is room for."""

from dataclasses import dataclass
from string import ascii_letters

from rich.cells import cell_len

from kplex.text import printable
from kplex_explorer.pictures.miss_matrix import CUT, MissMatrix
from kplex_explorer.pictures.roles import EDGE, IN_S, ITSELF, MISS
from kplex_explorer.pictures.text import clip
from kplex_explorer.terminal.painting.canvas import Canvas, Cell, Span
from kplex_explorer.terminal.painting.captions import wrap, write_lines
from kplex_explorer.terminal.painting.marks import ClickableCanvas, role_keys, style_of
from kplex_explorer.terminal.palette import Palette

_GROUP = 10


_COUNT_WIDTH = 4
_ROOM_FOR_NAMES = 16


@dataclass(frozen=True)
class MissColumns:
    """The columns of a matrix of misses, each `pitch` cells wide and headed by its label or a tag.

    Beyond the alphabet a tag is a letter for each ten columns and a digit, as on a ruler.
    """

    misses: MissMatrix
    heads: tuple[str, ...]
    pitch: int
    is_tagged: bool

    @classmethod
    def fit(cls, misses: MissMatrix, width: int) -> "MissColumns":
        """The most legible heads within `width`, which the rows' tags must share."""
        labels = tuple(printable(misses.vertices[row].label) for row in misses.columns)
        count, longest = len(labels), max(map(cell_len, labels), default=1)
        if count * (longest + 1) <= width:
            return cls(misses, labels, max(longest + 1, min(width // max(count, 1), 3)), False)
        tags = tuple(ascii_letters[:count])
        if count > len(ascii_letters):
            tags = tuple(f"{ascii_letters[i // _GROUP % 52]}{i % _GROUP}" for i in range(count))
        pitch = (width - 3) // max(count, 1)
        return cls(misses, tags, min(max(pitch, 1), 3), True)

    @property
    def tag_width(self) -> int:
        """The width of a row's tag with the gap after it, or 0 if there are no tags."""
        return len(self.heads[-1]) + 1 if self.is_tagged and self.heads else 0

    @property
    def head_rows(self) -> int:
        return 2 if self.tag_width > max(self.pitch, 2) else 1

    @property
    def width(self) -> int:
        return len(self.heads) * self.pitch

    def tag_of(self, row: int) -> str:
        columns = self.misses.columns
        return self.heads[columns.index(row)] if self.is_tagged and row in columns else ""

    def write_heads(
        self, picture: ClickableCanvas, x: int, y: int, shown: range, palette: Palette
    ) -> None:
        for place, column in enumerate(shown):
            row, head, left = self.misses.columns[column], self.heads[column], place * self.pitch
            drawn = self.misses.vertices[row]
            style = palette.selected if row == self.misses.subject else style_of(drawn, palette)
            if self.head_rows == 2:
                starts_group = not place or not column % _GROUP
                above = (head[0], palette.text) if starts_group else ("─", palette.faint)
                picture.canvas.write(x + left, y, *above)
                head = head[1]
            left += (self.pitch - 1) // 2 - (cell_len(head) - 1) // 2 * (self.pitch > 2)
            picture.name(x + max(left, 0), y + self.head_rows - 1, head, style, drawn.label)

    def write_marks(
        self, picture: ClickableCanvas, x: int, y: int, row: int, shown: range, palette: Palette
    ) -> None:
        misses, canvas = self.misses, picture.canvas
        x += (self.pitch - 1) // 2
        canvas.write_cells(x, y, len(shown), self.pitch, EDGE, palette.faint)
        own = misses.vertices[row]
        for column in misses.missing[row, shown.start : shown.stop].nonzero()[0].tolist():
            other = misses.vertices[misses.columns[shown[column]]]
            # A member's miss wears the colour of the candidate's part, on both sides.
            pair = [b for a, b in ((own, other), (other, own)) if a.role in IN_S]
            style = style_of(pair[0], palette) if pair and pair[0].part is not None else palette.bad
            mark = CUT if misses.cut[row, shown[column]] else MISS
            canvas.write_cells(x + column * self.pitch, y, 1, 1, mark, style)
        if row in misses.columns and (column := misses.columns.index(row)) in shown:
            canvas.write(x + shown.index(column) * self.pitch, y, ITSELF, palette.link)


def paint_misses(
    whole: MissMatrix, width: int, height: int, palette: Palette, scroll: Cell | None = None
) -> ClickableCanvas:
    """Paints the matrix from the column and row in `scroll`, or else with its subject in view."""
    picture = ClickableCanvas(Canvas(width, height))
    lines = 0 if height < 8 else 1 if height < 14 else 2
    heading = wrap(whole.heading, width, lines if width < 60 else min(lines, 1))
    caption = wrap(whole.caption, width, lines + (height > 20))
    top = write_lines(picture, 0, 0, heading, palette.muted, palette.text)
    room = height - top - len(caption) - 1

    misses = whole if len(whole.vertices) < room else whole.folded()
    longest = max((cell_len(printable(drawn.label)) for drawn in misses.vertices), default=0)
    beside_marks = width - len(misses.columns) - _COUNT_WIDTH - 6
    name_width = min(longest, max(width // 5, min(beside_marks, _ROOM_FOR_NAMES), 7))
    grid = MissColumns.fit(misses, width - name_width - _COUNT_WIDTH - 3)
    left = max(2 + grid.tag_width + name_width + _COUNT_WIDTH + 1, len("misses "))
    across, down = scroll or (0, _first_row(misses, room - grid.head_rows))
    columns = _window(across, (width - left) // grid.pitch, len(misses.columns))
    rows = _window(down, room - grid.head_rows, len(misses.vertices))

    if rows:
        top += grid.head_rows
        picture.canvas.write(left - len("misses "), top - 1, "misses", palette.muted)
        grid.write_heads(picture, left, top - grid.head_rows, columns, palette)
    for y, row in enumerate(rows, top):
        _write_stub(picture, grid, row, y, name_width, left, palette)
        grid.write_marks(picture, left, y, row, columns, palette)
        picture.targets.update({(x, y): misses.vertices[row].label for x in range(width)})
        if (spare := width - left - grid.width - 1) >= _ROOM_FOR_NAMES and grid.is_tagged:
            names = wrap((misses.missed_by(row),), spare, 1)
            write_lines(picture, width - spare, y, names, palette.muted, palette.muted)

    below = min(top + len(rows) + 1, height - 1 - len(caption))
    write_lines(picture, 0, below, caption, palette.text, palette.text)
    picture.canvas.legend(height - 1, _keys(whole, misses, rows, columns, width, palette))
    return ClickableCanvas(picture.canvas, picture.targets, (columns.start, rows.start))


def _first_row(misses: MissMatrix, room: int) -> int:
    return 0 if misses.subject is None or misses.subject < room else misses.subject - room // 3


def _window(first: int, room: int, count: int) -> range:
    first = max(min(first, count - max(room, 0)), 0)
    return range(first, max(min(first + room, count), first))


def _write_stub(
    picture: ClickableCanvas,
    grid: MissColumns,
    row: int,
    y: int,
    name_width: int,
    end: int,
    palette: Palette,
) -> None:
    """What stands before a row's marks: its role, label, tag and count."""
    misses, canvas = grid.misses, picture.canvas
    drawn, count = misses.vertices[row], misses.counts[row]
    style, is_subject = style_of(drawn, palette), row == misses.subject
    canvas.write(0, y, drawn.role.glyph, style)
    canvas.write(1, y, "▸" * is_subject, palette.text)
    canvas.write(2, y, clip(drawn.label, name_width), palette.selected if is_subject else style)
    canvas.write(3 + name_width, y, grid.tag_of(row), palette.muted)
    canvas.write(end - _COUNT_WIDTH, y, f"{count:>3}", palette.text if count else palette.muted)


def _keys(
    whole: MissMatrix, misses: MissMatrix, rows: range, columns: range, width: int, palette: Palette
) -> list[tuple[Span, Span]]:
    is_wide, out_of_view = width >= 70, {}
    for arrow, count, noun in (
        ("▴", rows.start, " rows"),
        ("▾", len(misses.vertices) - rows.stop, " rows"),
        ("◂", columns.start, " columns"),
        ("▸", len(misses.columns) - columns.stop, " columns"),
    ):
        if count:
            out_of_view[arrow] = f"{count} more{noun * (is_wide and count > 1)}"
    styles = {MISS: palette.bad, CUT: palette.bad} | dict.fromkeys(out_of_view, palette.accent)
    keys = [
        ((sign, styles.get(sign, palette.text)), (meaning, palette.muted))
        for sign, meaning in whole.legend(misses, out_of_view.items())
    ]
    return keys + role_keys((drawn.role for drawn in misses.vertices), palette)
