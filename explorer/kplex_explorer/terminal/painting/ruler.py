"""Paints the ruler: each bound as a bar, against a line at lb."""

from rich.style import Style

from kplex_explorer.pictures.roles import Role
from kplex_explorer.pictures.ruler import Ruler
from kplex_explorer.terminal.painting.canvas import Canvas
from kplex_explorer.terminal.palette import Palette

_WIDEST_UNIT, _NARROWEST_S = 5, 7
_OUTCOME_WIDTH = len(" S can reach at most")
_BLOCK = Style(reverse=True)


def ruler_height(ruler: Ruler | None) -> int:
    return 1 + len(ruler.bars) if ruler else 0


class _RulerScale:
    """Turns counts into columns. S is shortened where need be, to leave room for the budget β."""

    def __init__(self, ruler: Ruler, left: int, width: int) -> None:
        self._members, self._lb, self._left = ruler.bars[0].members, ruler.lb, left
        beta = ruler.lb - self._members
        units = ruler.units
        unit = min(_WIDEST_UNIT, max(0, width - 3 - _NARROWEST_S) / units)
        self._unit = int(unit) or unit
        for_s = min(self._members * self._unit, width - 3 - units * self._unit)
        self._start = left + max(_NARROWEST_S * bool(self._members), int(for_s))
        self.line = self._start + round(beta * self._unit)
        self.has_room_for_digits = self._unit >= 2
        self.right = min(left + width, self.end_of(max(ruler.span, ruler.lb + 2)))

    def end_of(self, count: int) -> int:
        end = self._start + round((count - self._members) * self._unit)
        return max(end, self.line + 1) + 1 if count > self._lb else end

    def start_of(self, count: int) -> int:
        return self.end_of(count) + (count == self._lb) if count else self._left


def paint_ruler(canvas: Canvas, top: int, ruler: Ruler, palette: Palette) -> None:
    left = 1 + max(len(bar.title) for bar in ruler.bars)
    scale = _RulerScale(ruler, left, canvas.width - left - _OUTCOME_WIDTH - 1)
    in_full, in_short = ruler.line_labels
    heading = f"{in_full if len(in_full) < scale.line else in_short} ╷"
    canvas.write(scale.line + 1 - len(heading), top, heading, palette.text + Style(bold=True))
    canvas.write(scale.right + 1, top, ruler.outcome_labels[0], palette.muted)
    for y, bar in enumerate(ruler.bars, top + 1):
        is_own = y == top + 1
        canvas.write(0, y, bar.title, palette.accent if is_own else palette.muted)
        for kind, pick, first, last in ruler.segments(bar):
            text, fill, style = "", " ", palette[Role.CANDIDATE] if is_own else palette.link
            if kind == "S":
                text = f"{last} in S"
                style = (palette[Role.MEMBER] if is_own else palette.muted) + _BLOCK
            elif kind == "cost":
                text, grey = str(bar.costs[pick]), (palette.link, palette.muted)[pick % 2]
                style = (palette.part(pick) if is_own and ruler.has_picks else grey) + _BLOCK
            elif kind == "over" and bar.is_final:
                fill, style = "▓", palette[Role.BRANCH]
            else:
                text, fill = f" {last - first} " * bar.is_final, "░"
            start, end = scale.start_of(first), min(scale.end_of(last), scale.right)
            if end > start:
                is_legible = len(text) <= end - start and (scale.has_room_for_digits or text[1:])
                cells = (text if is_legible else "").center(end - start, fill)
                is_cut = scale.end_of(last) > scale.right
                canvas.write(start, y, cells[:-1] + "»" if is_cut else cells, style)
        canvas.write(scale.line, y, "│", palette.text)
        if bar.rest is not None:
            style = palette.good if ruler.prunes(bar) else palette[Role.BRANCH]
            style = style + Style(bold=is_own) if bar.is_final else palette.text
            canvas.write(scale.right + 1, y, ruler.outcome(bar), style)
