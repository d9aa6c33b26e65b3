"""A grid of terminal cells that takes text, and lines at 2 × 4 braille dots a cell."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np
from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from kplex_explorer.pictures.arrays import Ints

Cell = tuple[int, int]
Span = tuple[str, Style]

DOTS_PER_CELL = np.array([2, 4])
BRAILLE = np.array([" ", *(chr(0x2800 + bits) for bits in range(1, 256))], dtype=object)
_DOT_BITS = np.array([[1, 8], [2, 16], [4, 32], [64, 128]], np.uint8)
# Never None: Textual's NO_COLOR filter fails on a segment without a style.
_BLANK = Style()


class Canvas:
    """A grid of styled cells. Draw lines first: a line through a cell replaces its text."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = max(width, 0), max(height, 0)
        shape = (self.height, self.width)
        self.chars = np.full(shape, " ", dtype=object)
        self.styles = np.full(shape, _BLANK, dtype=object)
        self.dots = np.zeros(shape, np.uint8)
        self.written = np.zeros(shape, np.bool_)

    def lines(
        self, starts: Ints, ends: Ints, style: Style, *, every: int = 1, dash: int = 0
    ) -> None:
        """Straight lines between (x, y) dots; `every` above 1 makes them dotted.

        `dash` leaves gaps of that many dots between dashes as long.
        A cell keeps the dots of earlier lines and takes the style of the last.
        """
        steps = np.abs(ends - starts).max(axis=1)
        counts = steps // every + 1
        line = np.repeat(np.arange(len(counts)), counts)
        step = (np.arange(len(line)) - (counts.cumsum() - counts)[line]) * every
        slopes = (ends - starts) / np.maximum(steps, 1)[:, None]
        x, y = (np.rint(starts[line, i] + slopes[line, i] * step).astype(int) for i in (0, 1))
        inside = (x >= 0) & (x < 2 * self.width) & (y >= 0) & (y < 4 * self.height)
        if dash:
            inside &= step // dash % 2 == 0
        x, y = x[inside], y[inside]
        added = np.zeros_like(self.dots)
        np.bitwise_or.at(added, (y // 4, x // 2), _DOT_BITS[y % 4, x % 2])
        self.dots |= added
        touched = added > 0
        self.chars[touched] = BRAILLE[self.dots[touched]]
        self.styles[touched] = style

    def write(self, x: int, y: int, text: str, style: Style) -> int:
        """Puts text at a cell, cropped at the right edge. Returns the column after it."""
        if not (0 <= y < self.height and 0 <= x < self.width):
            return x
        end = x + cell_len(text)
        if end > self.width:
            text, end = set_cell_size(text, self.width - x), self.width
        if end > x:
            # The first cell holds it all, which keeps wide and combined characters whole.
            self.chars[y, x:end] = ""
            self.chars[y, x] = text
            self.styles[y, x:end] = style
            self.written[y, x:end] = True
        return end

    def write_cells(self, x: int, y: int, count: int, pitch: int, char: str, style: Style) -> None:
        """Repeats a character that is one cell wide, every `pitch` cells."""
        end = x + count * pitch
        self.chars[y, x:end:pitch], self.styles[y, x:end] = char, style

    def is_free(self, x: int, y: int, length: int, margin: int = 0) -> bool:
        """Whether text of this length fits here, at least `margin` cells from other text."""
        if not (0 <= y < self.height and 0 <= x <= self.width - length):
            return False
        return True not in self.written[y, max(x - margin, 0) : x + length + margin].tolist()

    def legend(self, y: int, keys: Iterable[tuple[Span, Span]]) -> None:
        """A row of symbols with their meanings, leaving out those that do not fit."""
        x = 0
        for symbol, meaning in keys:
            if x + cell_len(symbol[0]) + 1 + cell_len(meaning[0]) <= self.width:
                x = self.write(self.write(x, y, *symbol) + 1, y, *meaning)
                x += 1 if self.width < 50 else 2

    def paste(self, x: int, y: int, other: "Canvas") -> None:
        """Copies in a canvas that fits."""
        area = np.s_[y : y + other.height, x : x + other.width]
        self.chars[area], self.styles[area] = other.chars, other.styles

    def rows(self) -> list[list[Segment]]:
        return [self.row(y) for y in range(self.height)]

    def row(self, y: int) -> list[Segment]:
        return _runs(self.chars[y].tolist(), self.styles[y].tolist())

    def text(self) -> Text:
        lines = (Text.assemble(*((s.text, s.style or "") for s in row)) for row in self.rows())
        return Text("\n", no_wrap=True, overflow="crop").join(lines)


def _runs(chars: list[str], styles: list[Style]) -> list[Segment]:
    segments, start = [], 0
    for _, run in groupby(styles, id):
        end = start + len(list(run))
        segments.append(Segment("".join(chars[start:end]), styles[start]))
        start = end
    return segments
