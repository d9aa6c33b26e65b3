"""Where a vertex's label goes."""

from kplex_explorer.terminal.painting.canvas import Canvas, Cell

# Other text as near as the label's own glyph makes it unclear whose label it is.
# That is as bad as hiding this many cells of line.
_AMBIGUITY = 8


def label_spot(canvas: Canvas, x: int, y: int, end: int, length: int) -> Cell | None:
    """The best start for a label of the glyphs from column `x` up to `end`, if it fits at all."""
    options: list[tuple[int, Cell]] = []

    def consider(start: int, row: int, ambiguous: bool) -> None:
        hidden = length - canvas.dots[row, start : start + length].tolist().count(0)
        options.append((hidden + _AMBIGUITY * ambiguous, (start, row)))

    for gap in (1, 0):
        right, left = end + gap, x - gap - length
        for start, beyond, further in (
            (right, right + length, right + length + 1),
            (left, left - 1, left - 2),
        ):
            if canvas.is_free(start, y, length, gap) and not _has_text(canvas, beyond, y):
                consider(start, y, gap > 0 and _has_text(canvas, further, y))
    start = min(max(x - length // 2, 0), canvas.width - length)
    for step in (-1, 1):
        if canvas.is_free(start, y + step, length, margin=1):
            consider(start, y + step, not canvas.is_free(start, y + step, length, margin=2))
    return min(options, key=lambda option: option[0])[1] if options else None


def _has_text(canvas: Canvas, x: int, y: int) -> bool:
    return 0 <= x < canvas.width and bool(canvas.written[y, x])
