"""A matrix of misses in a pane, which shows as many rows and columns as it has room for."""

from rich.cells import cell_len

from kplex.text import printable
from kplex_explorer.pictures.labels import clip
from kplex_explorer.pictures.misses import Misses
from kplex_explorer.pictures.roles import MISS
from kplex_explorer.terminal.painting.canvas import Canvas, Cell, Span
from kplex_explorer.terminal.painting.captions import wrap, write_lines
from kplex_explorer.terminal.painting.marks import Picture, role_keys, style_of
from kplex_explorer.terminal.painting.miss_grid import CUT, Grid
from kplex_explorer.terminal.palette import Palette

_COUNT_WIDTH = 4
_ROOM_FOR_NAMES = 16


def draw_misses(
    whole: Misses, width: int, height: int, palette: Palette, scroll: Cell | None = None
) -> Picture:
    """`scroll` is the first column and row to show. Without it, the subject is kept in view."""
    picture = Picture(Canvas(width, height), {})
    lines = 0 if height < 8 else 1 if height < 14 else 2
    heading = wrap(whole.heading, width, lines if width < 60 else min(lines, 1))
    caption = wrap(whole.caption, width, lines + (height > 20))
    top = write_lines(picture, 0, 0, heading, palette.muted, palette.text)
    room = height - top - len(caption) - 1

    misses = whole if len(whole.dots) < room else whole.folded()
    longest = max((cell_len(printable(dot.label)) for dot in misses.dots), default=0)
    beside_marks = width - len(misses.columns) - _COUNT_WIDTH - 6
    name_width = min(longest, max(width // 5, min(beside_marks, _ROOM_FOR_NAMES), 7))
    grid = Grid.fit(misses, width - name_width - _COUNT_WIDTH - 3)
    left = max(2 + grid.tag_width + name_width + _COUNT_WIDTH + 1, len("misses "))
    across, down = scroll or (0, _first_row(misses, room - grid.head_rows))
    columns = _window(across, (width - left) // grid.pitch, len(misses.columns))
    rows = _window(down, room - grid.head_rows, len(misses.dots))

    if rows:
        top += grid.head_rows
        picture.canvas.write(left - len("misses "), top - 1, "misses", palette.muted)
        grid.write_heads(picture, left, top - grid.head_rows, columns, palette)
    for y, row in enumerate(rows, top):
        _write_stub(picture, grid, row, y, name_width, left, palette)
        grid.write_marks(picture, left, y, row, columns, palette)
        picture.targets.update({(x, y): misses.dots[row].label for x in range(width)})
        if (spare := width - left - grid.width - 1) >= _ROOM_FOR_NAMES and grid.is_tagged:
            names = wrap((misses.missed_by(row),), spare, 1)
            write_lines(picture, width - spare, y, names, palette.muted, palette.muted)

    below = min(top + len(rows) + 1, height - 1 - len(caption))
    write_lines(picture, 0, below, caption, palette.text, palette.text)
    picture.canvas.legend(height - 1, _keys(whole, misses, rows, columns, width, palette))
    return Picture(picture.canvas, picture.targets, (columns.start, rows.start))


def _first_row(misses: Misses, room: int) -> int:
    return 0 if misses.subject is None or misses.subject < room else misses.subject - room // 3


def _window(first: int, room: int, count: int) -> range:
    first = max(min(first, count - max(room, 0)), 0)
    return range(first, max(min(first + room, count), first))


def _write_stub(
    picture: Picture, grid: Grid, row: int, y: int, name_width: int, end: int, palette: Palette
) -> None:
    """What stands before a row's marks: its role, label, tag and count."""
    misses, canvas = grid.misses, picture.canvas
    dot, count = misses.dots[row], misses.counts[row]
    style, is_subject = style_of(dot, palette), row == misses.subject
    canvas.write(0, y, dot.role.glyph, style)
    canvas.write(1, y, "▸" * is_subject, palette.text)
    canvas.write(2, y, clip(dot.label, name_width), palette.selected if is_subject else style)
    canvas.write(3 + name_width, y, grid.tag_of(row), palette.muted)
    canvas.write(end - _COUNT_WIDTH, y, f"{count:>3}", palette.text if count else palette.muted)


def _keys(
    whole: Misses, misses: Misses, rows: range, columns: range, width: int, palette: Palette
) -> list[tuple[Span, Span]]:
    is_wide = width >= 70
    keys = [((MISS, palette.bad), ("no edge", palette.muted))]
    if misses.cut.any():
        keys.append(((CUT, palette.bad), ("edge cut", palette.muted)))
    for arrow, count, noun in (
        ("▴", rows.start, " rows"),
        ("▾", len(misses.dots) - rows.stop, " rows"),
        ("◂", columns.start, " columns"),
        ("▸", len(misses.columns) - columns.stop, " columns"),
    ):
        if count:
            words = f"{count} more{noun * (is_wide and count > 1)}"
            keys.append(((arrow, palette.accent), (words, palette.muted)))
    if folded := len(whole.dots) - len(misses.dots):
        keys.append(((f"+{folded}", palette.text), ("with no miss", palette.muted)))
    return keys + role_keys((dot.role for dot in misses.dots), palette)
