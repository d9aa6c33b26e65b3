"""The columns of a matrix of misses: their heads, and the marks beneath them."""

from dataclasses import dataclass
from string import ascii_letters

from rich.cells import cell_len

from kplex.text import printable
from kplex_explorer.pictures.misses import Misses
from kplex_explorer.pictures.roles import IN_S, MISS
from kplex_explorer.terminal.painting.marks import Picture, style_of
from kplex_explorer.terminal.palette import Palette

CUT = "⊗"
_ITSELF, _LINKED = "╲", "·"
_GROUP = 10


@dataclass(frozen=True)
class Grid:
    """Each column is `pitch` cells wide, and is headed by its label or else by a tag.

    Beyond the alphabet a tag is a letter for each ten columns and a digit, as on a ruler.
    """

    misses: Misses
    heads: tuple[str, ...]
    pitch: int
    is_tagged: bool

    @classmethod
    def fit(cls, misses: Misses, width: int) -> "Grid":
        """The most legible heads within `width`, which the rows' tags must share."""
        labels = tuple(printable(misses.dots[row].label) for row in misses.columns)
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
        """With the gap after it."""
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

    def write_heads(self, picture: Picture, x: int, y: int, shown: range, palette: Palette) -> None:
        for place, column in enumerate(shown):
            row, head, left = self.misses.columns[column], self.heads[column], place * self.pitch
            dot = self.misses.dots[row]
            style = palette.selected if row == self.misses.subject else style_of(dot, palette)
            if self.head_rows == 2:
                starts_group = not place or not column % _GROUP
                above = (head[0], palette.text) if starts_group else ("─", palette.faint)
                picture.canvas.write(x + left, y, *above)
                head = head[1]
            left += (self.pitch - 1) // 2 - (cell_len(head) - 1) // 2 * (self.pitch > 2)
            picture.name(x + max(left, 0), y + self.head_rows - 1, head, style, dot.label)

    def write_marks(
        self, picture: Picture, x: int, y: int, row: int, shown: range, palette: Palette
    ) -> None:
        misses, canvas = self.misses, picture.canvas
        x += (self.pitch - 1) // 2
        canvas.write_cells(x, y, len(shown), self.pitch, _LINKED, palette.faint)
        own = misses.dots[row]
        for column in misses.missing[row, shown.start : shown.stop].nonzero()[0].tolist():
            other = misses.dots[misses.columns[shown[column]]]
            # A member's miss wears the colour of the candidate's part, on both sides.
            pair = [b for a, b in ((own, other), (other, own)) if a.role in IN_S]
            style = style_of(pair[0], palette) if pair and pair[0].part is not None else palette.bad
            mark = CUT if misses.cut[row, shown[column]] else MISS
            canvas.write_cells(x + column * self.pitch, y, 1, 1, mark, style)
        if row in misses.columns and (column := misses.columns.index(row)) in shown:
            canvas.write(x + shown.index(column) * self.pitch, y, _ITSELF, palette.link)
